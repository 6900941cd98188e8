// Measures the speed and accuracy of `share`, which returns the fraction of all solutions whose value lies in a range.
// It counts them where that is cheap, and otherwise returns an estimate with a 95% interval.
//
// The inputs are random problems like those in permutation tests, with 30 to 1 000 positions. For each one, the bound
// moves from the middle of the values far out into the tail, and every call's time and margin of error are recorded.
// Then 600 problems with known answers check that the intervals contain the truth about as often as they should. Times
// are in S: the time to sort a million doubles.

import { count, share, solve } from "permrank";
import { median, medianTimeInS, report, reportMemory, sortTime, timeWithResult } from "./measure.js";
import { Random, list, sum } from "./problems.js";

/** @import { Problem, Share } from "permrank" */
/** @import { Context, Target } from "./measure.js" */

/**
 * One call of `share`.
 * @typedef {object} Sample
 * @property {number} timeInS
 * @property {number} margin The distance from the result to the further end of its interval, in percent of the result.
 */

/**
 * A question whose exact answer is known.
 * @typedef {object} KnownFraction
 * @property {Problem} problem
 * @property {number} atMost
 * @property {number} fraction The fraction of the solutions whose value is at most `atMost`.
 */

const random = new Random("shares");

/** Draws from the standard normal distribution, by the Box–Muller transform. */
function normal() {
  const radius = Math.sqrt(-2 * Math.log(1 - random.fraction()));
  const angle = 2 * Math.PI * random.fraction();
  return radius * Math.cos(angle);
}

/** Draws from a log-normal distribution with a long tail. */
function skewed() {
  return Math.exp(2 * normal());
}

/**
 * Each of these draws a problem with n positions.
 * @type {Record<string, (n: number) => Problem>}
 */
const KINDS = {
  "normal scores": (n) => ({ coefficients: list(n, normal), elements: list(n, normal) }),
  ranks: (n) => ({ coefficients: `1..${n}` }),
  skewed: (n) => ({ coefficients: list(n, skewed), elements: list(n, skewed) }),
  "two groups": (n) => ({ coefficients: list(n, normal), elements: `choose ${Math.floor(n / 2)}` }),
  subsets: (n) => ({ coefficients: list(n, normal), elements: "choose any" }),
  "spare elements": (n) => ({ coefficients: list(n, normal), elements: `1..${2 * n}`, partial: true }),
};

/** @param {Share} result */
function marginInPercent({ value, low, high }) {
  return (100 * Math.max(high - value, value - low)) / value;
}

/**
 * Calls `share` up to 12 times, with a bound that starts midway between the extreme values and moves towards the
 * lowest. It stops when the fraction has fallen to 10⁻¹⁵, or when the tail is small enough to be counted exactly.
 * @param {Problem} problem
 * @returns {Sample[]}
 */
function sampleTail(problem) {
  const lowest = solve({ ...problem, sense: "min" }).best?.value ?? NaN;
  const highest = solve({ ...problem, sense: "max" }).best?.value ?? NaN;

  const samples = [];
  // Where the bound is, from 0 at the lowest value to 1 at the highest.
  let position = 0.5;
  // How far the logarithm of `position` falls between calls.
  let step = 0.03;
  let previousLog10 = 0;
  while (previousLog10 > -15 && samples.length < 12) {
    const atMost = lowest + position * (highest - lowest);
    const { result, ms } = timeWithResult(() => share(problem, { atMost }));
    samples.push({ timeInS: ms / median(list(3, sortTime)), margin: marginInPercent(result) });

    const isExact = result.count !== null;
    if (isExact && result.log10 < -1) break;

    // Take longer steps while the fraction falls by less than a factor of 100.
    if (previousLog10 - result.log10 < 2) step *= 3;
    previousLog10 = result.log10;
    position *= Math.exp(-step);
  }
  return samples;
}

/** @param {Sample[]} samples */
function widestMargin(samples) {
  return Math.max(...samples.map(({ margin }) => margin));
}

/** @param {Sample[]} samples */
function slowestTime(samples) {
  return Math.max(...samples.map(({ timeInS }) => timeInS));
}

/**
 * Samples the tail of one problem of each kind at each size.
 * @param {number[]} sizes
 * @param {{ margin: Target, time: Target }} targets For the widest margin and the slowest call.
 */
function measureTails(sizes, targets) {
  const all = [];
  for (const [name, draw] of Object.entries(KINDS)) {
    const samples = sizes.flatMap((n) => sampleTail(draw(n)));
    console.log(`    ${name}: ± ${widestMargin(samples).toFixed(1)}%, ${slowestTime(samples).toFixed(1)} S`);
    all.push(...samples);
  }
  report(`n = ${sizes.join(" and ")}, ${all.length} calls: the widest margin`, widestMargin(all), "%", targets.margin);
  report("the same, the median time", median(all.map(({ timeInS }) => timeInS)), "S");
  report("the same, the slowest", slowestTime(all), "S", targets.time);
}

