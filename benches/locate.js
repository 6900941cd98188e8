import { at, count, next, previous, rankOf } from "permrank";
import { median, report, time, typical } from "./measure.js";
import { PAPER, Random, list } from "./problems.js";

/** @import { Permutation, Problem } from "permrank" */

/**
 * The time of each call around a rank.
 * @param {Problem} problem
 * @param {bigint} rank
 */
function around(problem, rank) {
  /** @type {Permutation} */
  let row;
  return {
    at: time(() => (row = /** @type {Permutation} */ (at(problem, rank)))),
    rankOf: time(() => {
      if (rankOf(problem, row.x) !== rank) throw new Error(`rankOf does not undo at(${rank}).`);
    }),
    count: time(() => count(problem, { atMost: row.exact })),
    next: time(() => next(problem, row.x)),
    previous: time(() => previous(problem, row.x)),
  };
}

/** @param {{ S: number, memory: WebAssembly.Memory }} context */
export function run({ S, memory }) {
  const random = new Random("locate");
  const starts = list(1000, () => random.shuffled(list(22, (index) => index + 1)));
  const steps = [next, previous].flatMap((step) => starts.map((x) => time(() => step(PAPER, x))));
  report("n = 22, next or previous of a random x, median", median(steps) / S, "S", { most: 0.05 });
  report("the same, worst of 1 000 each", Math.max(...steps) / S, "S", { most: 10 });

  const ends = [10n ** 12n, count(PAPER) - 10n ** 12n].map((rank) => around(PAPER, rank));
  for (const call of /** @type {const} */ (["count", "at", "rankOf"])) {
    report(`n = 22, ${call}, rank 10¹² from the slower end`, Math.max(...ends.map((end) => end[call])) / S, "S", {
      most: 30,
    });
  }

  const long = { coefficients: list(13, () => random.integer(1e11, 1e12 - 1)) };
  const depths = [1n, 100n, 300n, 500n, 900n].flatMap((share) =>
    Object.values(around(long, (count(long) * share) / 1000n)),
  );
  report("n = 13, 12 digits, the slowest call at five depths", Math.max(...depths) / S, "S", { most: 40 });
  report("wasm memory after that", memory.buffer.byteLength / 2 ** 20, "MiB", { most: 1024 });

  const rankSum = { coefficients: "1..40", elements: list(40, (index) => index % 2) };
  report("count of a rank sum, 20 ones among 40", typical(() => count(rankSum, { atMost: 384 })) / S, "S", {
    most: 0.2,
  });

  const longer = { coefficients: list(14, () => random.integer(1e11, 1e12 - 1)) };
  const reach = {
    "n = 22, at 10¹⁴": () => at(PAPER, 1e14),
    "n = 14, 12 digits, at the middle": () => at(longer, count(longer) / 2n),
    "1..18 on 1..18, count to the middle": () => count({ coefficients: "1..18" }, { atMost: 1624 }),
  };
  for (const [name, call] of Object.entries(reach)) report(`reach: ${name}`, time(call) / S, "S");
}
