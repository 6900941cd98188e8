// Compares the times that permrank and HiGHS take to prove an optimum, or to prove that a problem is infeasible. The
// sections `constrained` and `applied` share this comparison and its targets.

import { solve } from "permrank";
import { solveWithHighs } from "./highs.js";
import { geometricMean, medianTime, report, rounded, timeWithResult } from "./measure.js";

/** @import { Case, NumericProblem } from "./problems.js" */

/** A solve that takes at most this long is timed again, as the median of three runs. */
const REPEAT_UP_TO_MS = 1000;

/**
 * Solves one case with both solvers, prints the times, and returns how many times faster permrank is. It throws if both
 * finish and their answers differ.
 * @param {Case} instance
 * @param {number} seconds The time limit for each solver.
 */
function race({ name, problem }, seconds) {
  const highs = solveWithHighs(problem, seconds);
  const firstRun = timeWithResult(() => solve(problem, { timeLimitMs: 1000 * seconds }));
  const { status, best } = firstRun.result;

  const bothFinished = highs.status !== "time limit reached" && status !== "stopped";
  const agree = status === highs.status && (!best || best.value === highs.optimum);
  if (bothFinished && !agree) {
    throw new Error(`${name}: ${status} ${best?.value}, but HiGHS has ${highs.status} ${highs.optimum}.`);
  }

  const ms = firstRun.ms > REPEAT_UP_TO_MS ? firstRun.ms : medianTime(() => solve(problem), 3);
  const times = `${rounded(ms).padStart(7)} ms, HiGHS ${rounded(highs.ms).padStart(6)} ms`;
  console.log(`    ${name.padEnd(30)} ${times}${status === "stopped" ? ", not proven" : ""}`);
  return highs.ms / ms;
}

/**
 * Solves some cases with both solvers, and reports permrank's average speed-up and its smallest.
 * @param {string} title
 * @param {Case[]} instances
 * @param {number} seconds The time limit for each solver on each case.
 */
export function compareWithHighs(title, instances, seconds) {
  const speedUps = instances.map((instance) => race(instance, seconds));
  report(`${title}: faster than HiGHS, geometric mean`, geometricMean(speedUps), "×", { least: 100 });
  report(`${title}: faster than HiGHS, least`, Math.min(...speedUps), "×", { least: 1 });
}

/**
 * Generates a new case like each of the stored ones, for each seed. These show whether the engine is fast on a whole
 * family, or only on the cases that it is tested with.
 * @param {Case[]} stored
 * @param {number[]} seeds
 * @param {(name: string, seed: number) => NumericProblem} generate
 * @returns {Case[]}
 */
export function freshCases(stored, seeds, generate) {
  return seeds.flatMap((seed) =>
    stored.map(({ name }) => ({ name: `${name}, seed ${seed}`, problem: generate(name, seed) })),
  );
}
