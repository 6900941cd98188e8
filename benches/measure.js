// Times work, and prints figures beside their targets.
//
// Most times are reported in the unit S, which is the time that this machine takes to sort a million random doubles.
// A target in S means about the same on a fast machine as on a slow one.

import { batches } from "permrank";
import { list, sum } from "./problems.js";

/** @import { AnyProblem, BatchOptions } from "permrank" */

/**
 * What main.js passes to the `run` function of a section.
 * @typedef {object} Context
 * @property {number} S The unit S in milliseconds, as measured when the section started.
 * @property {WebAssembly.Memory} memory The engine's memory. It never shrinks, so its size is the peak so far.
 */

/**
 * The range that a figure must lie in. A figure without a target is only printed.
 * @typedef {{ most?: number, least?: number }} Target
 */

/**
 * The labels of the figures that have missed their targets so far.
 * @type {string[]}
 */
export const missedTargets = [];

/**
 * Returns the middle number, or the larger of the two middle ones.
 * @param {number[]} numbers
 */
export function median(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)];
}

/** @param {number[]} numbers */
export function geometricMean(numbers) {
  return Math.exp(sum(numbers.map(Math.log)) / numbers.length);
}

/**
 * Runs `work` once, and returns its result with the milliseconds that it took.
 * @template T
 * @param {() => T} work
 */
export function timeWithResult(work) {
  const start = performance.now();
  const result = work();
  return { result, ms: performance.now() - start };
}

/**
 * Runs `work` once, and returns the milliseconds that it took.
 * @param {() => unknown} work
 */
export function time(work) {
  return timeWithResult(work).ms;
}

/**
 * Runs `work` several times, and returns the median time in milliseconds.
 * @param {() => unknown} work
 */
export function medianTime(work, runs = 5) {
  return median(list(runs, () => time(work)));
}

/** Measures S once, in milliseconds. */
export function sortTime() {
  const doubles = new Float64Array(1e6).map(Math.random);
  return time(() => doubles.sort());
}

/**
 * Runs `work` several times, and returns the median time in S. The speed of a shared machine drifts, so S is measured
 * again after each run.
 * @param {() => unknown} work
 */
export function medianTimeInS(work, runs = 7) {
  return median(list(runs, () => time(work) / sortTime()));
}

/**
 * Lists `options.limit` solutions in batches, and discards them. It throws if the listing ends early.
 * @param {AnyProblem} problem
 * @param {BatchOptions} options
 */
export function drain(problem, options) {
  let listed = 0;
  for (const { values } of batches(problem, options)) listed += values.length;
  if (listed !== options.limit) throw new Error(`${listed} solutions were listed instead of ${options.limit}.`);
}

/**
 * Formats a figure with three significant digits, or with two if it is below 10.
 * @param {number} figure
 */
export function rounded(figure) {
  const digits = figure < 10 ? 2 : 3;
  return String(Number(figure.toPrecision(digits)));
}

/** @param {Target} target */
function describeTarget({ most, least }) {
  if (most !== undefined) return `at most ${most}`;
  if (least !== undefined) return `at least ${least}`;
  return "";
}

/**
 * Prints a figure beside its target, and records a miss. NaN always counts as a miss.
 * @param {string} label
 * @param {number} figure
 * @param {string} unit
 * @param {Target} target
 */
export function report(label, figure, unit, target = {}) {
  const { most = Infinity, least = -Infinity } = target;
  const isMet = least <= figure && figure <= most;
  if (!isMet) missedTargets.push(label);

  const line = `  ${label.padEnd(66)} ${rounded(figure).padStart(8)} ${unit.padEnd(5)} ${describeTarget(target)}`;
  console.log(isMet ? line : `${line}  MISSED`);
}

/**
 * Reports the largest figure among some cases, and adds the name of that case to the label.
 * @param {string} label
 * @param {{ name: string, figure: number }[]} cases
 * @param {string} unit
 * @param {Target} [target]
 */
export function reportLargest(label, cases, unit, target) {
  let largest = cases[0];
  for (const candidate of cases) {
    if (candidate.figure > largest.figure) largest = candidate;
  }
  report(`${label} (${largest.name})`, largest.figure, unit, target);
}

const BYTES_PER_UNIT = { MB: 1e6, MiB: 2 ** 20 };

/**
 * Reports the most memory that the engine has used so far.
 * @param {WebAssembly.Memory} memory
 * @param {"MB" | "MiB"} unit
 * @param {Target} target
 */
export function reportMemory(memory, unit, target) {
  report("peak wasm memory so far", memory.buffer.byteLength / BYTES_PER_UNIT[unit], unit, target);
}
