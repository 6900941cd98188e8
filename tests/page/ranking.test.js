// The Ranking tab: the form, the table and the curve, the address that holds their state, and recovery from faults.

import assert from "node:assert/strict";
import { Random, cases, list } from "../../benches/problems.js";
import { SELECTED } from "./controls.js";
import { expect, expectChange, settle } from "./expect.js";
import { STAGED_ERROR, scenario } from "./harness.js";
import { FIRST_EXAMPLE, SECOND_EXAMPLE, SITE } from "./site.js";

const [{ listing: FIRST_LISTING }] = cases("listing");

/** Splits the text of a row of the table into its cells. */
function cellsOf(row) {
  const [rank, value, gap, ...x] = row.split(" ");
  return { rank, value, gap, x: x.map(Number) };
}

// The form

scenario("opens on the paper's table", "", async ({ status, rows, text, texts }) => {
  await expect(status, /^24 solutions, L from 70.6 to 81.15\.$/);
  const shownListing = (await rows()()).map(cellsOf).map(({ value, x }) => [value, x]);
  assert.deepEqual(shownListing, FIRST_LISTING);
  const statement = /^Minimise L\(x\) = 9x₁ \+\s8.4x₂ \+\s7x₃ \+\s5.95x₄ over the ways to arrange 1, 2, 3, 4\.$/;
  await expect(text("statement"), statement);
  await expect(texts('[data-row="1"] .moved'), ["2", "1"]);
});

scenario("every example works, and says what it shows", "", async ({ page, tab, status, text, row }) => {
  const menu = page.getByLabel("Examples");
  const options = menu.locator("option");
  // Option 0 is a prompt, and option 1 is the example that the page opens on. Option 2 is the paper's second example.
  for (let index = (await options.count()) - 1; index >= 2; index--) {
    await menu.selectOption({ index });
    await tab("Ranking").click();
    await expect(text("shows"), await options.nth(index).getAttribute("data-shows"));
    await expect(status, /\d (solution|permutation)s?[,.]/);
  }
  await expect(status, /^1000 solutions, L from 7319.89 to 7323.79/);
  await expect(row(1), /^2 7320.39 tie0.5 /);
});

scenario(
  "results follow typing, and an error keeps the text",
  FIRST_EXAMPLE,
  async ({ page, field, status, alert }) => {
    await field("Coefficients").fill("3; 2,5; 1");
    await expect(status, /^6 solutions, L from 11 to 15\./);
    await page.getByLabel("Maximise").check();
    await field("How many").fill("2");
    await expect(status, /^2 solutions, L from 15 to 14.5\./);

    await field("Elements").fill("1, two, 3");
    await expect(alert, /^“two” is not a number/);
    assert.equal(await field("Elements").inputValue(), "1, two, 3");
    await field("Elements").fill("1, 1, 1");
    await expect(status, /^1 solution, L = 6.5\./);
  },
);

scenario("the opening example takes a fifth coefficient", "", async ({ field, status }) => {
  await expect(status, /^24 solutions/);
  await field("Coefficients").fill("9, 8.4, 7, 5.95, 3");
  await expect(status, /^120 solutions/);
});

scenario("a formula's own sense shows in the form", "#coefficients=max%202x1+x2", async ({ page, status, alert }) => {
  await expect(status, /^2 solutions, L from 5 to 4\./);
  assert.ok(await page.getByLabel("Maximise").isChecked());
  await page.getByLabel("Minimise").check();
  await expect(alert, /says max, but the sense is min/);
});

scenario("long problems list their first solutions", "#coefficients=1..10000", async ({ field, status, row }) => {
  await expect(status, /^1000 solutions, L from 166716670000 to 166716670001/);
  await expect(row(1), /x₁ = 9999, x₂ = 10000$/);

  const random = new Random("long");
  await field("Coefficients").fill(list(10_000, () => random.fraction()).join(" "));
  await expect(status, /^1000 solutions, L from ≈\s[\d\s]+\.\d+ to/);
  await field("Coefficients").fill("1 ".repeat(10_000));
  await expect(status, /^1000 solutions, L = 50005000\./);
  await field("Coefficients").fill("1e15, 2e15, 0.001, 0.002, 0.003, 0.005, 0.008, 0.013, 0.021");
  await expect(status, /^1000 solutions, L from 4000000000000000.231 to/);
});

// The table

