// The problems that are measured. The random ones are seeded.

import { readFileSync } from "node:fs";

/** @import { Op } from "permrank" */
/** @typedef {{ coefficients: number[], op: Op, rhs: number }} Row */
/** @typedef {{ coefficients: number[], elements: number[], constraints: Row[], sense?: "min" | "max", partial?: boolean }} Instance */

/**
 * The reference cases of one file.
 * @type {(name: string) => any[]}
 */
export const cases = (name) =>
  JSON.parse(readFileSync(new URL(`../tests/cases/${name}.json`, import.meta.url), "utf8"));

/** The second example of Grebennik and Yurchenko. */
export const PAPER = {
  coefficients: [
    56, 55.5, 55, 54.3, 51, 50.5, 47, 46, 40, 39.5, 39, 38, 36.23, 35.6, 30, 25.6, 23.2, 21, 19.5, 17.8, 15.4, 10.2,
  ],
};

/**
 * @template T
 * @param {number} length
 * @param {(index: number) => T} item
 */
export const list = (length, item) => Array.from({ length }, (_, index) => item(index));

/** A linear congruential generator, with Knuth's 64-bit constants. */
export class Random {
  /** @param {string} seed */
  constructor(seed) {
    this.state = [...seed].reduce((hash, letter) => hash * 131n + BigInt(letter.charCodeAt(0)), 0n);
  }

  fraction() {
    this.state = BigInt.asUintN(64, this.state * 6364136223846793005n + 1442695040888963407n);
    return Number(this.state >> 11n) / 2 ** 53;
  }

  /** @type {(least: number, most: number) => number} */
  integer = (least, most) => least + Math.floor(this.fraction() * (most - least + 1));

  /** @param {number[]} items */
  shuffled(items) {
    const keyed = items.map((item) => [this.fraction(), item]);
    return keyed.sort((a, b) => a[0] - b[0]).map(([, item]) => item);
  }
}

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** @param {number[]} numbers */
const squares = (numbers) => sum(numbers.map((number) => (number - sum(numbers) / numbers.length) ** 2));

/**
 * A fresh problem of the family that a case such as `dense-n22-r3` is from.
 * @param {string} name
 * @param {number} seed
 * @returns {Instance}
 */
export function sibling(name, seed) {
  const [family, n, r] = /** @type {const} */ ([name.split("-")[0], ...(name.match(/\d+/g) ?? []).map(Number)]);
  const random = new Random(`${name} ${seed}`);
  const coefficients = list(n, () => random.integer(1, 1000));
  const elements = list(n, (index) => (family === "multiset" ? [1, 2, 5, 10, 20][random.integer(0, 4)] : index + 1));
  const witness = random.shuffled(elements);
  const positions = () => random.shuffled(list(n, (index) => index));

  /**
   * A row whose bound lies so many standard deviations below its mean over all arrangements.
   * @type {(row: number[], deviations: number) => Row}
   */
  const below = (row, deviations) => {
    const deviation = Math.sqrt((squares(row) * squares(elements)) / (n - 1));
    return { coefficients: row, op: "<=", rhs: Math.round((sum(row) * sum(elements)) / n - deviations * deviation) };
  };
  const noise = () => list(n, () => random.integer(-20, 20));
  const dense = () => list(r, () => below(noise(), 1));

  /** @type {Record<string, () => Row[]>} */
  const families = {
    dense,
    multiset: dense,
    opposed: () =>
      list(r, () =>
        below(
          noise().map((entry, at) => entry - Math.floor(coefficients[at] / 50)),
          1,
        ),
      ),
    equality: () =>
      list(r, () => list(n, () => random.integer(0, 9))).map((row) => {
        return { coefficients: row, op: "=", rhs: sum(row.map((entry, at) => entry * witness[at])) };
      }),
    precedence: () =>
      list(r, () => {
        const [low, high] = positions()
          .slice(0, 2)
          .sort((a, b) => witness[a] - witness[b]);
        return { coefficients: list(n, (at) => Number(at === low) - Number(at === high)), op: "<=", rhs: -1 };
      }),
    bounds: () =>
      positions()
        .slice(0, r)
        .map((bounded) => {
          return {
            coefficients: list(n, (at) => Number(at === bounded)),
            op: random.integer(0, 1) ? "<=" : ">=",
            rhs: witness[bounded],
          };
        }),
    infeasible: () => {
      const rows = list(r - 1, () => below(noise(), 0));
      const total = list(n, (at) => sum(rows.map((row) => row.coefficients[at])));
      return [...rows, { coefficients: total, op: ">=", rhs: sum(rows.map((row) => row.rhs)) + 1 }];
    },
  };
  return { coefficients, elements, constraints: families[family]() };
}

/**
 * A CSV file of 20 columns, and 100 constraints on it: 40 on whole columns, 40 on groups, and 20 on names.
 * @param {number} rows
 */
export function table(rows) {
  const random = new Random("table");
  const headers = ["Name", "Points", ...list(4, (index) => `Group${index}`), ...list(14, (index) => `Cost${index}`)];
  const cells = (/** @type {number} */ row) => [
    `Item ${row}`,
    random.integer(1, 9999) / 10,
    ...list(4, () => `g${random.integer(0, 9)}`),
    ...list(14, (index) => random.integer(1, 9999) / (index % 2 ? 100 : 1)),
  ];
  const constraints = [
    ...list(40, (index) => `sum(Cost${index % 14}) <= ${100_000 + index}`),
    ...list(40, (index) => `sum(${index % 2 ? "Cost0, " : ""}Group${index % 4} = g${index % 10}) <= 50000`),
    ...list(20, (index) => `"Item ${index}" + "Item ${rows - 1 - index}" <= 1`),
  ];
  return { file: [headers, ...list(rows, cells)].join("\r\n"), constraints: constraints.join("\n") };
}
