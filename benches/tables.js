import { parse } from "permrank";
import { inS, report } from "./measure.js";
import { list, table } from "./problems.js";

/** @param {number} rows */
function reading(rows) {
  const { file, constraints } = table(rows);
  return inS(() => parse({ ...parse(file, { coefficients: "Points" }), elements: "choose 9", constraints }), 5);
}

function readingPerTeam() {
  const rows = list(10_000, (row) => `Item ${row},${(row * 37) % 1000},Team ${row % 2000}`);
  const table = parse(["Name,Points,Team", ...rows].join("\n"), { coefficients: "Points" });
  return inS(() => parse({ ...table, elements: "choose 9", constraints: "count <= 3 per Team" }), 5);
}

export function run() {
  const [quarter, whole] = [2500, 10_000].map(reading);
  report("10 000 rows, 20 columns and 100 constraints, read", whole, "S", { most: 4 });
  report("the same over a quarter of the rows", whole / quarter, "×", { most: 5 });
  report("count <= 3 per Team over 10 000 rows and 2 000 teams, read", readingPerTeam(), "S", { most: 2 });
}
