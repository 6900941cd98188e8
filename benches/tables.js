// Measures how quickly a large CSV table and the rules about it are read. Nothing is solved.
//
// The inputs are generated tables of up to 10 000 rows. Each time is the median of five runs of `parse`, in S: the time
// to sort a million doubles.

import { parse } from "permrank";
import { medianTimeInS, report } from "./measure.js";
import { list, tableWithRules } from "./problems.js";

/**
 * Times reading a file of 20 columns, and then 100 rules about it.
 * @param {number} rowCount
 */
function timeTableAndRules(rowCount) {
  const { file, rules } = tableWithRules(rowCount);
  return medianTimeInS(() => {
    const table = parse(file, { coefficients: "Points" });
    parse({ ...table, elements: "choose 9", constraints: rules });
  }, 5);
}

/** Times reading one rule that applies to each of 2 000 teams. */
function timeRulePerTeam() {
  const rows = list(10_000, (row) => `Item ${row},${(row * 37) % 1000},Team ${row % 2000}`);
  const table = parse(["Name,Points,Team", ...rows].join("\n"), { coefficients: "Points" });
  return medianTimeInS(() => parse({ ...table, elements: "choose 9", constraints: "count <= 3 per Team" }), 5);
}

export function run() {
  const quarter = timeTableAndRules(2500);
  const whole = timeTableAndRules(10_000);
  report("reading 10 000 rows, 20 columns and 100 rules", whole, "S", { most: 4 });
  // The ratio is 4 if the time is proportional to the number of rows.
  report("the same, relative to a quarter of the rows", whole / quarter, "×", { most: 5 });
  report("reading count <= 3 per Team, with 10 000 rows and 2 000 teams", timeRulePerTeam(), "S", { most: 2 });
}
