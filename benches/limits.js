// Large inputs under a short time limit. Each call must return or refuse within that limit and the time to read its input.

import { PermrankError, count, enumerate, next, rankOf, solve } from "permrank";
import { report, time } from "./measure.js";
import { Random, list } from "./problems.js";

/** @import { Problem } from "permrank" */

const options = { timeLimitMs: 200 };

/** @param {number} count */
function primes(count) {
  const found = [2];
  for (let candidate = 3; found.length < count; candidate += 2) {
    if (found.every((prime) => candidate % prime !== 0)) found.push(candidate);
  }
  return found;
}

/** @returns {Record<string, Problem & { elements: string | (string | number)[] }>} */
function problems() {
  const random = new Random("limits");
  const integers = (/** @type {number} */ n) => list(n, () => random.integer(1, 1000));
  const fractions = (/** @type {number} */ n) => primes(n).map((prime) => `1/${prime}`);
  const columns = { w: integers(10_000), g: list(10_000, (row) => `g${row % 1000}`) };
  const dense = (
    /** @type {number} */ rules,
    /** @type {string | number[]} */ elements,
    /** @type {number} */ most,
  ) => ({
    coefficients: integers(10_000),
    elements,
    sense: /** @type {const} */ ("max"),
    columns,
    constraints: list(rules, (rule) => `sum(w, g != g${rule}) <= ${most}`),
  });
  const places = list(10_000, (place) => place + 1);
  return {
    "100 dense rules on a choice from 10 000": dense(100, "choose any", 9000),
    "100 dense rules on an order of 10 000": dense(100, places, 2.4e10),
    "400 dense rules on a choice from 10 000": dense(400, "choose any", 9000),
    "400 dense rules on an order of 10 000": dense(400, places, 2.4e10),
    "999 dense rules on a choice from 10 000": dense(999, "choose any", 9000),
    "300 fractions 1/prime on both sides": { coefficients: fractions(300), elements: fractions(300) },
    "the same with 800, and a constraint": {
      coefficients: fractions(800),
      elements: fractions(800),
      constraints: "x1 + x2 >= 1/50",
    },
    "the same with 2 500": { coefficients: fractions(2500), elements: fractions(2500) },
    "2 500 of them on 1..2500": {
      coefficients: fractions(2500),
      elements: places.slice(0, 2500),
      constraints: "x1 + x2 >= 90",
    },
  };
}

/** @param {{ S: number, memory: WebAssembly.Memory }} context */
export function run({ S, memory }) {
  const random = new Random("x");
  for (const [name, problem] of Object.entries(problems())) {
    const { elements } = problem;
    const x = Array.isArray(elements)
      ? random.shuffled(list(elements.length, (index) => index)).map((index) => elements[index])
      : list(10_000, () => 0);
    /** @type {Record<string, () => unknown>} */
    const calls = {
      solve: () => solve(problem, options),
      enumerate: () => enumerate(problem, options).next(),
      next: () => next(problem, x, options),
      rankOf: () => rankOf(problem, x, options),
      count: () => count(problem, options),
    };
    const outcomes = Object.entries(calls).map(([call, work]) => {
      let code = "answer";
      const ms = time(() => {
        try {
          work();
        } catch (error) {
          if (!(error instanceof PermrankError)) throw error;
          code = error.code;
        }
      });
      return { call, code, late: Math.max(0, ms - options.timeLimitMs) / S };
    });
    console.log(`    ${outcomes.map(({ call, code, late }) => `${call}: ${code}, ${late.toFixed(1)} S`).join("; ")}`);
    report(`${name}, past the limit`, Math.max(...outcomes.map(({ late }) => late)), "S", { most: 8 });
  }
  report("wasm memory after that", memory.buffer.byteLength / 2 ** 20, "MiB", { most: 1024 });
}
