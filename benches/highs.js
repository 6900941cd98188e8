// The same problems for HiGHS: a binary for each position and each distinct element, or for each position alone where
// the elements are 0 and 1.

import highs from "highs";

const solver = await /** @type {() => Promise<any>} */ (/** @type {unknown} */ (highs))();

/** @param {import("./problems.js").Instance} problem */
function model({ coefficients, elements, constraints, sense, partial }) {
  const binary = elements.every((element) => element === 0 || element === 1);
  const distinct = binary ? [1] : [...new Set(elements)];
  const names = coefficients.map((_, position) => distinct.map((_, index) => `y${position}_${index}`));
  /** @param {number[]} row */
  const linear = (row) =>
    row
      .flatMap((entry, position) =>
        entry === 0 ? [] : distinct.map((element, index) => `+ ${entry * element} ${names[position][index]}`),
      )
      .join(" ");
  const copies = (/** @type {number} */ element) => elements.filter((other) => other === element).length;
  // Strict constraints come only with integers, so a strict bound is the next one.
  const bound = (/** @type {import("./problems.js").Row} */ { op, rhs }) =>
    op === "<" ? `<= ${rhs - 1}` : op === ">" ? `>= ${rhs + 1}` : `${op} ${rhs}`;
  const all = (/** @type {number} */ index) => names.map((choices) => choices[index]).join(" + ");
  // A partial choice has a range of counts, which says nothing if it is that of all subsets.
  const fewest = coefficients.length - copies(0);
  const counts = partial
    ? [
        ...(fewest > 0 ? [`${all(0)} >= ${fewest}`] : []),
        ...(copies(1) < coefficients.length ? [`${all(0)} <= ${copies(1)}`] : []),
      ]
    : distinct.map((element, index) => `${all(index)} = ${copies(element)}`);
  const rows = [
    ...(binary ? [] : names.map((choices) => `${choices.join(" + ")} = 1`)),
    ...counts,
    ...constraints.map((row) => `${linear(row.coefficients)} ${bound(row)}`),
  ];
  const objective = [sense === "max" ? "Maximize" : "Minimize", linear(coefficients) || `0 ${names[0][0]}`];
  return [...objective, "Subject To", ...rows, "Binary", names.flat().join(" "), "End"]
    .join("\n")
    .replaceAll("+ -", "- ");
}

/**
 * Solves to a gap of zero. A partial problem must be a choice. Writing the model is not timed.
 * @param {import("./problems.js").Instance} problem
 * @param {number} seconds
 * @returns {{ ms: number, status: string, optimum: number }}
 */
export function solveWithHighs(problem, seconds) {
  const text = model(problem);
  const start = performance.now();
  const { Status, ObjectiveValue } = solver.solve(text, { mip_rel_gap: 0, time_limit: seconds });
  const ms = performance.now() - start;
  const optimum = problem.coefficients.every(Number.isInteger) ? Math.round(ObjectiveValue) : ObjectiveValue;
  return { ms, status: Status.toLowerCase(), optimum };
}
