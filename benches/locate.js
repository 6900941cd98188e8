// Measures the calls that work deep inside a ranking without listing what comes before: `next`, `previous`, `at`,
// `rankOf` and `count`.
//
// The inputs have no constraints. They are the example with 22 positions from Grebennik and Yurchenko's paper, and
// shorter problems with random 12-digit coefficients, whose solutions rarely tie. Most calls are timed once. Times are
// in S: the time to sort a million doubles.

import { at, count, next, previous, rankOf } from "permrank";
import { median, medianTime, report, reportMemory, time, timeWithResult } from "./measure.js";
import { PAPER, Random, list, oneTo } from "./problems.js";

/** @import { Problem } from "permrank" */
/** @import { Context } from "./measure.js" */

/**
 * Finds the solution at a rank, and makes each of the other calls on it. Returns the milliseconds for each call.
 * @param {Problem} problem
 * @param {bigint} rank
 */
function timeCallsAt(problem, rank) {
  const { result: solution, ms: atMs } = timeWithResult(() => at(problem, rank));
  if (!solution) throw new Error(`There is no solution at rank ${rank}.`);
  const { result: foundRank, ms: rankOfMs } = timeWithResult(() => rankOf(problem, solution.x));
  if (foundRank !== rank) throw new Error(`rankOf does not undo at(${rank}).`);
  return {
    at: atMs,
    rankOf: rankOfMs,
    count: time(() => count(problem, { atMost: solution.exact })),
    next: time(() => next(problem, solution.x)),
    previous: time(() => previous(problem, solution.x)),
  };
}

/**
 * @param {Random} random
 * @param {number} n
 */
function twelveDigitProblem(random, n) {
  return { coefficients: random.integers(n, 1e11, 1e12 - 1) };
}

/**
 * @param {Random} random
 * @param {number} S
 */
function measureSteps(random, S) {
  const starts = list(1000, () => random.shuffled(oneTo(22)));
  const nextTimes = starts.map((x) => time(() => next(PAPER, x)));
  const previousTimes = starts.map((x) => time(() => previous(PAPER, x)));
  const times = [...nextTimes, ...previousTimes];
  report("n = 22, next or previous of a random x, median", median(times) / S, "S", { most: 0.05 });
  report("the same, worst of 1 000 each", Math.max(...times) / S, "S", { most: 10 });
}

/** @param {number} S */
function measureBothEnds(S) {
  const depth = 10n ** 12n;
  const total = count(PAPER);
  const nearBest = timeCallsAt(PAPER, depth);
  const nearWorst = timeCallsAt(PAPER, total - depth);
  for (const call of /** @type {const} */ (["count", "at", "rankOf"])) {
    const slowerMs = Math.max(nearBest[call], nearWorst[call]);
    report(`n = 22, ${call}, rank 10¹² from the slower end`, slowerMs / S, "S", { most: 30 });
  }
}

/**
 * @param {Random} random
 * @param {number} S
 */
function measureAllDepths(random, S) {
  const problem = twelveDigitProblem(random, 13);
  const times = [];
  for (const thousandths of [1n, 100n, 300n, 500n, 900n]) {
    const rank = (count(problem) * thousandths) / 1000n;
    times.push(...Object.values(timeCallsAt(problem, rank)));
  }
  report("n = 13, 12 digits, the slowest call at five depths", Math.max(...times) / S, "S", { most: 40 });
}

/**
 * Times the count behind an exact Wilcoxon rank-sum test on two samples of 20.
 * @param {number} S
 */
function measureRankSum(S) {
  const problem = { coefficients: "1..40", elements: list(40, (index) => index % 2) };
  const ms = medianTime(() => count(problem, { atMost: 384 }));
  report("count of a rank sum, 20 ones among 40", ms / S, "S", { most: 0.2 });
}

/**
 * Times some calls that are near the limit of what is practical. They have no targets.
 * @param {Random} random
 * @param {number} S
 */
function measureReach(random, S) {
  const problem = twelveDigitProblem(random, 14);
  const calls = {
    "n = 22, at 10¹⁴": () => at(PAPER, 1e14),
    "n = 14, 12 digits, at the middle": () => at(problem, count(problem) / 2n),
    "1..18 on 1..18, count to the middle": () => count({ coefficients: "1..18" }, { atMost: 1624 }),
  };
  for (const [name, call] of Object.entries(calls)) report(`reach: ${name}`, time(call) / S, "S");
}

/** @param {Context} context */
export function run({ S, memory }) {
  const random = new Random("locate");
  measureSteps(random, S);
  measureBothEnds(S);
  measureAllDepths(random, S);
  reportMemory(memory, "MiB", { most: 1024 });
  measureRankSum(S);
  measureReach(random, S);
}
