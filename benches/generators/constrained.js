// Generates problems with random linear constraints, of the same families as those in tests/cases/constrained.json.
//
// The objective always has random coefficients from 1 to 1 000. The families differ in their constraints. Some of them
// start from a *witness*, which is a random permutation, and draw only constraints that it meets. That makes sure that
// the problem is feasible.

import { Random, dotProduct, indices, list, oneTo, parseCaseName, sum } from "../problems.js";

/** @import { Constraint, NumericProblem } from "../problems.js" */

/**
 * What a family draws its constraints from.
 * @typedef {object} Setting
 * @property {Random} random
 * @property {number} n The number of positions.
 * @property {number} count The number of constraints to draw.
 * @property {number[]} objective The coefficients of the objective.
 * @property {number[]} elements
 * @property {number[]} witness A random permutation of the elements.
 */

/** @param {number[]} numbers */
function sumOfSquaredDeviations(numbers) {
  const mean = sum(numbers) / numbers.length;
  return sum(numbers.map((number) => (number - mean) ** 2));
}

/**
 * Returns a `<=` constraint whose bound lies `deviations` standard deviations below the mean of its left side. The mean
 * and the deviation are over all permutations. About half of those meet the constraint at 0, and a sixth at 1.
 * @param {number[]} coefficients
 * @param {number[]} elements
 * @param {number} deviations
 * @returns {Constraint}
 */
function belowMean(coefficients, elements, deviations) {
  const n = elements.length;
  const mean = (sum(coefficients) * sum(elements)) / n;
  const variance = (sumOfSquaredDeviations(coefficients) * sumOfSquaredDeviations(elements)) / (n - 1);
  return { coefficients, op: "<=", rhs: Math.round(mean - deviations * Math.sqrt(variance)) };
}

/**
 * Inequalities with a random coefficient for every position.
 * @param {Setting} setting
 */
function dense({ random, n, count, elements }) {
  return list(count, () => belowMean(random.integers(n, -20, 20), elements, 1));
}

/**
 * Dense inequalities that pull against the objective, so that the best permutations tend to break them.
 * @param {Setting} setting
 */
function opposed({ random, count, objective, elements }) {
  return list(count, () => {
    const coefficients = objective.map((coefficient) => random.integer(-20, 20) - Math.floor(coefficient / 50));
    return belowMean(coefficients, elements, 1);
  });
}

/**
 * Equations with a random coefficient for every position.
 * @param {Setting} setting
 * @returns {Constraint[]}
 */
function equality({ random, n, count, witness }) {
  return list(count, () => {
    const coefficients = random.integers(n, 0, 9);
    return { coefficients, op: "=", rhs: dotProduct(coefficients, witness) };
  });
}

/**
 * Constraints that one position has a lower element than another.
 * @param {Setting} setting
 * @returns {Constraint[]}
 */
function precedence({ random, n, count, witness }) {
  return list(count, () => {
    const pair = random.shuffled(indices(n)).slice(0, 2);
    const [lower, higher] = pair.sort((a, b) => witness[a] - witness[b]);
    const coefficients = list(n, () => 0);
    coefficients[lower] = 1;
    coefficients[higher] = -1;
    return { coefficients, op: "<=", rhs: -1 };
  });
}

/**
 * Upper or lower bounds, each on a different position.
 * @param {Setting} setting
 * @returns {Constraint[]}
 */
function bounds({ random, n, count, witness }) {
  const boundedPositions = random.shuffled(indices(n)).slice(0, count);
  return boundedPositions.map((bounded) => ({
    coefficients: list(n, (position) => Number(position === bounded)),
    op: random.pick([">=", "<="]),
    rhs: witness[bounded],
  }));
}

/**
 * Dense inequalities, of which the last contradicts the sum of the others.
 * @param {Setting} setting
 * @returns {Constraint[]}
 */
function infeasible({ random, n, count, elements }) {
  const others = list(count - 1, () => belowMean(random.integers(n, -20, 20), elements, 0));
  const summedCoefficients = list(n, (position) => sum(others.map(({ coefficients }) => coefficients[position])));
  const summedBounds = sum(others.map(({ rhs }) => rhs));
  return [...others, { coefficients: summedCoefficients, op: ">=", rhs: summedBounds + 1 }];
}

/**
 * `multiset` differs from `dense` only in having repeated elements.
 * @type {Record<string, (setting: Setting) => Constraint[]>}
 */
const FAMILIES = { dense, multiset: dense, opposed, equality, precedence, bounds, infeasible };

/**
 * Generates a new problem of the same family and size as a stored case. For example, `dense-n22-r3` stands for the
 * family `dense`, with 22 positions and 3 constraints.
 * @param {string} name
 * @param {number} seed
 * @returns {NumericProblem}
 */
export function constrainedProblem(name, seed) {
  const { family, n, parameter: count } = parseCaseName(name);
  const random = new Random(`${name} ${seed}`);
  const objective = random.integers(n, 1, 1000);
  const elements = family === "multiset" ? list(n, () => random.pick([1, 2, 5, 10, 20])) : oneTo(n);
  const witness = random.shuffled(elements);
  const constraints = FAMILIES[family]({ random, n, count, objective, elements, witness });
  return { coefficients: objective, elements, constraints };
}
