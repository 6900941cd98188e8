import assert from "node:assert/strict";
import { Random, list } from "../../benches/problems.js";
import { FIRST, SECOND, SELECTED, cases, expect, scenario, site } from "./harness.js";

scenario("opens on the paper's table", "", async ({ page, status, rows, text }) => {
  await expect(status, /^24 solutions, L from 70.6 to 81.15\.$/);
  const shown = (await rows()()).map((row) => row.split(" ")).map(([, value, , ...x]) => [value, x.map(Number)]);
  assert.deepEqual(shown, cases("listing")[0].listing);
  assert.match(
    await text("statement")(),
    /^Minimise L\(x\) = 9x₁ \+\s8.4x₂ \+\s7x₃ \+\s5.95x₄ over the ways to arrange 1, 2, 3, 4\.$/,
  );
  assert.deepEqual(await page.locator('[data-row="1"] .moved').allInnerTexts(), ["2", "1"]);
});

scenario("every example works, and says what it shows", "", async ({ page, status, text, rows }) => {
  const menu = page.getByLabel("Examples");
  for (let index = (await menu.locator("option").count()) - 1; index > 1; index--) {
    await menu.selectOption({ index });
    await page.getByRole("tab", { name: "Ranking" }).click();
    await expect(status, /\d (solution|permutation)s?[,.]/);
    await expect(text("shows"), await menu.locator("option").nth(index).getAttribute("data-shows"));
  }
  await expect(status, /^1000 solutions, L from 7319.89 to 7323.79/);
  assert.match((await rows()())[1], /^2 7320.39 tie0.5 /);
});

scenario("results follow typing, and an error keeps the text", FIRST, async ({ page, field, status, alert }) => {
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
});

scenario("the opening example takes a fifth coefficient", "", async ({ field, status }) => {
  await expect(status, /^24 solutions/);
  await field("Coefficients").fill("9, 8.4, 7, 5.95, 3");
  await expect(status, /^120 solutions/);
});

scenario(
  "long values are rounded, with the digits that tell them apart",
  "#coefficients=1/997,1/991,1/991000001",
  async ({ text, rows }) => {
    // The first two are 1/991 + 2/997 and 2/991 + 1/997, each with a little more.
    await expect(
      async () => (await rows()()).slice(0, 2).map((row) => row.split(" ")[1]),
      ["≈\u00a00.003015", "≈\u00a00.003021"],
    );
    assert.match(await text("facts")(), /= \d+\/\d+$/);
  },
);

scenario("a formula's own sense shows in the form", "#coefficients=max%202x1+x2", async ({ page, status, alert }) => {
  await expect(status, /^2 solutions, L from 5 to 4\./);
  assert.ok(await page.getByLabel("Maximise").isChecked());
  await page.getByLabel("Minimise").check();
  await expect(alert, /says max, but the sense is min/);
});

scenario("the address holds the state", FIRST, async ({ page, field, button, status, hash, clipboard }) => {
  await expect(status, /^24 solutions/);
  await field("Coefficients").fill("[1, 2, 3]");
  await expect(hash, "#coefficients=[1, 2, 3]");
  await button("Copy link").click();
  await expect(clipboard, `${site}#coefficients=%5B1,%202,%203%5D`);
  await page.reload();
  await expect(status, /^6 solutions/);
  await page.goBack();
  await expect(status, /^24 solutions/);
  await page.evaluate(() => (location.hash = "coefficients=1,2&sense=max"));
  await expect(status, /^2 solutions, L from 5 to 4/);
});

