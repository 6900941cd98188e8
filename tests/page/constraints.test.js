// Ranking under constraints: the optimum, infeasible permutations, conflicts, and stopping a long search.

import assert from "node:assert/strict";
import { Random, list } from "../../benches/problems.js";
import { CLOCK_STEP } from "./clocks.js";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE } from "./site.js";

scenario(
  "the optimum, and the value of each constraint",
  FIRST_EXAMPLE,
  async ({ page, field, status, alert, text, hash }) => {
    await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2\nx9 > 1");
    await expect(alert, /^Line 3: There is no “x9”/);
    await field("Constraints").fill("x1 + x2 >= 6\n0 0 1 0 <= 2");
    await expect(status, /^The optimum is 76.45. Without the constraints, it would be 70.6. 6 solutions/);
    await page.locator('[data-row="0"]').click();
    await expect(text("readings"), /✓\s+x1 \+ x2 is at least 6. 6\s+✓\s+x3 is at most 2. 1/);
    await expect(hash, /constraints=x1 \+ x2 >= 6\n0 0 1 0 <= 2/);
  },
);

scenario("infeasible permutations can be listed too", `${FIRST_EXAMPLE}&constraints=%0Ax1+x2>=6`, async (ui) => {
  const { page, status, row, rows, hash } = ui;
  await page.getByLabel("Show infeasible permutations too").check();
  await expect(status, /^The optimum is 76.45, at rank 14\..* 24 permutations/);
  await expect(row(0, ".infeasible"), "1 70.6 0 1 2 3 4 breaks x1+x2>=6");
  await expect(rows(".optimum"), ["14 76.45 5.85 2 4 1 3 ★ first feasible"]);
  await expect(hash, /infeasible=1/);
});

scenario(
  "an infeasible problem names its conflict",
  `${FIRST_EXAMPLE}&constraints=x1<x2%0Ax4>1%0Ax2<x1`,
  async (ui) => {
    await expect(ui.status, "No solution meets all the constraints. “x1<x2” and “x2<x1” conflict.");
    assert.deepEqual(await ui.rows()(), []);
  },
);

/**
 * A knapsack in which each item is worth its weight plus 100. A vast number of choices fill it exactly, and they all
 * tie.
 */
function tiedKnapsack() {
  const weights = list(6000, (item) => 1 + ((item * item * 31 + item * 7) % 997));
  const values = weights.map((weight) => weight + 100);
  return `#coefficients=${values}&elements=choose any&sense=max&constraints=${weights.join(" ")} <= 30000`;
}

/**
 * Runs in the page. Once a worker has sent part of a tie that is not yet in order, the page hears no more from it.
 * The page then stays in that state, however quickly the worker finishes.
 */
function stallAtUnorderedTie() {
  window.Worker = class extends Worker {
    constructor(url) {
      super(url);
      let isStalled = false;
      this.addEventListener("message", (event) => {
        if (isStalled) event.stopImmediatePropagation();
        else isStalled = event.data.Reply?.Found?.Unordered?.rows > 1;
      });
    }
  };
}

const STALLED_TIE = { address: tiedKnapsack(), beforeScripts: stallAtUnorderedTie };

scenario("a large tie is shown before it is in order", STALLED_TIE, async ({ page, button, status, row, text }) => {
  await expect(status, /solutions so far.* tie, and are not yet in order\./);
  await button("Stop").click();
  await expect(status, /^Stopped\..* tie, and are not yet in order\./);
  await page.locator("#rows").press("End");
  await expect(row(-1), /^–/);
  await expect(text("card-title"), "This solution");
});

/**
 * A problem whose search never ends within a test. Feasible solutions are easy to find, but a proof is out of reach.
 */
function endlessProblem() {
  const positions = 60;
  const random = new Random("page");
  const constraint = () => {
    const weights = list(positions, () => random.integer(-20, 20));
    // The average element is about 30, so the bound lies a little below the average total.
    const bound = 30 * weights.reduce((sum, weight) => sum + weight) - 300;
    return `${weights} <= ${bound}`;
  };
  const coefficients = list(positions, () => random.integer(1, 1000));
  return `#coefficients=${coefficients}&constraints=${list(24, constraint).join("%0A")}`;
}

scenario("Stop keeps the bound and the best so far", endlessProblem(), async ({ button, status, text }) => {
  await expect(status, /^Searching. The best so far is \d+, and none can be better than \d+/);
  await button("Stop").click();
  await expect(status, /^Stopped. The best that was found is \d+, and may not be the optimum. None is better than \d+/);
  await expect(text("empty"), /^Nothing is listed/);
  assert.ok(await button("Stop").isHidden());

  const [best, bound] = (await status()).match(/\d+/g).map(Number);
  assert.ok(bound <= best);
  assert.match(await text("card")(), new RegExp(`not proven[^]*${best}`));
});

scenario("an edit cancels a long search", endlessProblem(), async ({ field, status }) => {
  await expect(status, /^Searching. /);
  await field("Constraints").fill("");
  await expect(status, /^1000 solutions/);
});

const MANY_FEASIBLE = { address: "#coefficients=1..11&constraints=x1<x2&count=5", clockStep: CLOCK_STEP.generous };

scenario("the feasible solutions are counted, though few are listed", MANY_FEASIBLE, async ({ status }) => {
  await expect(status, /5 solutions.* In all, 19.958.400 of 39.916.800 are feasible\.$/);
});

scenario("the menu has a schedule with deadlines", "", async ({ page, text }) => {
  await page.getByLabel("Examples").selectOption("A schedule with deadlines");
  await expect(text("answer"), /→ launch →/);
  const jobs = (await text("answer")()).split(" → ");
  const day = (job) => jobs.indexOf(job) + 1;
  assert.ok(day("permit") <= 3);
  assert.ok(day("launch") >= 7);
  assert.ok(day("survey") < day("repair"));
});
