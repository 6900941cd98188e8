// The same problems for HiGHS, as an assignment model: a binary for each position and each distinct element.

import highs from "highs";

const solver = await /** @type {() => Promise<any>} */ (/** @type {unknown} */ (highs))();

/** @param {import("./problems.js").Instance} problem */
function model({ coefficients, elements, constraints }) {
  const distinct = [...new Set(elements)];
  const names = coefficients.map((_, position) => distinct.map((_, index) => `y${position}_${index}`));
  /** @param {number[]} row */
  const linear = (row) =>
    row.flatMap((entry, position) => (entry === 0 ? [] : distinct.map((element, index) => `+ ${entry * element} ${names[position][index]}`)));
  const rows = [
    ...names.map((choices) => `${choices.join(" + ")} = 1`),
    ...distinct.map((element, index) => {
      return `${names.map((choices) => choices[index]).join(" + ")} = ${elements.filter((other) => other === element).length}`;
    }),
    ...constraints.map((row) => `${linear(row.coefficients).join(" ")} ${row.op} ${row.rhs}`),
  ];
  const lines = ["Minimize", linear(coefficients).join(" "), "Subject To", ...rows, "Binary", names.flat().join(" "), "End"];
  return lines.join("\n").replaceAll("+ -", "- ");
}

/**
 * Solves to a gap of zero. Writing the model is not timed.
 * @param {import("./problems.js").Instance} problem
 * @param {number} seconds
 * @returns {{ ms: number, status: string, optimum: number }}
 */
export function solveWithHighs(problem, seconds) {
  const text = model(problem);
  const start = performance.now();
  const { Status, ObjectiveValue } = solver.solve(text, { mip_rel_gap: 0, time_limit: seconds });
  return { ms: performance.now() - start, status: Status.toLowerCase(), optimum: Math.round(ObjectiveValue) };
}
