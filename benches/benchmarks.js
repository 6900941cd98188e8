// Measures the time to prove an optimum, and to list the 100 best solutions, on the families of public benchmarks.
//
// By default the inputs are generated, and `SEEDS="3 4"` picks other seeds. `CASES=file.json` measures a list of
// `{ name, family, problem, optimum }` instead, such as the published instances themselves.
//
// The section prints a table of times for every problem, and then summarises three groups of families against their
// targets. Choices, whose elements are 0 and 1, are compared with the solver HiGHS. S is the time to sort a million
// doubles.

import { readFileSync } from "node:fs";
import { PermrankError, enumerate, parse, solve } from "permrank";
import { generateBenchmarks } from "./generators/benchmarks.js";
import { solveWithHighs } from "./highs.js";
import { geometricMean, median, medianTime, report, reportLargest, reportMemory, rounded, time } from "./measure.js";
import { chosenSeeds } from "./problems.js";

/** @import { Problem, Ties } from "permrank" */
/** @import { Benchmark } from "./generators/benchmarks.js" */
/** @import { Context } from "./measure.js" */
/** @import { NumericProblem } from "./problems.js" */

/**
 * The times for one problem. A proof that does not finish counts as the time limit, and such a listing as infinity.
 * @typedef {object} Result
 * @property {string} name
 * @property {string} family
 * @property {number} proofMs The time to prove an optimum.
 * @property {number} highsMs HiGHS's time to prove an optimum, or NaN if HiGHS was not run.
 * @property {number} listingMs The time to list the 100 best, with ties in any order.
 * @property {number} orderedListingMs The time to list the 100 best, with ordered ties.
 */

/** The time limit for each proof and each listing. */
const LIMIT_MS = 5000;

/** Work that takes at most this long is timed again, as the median of three runs. */
const REPEAT_UP_TO_MS = 500;

/** The choices that permrank is meant for. It should be much faster than HiGHS on these. */
const EVERYDAY_FAMILIES = ["knapsack", "knapsack-strong", "mknap", "line-up", "pairs"];

/** The choices that general solvers are meant for. permrank should keep up with HiGHS on these. */
const COVERING_FAMILIES = ["set-covering", "set-partitioning", "miplib3"];

/** The only family of permutations. HiGHS is not run on it. */
const SCHEDULE_FAMILY = "precedence";

/**
 * Expands a problem's ranges and formulas into plain numbers, for HiGHS.
 * @param {Problem} problem
 * @returns {NumericProblem}
 */
function toNumeric(problem) {
  const { coefficients, elements, constraints, sense, partial } = parse(problem);
  return {
    coefficients: coefficients.map(Number),
    elements: elements.map(Number),
    constraints: constraints.map(({ coefficients, op, rhs }) => ({
      coefficients: coefficients.map(Number),
      op,
      rhs: Number(rhs),
    })),
    sense,
    partial,
  };
}

/**
 * Returns the milliseconds that `work` takes, or the time limit if that is less.
 * @param {() => unknown} work
 */
function cappedTime(work) {
  const firstMs = time(work);
  const ms = firstMs > REPEAT_UP_TO_MS ? firstMs : medianTime(work, 3);
  return Math.min(LIMIT_MS, ms);
}

/**
 * Times the proof of an optimum, and throws if it is the wrong one.
 * @param {Benchmark} benchmark
 * @param {number | undefined} expected The optimal value, if it is known.
 */
function timeProof({ name, problem }, expected) {
  return cappedTime(() => {
    const { status, best } = solve(problem, { ties: "any", timeLimitMs: LIMIT_MS });
    if (status === "stopped" || expected === undefined) return;
    const isCorrect = best && Math.abs(best.value - expected) < 1e-6;
    if (!isCorrect) throw new Error(`${name}: ${status} ${best?.value}, but the optimum is ${expected}.`);
  });
}

/**
 * Times the listing of the 100 best solutions. Returns infinity if it does not finish within the limit.
 * @param {Problem} problem
 * @param {Ties} ties
 */
function timeListing(problem, ties) {
  function listHundred() {
    const start = performance.now();
    // `timeLimitMs` applies to each step of a listing, so the loop has to watch the total itself.
    for (const { rank } of enumerate(problem, { limit: 100, ties, timeLimitMs: LIMIT_MS })) {
      if (rank === 100 || performance.now() - start > LIMIT_MS) return;
    }
  }

  try {
    const ms = cappedTime(listHundred);
    return ms < LIMIT_MS ? ms : Infinity;
  } catch (error) {
    if (error instanceof PermrankError && error.code === "time") return Infinity;
    throw error;
  }
}

/**
 * @param {string} name
 * @param {string[]} cells
 */
function printTableRow(name, cells) {
  console.log(`    ${name.padEnd(42)}${cells.map((cell) => cell.padStart(8)).join("")}`);
}

/**
 * Writes a time for the table. It is NaN if nothing was run, and infinite if the run did not finish.
 * @param {number} ms
 */
function timeCell(ms) {
  if (Number.isNaN(ms)) return "–";
  return Number.isFinite(ms) ? rounded(ms) : "> limit";
}

/**
 * Measures one problem, and prints its row of the table.
 * @param {Benchmark} benchmark
 * @returns {Result}
 */
