// Measures assignment problems, in which a matrix gives the cost of each row taking each column. It times listing the
// best solutions, and stepping from a given solution with `next` and `previous`.
//
// The costs are uniform random integers. Each run has a new matrix, and each figure is the median over those runs, in
// S: the time to sort a million doubles.

import { next, previous, solve } from "permrank";
import { drain, median, medianTimeInS, report, reportMemory } from "./measure.js";
import { Random, list, oneTo } from "./problems.js";

/** @import { BatchOptions, MatrixProblem } from "permrank" */
/** @import { Context, Target } from "./measure.js" */

const random = new Random("matrices");

/**
 * Draws a matrix whose costs are at least 0 and below `costLimit`.
 * @param {number} rows
 * @param {number} columns
 * @returns {MatrixProblem}
 */
function drawMatrix(rows, columns, costLimit = 1e6) {
  return { costs: list(rows, () => random.integers(columns, 0, costLimit - 1)) };
}

/**
 * Draws several problems, and returns the median time of `work` on them, in S. Drawing them is not timed.
 * @param {() => MatrixProblem} draw
 * @param {(problem: MatrixProblem) => unknown} work
 */
function medianOverDraws(draw, work, drawCount = 7) {
  const problems = list(drawCount, draw);
  const times = problems.map((problem) => medianTimeInS(() => work(problem), 1));
  return median(times);
}

/** @type {{ label: string, draw: () => MatrixProblem, options: BatchOptions, target?: Target }[]} */
const LISTINGS = [
  {
    label: "22 × 22, the 100 000 best with x",
    draw: () => drawMatrix(22, 22),
    options: { limit: 100_000 },
    target: { most: 0.7 },
  },
  {
    label: "100 × 100, the same",
    draw: () => drawMatrix(100, 100),
    options: { limit: 100_000 },
    target: { most: 2 },
  },
  {
    label: "300 × 300, the same with values only",
    draw: () => drawMatrix(300, 300),
    options: { limit: 100_000, valuesOnly: true },
    target: { most: 4 },
  },
  {
    label: "1 000 × 1 000, the 100 best",
    draw: () => drawMatrix(1000, 1000),
    options: { limit: 100 },
    target: { most: 15 },
  },
  {
    label: "100 × 100 with costs 0 to 3, the first 1 000",
    draw: () => drawMatrix(100, 100, 4),
    options: { limit: 1000 },
    target: { most: 2 },
  },
  {
    label: "20 × 1 000, the 100 000 best with x",
    draw: () => drawMatrix(20, 1000),
    options: { limit: 100_000 },
  },
  {
    label: "200 × 10 with capacities of 25, the same",
    draw: () => ({ ...drawMatrix(200, 10), capacities: 25 }),
    options: { limit: 100_000 },
  },
  {
    label: "100 × 100 under five precedences, the 100 best",
    draw: () => ({ ...drawMatrix(100, 100), constraints: "x1 < x2 < x3 < x4 < x5 < x6" }),
    options: { limit: 100 },
  },
];

function measureListings() {
  for (const { label, draw, options, target } of LISTINGS) {
    const figure = medianOverDraws(draw, (problem) => drain(problem, options));
    report(label, figure, "S", target);
  }
}

/**
 * Steps from the solution in which row i takes column i. With random costs, that lies near the middle of the ranking.
 * @param {MatrixProblem} problem
 */
function stepFromDiagonal(problem) {
  return next(problem, oneTo(problem.costs.length));
}

/**
 * Finds the best solution, steps to the second best, and steps back.
 * @param {MatrixProblem} problem
 */
function stepThereAndBack(problem) {
  const best = solve(problem).best;
  const second = next(problem, best?.x ?? []);
  return previous(problem, second?.x ?? []);
}

function measureSteps() {
  const smallCosts = medianOverDraws(() => drawMatrix(100, 100, 1000), stepFromDiagonal);
  report("100 × 100 with costs below 1 000, next in the middle", smallCosts, "S");

  const largeCosts = medianOverDraws(() => drawMatrix(100, 100), stepFromDiagonal, 3);
  report("the same with costs below 10⁶", largeCosts, "S");

  const thereAndBack = medianOverDraws(() => drawMatrix(1000, 1000), stepThereAndBack, 3);
  report("1 000 × 1 000: solve, next, and previous of that", thereAndBack, "S");
}

/** @param {Context} context */
export function run({ memory }) {
  // Node optimises wasm only after it has run for a while, so the first listing is not timed.
  drain(drawMatrix(50, 50), { limit: 100_000 });

  measureListings();
  measureSteps();
  reportMemory(memory, "MiB", { most: 512 });
}
