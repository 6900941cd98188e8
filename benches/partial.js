import { count, solve } from "permrank";
import { solveWithHighs } from "./highs.js";
import { drain } from "./listing.js";
import { inS, median, report, typical } from "./measure.js";
import { Random, list } from "./problems.js";

/** @param {{ memory: WebAssembly.Memory }} context */
export function run({ memory }) {
  const random = new Random("partial");
  const integers = (/** @type {number} */ n, /** @type {number} */ least) => list(n, () => random.integer(least, 1e9));
  const listings = {
    "the subsets of 60 integers": { coefficients: integers(60, 1), elements: "choose any" },
    "the same with both signs": { coefficients: integers(60, -1e9), elements: "choose any" },
    "20 positions from 1..40, both signs": { coefficients: integers(20, -1e9), elements: "1..40", partial: true },
  };
  for (const [name, problem] of Object.entries(listings)) {
    const slower = Math.max(
      inS(() => drain(problem, 1e6), 5),
      inS(() => drain({ ...problem, sense: "max" }, 1e6), 5),
    );
    report(`${name}, 10⁶ values`, slower, "S", { most: 2 });
  }
  const long = { coefficients: integers(10_000, 1), elements: "choose any" };
  report(
    "the subsets of 10 000 items, 1 000 rows",
    inS(() => drain(long, 1000, false), 3),
    "S",
    { most: 4 },
  );
  report(
    "the subsets of 1..200, count near the middle",
    inS(() => count({ coefficients: "1..200", elements: "choose any" }, { atMost: 10_000 })),
    "S",
    { most: 2 },
  );

  const gains = list(5, () => {
    const costs = list(1000, () => random.integer(1, 1000));
    /** @type {import("./problems.js").Instance} */
    const problem = {
      coefficients: costs.map((cost) => cost + random.integer(1, 500)),
      elements: list(2000, (index) => index % 2),
      constraints: [{ coefficients: costs, op: "<=", rhs: Math.round(costs.reduce((sum, cost) => sum + cost) / 4) }],
      sense: "max",
      partial: true,
    };
    const theirs = solveWithHighs(problem, 60);
    if (solve(problem).best?.value !== theirs.optimum) throw new Error("HiGHS has another optimum for a knapsack.");
    return theirs.ms / typical(() => solve(problem), 3);
  });
  report("five knapsacks of 1 000 items: faster than HiGHS, median", median(gains), "×");
  report("the same, least", Math.min(...gains), "×", { least: 1 });
  report("wasm memory after that", memory.buffer.byteLength / 1e6, "MB", { most: 512 });
}
