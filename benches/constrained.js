// Measures how quickly an optimum is proven under random linear constraints, compared with the solver HiGHS.
//
// The inputs are the permutations of 12 to 50 elements in tests/cases/constrained.json, and new problems of the same
// families. `SEEDS="3 4"` picks other seeds for those. Both solvers run in this process, and their answers must agree.
// The section also times listing the 20 best solutions, and checks what a hard case returns when it is stopped early.

import { enumerate, solve } from "permrank";
import { constrainedProblem } from "./generators/constrained.js";
import { solveWithHighs } from "./highs.js";
import { median, medianTime, report, time, timeWithResult } from "./measure.js";
import { cases, chosenSeeds } from "./problems.js";
import { compareWithHighs, freshCases } from "./race.js";

/** @import { Case } from "./problems.js" */

/** The time limit for each solver on each case. */
const LIMIT_SECONDS = 120;

/**
 * Both solvers are wasm, which Node optimises only after it has run for a while. So both do some untimed work.
 * @param {Case[]} instances
 */
function warmUp(instances) {
  for (const { name } of instances) solve(constrainedProblem(name, 0));
  for (const { name } of instances.slice(0, 3)) solveWithHighs(constrainedProblem(name, 0), 10);
}

/** @param {Case[]} instances */
function measureTwentyBest(instances) {
  const times = instances.map(({ problem }) => time(() => [...enumerate(problem, { limit: 20 })]));
  report("the 20 best, median case", median(times), "ms", { most: 100 });
  report("the 20 best, slowest case", Math.max(...times), "ms", { most: 10_000 });
}

/** The left side of this equation is always even, which the engine should notice without searching. */
function measureParity() {
  const problem = { coefficients: "22..1", constraints: "2x1 + 4x2 - 6x9 = 7" };
  const ms = medianTime(() => solve(problem));
  report("2x1 + 4x2 - 6x9 = 7 at n = 22, proven infeasible", ms, "ms", { most: 5 });
}

/**
 * A search that is stopped must return promptly, with a reasonable solution and a valid bound.
 * @param {Case} instance
 */
function measureEarlyStop({ problem, optimum = NaN }) {
  const { result, ms } = timeWithResult(() => solve(problem, { timeLimitMs: 100 }));
  const value = result.best?.value ?? Infinity;
  const bound = result.bound ?? Infinity;
  report("hard case, asked to stop at 100 ms", ms, "ms", { most: 120 });
  report("its best solution then lies above the optimum by", 100 * (value / optimum - 1), "%", { most: 100 });
  report("its bound then lies below the optimum by", 100 * (1 - bound / optimum), "%", { least: 0 });
}

/** @param {Case} instance */
function measureHardProof({ problem, optimum }) {
  const { result, ms } = timeWithResult(() => solve(problem, { timeLimitMs: 1000 * LIMIT_SECONDS }));
  if (result.bound !== optimum) throw new Error("The hard case was not proven.");
  const highs = solveWithHighs(problem, LIMIT_SECONDS);
  report("hard case, proven", ms / 1000, "s");
  report(`hard case, HiGHS (${highs.status})`, highs.ms / 1000, "s");
}

export function run() {
  /** @type {Case[]} */
  const stored = cases("constrained");
  const ordinary = stored.filter(({ hard }) => !hard);
  warmUp(ordinary);

  compareWithHighs("reference cases", ordinary, LIMIT_SECONDS);
  compareWithHighs("fresh seeds", freshCases(ordinary, chosenSeeds([1, 2]), constrainedProblem), LIMIT_SECONDS);
  measureTwentyBest(ordinary.filter(({ best20 }) => best20));
  measureParity();
  for (const instance of stored.filter(({ hard }) => hard)) {
    measureEarlyStop(instance);
    measureHardProof(instance);
  }
}
