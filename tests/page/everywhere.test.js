import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import { test } from "node:test";
import axe from "axe-core";
import puppeteer from "puppeteer-core";
import { find } from "../../scripts/browser.js";
import { FIRST, SCREENS, SECOND, SINGLE, expect, scenario, site } from "./harness.js";

const LINE_UP =
  "#coefficients=sum(Points)&elements=choose 2&constraints=sum(Pay) < 9&names=Atlas,Bolt,Comet&columns=Pay:4,3,5%0APoints:7,6,9&row=2";

const VIEWS = {
  first: [FIRST, "#summary", /24 solutions/],
  second: [`${SECOND}&goto=1e9&all=1&log=1`, "#caption", /Dashed/],
  constrained: [`${FIRST}&constraints=x1+x2>=6&infeasible=1&row=14`, "#card-readings", /✓/],
  table: [LINE_UP, "#chosen-rows", /Total/],
  long: ["#coefficients=1..200&row=3", "#summary", /1000 solutions/],
  error: [`${FIRST}&elements=1,two`, "#elements-error", /two/],
  steps: [`${FIRST}&constraints=x1+x2>=4&tab=steps&step=6`, "#step-count", /Step 6/],
  graph: [`${SECOND}&tab=steps&step=12`, "#step-count", /Step 12/],
  practice: [`${FIRST}&constraints=x1+x2>=4&step=3&practice=1`, "#sentence", /Which is row 4/],
  embed: [`${LINE_UP}&title=Pick two&note=Within the pay.&embed=1`, "#chosen-rows", /Total/],
  about: [`${FIRST}&tab=about`, "#about", /Grebennik/],
};

mkdirSync("screenshots", { recursive: true });
for (const colorScheme of ["light", "dark"]) {
  for (const [screen, viewport] of Object.entries(SCREENS)) {
    const body = async ({ page }) => {
      await page.evaluate(axe.source);
      for (const [view, [fragment, part, ready]] of Object.entries(VIEWS)) {
        await page.goto(site + fragment);
        await expect(() => page.locator(part).textContent(), ready);
        await expect(() => page.getByRole("progressbar").count(), 0);
        const { violations } = await page.evaluate(() => window.axe.run());
        assert.deepEqual(
          violations.map(({ id, nodes }) => `${view}: ${id} at ${nodes[0].target}`),
          [],
        );
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width, view);
        await page.screenshot({ path: `screenshots/${view}-${screen}-${colorScheme}.png`, fullPage: true });
      }
    };
    scenario(`every view passes axe and fits a ${screen}, in ${colorScheme}`, "", body, { colorScheme, viewport });
  }
}

scenario("the canvas follows the theme", FIRST, async ({ page, status }) => {
  const corner = () =>
    page.locator("#curve").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  await expect(status, /^24 solutions/);
  await expect(corner, 255);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(async () => (await corner()) < 50, true);
});

scenario("the keyboard reaches the tabs and the rows", FIRST, async ({ page, status, text }) => {
  await expect(status, /^24 solutions/);
  await page.locator("#curve").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(text("card-title"), "Rank 2");
  await page.getByRole("tab", { name: "Ranking" }).press("ArrowRight");
  await expect(text("step-count"), "Step 1 of 24");
});

scenario(
  "without scripts, the page says so",
  "",
  ({ page }) => expect(() => page.locator("main").innerText(), /needs JavaScript/),
  {
    javaScriptEnabled: false,
  },
);

scenario("without wasm, the page says so", "", async ({ page, alert }) => {
  await page.addInitScript(() => delete globalThis.WebAssembly);
  await page.reload();
  await expect(alert, /needs WebAssembly/);
});

const offline = async ({ page, field, status, text, hash }) => {
  await expect(status, /^1000 solutions, L from 7319.89 to 7323.79/);
  await field("Coefficients").fill("3 2 1");
  await page.getByRole("tab", { name: "Step by step" }).click();
  await expect(text("shape"), /hexagon/);
  assert.match(await hash(), /3 2 1&tab=steps/);
};
scenario("the single file runs offline from a disk", SINGLE + SECOND, offline, { offline: true });

test("Firefox runs the site and the single file", async () => {
  const browser = await puppeteer.launch({
    browser: "firefox",
    executablePath: find("FIREFOX", "firefox-esr", "firefox"),
  });
  try {
    for (const address of [site, SINGLE]) {
      const page = await browser.newPage();
      const text = (id) => () => page.$eval(id, (element) => element.textContent);
      await page.setViewport(SCREENS.projector);
      await page.goto(address + SECOND);
      await expect(text("#summary"), /^1000 solutions, L from 7319.89 to 7323.79/);
      await page.screenshot({ path: "screenshots/firefox.png" });
      await page.click("#tab-steps");
      await page.click("#next");
      await expect(text("#sentence"), /L = 7320.39/);
    }
  } finally {
    await browser.close();
  }
});
