import { count, enumerate, solve } from "permrank";
import { compare } from "./constrained.js";
import { posed } from "./families.js";
import { solveWithHighs } from "./highs.js";
import { inS, report, typical } from "./measure.js";
import { cases } from "./problems.js";

/** @import { Case } from "./constrained.js" */

/** The seconds that HiGHS is given. */
const CAP = 20;

/** @type {Case[]} */
const references = cases("applied");
const ordinary = references.filter(({ hard }) => !hard);

/** @type {(name: string, figures: [string, number][], unit: string, most: number) => void} */
function reportWorst(name, figures, unit, most) {
  const [worst, figure] = figures.reduce((worst, next) => (next[1] > worst[1] ? next : worst));
  report(`${name}, slowest (${worst})`, figure, unit, { most });
}

/** @param {{ memory: WebAssembly.Memory }} context */
export function run({ memory }) {
  // Both engines are compiled in tiers, so each gets some work before it is timed.
  for (const { name } of ordinary) solve(posed(name, 0), { timeLimitMs: 200 });
  for (const name of ["windows-40-8", "lineup-150-0", "teams-16-4"]) solveWithHighs(posed(name, 0), 2);

  compare("reference cases", ordinary, CAP);
  const seeds = (process.env.SEEDS ?? "1").split(" ").map(Number);
  compare(
    "fresh seeds",
    seeds.flatMap((seed) =>
      ordinary.map(({ name }) => ({ name: `${name}, seed ${seed}`, problem: posed(name, seed) })),
    ),
    CAP,
  );

  const listed = ordinary.filter(({ name }) => /^(windows|lineup|knapsack|wide|magic-16|schedule-20)/.test(name));
  const all = (/** @type {(instance: Case) => unknown} */ work) => typical(() => listed.forEach(work), 5);
  const first = all(({ problem }) => enumerate(problem, { limit: 1000 }).next());
  report("the first of 1 000 rows, against solve", first / all(({ problem }) => solve(problem)), "×", { most: 1.25 });
  reportWorst(
    "the 1 000 best",
    listed.map(({ name, problem }) => [name, inS(() => [...enumerate(problem, { limit: 1000 })], 3)]),
    "S",
    10,
  );
  reportWorst(
    "counts",
    cases("counts").map(({ name, problem, options }) => [name, inS(() => count(problem, options), 3)]),
    "S",
    10,
  );

  for (const [title, name] of [
    ["a deadline on each of 1 000", "due-1000-100"],
    ["a chain of 999 precedences", "chain-1000-0"],
  ]) {
    const problem = posed(name, 1);
    const prove = () => {
      if (solve(problem).status !== "optimal") throw new Error(`${name} was not proven.`);
    };
    report(title, inS(prove, 3), "S", { most: 40 });
  }
  for (const { name, problem, optimum } of references.filter(({ hard }) => hard)) {
    const prove = () => {
      if (solve(problem).best?.value !== optimum) throw new Error(`${name} has the wrong optimum.`);
    };
    report(`${name}, which HiGHS does not prove`, inS(prove, 3), "S", { most: 5 });
  }
  for (const name of ["schedule-20-25", "knapsack-60-5"]) {
    const figures = seeds.map((seed) => inS(() => [...enumerate(posed(name, seed), { limit: 1000 })], 3));
    report(`the 1 000 best of a fresh ${name}, slowest`, Math.max(...figures), "S", { most: 10 });
  }
  report("wasm memory after that", memory.buffer.byteLength / 2 ** 20, "MiB", { most: 1024 });
}
