import assert from "node:assert/strict";
import { after, test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { PAPER } from "../../benches/problems.js";
import { host, launch } from "../../scripts/browser.js";

export const site = await host("dist");
export { cases } from "../../benches/problems.js";
export const FIRST = "#coefficients=9,8.4,7,5.95";
export const SECOND = `#coefficients=${PAPER.coefficients}`;
export const SINGLE = pathToFileURL("dist/permrank.html").href;
export const SCREENS = {
  projector: { width: 1280, height: 720 },
  frame: { width: 800, height: 600 },
  phone: { width: 390, height: 844 },
};

const browser = await launch();
after(() => browser.close());

/** Reads again and again until the reading matches a pattern or equals a value. */
export async function expect(read, expected) {
  for (const deadline = Date.now() + Number(process.env.PERMRANK_PATIENCE_MS ?? 90_000); ; await setTimeout(25)) {
    try {
      const reading = await read();
      return expected instanceof RegExp ? assert.match(reading, expected) : assert.deepEqual(reading, expected);
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** The page, by the names that a person or a screen reader knows. */
const controls = (page) => ({
  page,
  field: (name) => page.getByRole("textbox", { name, exact: true }),
  button: (name) => page.getByRole("button", { name, exact: true }),
  status: () => page.getByRole("status").innerText(),
  alert: () => page.getByRole("alert").innerText(),
  text: (id) => () => page.locator(`#${id}`).innerText(),
  hash: () => page.evaluate(() => decodeURIComponent(location.hash)),
  clipboard: () => page.evaluate(() => navigator.clipboard.readText()),
  rows:
    (which = "") =>
    () =>
      page
        .getByRole("table", { name: "Ranking" })
        .locator(`tbody tr${which}`)
        .evaluateAll((rows) =>
          rows.map((row) => [...row.cells].map((cell) => cell.textContent.replaceAll("\u202f", "")).join(" ")),
        ),
});

/** A test on a fresh page, which must log no error and request nothing from elsewhere than the site and `others`. */
export function scenario(name, address, body, { others = [], ...options } = {}) {
  test(name, async () => {
    const permissions = ["clipboard-read", "clipboard-write"];
    const context = await browser.newContext({ viewport: SCREENS.projector, permissions, ...options });
    const page = await context.newPage();
    const [url, faults] = [new URL(address, site).href, []];
    page.on("pageerror", (error) => error.message === "staged" || faults.push(error.message));
    page.on(
      "request",
      (request) =>
        [site, "blob:", "about:", url.split("#")[0], ...others].some((own) => request.url().startsWith(own)) ||
        faults.push(request.url()),
    );
    try {
      await page.goto(url);
      await body(controls(page));
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

export const SELECTED = '[aria-selected="true"]';