scenario("the table reaches the last of ten million rows", `${SECOND}&count=1e7`, async ({ page, status, rows }) => {
  await expect(status, /^10.000.000 solutions, L from 7319.89/);
  await page.locator("#rows").evaluate((box) => (box.scrollTop = box.scrollHeight));
  await expect(async () => (await rows()()).at(-1), /^10000000 /);
  const [last, box] = await Promise.all(
    ['[data-row="9999999"]', "#rows"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(last.y > box.y && last.y + last.height <= box.y + box.height + 1);
  await page.locator("#rows").press("End");
  await page.locator("#rows").press("ArrowUp");
  await expect(async () => (await rows(SELECTED)())[0], /^9999999 /);
});

scenario("too many rows are refused", `${SECOND}&count=10000001`, ({ alert }) =>
  expect(alert, /^How many: .*at most 10.000.000/),
);

scenario(
  "the curve is sharp, reads out, selects and zooms",
  FIRST,
  async ({ page, button, status, rows, text, hash }) => {
    await expect(status, /^24 solutions/);
    const curve = page.locator("#curve");
    const picture = () => curve.evaluate((canvas) => canvas.toDataURL());
    const sharp = () => curve.evaluate((canvas) => canvas.width === 2 * canvas.clientWidth);
    const { x, y, width } = await curve.boundingBox();
    await expect(sharp, true);
    await page.mouse.move(x + width - 30, y + 50);
    await expect(text("readout"), "Rank 24\nL = 81.15\n4, 3, 2, 1");
    await page.mouse.click(x + width - 30, y + 50);
    await expect(rows(SELECTED), ["24 81.15 10.55 4 3 2 1"]);

    const changes = async (action) => {
      const before = await picture();
      await action();
      await expect(async () => (await picture()) !== before, true);
    };
    await page.mouse.move(0, 0);
    await expect(() => page.locator("#readout").isHidden(), true);
    await changes(() => page.locator('[data-row="20"]').click());
    await changes(() => page.getByLabel("Log scale").check());
    await expect(hash, /row=21&log=1/);
    await curve.dragTo(curve, { sourcePosition: { x: 200, y: 50 }, targetPosition: { x: 400, y: 50 } });
    await changes(() => button("Reset zoom").click());
    await changes(() => page.setViewportSize({ width: 1000, height: 720 }));
    await expect(sharp, true);
  },
  { deviceScaleFactor: 2 },
);

scenario("a right click on the curve starts no drag", FIRST, async ({ page, status }) => {
  await expect(status, /^24 solutions/);
  const { x, y } = await page.locator("#curve").boundingBox();
  await page.mouse.move(x + 100, y + 50);
  await page.mouse.down({ button: "right" });
  await page.mouse.move(x + 300, y + 50, { steps: 3 });
  await expect(() => page.locator("#readout").isVisible(), true);
  assert.ok(await page.locator("#brush").isHidden());
});

scenario(
  "rows of different heights scroll by as many pixels as the wheel turns",
  "#coefficients=1..60&elements=choose 30&count=1e6",
  async ({ page, status }) => {
    await expect(status, /^1.000.000 solutions,/);
    const box = page.locator("#rows");
    await box.evaluate((box) => (box.scrollTop = box.scrollHeight / 2));
    await expect(async () => Number(await page.locator("#lines tr").first().getAttribute("data-row")) > 400_000, true);
    for (const pixels of [90, 90, 90, -90, -90, -90, -90]) {
      const row = page.locator(`[data-row="${await page.locator("#lines tr").nth(9).getAttribute("data-row")}"]`);
      const before = (await row.boundingBox()).y;
      await box.evaluate(async (box, pixels) => {
        box.scrollBy(0, pixels);
        await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
      }, pixels);
      assert.ok(Math.abs(before - pixels - (await row.boundingBox()).y) <= 1.5);
    }
  },
);

scenario(
  "a touch reads out and selects",
  FIRST,
  async ({ page, status, text, rows }) => {
    await expect(status, /^24 solutions/);
    await page.locator("#curve").tap({ position: { x: 10, y: 50 } });
    await expect(rows(SELECTED), ["1 70.6 0 1 2 3 4"]);
    await expect(text("readout"), /^Rank 1\nL = 70.6/);
  },
  { hasTouch: true },
);

scenario("long problems list their first rows", "#coefficients=1..10000", async ({ field, status, rows }) => {
  await expect(status, /^1000 solutions, L from 166716670000 to 166716670001/);
  assert.match((await rows()())[1], /x₁ = 9999, x₂ = 10000$/);
  const random = new Random("long");
  await field("Coefficients").fill(list(10_000, () => random.fraction()).join(" "));
  await expect(status, /^1000 solutions, L from ≈\s[\d\s]+\.\d+ to/);
  await field("Coefficients").fill("1 ".repeat(10_000));
  await expect(status, /^1000 solutions, L = 50005000\./);
  await field("Coefficients").fill("1e15, 2e15, 0.001, 0.002, 0.003, 0.005, 0.008, 0.013, 0.021");
  await expect(status, /^1000 solutions, L from 4000000000000000.231 to/);
});

scenario(
  "hostile and cut-off links get a message",
  `${FIRST}&constraints=<img src=x onerror=alert(1)>`,
  async ({ page, field, alert, status }) => {
    await expect(alert, /^Line 1: /);
    assert.equal(await page.locator("img").count(), 0);
    await page.goto(`${site}${FIRST}&constraints=x1<=2%0`);
    await expect(alert, /cut off/);
    assert.equal(await field("Constraints").inputValue(), "x1<=2%0");
    await field("Constraints").fill("x1<=2");
    await expect(status, /12 solutions/);
    await page.goto(`${site}#coefficients=1..1e12`);
    await expect(alert, /more than 10 000 positions/);
  },
);

scenario("the page recovers from a dead worker", FIRST, async ({ page, field, status, alert }) => {
  await expect(status, /^24 solutions/);
  await page.workers()[0].evaluate(() => {
    setTimeout(() => {
      throw new Error("staged");
    });
  });
  await expect(alert, /worker stopped/);
  await field("Coefficients").fill("1 2 3");
  await expect(status, /^6 solutions/);
  assert.equal(await page.getByRole("alert").count(), 0);
});

scenario("a reply that cannot be read is reported as such", FIRST, async ({ page, field, status, alert }) => {
  await expect(status, /^24 solutions/);
  await page.workers()[0].evaluate(() => postMessage({ Reply: { Found: { Optimum: "seven" } } }));
  await expect(alert, /did not understand each other/);
  await field("Coefficients").fill("1 2 3");
  await expect(status, /^6 solutions/);
});

scenario(
  "the address catches up after writes that were dropped or refused",
  FIRST,
  async ({ page, field, status, hash }) => {
    await expect(status, /^24 solutions/);
    await page.evaluate(() => {
      history.pushState = () => {};
      history.replaceState = () => {
        throw new DOMException("Too many writes", "SecurityError");
      };
    });
    await field("Coefficients").fill("1 2 3");
    await expect(status, /^6 solutions/);
    assert.equal(await hash(), FIRST);
    await page.evaluate(() => delete history.pushState && delete history.replaceState);
    await expect(hash, "#coefficients=1 2 3");
  },
);

scenario(
  "a problem too long for the address survives a reload",
  FIRST,
  async ({ page, field, status, hash, alert }) => {
    await field("Constraints").fill(`x1 > 2 # ${"é".repeat(100_000)}`);
    await expect(hash, /too-long/);
    await page.reload();
    await expect(status, /12 solutions/);
    const address = page.url();
    await page.goto("about:blank");
    await page.goto(address);
    await expect(alert, /too long for this address/);
  },
);
