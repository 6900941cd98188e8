// Measures solving, listing and counting under practical constraints, as in schedules, line-ups and knapsacks.
//
// The inputs are the cases in tests/cases/applied.json and counts.json, and new problems of the applied families.
// `SEEDS="3 4"` picks other seeds for those. The time to prove an optimum is compared with that of the solver HiGHS.
// Other times are medians of three runs, in S: the time to sort a million doubles.

import { count, enumerate, solve } from "permrank";
import { appliedProblem } from "./generators/applied.js";
import { solveWithHighs } from "./highs.js";
import { medianTime, medianTimeInS, report, reportLargest, reportMemory } from "./measure.js";
import { cases, chosenSeeds } from "./problems.js";
import { compareWithHighs, freshCases } from "./race.js";

/** @import { Context } from "./measure.js" */
/** @import { Case, NumericProblem } from "./problems.js" */

/** The time limit for each solver on each case. */
const LIMIT_SECONDS = 20;

/** Matches the names of the cases whose listings are timed too. */
const LISTED_CASES = /^(windows|lineup|knapsack|wide|magic-16|schedule-20)/;

/** @param {NumericProblem} problem */
function thousandBest(problem) {
  return [...enumerate(problem, { limit: 1000 })];
}

/**
 * Both solvers are wasm, which Node optimises only after it has run for a while. So both do some untimed work.
 * @param {Case[]} instances
 */
function warmUp(instances) {
  for (const { name } of instances) solve(appliedProblem(name, 0), { timeLimitMs: 200 });
  for (const name of ["windows-40-8", "lineup-150-0", "teams-16-4"]) solveWithHighs(appliedProblem(name, 0), 2);
}

/**
 * Asking for a long listing should hardly delay its first solution. Times are medians of five runs over all cases.
 * @param {Case[]} instances
 */
function measureFirstSolution(instances) {
  const listingMs = medianTime(() => {
    for (const { problem } of instances) enumerate(problem, { limit: 1000 }).next();
  });
  const solvingMs = medianTime(() => {
    for (const { problem } of instances) solve(problem);
  });
  report("the first of 1 000 solutions, relative to solve", listingMs / solvingMs, "×", { most: 1.25 });
}

/** @param {Case[]} instances */
function measureListings(instances) {
  const times = instances.map(({ name, problem }) => ({ name, figure: medianTimeInS(() => thousandBest(problem), 3) }));
  reportLargest("the 1 000 best, slowest", times, "S", { most: 10 });
}

function measureCounts() {
  const times = cases("counts").map(({ name, problem, options }) => ({
    name,
    figure: medianTimeInS(() => count(problem, options), 3),
  }));
  reportLargest("counts, slowest", times, "S", { most: 10 });
}

/**
 * @param {string} label
 * @param {string} name The family and size of the problem to generate.
 */
function measureLongSchedule(label, name) {
  const problem = appliedProblem(name, 1);
  const prove = () => {
    if (solve(problem).status !== "optimal") throw new Error(`${name} was not proven.`);
  };
  report(label, medianTimeInS(prove, 3), "S", { most: 40 });
}

/** @param {Case} instance */
function measureHardCase({ name, problem, optimum }) {
  const prove = () => {
    if (solve(problem).best?.value !== optimum) throw new Error(`${name} has the wrong optimum.`);
  };
  report(`${name}, which HiGHS does not prove`, medianTimeInS(prove, 3), "S", { most: 5 });
}

/**
 * @param {string} name The family and size of the problems to generate.
 * @param {number[]} seeds
 */
function measureFreshListings(name, seeds) {
  const times = seeds.map((seed) => medianTimeInS(() => thousandBest(appliedProblem(name, seed)), 3));
  report(`the 1 000 best of a fresh ${name}, slowest`, Math.max(...times), "S", { most: 10 });
}

/** @param {Context} context */
export function run({ memory }) {
  /** @type {Case[]} */
  const stored = cases("applied");
  const ordinary = stored.filter(({ hard }) => !hard);
  const seeds = chosenSeeds([1]);
  warmUp(ordinary);

  compareWithHighs("reference cases", ordinary, LIMIT_SECONDS);
  compareWithHighs("fresh seeds", freshCases(ordinary, seeds, appliedProblem), LIMIT_SECONDS);

  const listed = ordinary.filter(({ name }) => LISTED_CASES.test(name));
  measureFirstSolution(listed);
  measureListings(listed);
  measureCounts();

  measureLongSchedule("1 000 jobs, each with a deadline", "due-1000-100");
  measureLongSchedule("a chain of 999 precedences", "chain-1000-0");
  for (const instance of stored.filter(({ hard }) => hard)) measureHardCase(instance);
  measureFreshListings("schedule-20-25", seeds);
  measureFreshListings("knapsack-60-5", seeds);
  reportMemory(memory, "MiB", { most: 1024 });
}
