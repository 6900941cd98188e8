import assert from "node:assert/strict";
import { Random, list } from "../../benches/problems.js";
import { FIRST, expect, scenario } from "./harness.js";

scenario("the optimum, its cost and the slacks", FIRST, async ({ page, field, status, alert, text, hash }) => {
  await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2\nx9 > 1");
  await expect(alert, /^Constraints, line 3: There is no “x9”/);
  await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2");
  await expect(status, /^The optimum is 76.45; the constraints cost 5.85 against the free optimum, 70.6.\n6 feasible rows/);
  await page.locator('[data-row="0"]').click();
  await expect(text("facts"), /x1 \+ x2 >= 6\s+6 ≥ 6, on the bound\s+0 0 1 0 <= 2\s+1 ≤ 2, slack 1/);
  await expect(hash, /constraints=x1 \+ x2 >= 6\n0 0 1 0 <= 2/);
});

scenario("infeasible rows too", `${FIRST}&constraints=%0Ax1+x2>=6`, async ({ page, status, rows, hash }) => {
  await page.getByLabel("Show infeasible rows too").check();
  await expect(status, /^The optimum is 76.45, at rank 14;.*\n24 rows/);
  assert.equal((await rows(".infeasible")())[0], "1 70.6 0 1 2 3 4 breaks line 2");
  assert.deepEqual(await rows(".optimum")(), ["14 76.45 5.85 2 4 1 3 ★ first feasible"]);
  assert.match(await hash(), /infeasible=1/);
});

scenario("an infeasible problem names its conflict", `${FIRST}&constraints=x1<x2%0Ax4>1%0Ax2<x1`, async ({ status, rows }) => {
  await expect(status, "Infeasible: no permutation satisfies the constraints. Lines 1 and 3 conflict.");
  assert.deepEqual(await rows()(), []);
});

// Feasible rows are easy to find here, and a proof is out of reach.
const random = new Random("page");
const row = () => list(60, () => random.integer(-20, 20));
const bounded = (entries) => `${entries} <= ${30 * entries.reduce((sum, entry) => sum + entry) - 300}`;
const HARD = `#coefficients=${list(60, () => random.integer(1, 1000))}&constraints=${list(24, row).map(bounded).join("%0A")}`;

scenario("Stop keeps the bound and the best so far", HARD, async ({ button, status, text }) => {
  await expect(status, /^Searching: proven bound \d+, best so far \d+/);
  await button("Stop").click();
  await expect(status, /^Stopped. No row is better than \d+. The best that was found has \d+, and may not be the optimum/);
  await expect(text("empty"), /^No rows are listed/);
  const [bound, best] = (await status()).match(/\d+/g).map(Number);
  assert.ok(bound <= best && (await button("Stop").isDisabled()));
  assert.match(await text("card")(), new RegExp(`not proven[^]*${best}`));
});

scenario("an edit cancels a long search", HARD, async ({ field, status }) => {
  await expect(status, /^Searching: /);
  await field("Constraints").fill("");
  await expect(status, /^1000 rows/);
});

scenario("the feasible rows are counted, though few are listed", "#coefficients=1..11&constraints=x1<x2&count=5", ({ status }) =>
  expect(status, /5 feasible rows.* In all, 19.958.400 of 39.916.800 are feasible\.$/),
);

scenario("the menu has a schedule with deadlines", "", async ({ page, text }) => {
  await page.getByLabel("Examples").selectOption("A schedule with deadlines");
  await expect(text("answer"), /→ launch →/);
  const days = (await text("answer")()).split(" → ");
  assert.ok(days.indexOf("permit") < 3 && days.indexOf("launch") >= 6 && days.indexOf("survey") < days.indexOf("repair"));
});
