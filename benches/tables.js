import { parse } from "permrank";
import { inS, report } from "./measure.js";
import { table } from "./problems.js";

/** @param {number} rows */
function reading(rows) {
  const { file, constraints } = table(rows);
  return inS(() => parse({ ...parse(file, { coefficients: "Points" }), elements: "choose 9", constraints }), 5);
}

export function run() {
  const [quarter, whole] = [2500, 10_000].map(reading);
  report("10 000 rows, 20 columns and 100 constraints, read", whole, "S", { most: 4 });
  report("the same over a quarter of the rows", whole / quarter, "×", { most: 5 });
}