/**
 * Counts subsets by dynamic programming, independently of the engine. Entry s of the result is the number of subsets
 * whose sum is s. For the items 1, 2 and 3 it is [1, 1, 1, 2, 1, 1, 1], or [0, 0, 0, 1, 1, 1, 0] with the size 2.
 * @param {number[]} items Positive integers.
 * @param {number | "any"} size How many items a subset has.
 */
function countSubsetsBySum(items, size) {
  // With a fixed size, `tables[k]` counts the subsets of k items. With any size, one table counts them all.
  const tables = list(size === "any" ? 1 : size + 1, () => new Float64Array(sum(items) + 1));
  tables[0][0] = 1;

  let largestSum = 0;
  for (const item of items.toSorted((a, b) => a - b)) {
    largestSum += item;
    /**
     * Adds the item to the subsets in `source`. The sums descend, so it is added once even if `target` is `source`.
     * @param {Float64Array} source
     * @param {Float64Array} target
     */
    const extend = (source, target) => {
      for (let total = largestSum; total >= item; total--) target[total] += source[total - item];
    };
    if (size === "any") {
      extend(tables[0], tables[0]);
    } else {
      for (let taken = size; taken >= 1; taken--) extend(tables[taken - 1], tables[taken]);
    }
  }
  return tables[tables.length - 1];
}

/**
 * Finds the lowest bound that at least the fraction `wanted` of the subsets meet, and the fraction that do.
 * @param {number[]} coefficients
 * @param {number | "any"} size
 * @param {number} wanted
 * @returns {KnownFraction}
 */
function subsetQuantile(coefficients, size, wanted) {
  const counts = countSubsetsBySum(coefficients, size);
  const total = counts.reduce((subtotal, subsets) => subtotal + subsets);
  let atMost = 0;
  let withinBound = counts[0];
  while (withinBound < wanted * total) {
    atMost += 1;
    withinBound += counts[atMost];
  }
  return { problem: { coefficients, elements: `choose ${size}` }, atMost, fraction: withinBound / total };
}

/**
 * Draws positive integers from a log-normal distribution.
 * @param {number} length
 * @param {number} scale Their median.
 */
function drawItems(length, scale) {
  return list(length, () => Math.ceil(scale * Math.exp(normal() / 2)));
}

/**
 * Draws a fraction from a half down to 10^-`decades` of that, uniformly on a logarithmic scale.
 * @param {number} decades
 */
function drawSmallFraction(decades) {
  return 0.5 * 10 ** (-decades * random.fraction());
}

/**
 * Draws a permutation of 1 to 13, which is short enough for the engine to count exactly.
 * @returns {KnownFraction}
 */
function knownPermutation() {
  const problem = { coefficients: random.integers(13, 1e9, 1e10) };
  // The mean value is 7 times the sum of the coefficients, and the bound lies up to 10% below that.
  const atMost = Math.round(sum(problem.coefficients) * (6.3 + 0.7 * random.fraction()));
  return { problem, atMost, fraction: Number(count(problem, { atMost })) / Number(count(problem)) };
}

/**
 * Of every ten questions, one is about permutations, five about subsets of any size, and four about those of one size.
 * @param {number} index
 */
function drawKnownFraction(index) {
  if (index % 10 === 0) return knownPermutation();
  if (index % 2 === 1) return subsetQuantile(drawItems(100, 20_000), "any", drawSmallFraction(15));
  const size = random.integer(15, 30);
  return subsetQuantile(drawItems(60, 2000), size, drawSmallFraction(6));
}

/** Reports how often an estimate's interval contains the true fraction. Exact results are left out. */
function measureCoverage() {
  let estimates = 0;
  let covered = 0;
  for (const { problem, atMost, fraction } of list(600, drawKnownFraction)) {
    const result = share(problem, { atMost });
    if (result.count !== null) continue;
    estimates += 1;
    if (result.low <= fraction && fraction <= result.high) covered += 1;
  }
  report(`intervals that contain the true fraction, of ${estimates}`, (100 * covered) / estimates, "%", { least: 92 });
}

/** Times the count behind an exact Wilcoxon rank-sum test on samples of 100 and 101. */
function measureRankSum() {
  const problem = { coefficients: "1..201", elements: "choose 100" };
  const figure = medianTimeInS(() => count(problem, { atMost: 10_000 }));
  report("count of a rank sum, 100 against 101, near the middle", figure, "S", { most: 0.3 });
}

/** @param {Context} context */
export function run({ memory }) {
  measureRankSum();
  measureTails([30, 100], { margin: { most: 4 }, time: { most: 15 } });
  measureTails([1000], { margin: { most: 20 }, time: { most: 80 } });
  // The memory is reported now because the exact counts in the last step need more than any call of `share` does.
  reportMemory(memory, "MB", { most: 512 });
  measureCoverage();
}
