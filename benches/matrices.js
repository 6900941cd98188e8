// Matrices of costs: the first solutions in bulk, and the calls that start anywhere.

import { batches, next, previous, solve } from "permrank";
import { inS, report } from "./measure.js";
import { Random } from "./problems.js";

/** @import { BatchOptions, MatrixProblem } from "permrank" */

const random = new Random("matrices");

/** @type {(rows: number, columns: number, below: number) => MatrixProblem} */
const matrix = (rows, columns, below) => ({
  costs: Array.from({ length: rows }, () => Array.from({ length: columns }, () => random.integer(0, below - 1))),
});

/** @type {(problem: MatrixProblem, options: BatchOptions) => void} */
function list(problem, options) {
  let listed = 0;
  for (const { values } of batches(problem, options)) listed += values.length;
  if (listed !== options.limit) throw new Error(`Only ${listed} solutions were listed.`);
}

/**
 * The median time over some draws of a matrix, in S.
 * @type {(draw: () => MatrixProblem, work: (problem: MatrixProblem) => unknown, draws?: number) => number}
 */
function overDraws(draw, work, draws = 7) {
  const problems = Array.from({ length: draws }, draw);
  let index = 0;
  return inS(() => work(problems[index++]), draws);
}

/** @param {{ memory: WebAssembly.Memory }} context */
export function run({ memory }) {
  // Wasm is compiled in tiers, so it gets some work before it is timed.
  list(matrix(50, 50, 1e6), { limit: 100_000 });

  /** @type {[string, () => MatrixProblem, BatchOptions, number?][]} */
  const listings = [
    ["22 × 22, the 100 000 best with x", () => matrix(22, 22, 1e6), { limit: 100_000 }, 0.7],
    ["100 × 100, the same", () => matrix(100, 100, 1e6), { limit: 100_000 }, 2],
    ["300 × 300, the same with values only", () => matrix(300, 300, 1e6), { limit: 100_000, valuesOnly: true }, 4],
    ["1 000 × 1 000, the 100 best", () => matrix(1000, 1000, 1e6), { limit: 100 }, 15],
    ["100 × 100 with costs 0 to 3, the first 1 000", () => matrix(100, 100, 4), { limit: 1000 }, 2],
    ["20 × 1 000, the 100 000 best with x", () => matrix(20, 1000, 1e6), { limit: 100_000 }],
    [
      "200 × 10 with capacities of 25, the same",
      () => ({ ...matrix(200, 10, 1e6), capacities: 25 }),
      { limit: 100_000 },
    ],
    [
      "100 × 100 under five precedences, the 100 best",
      () => ({ ...matrix(100, 100, 1e6), constraints: "x1 < x2 < x3 < x4 < x5 < x6" }),
      { limit: 100 },
    ],
  ];
  for (const [name, draw, options, most] of listings) {
    report(
      name,
      overDraws(draw, (problem) => list(problem, options)),
      "S",
      { most },
    );
  }

  const inOrder = Array.from({ length: 100 }, (_, index) => index + 1);
  report(
    "100 × 100 with costs below 1 000, next in mid-order",
    overDraws(
      () => matrix(100, 100, 1000),
      (problem) => next(problem, inOrder),
    ),
    "S",
  );
  report(
    "the same with costs below 10⁶",
    overDraws(
      () => matrix(100, 100, 1e6),
      (problem) => next(problem, inOrder),
      3,
    ),
    "S",
  );
  const backToBest = (/** @type {MatrixProblem} */ problem) =>
    previous(problem, next(problem, solve(problem).best?.x ?? [])?.x ?? []);
  report(
    "1 000 × 1 000: solve, next, and previous of that",
    overDraws(() => matrix(1000, 1000, 1e6), backToBest, 3),
    "S",
  );
  report("wasm memory after that", memory.buffer.byteLength / 2 ** 20, "MiB", { most: 512 });
}
