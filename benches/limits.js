// Measures how far a call overruns its time limit when the problem is very large.
//
// The inputs are of two kinds: 10 000 positions under hundreds of dense rules, and fractions whose common denominator
// has up to thousands of digits. Each of five calls runs once on each input, with a limit of 200 ms. It may return an
// answer or throw a `PermrankError`, but it should be late by no more than the time to read its input. The figure is
// the worst overrun, in S: the time to sort a million doubles.

import { PermrankError, count, enumerate, next, rankOf, solve } from "permrank";
import { report, reportMemory, timeWithResult } from "./measure.js";
import { Random, list, oneTo } from "./problems.js";

/** @import { Problem } from "permrank" */
/** @import { Context } from "./measure.js" */

/** @typedef {Problem & { elements: "choose any" | (string | number)[] }} LargeProblem */

const OPTIONS = { timeLimitMs: 200 };

/** The number of positions in the problems with dense rules. */
const POSITIONS = 10_000;

/**
 * Returns the fractions "1/2", "1/3", "1/5" and so on, one for each of the first `length` primes.
 * @param {number} length
 */
function primeReciprocals(length) {
  const primes = [2];
  for (let candidate = 3; primes.length < length; candidate += 2) {
    if (primes.every((prime) => candidate % prime !== 0)) primes.push(candidate);
  }
  return primes.map((prime) => `1/${prime}`);
}

/** @returns {Record<string, LargeProblem>} */
function problemsWithDenseRules() {
  const random = new Random("limits");
  const columns = { w: random.integers(POSITIONS, 1, 1000), g: list(POSITIONS, (row) => `g${row % 1000}`) };

  /**
   * Each rule limits the total of the column `w` over all groups but one, so it involves nearly every position.
   * @param {number} ruleCount
   * @param {LargeProblem["elements"]} elements
   * @param {number} bound
   * @returns {LargeProblem}
   */
  function withRules(ruleCount, elements, bound) {
    return {
      coefficients: random.integers(POSITIONS, 1, 1000),
      elements,
      sense: "max",
      columns,
      constraints: list(ruleCount, (group) => `sum(w, g != g${group}) <= ${bound}`),
    };
  }

  return {
    "100 dense rules on a choice from 10 000": withRules(100, "choose any", 9000),
    "100 dense rules on an order of 10 000": withRules(100, oneTo(POSITIONS), 2.4e10),
    "400 dense rules on a choice from 10 000": withRules(400, "choose any", 9000),
    "400 dense rules on an order of 10 000": withRules(400, oneTo(POSITIONS), 2.4e10),
    "999 dense rules on a choice from 10 000": withRules(999, "choose any", 9000),
  };
}

/** @returns {Record<string, LargeProblem>} */
function problemsWithFractions() {
  return {
    "300 fractions 1/prime on both sides": { coefficients: primeReciprocals(300), elements: primeReciprocals(300) },
    "the same with 800, and a constraint": {
      coefficients: primeReciprocals(800),
      elements: primeReciprocals(800),
      constraints: "x1 + x2 >= 1/50",
    },
    "the same with 2 500": { coefficients: primeReciprocals(2500), elements: primeReciprocals(2500) },
    "2 500 of them on 1..2500": {
      coefficients: primeReciprocals(2500),
      elements: oneTo(2500),
      constraints: "x1 + x2 >= 90",
    },
  };
}

/**
 * Makes a call, and returns "answer" if it succeeds or the error's code if it refuses.
 * @param {() => unknown} call
 */
function outcomeOf(call) {
  try {
    call();
    return "answer";
  } catch (error) {
    if (error instanceof PermrankError) return error.code;
    throw error;
  }
}

/**
 * Makes each call once, prints how it ended, and returns the worst overrun in S.
 * @param {Problem} problem
 * @param {(string | number)[]} x A permutation, for the calls that need one.
 * @param {number} S
 */
function worstOverrun(problem, x, S) {
  const calls = {
    solve: () => solve(problem, OPTIONS),
    enumerate: () => enumerate(problem, OPTIONS).next(),
    next: () => next(problem, x, OPTIONS),
    rankOf: () => rankOf(problem, x, OPTIONS),
    count: () => count(problem, OPTIONS),
  };
  const summaries = [];
  let worst = 0;
  for (const [name, call] of Object.entries(calls)) {
    const { result: outcome, ms } = timeWithResult(() => outcomeOf(call));
    const overrun = Math.max(0, ms - OPTIONS.timeLimitMs) / S;
    summaries.push(`${name}: ${outcome}, ${overrun.toFixed(1)} S`);
    worst = Math.max(worst, overrun);
  }
  console.log(`    ${summaries.join("; ")}`);
  return worst;
}

/** @param {Context} context */
export function run({ S, memory }) {
  const random = new Random("x");
  const problems = { ...problemsWithDenseRules(), ...problemsWithFractions() };
  for (const [name, problem] of Object.entries(problems)) {
    const { elements } = problem;
    const x = elements === "choose any" ? list(POSITIONS, () => 0) : random.shuffled(elements);
    report(`${name}, past the limit`, worstOverrun(problem, x, S), "S", { most: 8 });
  }
  reportMemory(memory, "MiB", { most: 1024 });
}
