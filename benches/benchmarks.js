// The families of public benchmarks. `CASES=file.json` measures a list of `{ name, family, problem, optimum }` in place of the draws.

import { readFileSync } from "node:fs";
import { enumerate, parse, solve } from "permrank";
import { solveWithHighs } from "./highs.js";
import { median, report, rounded, time, typical } from "./measure.js";
import { drawn } from "./recipes.js";

/** @import { Problem, Ties } from "permrank" */
/** @import { Benchmark } from "./recipes.js" */

/**
 * Times are in milliseconds. An optimum that is not proven counts as the cap, and a listing that is not finished as infinity.
 * @typedef {object} Result
 * @property {string} name
 * @property {string} family
 * @property {number} best The time to prove an optimum.
 * @property {number} hundred The time for the 100 best, with ties in any order.
 * @property {number} ordered The same with ordered ties.
 * @property {number} highs HiGHS's time to prove an optimum, or NaN if the problem is no choice.
 */

const CAP = 5000;
const EVERYDAY = ["knapsack", "knapsack-strong", "mknap", "line-up", "pairs"];
const COVERING = ["set-covering", "set-partitioning", "miplib3"];

/** @param {number[]} numbers */
const geometricMean = (numbers) =>
  Math.exp(numbers.reduce((sum, number) => sum + Math.log(number), 0) / numbers.length);

/**
 * The problem as plain numbers, for HiGHS.
 * @param {Problem} problem
 * @returns {import("./problems.js").Instance}
 */
function inNumbers(problem) {
  const { coefficients, elements, constraints, sense, partial } = parse(problem);
  const rows = constraints.map(({ coefficients, op, rhs }) => ({
    coefficients: coefficients.map(Number),
    op,
    rhs: Number(rhs),
  }));
  return { coefficients: coefficients.map(Number), elements: elements.map(Number), constraints: rows, sense, partial };
}

/**
 * The time of some work, which is repeated if it is short.
 * @param {() => unknown} work
 */
function timed(work) {
  const once = time(work);
  return Math.min(CAP, once > 500 ? once : typical(work, 3));
}

/** @type {(problem: Problem, ties: Ties) => number} */
function hundredBest(problem, ties) {
  try {
    const ms = timed(() => {
      const start = performance.now();
      for (const { rank } of enumerate(problem, { limit: 100, ties, timeLimitMs: CAP })) {
        if (rank === 100 || performance.now() - start > CAP) return;
      }
    });
    return ms < CAP ? ms : Infinity;
  } catch (error) {
    if (/** @type {{ code?: string }} */ (error).code === "time") return Infinity;
    throw error;
  }
}

/** @type {(benchmark: Benchmark) => Result} */
function measure({ name, family, problem, optimum }) {
  const theirs = family === "precedence" ? undefined : solveWithHighs(inNumbers(problem), CAP / 1000);
  const expected =
    optimum === undefined ? (theirs?.status === "optimal" ? theirs.optimum : undefined) : Number(optimum);
  const best = timed(() => {
    const { status, best } = solve(problem, { ties: "any", timeLimitMs: CAP });
    if (status !== "stopped" && expected !== undefined && !(Math.abs((best?.value ?? NaN) - expected) < 1e-6)) {
      throw new Error(`${name}: ${status} ${best?.value}, but the optimum is ${expected}.`);
    }
  });
  const highs = theirs ? Math.min(CAP, theirs.ms) : NaN;
  const result = {
    name,
    family,
    best,
    hundred: hundredBest(problem, "any"),
    ordered: hundredBest(problem, "ordered"),
    highs,
  };
  const figures = [result.best, result.highs, result.hundred, result.ordered].map((figure) =>
    rounded(figure).padStart(8),
  );
  console.log(`    ${name.padEnd(42)}${figures.join("")}`);
  return result;
}

/** @type {(title: string, results: Result[], figure: (result: Result) => number, unit: string, target?: { most: number }) => void} */
function reportLargest(title, results, figure, unit, target) {
  const worst = results.reduce((worst, next) => (figure(next) > figure(worst) ? next : worst));
  report(`${title} (${worst.name})`, figure(worst), unit, target);
}

/** @param {{ S: number, memory: WebAssembly.Memory }} context */
export function run({ S, memory }) {
  /** @type {Benchmark[]} */
  const given = process.env.CASES
    ? JSON.parse(readFileSync(process.env.CASES, "utf8"))
    : (process.env.SEEDS ?? "1").split(" ").map(Number).flatMap(drawn);
  // Both engines are compiled in tiers, so each gets some work before it is timed.
  for (const { problem } of drawn(0)) solve(problem, { ties: "any", timeLimitMs: 100 });
  for (const { problem } of drawn(0).slice(0, 4)) solveWithHighs(inNumbers(problem), 1);

  console.log(
    `    ${"ms".padEnd(42)}${["optimum", "HiGHS", "100", "ordered"].map((title) => title.padStart(8)).join("")}`,
  );
  const results = given.filter(({ family }) => [...EVERYDAY, ...COVERING, "precedence"].includes(family)).map(measure);
  const among = (/** @type {string[]} */ families) => results.filter(({ family }) => families.includes(family));
  const leads = (/** @type {Result[]} */ some) => some.map(({ best, highs }) => highs / best);
  for (const family of new Set(among([...EVERYDAY, ...COVERING]).map(({ family }) => family))) {
    report(`${family}: faster than HiGHS, geometric mean`, geometricMean(leads(among([family]))), "×");
  }

  const everyday = among(EVERYDAY);
  if (everyday.length > 0) {
    report("everyday choices: faster than HiGHS, geometric mean", geometricMean(leads(everyday)), "×", { least: 20 });
    report("the same, least", Math.min(...leads(everyday)), "×", { least: 1 });
    reportLargest(
      "their 100 best, over 10 S or HiGHS's time",
      everyday,
      ({ hundred, highs }) => hundred / Math.max(10 * S, highs),
      "×",
      { most: 1 },
    );
    report("their 100 best, median", median(everyday.map(({ hundred }) => hundred / S)), "S");
    reportLargest("the same with ordered ties", everyday, ({ ordered }) => ordered / S, "S");
  }
  const covering = among(COVERING);
  if (covering.length > 0) {
    report("coverings and MIPLIB: faster than HiGHS, geometric mean", geometricMean(leads(covering)), "×", {
      least: 1,
    });
    report("the same, least", Math.min(...leads(covering)), "×");
    report(
      "those that only HiGHS proves",
      covering.filter(({ best, highs }) => best === CAP && highs < CAP).length,
      "",
      { most: 0 },
    );
  }
  const schedules = among(["precedence"]);
  if (schedules.length > 0) {
    reportLargest("precedences: the optimum", schedules, ({ best }) => best / S, "S", { most: 5 });
    reportLargest("their 100 best", schedules, ({ hundred }) => hundred / S, "S", { most: 10 });
    reportLargest("the same with ordered ties", schedules, ({ ordered }) => ordered / S, "S");
  }
  report("wasm memory after that", memory.buffer.byteLength / 2 ** 20, "MiB", { most: 256 });
}
