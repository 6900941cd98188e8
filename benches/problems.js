// The inputs that several benchmarks use, and the tools for generating more. The tests import some of these too.
//
// Every random input comes from a seeded `Random`, so each run measures the same problems. Changing a seed, or the
// order of the draws, changes the problems, and figures from before the change can then no longer be compared.

import { readFileSync } from "node:fs";

/** @import { Op } from "permrank" */

/**
 * The constraint `Σ coefficients[i] × x[i]  op  rhs`.
 * @typedef {{ coefficients: number[], op: Op, rhs: number }} Constraint
 */

/**
 * A problem that is written in plain numbers, without formulas or ranges, so that it can be passed to HiGHS too.
 * @typedef {object} NumericProblem
 * @property {number[]} coefficients
 * @property {number[]} elements
 * @property {Constraint[]} constraints
 * @property {"min" | "max"} [sense]
 * @property {boolean} [partial]
 */

/**
 * A problem to be measured. Those that are stored in tests/cases also have known answers.
 * @typedef {object} Case
 * @property {string} name
 * @property {NumericProblem} problem
 * @property {number} [optimum]
 * @property {number[]} [best20] The values of the 20 best solutions.
 * @property {true} [hard] Marks a case that is measured separately, with targets of its own.
 */

/** The second example in Grebennik and Yurchenko's paper. Its elements are 1 to 22, and reports call it "n = 22". */
export const PAPER = {
  coefficients: [
    56, 55.5, 55, 54.3, 51, 50.5, 47, 46, 40, 39.5, 39, 38, 36.23, 35.6, 30, 25.6, 23.2, 21, 19.5, 17.8, 15.4, 10.2,
  ],
};

/**
 * Reads the reference cases in tests/cases/`name`.json. Their fields differ from file to file.
 * @param {string} name
 * @returns {any[]}
 */
export function cases(name) {
  const file = new URL(`../tests/cases/${name}.json`, import.meta.url);
  return JSON.parse(readFileSync(file, "utf8"));
}

/**
 * Splits the name of a case into its family and its two numbers. `dense-n22-r3` has the family "dense", 22 positions
 * and the parameter 3. What the parameter means depends on the family.
 * @param {string} name
 */
export function parseCaseName(name) {
  const [family] = name.split("-");
  const [n, parameter] = (name.match(/\d+/g) ?? []).map(Number);
  return { family, n, parameter };
}

/**
 * Returns the seeds in the environment variable SEEDS, such as "3 4", or the defaults if it is not set.
 * @param {number[]} defaults
 */
export function chosenSeeds(defaults) {
  return process.env.SEEDS?.split(" ").map(Number) ?? defaults;
}

/**
 * Returns `[item(0), item(1), …, item(length - 1)]`.
 * @template T
 * @param {number} length
 * @param {(index: number) => T} item
 */
export function list(length, item) {
  return Array.from({ length }, (_, index) => item(index));
}

/**
 * Returns `[0, 1, …, length - 1]`.
 * @param {number} length
 */
export function indices(length) {
  return list(length, (index) => index);
}

/**
 * Returns `[1, 2, …, last]`.
 * @param {number} last
 */
export function oneTo(last) {
  return list(last, (index) => index + 1);
}

/** @param {number[]} numbers */
export function sum(numbers) {
  return numbers.reduce((total, number) => total + number, 0);
}

/**
 * Returns `Σ left[i] × right[i]`.
 * @param {number[]} left
 * @param {number[]} right
 */
export function dotProduct(left, right) {
  return sum(left.map((entry, index) => entry * right[index]));
}

/** A seeded source of random numbers: a linear congruential generator with Knuth's 64-bit constants. */
export class Random {
  /** @param {string} seed Any text. It is hashed to make the first state. */
  constructor(seed) {
    this.state = 0n;
    for (const letter of seed) this.state = this.state * 131n + BigInt(letter.charCodeAt(0));
  }

  /** Draws a number that is at least 0 and below 1, from the top 53 bits of the next state. */
  fraction() {
    this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1442695040888963407n);
    return Number(this.state >> 11n) / 2 ** 53;
  }

  /**
   * Draws an integer from `least` to `most`, both included.
   * @param {number} least
   * @param {number} most
   */
  integer(least, most) {
    return least + Math.floor(this.fraction() * (most - least + 1));
  }

  /**
   * Draws `length` integers from `least` to `most`, both included.
   * @param {number} length
   * @param {number} least
   * @param {number} most
   */
  integers(length, least, most) {
    return list(length, () => this.integer(least, most));
  }

  /**
   * Draws one of the items.
   * @template T
   * @param {T[]} items
   */
  pick(items) {
    return items[this.integer(0, items.length - 1)];
  }

  /**
   * Returns a copy of the items in random order.
   * @template T
   * @param {T[]} items
   */
  shuffled(items) {
    const keyed = items.map((item) => ({ item, key: this.fraction() }));
    keyed.sort((a, b) => a.key - b.key);
    return keyed.map(({ item }) => item);
  }
}

/**
 * Generates a CSV file with 20 columns, and the text of 100 rules about it. The columns are Name, Points, four of
 * group labels and 14 of costs. 40 rules are about whole columns, 40 about groups, and 20 about rows by name.
 * @param {number} rowCount
 */
export function tableWithRules(rowCount) {
  const random = new Random("table");
  const headers = ["Name", "Points", ...list(4, (index) => `Group${index}`), ...list(14, (index) => `Cost${index}`)];
  const rows = list(rowCount, (row) => {
    const points = random.integer(1, 9999) / 10;
    const groups = list(4, () => `g${random.integer(0, 9)}`);
    // Every second column of costs has two decimal places.
    const costs = list(14, (index) => random.integer(1, 9999) / (index % 2 === 1 ? 100 : 1));
    return [`Item ${row}`, points, ...groups, ...costs];
  });
  const file = [headers, ...rows].map((cells) => cells.join(",")).join("\r\n");

  const columnRules = list(40, (index) => `sum(Cost${index % 14}) <= ${100_000 + index}`);
  const groupRules = list(40, (index) => {
    const filter = `Group${index % 4} = g${index % 10}`;
    return index % 2 === 1 ? `sum(Cost0, ${filter}) <= 50000` : `sum(${filter}) <= 50000`;
  });
  const nameRules = list(20, (index) => `"Item ${index}" + "Item ${rowCount - 1 - index}" <= 1`);
  return { file, rules: [...columnRules, ...groupRules, ...nameRules].join("\n") };
}
