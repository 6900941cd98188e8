// Checks how the page looks: that its text can be read, that it fits the screen, and that axe finds no barrier in it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { settle } from "./expect.js";

const AXE_SOURCE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** The rules of axe that look at colours. No other rule can tell the dark scheme from the light one. */
export const COLOUR_RULES = ["color-contrast", "link-in-text-block"];

/** Fails if the page breaks any of axe's `rules`. The default is all of them. */
export async function assertAccessible(page, rules) {
  // Results that are being replaced fade, so their contrast is checked once the new ones have come.
  await settle(page);
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(AXE_SOURCE);
  const findViolations = async (runOnly) => {
    // Describing every element that passes would take longer than the checks do.
    const { violations } = await window.axe.run({ runOnly, resultTypes: ["violations"] });
    return violations.map(({ id, nodes }) => `${id} at ${nodes[0].target}`);
  };
  assert.deepEqual(await page.evaluate(findViolations, rules), []);
}

/** Fails if the page is wider than the screen. */
export async function assertFitsWidth(page) {
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width);
}

/**
 * Fails unless some elements match `selector`, and each line of their text is on the screen and not clipped or covered.
 */
export async function assertReadable(page, selector) {
  const findUnreadable = (elements) => {
    const isReadable = (element) => {
      const isOnTop = (x, y) => element.contains(document.elementFromPoint(x, y));
      // The points lie a little inside the corners of the line.
      const isShown = ({ left, right, top, bottom }) =>
        [left + 1, right - 1].every((x) => isOnTop(x, top + 3) && isOnTop(x, bottom - 3));
      const range = document.createRange();
      range.selectNodeContents(element);
      const lines = [...range.getClientRects()].filter(({ width }) => width > 2);
      return lines.length > 0 && lines.every(isShown);
    };
    return elements.filter((element) => !isReadable(element)).map((element) => element.textContent);
  };
  await settle(page);
  assert.ok((await page.locator(selector).count()) > 0);
  assert.deepEqual(await page.locator(selector).evaluateAll(findUnreadable), []);
}