function measure(benchmark) {
  const { name, family, problem, optimum } = benchmark;
  const highs = family === SCHEDULE_FAMILY ? undefined : solveWithHighs(toNumeric(problem), LIMIT_MS / 1000);
  const highsMs = highs ? Math.min(LIMIT_MS, highs.ms) : NaN;
  const highsOptimum = highs?.status === "optimal" ? highs.optimum : undefined;

  const proofMs = timeProof(benchmark, optimum === undefined ? highsOptimum : Number(optimum));
  const listingMs = timeListing(problem, "any");
  const orderedListingMs = timeListing(problem, "ordered");
  printTableRow(name, [proofMs, highsMs, listingMs, orderedListingMs].map(timeCell));
  return { name, family, proofMs, highsMs, listingMs, orderedListingMs };
}

/**
 * Returns how many times faster than HiGHS each optimum was proven.
 * @param {Result[]} results
 */
function speedUps(results) {
  return results.map(({ proofMs, highsMs }) => highsMs / proofMs);
}

/**
 * Returns one of the times of each result, in S.
 * @param {Result[]} results
 * @param {"proofMs" | "listingMs" | "orderedListingMs"} which
 * @param {number} S
 */
function timesInS(results, which, S) {
  return results.map((result) => ({ name: result.name, figure: result[which] / S }));
}

/** @param {Result[]} results */
function reportEachFamily(results) {
  for (const family of new Set(results.map((result) => result.family))) {
    const ofFamily = results.filter((result) => result.family === family);
    report(`${family}: faster than HiGHS, geometric mean`, geometricMean(speedUps(ofFamily)), "×");
  }
}

/**
 * @param {Result[]} results
 * @param {number} S
 */
function reportEveryday(results, S) {
  if (results.length === 0) return;
  report("everyday choices: faster than HiGHS, geometric mean", geometricMean(speedUps(results)), "×", { least: 20 });
  report("the same, least", Math.min(...speedUps(results)), "×", { least: 1 });

  // A listing is allowed 10 S, or the time that HiGHS takes for the optimum alone if that is longer.
  const relativeTimes = results.map(({ name, listingMs, highsMs }) => ({
    name,
    figure: listingMs / Math.max(10 * S, highsMs),
  }));
  reportLargest("their 100 best, relative to 10 S or HiGHS's time", relativeTimes, "×", { most: 1 });
  report("their 100 best, median", median(results.map(({ listingMs }) => listingMs / S)), "S");
  reportLargest("their 100 best with ordered ties, slowest", timesInS(results, "orderedListingMs", S), "S");
}

/** @param {Result[]} results */
function reportCoverings(results) {
  if (results.length === 0) return;
  const meanSpeedUp = geometricMean(speedUps(results));
  report("coverings and MIPLIB: faster than HiGHS, geometric mean", meanSpeedUp, "×", { least: 1 });
  report("the same, least", Math.min(...speedUps(results)), "×");
  const onlyHighsProves = results.filter(({ proofMs, highsMs }) => proofMs === LIMIT_MS && highsMs < LIMIT_MS);
  report("those that only HiGHS proves", onlyHighsProves.length, "", { most: 0 });
}

/**
 * @param {Result[]} results
 * @param {number} S
 */
function reportSchedules(results, S) {
  if (results.length === 0) return;
  reportLargest("precedences: the optimum, slowest", timesInS(results, "proofMs", S), "S", { most: 5 });
  reportLargest("their 100 best, slowest", timesInS(results, "listingMs", S), "S", { most: 10 });
  reportLargest("the same with ordered ties", timesInS(results, "orderedListingMs", S), "S");
}

/** @returns {Benchmark[]} */
function loadBenchmarks() {
  if (process.env.CASES) return JSON.parse(readFileSync(process.env.CASES, "utf8"));
  return chosenSeeds([1]).flatMap(generateBenchmarks);
}

/** Both solvers are wasm, which Node optimises only after it has run for a while. So both do some untimed work. */
function warmUp() {
  const benchmarks = generateBenchmarks(0);
  for (const { problem } of benchmarks) solve(problem, { ties: "any", timeLimitMs: 100 });
  for (const { problem } of benchmarks.slice(0, 4)) solveWithHighs(toNumeric(problem), 1);
}

/** @param {Context} context */
export function run({ S, memory }) {
  const knownFamilies = [...EVERYDAY_FAMILIES, ...COVERING_FAMILIES, SCHEDULE_FAMILY];
  const benchmarks = loadBenchmarks().filter(({ family }) => knownFamilies.includes(family));
  warmUp();

  printTableRow("ms", ["optimum", "HiGHS", "100", "ordered"]);
  const results = benchmarks.map(measure);
  /** @param {string[]} families */
  const resultsOf = (families) => results.filter(({ family }) => families.includes(family));

  reportEachFamily(resultsOf([...EVERYDAY_FAMILIES, ...COVERING_FAMILIES]));
  reportEveryday(resultsOf(EVERYDAY_FAMILIES), S);
  reportCoverings(resultsOf(COVERING_FAMILIES));
  reportSchedules(resultsOf([SCHEDULE_FAMILY]), S);
  reportMemory(memory, "MiB", { most: 256 });
}
