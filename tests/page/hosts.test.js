// The page as others host it: in a frame of another origin, under a content policy, and with a file missing.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SITE } from "./site.js";

// A course site embeds the page. It is on another port, and so of another origin. Each scenario sets its HTML.
let courseHtml = "";
const server = createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(courseHtml));
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const COURSE_SITE = `http://127.0.0.1:${server.address().port}/`;

/** The setting for a scenario that visits the course site. Nobody has granted it the clipboard. */
const withCourseSite = (address) => ({ address, permissions: [], otherHosts: [COURSE_SITE] });

/**
 * Takes the code that the page offers for embedding, applies `edit`, and opens it in the course site. Returns the
 * frame.
 */
async function embed({ page, button, status }, edit = (code) => code) {
  await expect(status, /^24 solutions/);
  await page.locator("#save-button").click();
  await button("Embed in a page…").click();
  const code = await page.locator("#hand-text").inputValue();
  courseHtml = `${edit(code)}<textarea></textarea>`;
  await page.goto(COURSE_SITE);
  const frame = page.frameLocator("iframe");
  await expect(() => frame.locator("#answer").innerText(), "x = 1, 2, 3, 4");
  return frame;
}

/** Pastes into the course site's text area, and returns what arrived. */
async function paste(page) {
  await page.locator("textarea").press("ControlOrMeta+v");
  return page.locator("textarea").inputValue();
}

scenario(
  "the embedded page has no chrome, and opens in full",
  withCourseSite(`${FIRST_EXAMPLE}&title=Week "3"`),
  async (ui) => {
    const { page } = ui;
    const frame = await embed(ui);
    assert.equal(await page.locator("iframe").getAttribute("title"), 'Week "3"');
    assert.match(await frame.locator("header").innerText(), /^permrank\s+Week "3"\s+Edit problem\s+Open in full$/);
    await frame.getByRole("button", { name: "Copy the solution" }).click();
    await expect(() => frame.locator("#toast").innerText(), "The solution is copied.");
    assert.equal(await paste(page), "1\t70.6\t1\t2\t3\t4");

    // The frame must add nothing to the history of the course site.
    const historyLength = () => page.evaluate(() => history.length);
    const lengthBefore = await historyLength();
    await frame.getByRole("textbox", { name: "Go to" }).fill("last");
    await expect(() => frame.locator("#card-title").innerText(), "Rank 24");
    assert.equal(await historyLength(), lengthBefore);

    const [fullPage] = await Promise.all([
      page.context().waitForEvent("page"),
      frame.getByRole("link", { name: "Open in full" }).click(),
    ]);
    await expect(() => fullPage.url(), /title=Week.*goto=last(&row=\d+)?$/);
    await fullPage.close();
  },
);

for (const sandbox of ["allow-scripts", "allow-scripts allow-same-origin"]) {
  const name = `in a sandbox with ${sandbox}, copying and saving work or say that they cannot`;
  const inSandbox = (code) =>
    code.replace('allow="clipboard-write"', `sandbox="${sandbox}"`).replace("&amp;embed=1", "");

  scenario(name, withCourseSite(FIRST_EXAMPLE), async (ui) => {
    const frame = await embed(ui, inSandbox);
    const toast = () => frame.locator("#toast").innerText();
    await frame.getByRole("button", { name: "Copy link" }).click();
    await expect(toast, "The link is copied.");
    assert.ok((await paste(ui.page)).endsWith(FIRST_EXAMPLE));

    await frame.locator("#save-button").click();
    await frame.getByRole("button", { name: "Ranking as CSV" }).click();
    await expect(toast, /this frame cannot save/);
    await frame.getByRole("link", { name: "Open in full" }).click();
    await expect(() => frame.getByRole("dialog").innerText(), /No new tab can be opened/);
    assert.ok((await frame.locator("#hand-text").inputValue()).endsWith(FIRST_EXAMPLE));
  });
}

scenario(
  "where nothing may copy, the text is handed over whole",
  `${FIRST_EXAMPLE}&note=${"n".repeat(1500)}`,
  async (ui) => {
    const { page, button, status } = ui;
    await expect(status, /^24 solutions/);
    await page.evaluate(() => {
      navigator.clipboard.writeText = () => Promise.reject(new Error("Refused"));
      document.execCommand = () => false;
    });
    await button("Copy link").click();
    await expect(() => page.getByRole("dialog").innerText(), /Copy this yourself/);
    assert.equal(await page.locator("#hand-text").inputValue(), page.url());
  },
);

scenario("the manual's content policy is enough, and a stricter one is named", FIRST_EXAMPLE, async (ui) => {
  const { page, status, alert } = ui;
  const [, manualsPolicy] = /```text\n(default-src[^`]*)```/.exec(readFileSync("docs/publishing.md", "utf8"));
  const reloadUnder = async (policy) => {
    const headers = { "content-type": "text/html", "content-security-policy": policy.replaceAll("\n", " ") };
    await page.route(SITE, (route) => route.fulfill({ path: "dist/index.html", headers }));
    await page.reload();
  };
  await reloadUnder(manualsPolicy);
  await expect(status, /^24 solutions/);
  await reloadUnder(manualsPolicy.replace("worker-src blob:", "worker-src 'none'"));
  await expect(alert, /worker-src blob:/);
  await reloadUnder(manualsPolicy.replace("'wasm-unsafe-eval'", ""));
  await expect(alert, /must allow 'wasm-unsafe-eval'/);
  await reloadUnder(manualsPolicy.replace("connect-src 'self'", ""));
  await expect(alert, /connect-src 'self'/);
});

scenario("a missing wasm file is reported as such", "about:blank", async ({ page, alert }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.goto(SITE + FIRST_EXAMPLE);
  await expect(alert, /\.wasm is missing from the host/);
});
