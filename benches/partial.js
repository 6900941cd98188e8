// Measures partial problems, which have more elements than positions. "choose any" is the most common one: its elements
// are 0 and 1, and its solutions are all the subsets of the positions.
//
// The inputs are random integers. Listings and counts are timed as medians of several runs, in S: the time to sort a
// million doubles. Knapsacks are compared with the solver HiGHS.

import { count, solve } from "permrank";
import { solveWithHighs } from "./highs.js";
import { drain, median, medianTime, medianTimeInS, report, reportMemory } from "./measure.js";
import { Random, list, sum } from "./problems.js";

/** @import { Context } from "./measure.js" */
/** @import { NumericProblem } from "./problems.js" */

/**
 * Lists each problem from both ends, and reports the slower one.
 * @param {Random} random
 */
function measureMillionValues(random) {
  const problems = {
    "the subsets of 60 integers": { coefficients: random.integers(60, 1, 1e9), elements: "choose any" },
    "the same with both signs": { coefficients: random.integers(60, -1e9, 1e9), elements: "choose any" },
    "20 positions from 1..40, both signs": {
      coefficients: random.integers(20, -1e9, 1e9),
      elements: "1..40",
      partial: true,
    },
  };
  const options = { limit: 1e6, valuesOnly: true };
  for (const [name, problem] of Object.entries(problems)) {
    const minimising = medianTimeInS(() => drain(problem, options), 5);
    const maximising = medianTimeInS(() => drain({ ...problem, sense: "max" }, options), 5);
    report(`${name}, 10⁶ values`, Math.max(minimising, maximising), "S", { most: 2 });
  }
}

/** @param {Random} random */
function measureManyItems(random) {
  const problem = { coefficients: random.integers(10_000, 1, 1e9), elements: "choose any" };
  const figure = medianTimeInS(() => drain(problem, { limit: 1000 }), 3);
  report("the subsets of 10 000 items, 1 000 solutions with x", figure, "S", { most: 4 });
}

function measureCount() {
  const problem = { coefficients: "1..200", elements: "choose any" };
  const figure = medianTimeInS(() => count(problem, { atMost: 10_000 }));
  report("the subsets of 1..200, count near the middle", figure, "S", { most: 2 });
}

/**
 * Draws a knapsack of 1 000 items. The profits follow the costs, and the budget is a quarter of the total cost.
 * @param {Random} random
 * @returns {NumericProblem}
 */
function drawKnapsack(random) {
  const costs = random.integers(1000, 1, 1000);
  return {
    coefficients: costs.map((cost) => cost + random.integer(1, 500)),
    // A thousand zeros and a thousand ones allow every subset.
    elements: list(2000, (index) => index % 2),
    constraints: [{ coefficients: costs, op: "<=", rhs: Math.round(sum(costs) / 4) }],
    sense: "max",
    partial: true,
  };
}

/** @param {Random} random */
function measureKnapsacks(random) {
  const speedUps = list(5, () => {
    const problem = drawKnapsack(random);
    const highs = solveWithHighs(problem, 60);
    if (solve(problem).best?.value !== highs.optimum) throw new Error("HiGHS has a different optimum for a knapsack.");
    return highs.ms / medianTime(() => solve(problem), 3);
  });
  report("five knapsacks of 1 000 items: faster than HiGHS, median", median(speedUps), "×");
  report("the same, least", Math.min(...speedUps), "×", { least: 1 });
}

/** @param {Context} context */
export function run({ memory }) {
  const random = new Random("partial");
  measureMillionValues(random);
  measureManyItems(random);
  measureCount();
  measureKnapsacks(random);
  reportMemory(memory, "MB", { most: 512 });
}
