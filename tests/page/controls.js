// The parts of the page that scenarios use, by the names that a person or a screen reader knows.
//
// Many of these are readers: functions without arguments that return what the page shows now. `expect` takes a reader.

import { readFile } from "node:fs/promises";
import { expect } from "./expect.js";

/** Picks the selected row of the ranking, as in `rows(SELECTED)`. */
export const SELECTED = '[aria-selected="true"]';

export function controls(page) {
  const button = (name) => page.getByRole("button", { name, exact: true });
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());

  /** Returns a reader of the ranking's rows that match a CSS `filter`. Each row is its cells, joined by spaces. */
  function rows(filter = "") {
    const matching = page.getByRole("table", { name: "Ranking" }).locator(`tbody tr${filter}`);
    // The page groups digits with narrow spaces, which are left out here.
    const texts = (rows) =>
      rows.map((row) => [...row.cells].map((cell) => cell.textContent.replaceAll("\u202f", "")).join(" "));
    return () => matching.evaluateAll(texts);
  }

  /** Returns a reader of one of those rows. A negative `index` counts from the end. */
  function row(index, filter) {
    const read = rows(filter);
    return async () => (await read()).at(index);
  }

  /** Chooses an item of the Save menu, and returns the bytes of the file. */
  async function save(item) {
    await page.getByText("Save", { exact: true }).click();
    const choice = button(item).or(page.getByRole("link", { name: item, exact: true }));
    const [download] = await Promise.all([page.waitForEvent("download"), choice.click()]);
    return readFile(await download.path());
  }

  /** Presses a button that copies something, and returns what it copied. */
  async function copyWith(name) {
    await page.evaluate(() => navigator.clipboard.writeText(""));
    await button(name).click();
    await expect(clipboard, /./);
    return clipboard();
  }

  return {
    page,
    button,
    field: (name) => page.getByRole("textbox", { name, exact: true }),
    tab: (name) => page.getByRole("tab", { name }),
    /** Returns the position and the size of the element that matches a CSS selector. */
    box: (selector) => page.locator(selector).boundingBox(),
    /** Reads the summary of the ranking. */
    status: () => page.getByRole("status").innerText(),
    /** Reads the error message. */
    alert: () => page.getByRole("alert").innerText(),
    /** Reads the part of the address that holds the page's state. */
    hash: () => page.evaluate(() => decodeURIComponent(location.hash)),
    /** Returns a reader of the text of the element with this id. */
    text: (id) => () => page.locator(`#${id}`).innerText(),
    /** Returns a reader of the texts of all elements that match a CSS selector. */
    texts: (selector) => () => page.locator(selector).allInnerTexts(),
    /** Returns a reader of the picture on the canvas with this id. */
    picture: (id) => () => page.locator(`#${id}`).evaluate((canvas) => canvas.toDataURL()),
    rows,
    row,
    selectedRow: row(0, SELECTED),
    save,
    copyWith,
  };
}

/** Drops a file on the page. */
export async function dropFile(page, name, text) {
  const withFile = ({ name, text }) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], name));
    return transfer;
  };
  const dataTransfer = await page.evaluateHandle(withFile, { name, text });
  await page.dispatchEvent("body", "drop", { dataTransfer });
}

/** Pastes text into the element that a locator finds. */
export function paste(locator, text) {
  return locator.evaluate((element, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    element.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}
