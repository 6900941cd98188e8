import assert from "node:assert/strict";
import { Random, list } from "../../benches/problems.js";
import { FIRST, expect, scenario } from "./harness.js";

scenario("the optimum, and the value of each constraint", FIRST, async ({ page, field, status, alert, text, hash }) => {
  await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2\nx9 > 1");
  await expect(alert, /^Line 3: There is no “x9”/);
  await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2");
  await expect(status, /^The optimum is 76.45. Without the constraints, it would be 70.6. 6 solutions/);
  await page.locator('[data-row="0"]').click();
  await expect(text("readings"), /✓\s+x1 \+ x2 is at least 6. 6\s+✓\s+x3 is at most 2. 1/);
  await expect(hash, /constraints=x1 \+ x2 >= 6\n0 0 1 0 <= 2/);
});

scenario("infeasible rows too", `${FIRST}&constraints=%0Ax1+x2>=6`, async ({ page, status, rows, hash }) => {
  await page.getByLabel("Show infeasible permutations too").check();
  await expect(status, /^The optimum is 76.45, at rank 14\..* 24 permutations/);
  assert.equal((await rows(".infeasible")())[0], "1 70.6 0 1 2 3 4 breaks x1+x2>=6");
  assert.deepEqual(await rows(".optimum")(), ["14 76.45 5.85 2 4 1 3 ★ first feasible"]);
  assert.match(await hash(), /infeasible=1/);
});

scenario(
  "an infeasible problem names its conflict",
  `${FIRST}&constraints=x1<x2%0Ax4>1%0Ax2<x1`,
  async ({ status, rows }) => {
    await expect(status, "No solution meets all the constraints. “x1<x2” and “x2<x1” conflict.");
    assert.deepEqual(await rows()(), []);
  },
);

// Feasible rows are easy to find here, and a proof is out of reach.
const random = new Random("page");
const row = () => list(60, () => random.integer(-20, 20));
const bounded = (entries) => `${entries} <= ${30 * entries.reduce((sum, entry) => sum + entry) - 300}`;
const HARD = `#coefficients=${list(60, () => random.integer(1, 1000))}&constraints=${list(24, row).map(bounded).join("%0A")}`;

// Each item is worth its weight plus 100, so a vast number of choices fill the knapsack exactly and tie.
const WEIGHTS = Array.from({ length: 6000 }, (_, item) => 1 + ((item * item * 31 + item * 7) % 997));
const TIED = `#coefficients=${WEIGHTS.map((weight) => weight + 100)}&elements=choose any&sense=max&constraints=${WEIGHTS.join(" ")} <= 30000`;

scenario("a large tie is shown before it is in order", TIED, async ({ page, button, status, rows }) => {
  await expect(status, /solutions so far.* tie, and are not yet in order\./);
  await button("Stop").click();
  await expect(status, /^Stopped\..* tie, and are not yet in order\./);
  await page.locator("#rows").press("End");
  await expect(async () => (await rows()()).at(-1), /^–/);
  await expect(() => page.locator("#card-title").innerText(), "This solution");
});

scenario("Stop keeps the bound and the best so far", HARD, async ({ button, status, text }) => {
  await expect(status, /^Searching. The best so far is \d+, and none can be better than \d+/);
  await button("Stop").click();
  await expect(status, /^Stopped. The best that was found is \d+, and may not be the optimum. None is better than \d+/);
  await expect(text("empty"), /^Nothing is listed/);
  const [best, bound] = (await status()).match(/\d+/g).map(Number);
  assert.ok(bound <= best && (await button("Stop").isHidden()));
  assert.match(await text("card")(), new RegExp(`not proven[^]*${best}`));
});

scenario("an edit cancels a long search", HARD, async ({ field, status }) => {
  await expect(status, /^Searching. /);
  await field("Constraints").fill("");
  await expect(status, /^1000 solutions/);
});

scenario(
  "the feasible rows are counted, though few are listed",
  "#coefficients=1..11&constraints=x1<x2&count=5",
  ({ status }) => expect(status, /5 solutions.* In all, 19.958.400 of 39.916.800 are feasible\.$/),
);

scenario("the menu has a schedule with deadlines", "", async ({ page, text }) => {
  await page.getByLabel("Examples").selectOption("A schedule with deadlines");
  await expect(text("answer"), /→ launch →/);
  const days = (await text("answer")()).split(" → ");
  assert.ok(
    days.indexOf("permit") < 3 && days.indexOf("launch") >= 6 && days.indexOf("survey") < days.indexOf("repair"),
  );
});