const LONG_FRACTIONS = "#coefficients=1/997,1/991,1/991000001";

scenario("long values are rounded, with the digits that tell them apart", LONG_FRACTIONS, async ({ text, rows }) => {
  const firstTwoValues = async () => (await rows()()).slice(0, 2).map((row) => cellsOf(row).value);
  // They are 1/991 + 2/997 and 2/991 + 1/997, each with a little more.
  await expect(firstTwoValues, ["≈\u00a00.003015", "≈\u00a00.003021"]);
  await expect(text("facts"), /= \d+\/\d+$/);
});

scenario("the table reaches the last of ten million solutions", `${SECOND_EXAMPLE}&count=1e7`, async (ui) => {
  const { page, status, row, selectedRow, box } = ui;
  const scroller = page.locator("#rows");
  await expect(status, /^10.000.000 solutions, L from 7319.89/);
  await scroller.evaluate((element) => element.scrollTo(0, element.scrollHeight));
  await expect(row(-1), /^10000000 /);
  const lastRow = await box('[data-row="9999999"]');
  const view = await box("#rows");
  assert.ok(lastRow.y > view.y && lastRow.y + lastRow.height <= view.y + view.height + 1);

  await scroller.press("End");
  await scroller.press("ArrowUp");
  await expect(selectedRow, /^9999999 /);
});

scenario("too many solutions are refused", `${SECOND_EXAMPLE}&count=10000001`, async ({ alert }) => {
  await expect(alert, /^How many: .*at most 10.000.000/);
});

/** These rows wrap to different numbers of lines. Together they are taller than a browser lets an element be. */
const UNEVEN_ROWS = "#coefficients=1..60&elements=choose 30&count=1e6";

scenario("rows of different heights scroll by as many pixels as the wheel turns", UNEVEN_ROWS, async (ui) => {
  const { page, status, box } = ui;
  const scroller = page.locator("#rows");
  const indexOfRow = async (place) => Number(await page.locator("#lines tr").nth(place).getAttribute("data-row"));
  await expect(status, /^1.000.000 solutions,/);
  await scroller.evaluate((element) => element.scrollTo(0, element.scrollHeight / 2));
  await expect(async () => (await indexOfRow(0)) > 400_000, true);
  await settle(page);

  for (const pixels of [90, 90, 90, -90, -90, -90, -90]) {
    const watchedRow = `[data-row="${await indexOfRow(9)}"]`;
    const before = await box(watchedRow);
    await scroller.evaluate((element, pixels) => element.scrollBy(0, pixels), pixels);
    await settle(page);
    const after = await box(watchedRow);
    assert.ok(Math.abs(before.y - pixels - after.y) <= 1.5);
  }
});

// The curve

scenario(
  "the curve is sharp, reads out, selects and zooms",
  { address: FIRST_EXAMPLE, deviceScaleFactor: 2 },
  async (ui) => {
    const { page, button, status, rows, text, hash, picture } = ui;
    const curve = page.locator("#curve");
    const isSharp = () => curve.evaluate((canvas) => canvas.width === 2 * canvas.clientWidth);
    await expect(status, /^24 solutions/);
    await settle(page);
    await expect(isSharp, true);

    const { x, y, width } = await curve.boundingBox();
    await page.mouse.move(x + width - 30, y + 50);
    await expect(text("readout"), "Rank 24\nL = 81.15\n4, 3, 2, 1");
    await page.mouse.click(x + width - 30, y + 50);
    await expect(rows(SELECTED), ["24 81.15 10.55 4 3 2 1"]);
    await page.mouse.move(0, 0);
    await expect(() => page.locator("#readout").isHidden(), true);

    const expectRedraw = (action) => expectChange(picture("curve"), action);
    await expectRedraw(() => page.locator('[data-row="20"]').click());
    await expectRedraw(() => page.getByLabel("Log scale").check());
    await expect(hash, /row=21&log=1/);
    await curve.dragTo(curve, { sourcePosition: { x: 200, y: 50 }, targetPosition: { x: 400, y: 50 } });
    await settle(page);
    await expectRedraw(() => button("Reset zoom").click());
    await expectRedraw(() => page.setViewportSize({ width: 1000, height: 720 }));
    await expect(isSharp, true);
  },
);

