// A short run in Firefox, through Puppeteer. It asks only for listings and steps, which have no time limit.

import { mkdirSync } from "node:fs";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { find } from "../../scripts/browser.js";
import { PATIENCE_MS, expect } from "./expect.js";
import { SCREENS, SECOND_EXAMPLE, SINGLE_FILE, SITE } from "./site.js";

test("Firefox runs the site and the single file", async (context) => {
  const executablePath = find("FIREFOX", "firefox-esr", "firefox");
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, timeout: PATIENCE_MS });
  context.after(() => browser.close());
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  await page.setViewport(SCREENS.projector);
  const text = (id) => () => page.$eval(`#${id}`, (element) => element.textContent);
  mkdirSync("screenshots", { recursive: true });

  for (const address of [SITE, SINGLE_FILE]) {
    await page.goto(address + SECOND_EXAMPLE);
    await expect(text("summary"), /^1000 solutions, L from 7319.89 to 7323.79/);
    await page.screenshot({ path: "screenshots/firefox.png" });
    await page.click("#tab-steps");
    await expect(text("sentence"), /^Start at/);
    await page.click("#next");
    await expect(text("sentence"), /L = 7320.39/);
  }
});
