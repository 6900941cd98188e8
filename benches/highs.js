// Solves a problem with HiGHS, the general mixed-integer solver that the benchmarks compare permrank with.
//
// The problem is written as a model in the LP text format. It has one binary variable for each position and each
// distinct element, which is 1 if the position holds that element. With the elements 3 and 5, for example, x₁ becomes
// `3 y0_0 + 5 y0_1`. Further constraints give each position one element, and use each element as often as it occurs.
//
// A *choice* is a problem whose elements are all 0 or 1. It needs only the variables for the element 1.

import highs from "highs";
import { timeWithResult } from "./measure.js";

/** @import { Constraint, NumericProblem } from "./problems.js" */

// The package's declared type does not match its default export, which is the function that loads the solver.
const loadSolver = /** @type {() => Promise<any>} */ (/** @type {unknown} */ (highs));
const solver = await loadSolver();

/**
 * Writes the relation and the right side of a constraint. The format has no strict inequalities. The benchmarks use
 * those only with integers, so the bound moves to the next integer instead.
 * @param {Constraint} constraint
 */
function writeBound({ op, rhs }) {
  if (op === "<") return `<= ${rhs - 1}`;
  if (op === ">") return `>= ${rhs + 1}`;
  return `${op} ${rhs}`;
}

/**
 * Writes `Σ coefficients[i] × x[i]` in terms of the binary variables. It is empty if every coefficient is 0.
 * @param {number[]} coefficients
 * @param {number[]} distinctElements
 * @param {string[][]} variables The names of the variables, by position and then by distinct element.
 */
function writeSum(coefficients, distinctElements, variables) {
  const terms = [];
  for (const [position, coefficient] of coefficients.entries()) {
    if (coefficient === 0) continue;
    for (const [index, element] of distinctElements.entries()) {
      const factor = coefficient * element;
      terms.push(`${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${variables[position][index]}`);
    }
  }
  return terms.join(" ");
}

/**
 * Writes the constraints on how often each element is used.
 * @param {NumericProblem} problem
 * @param {number[]} distinctElements
 * @param {string[][]} variables The names of the variables, by position and then by distinct element.
 */
function writeCounts({ elements, partial }, distinctElements, variables) {
  /** @param {number} element */
  const copiesOf = (element) => elements.filter((other) => other === element).length;
  const uses = distinctElements.map((_, index) => variables.map((ofPosition) => ofPosition[index]).join(" + "));
  if (!partial) return distinctElements.map((element, index) => `${uses[index]} = ${copiesOf(element)}`);

  // A partial choice has spare elements, so the number of ones has a range. A bound that always holds is left out.
  const [ones] = uses;
  const positionCount = variables.length;
  const fewest = positionCount - copiesOf(0);
  const most = copiesOf(1);
  const counts = [];
  if (fewest > 0) counts.push(`${ones} >= ${fewest}`);
  if (most < positionCount) counts.push(`${ones} <= ${most}`);
  return counts;
}

/** @param {NumericProblem} problem */
function writeModel(problem) {
  const { coefficients, elements, constraints, sense } = problem;
  const isChoice = elements.every((element) => element === 0 || element === 1);
  const distinctElements = isChoice ? [1] : [...new Set(elements)];
  const variables = coefficients.map((_, position) => distinctElements.map((_, index) => `y${position}_${index}`));

  // The format needs an objective even if the problem has none.
  const objective = writeSum(coefficients, distinctElements, variables) || `0 ${variables[0][0]}`;
  const oneElementEach = isChoice ? [] : variables.map((ofPosition) => `${ofPosition.join(" + ")} = 1`);
  const ownConstraints = constraints.map(
    (constraint) => `${writeSum(constraint.coefficients, distinctElements, variables)} ${writeBound(constraint)}`,
  );
  return [
    sense === "max" ? "Maximize" : "Minimize",
    objective,
    "Subject To",
    ...oneElementEach,
    ...writeCounts(problem, distinctElements, variables),
    ...ownConstraints,
    "Binary",
    variables.flat().join(" "),
    "End",
  ].join("\n");
}

/**
 * Solves a problem to proven optimality, or until the time limit. The time to write the model is not counted.
 * @param {NumericProblem} problem If it is partial, it must be a choice.
 * @param {number} seconds The time limit.
 * @returns {{ ms: number, status: string, optimum: number }} The status is HiGHS's own, in lower case, such as
 *   "optimal", "infeasible" or "time limit reached".
 */
export function solveWithHighs(problem, seconds) {
  const model = writeModel(problem);
  const { result, ms } = timeWithResult(() => solver.solve(model, { mip_rel_gap: 0, time_limit: seconds }));
  // HiGHS computes in floating point, so an optimum that should be an integer may be slightly off.
  const isIntegral = problem.coefficients.every(Number.isInteger);
  const optimum = isIntegral ? Math.round(result.ObjectiveValue) : result.ObjectiveValue;
  return { ms, status: result.Status.toLowerCase(), optimum };
}