scenario("a right click on the curve starts no drag", FIRST_EXAMPLE, async ({ page, status, box }) => {
  await expect(status, /^24 solutions/);
  await settle(page);
  const { x, y } = await box("#curve");
  await page.mouse.move(x + 100, y + 50);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(x + 300, y + 50, { steps: 3 });
  await expect(() => page.locator("#readout").isVisible(), true);
  assert.ok(await page.locator("#brush").isHidden());
  await page.mouse.up({ button: "right" });
});

scenario(
  "a touch reads out and selects",
  { address: FIRST_EXAMPLE, hasTouch: true },
  async ({ page, status, text, rows }) => {
    await expect(status, /^24 solutions/);
    await settle(page);
    await page.locator("#curve").tap({ position: { x: 10, y: 50 } });
    await expect(rows(SELECTED), ["1 70.6 0 1 2 3 4"]);
    await expect(text("readout"), /^Rank 1\nL = 70.6/);
  },
);

// The address

scenario("the address holds the state", FIRST_EXAMPLE, async ({ page, field, status, hash, copyWith }) => {
  await expect(status, /^24 solutions/);
  await field("Coefficients").fill("[1, 2, 3]");
  await expect(hash, "#coefficients=[1, 2, 3]");
  assert.equal(await copyWith("Copy link"), `${SITE}#coefficients=%5B1,%202,%203%5D`);

  await page.reload();
  await expect(status, /^6 solutions/);
  await page.goBack();
  await expect(status, /^24 solutions/);
  await page.evaluate(() => location.assign("#coefficients=1,2&sense=max"));
  await expect(status, /^2 solutions, L from 5 to 4/);
});

scenario(
  "hostile and cut-off links get a message",
  `${FIRST_EXAMPLE}&constraints=<img src=x onerror=alert(1)>`,
  async (ui) => {
    const { page, field, alert, status } = ui;
    await expect(alert, /^Line 1: /);
    assert.equal(await page.locator("img").count(), 0);

    await page.goto(`${SITE}${FIRST_EXAMPLE}&constraints=x1<=2%0`);
    await expect(alert, /cut off/);
    assert.equal(await field("Constraints").inputValue(), "x1<=2%0");
    await field("Constraints").fill("x1<=2");
    await expect(status, /12 solutions/);

    await page.goto(`${SITE}#coefficients=1..1e12`);
    await expect(alert, /more than 10 000 positions/);
  },
);

scenario("the address catches up after writes that were dropped or refused", FIRST_EXAMPLE, async (ui) => {
  const { page, field, status, hash } = ui;
  await expect(status, /^24 solutions/);
  await page.evaluate(() => {
    history.pushState = () => {};
    history.replaceState = () => {
      throw new DOMException("Too many writes", "SecurityError");
    };
  });
  await field("Coefficients").fill("1 2 3");
  await expect(status, /^6 solutions/);
  assert.equal(await hash(), FIRST_EXAMPLE);

  await page.evaluate(() => {
    delete history.pushState;
    delete history.replaceState;
  });
  await expect(hash, "#coefficients=1 2 3");
});

scenario("a problem too long for the address survives a reload", FIRST_EXAMPLE, async (ui) => {
  const { page, field, status, hash, alert } = ui;
  await field("Constraints").fill(`x1 > 2 # ${"é".repeat(100_000)}`);
  await expect(hash, /too-long/);
  await page.reload();
  await expect(status, /12 solutions/);

  const address = page.url();
  await page.goto("about:blank");
  await page.goto(address);
  await expect(alert, /too long for this address/);
});

// Faults of a worker

scenario("the page recovers from a dead worker", FIRST_EXAMPLE, async ({ page, field, status, alert }) => {
  const throwUncaught = (message) => {
    setTimeout(() => {
      throw new Error(message);
    });
  };
  await expect(status, /^24 solutions/);
  await page.workers()[0].evaluate(throwUncaught, STAGED_ERROR);
  await expect(alert, /worker stopped/);
  await field("Coefficients").fill("1 2 3");
  await expect(status, /^6 solutions/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

scenario("a reply that cannot be read is reported as such", FIRST_EXAMPLE, async ({ page, field, status, alert }) => {
  await expect(status, /^24 solutions/);
  await page.workers()[0].evaluate(() => postMessage({ Reply: { Found: { Optimum: "seven" } } }));
  await expect(alert, /did not understand each other/);
  await field("Coefficients").fill("1 2 3");
  await expect(status, /^6 solutions/);
});
