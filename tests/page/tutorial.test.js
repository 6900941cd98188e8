// Follows docs/tutorial.md in the page. The inputs and the expected texts are read from that file, in order.
//
// The pictures of the manual are kept true as well. The text that was in view when each was taken is stored beside it,
// and must still be the same. After a deliberate change, run this with PERMRANK_RENEW_PICTURES=1 and look at the new
// pictures.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { paste } from "./controls.js";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";

const plain = (text) => text.replace(/\s+/g, " ").trim();

/** The code blocks, quotations and pictures of the tutorial's parts about the page, in order. */
function readTutorial() {
  const [text] = readFileSync("docs/tutorial.md", "utf8").split("## The same from a program");
  const pattern = /^```\w+\n(?<input>[^]*?)\n```|(?<quotation>(?:^>.*\n)+)|^!\[.*\]\(pictures\/(?<picture>.+)\.png\)/gm;
  return [...text.matchAll(pattern)].map((match) => match.groups);
}

/** The texts that a picture of the page shows, as far as they are in the DOM. */
function textInView(page) {
  return page.evaluate(() => {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) {
      const { parentElement, data } = walker.currentNode;
      // How many lines of the ranking fit depends on the fonts, so only its first lines count.
      const line = parentElement.closest("#lines > tr");
      const isFarDown = line && line.sectionRowIndex >= 5;
      if (data.trim() && parentElement.checkVisibility() && !isFarDown) texts.push(data.trim());
    }
    return `${texts.join("\n")}\n`;
  });
}

async function checkPicture(page, name) {
  const textFile = `docs/pictures/${name}.txt`;
  await page.evaluate(() => document.activeElement.blur());
  await page.mouse.move(0, 0);
  if (process.env.PERMRANK_RENEW_PICTURES) {
    // There is no known text to wait for yet, so this gives the slowest job time to end.
    await page.waitForTimeout(5000);
    await page.screenshot({ path: `docs/pictures/${name}.png` });
    writeFileSync(textFile, await textInView(page));
  }
  await expect(() => textInView(page), readFileSync(textFile, "utf8"));
}

scenario("the tutorial can be followed, and says what the page says", "", async ({ page, field, button }) => {
  const parts = readTutorial();

  function nextInput() {
    const { input } = parts.shift();
    assert.ok(input, "the tutorial should have an input here");
    return input;
  }

  /** Checks every quotation and picture up to the next input, or only the first `most` of them. */
  async function check(most = Infinity) {
    for (let checked = 0; checked < most && parts.length > 0 && !parts[0].input; checked++) {
      const { quotation, picture } = parts.shift();
      if (picture) {
        await checkPicture(page, picture);
        continue;
      }
      const lines = quotation.split("\n").map((line) => plain(line.slice(1)));
      const missing = async () => {
        const shown = plain(await page.locator("main").innerText());
        return lines.filter((line) => !shown.includes(line));
      };
      await expect(missing, []);
    }
  }

  await check();
  await field("Constraints").fill(nextInput());
  await check();
  await field("Constraints").fill("");
  await field("Go to").fill(nextInput());
  await field("Go to").press("Enter");
  await check(1);
  await page.getByRole("tab", { name: "Step by step" }).click();
  await button("Next step").click();
  await button("Next step").click();
  await check();

  await paste(page.locator("body"), nextInput());
  await page.getByRole("dialog").getByRole("spinbutton").fill("3");
  await button("Use this table").click();
  await check();
  await field("Rules").fill(nextInput());
  await check();

  await paste(page.locator("body"), nextInput());
  await button("Use this table").click();
  await check();
  await field("Rules").fill(nextInput());
  await check();
  assert.deepEqual(parts, []);
});

scenario("the README's picture shows what the page shows", "", async ({ page }) => {
  await page.getByRole("combobox", { name: "Examples" }).selectOption({ label: "A squad with slots and clubs" });
  await checkPicture(page, "squad");
});
