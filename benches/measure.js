// Timing, and reporting against targets.

/** @type {string[]} */
export const missed = [];

/** @param {number[]} numbers */
export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * The milliseconds that `work` takes.
 * @param {() => unknown} work
 */
export function time(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * The median time of some runs.
 * @param {() => unknown} work
 */
export const typical = (work, runs = 5) => median(Array.from({ length: runs }, () => time(work)));

/** S: the time to sort a million random doubles. */
export function sortTime() {
  const doubles = new Float64Array(1e6).map(Math.random);
  return time(() => doubles.sort());
}

/**
 * The median time of some runs, in S. Each run has a sort of its own, as the speed of a shared machine drifts.
 * @param {() => unknown} work
 */
export const inS = (work, runs = 7) => median(Array.from({ length: runs }, () => time(work) / sortTime()));

/** @param {number} figure */
export const rounded = (figure) => String(Number(figure.toPrecision(figure < 10 ? 2 : 3)));

/**
 * @param {string} name
 * @param {number} figure
 * @param {string} unit
 * @param {{ most?: number, least?: number }} target
 */
export function report(name, figure, unit, { most, least } = {}) {
  const met = figure <= (most ?? Infinity) && figure >= (least ?? -Infinity);
  const target = most !== undefined ? `at most ${most}` : least !== undefined ? `at least ${least}` : "";
  if (!met) missed.push(name);
  console.log(
    `  ${name.padEnd(58)} ${rounded(figure).padStart(8)} ${unit.padEnd(5)} ${target}${met ? "" : "  MISSED"}`,
  );
}
