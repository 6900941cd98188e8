import { enumerate, solve } from "permrank";
import { solveWithHighs } from "./highs.js";
import { median, report, rounded, time, typical } from "./measure.js";
import { cases, sibling } from "./problems.js";

/** @typedef {{ name: string, problem: import("./problems.js").Instance, optimum?: number, best20?: number[], hard?: true }} Case */

/** @type {Case[]} */
const references = cases("constrained");
const ordinary = references.filter(({ hard }) => !hard);

/**
 * How many times faster than HiGHS the proven answer comes.
 * @param {Case} instance
 * @param {number} seconds The time that each is given.
 */
function race({ name, problem }, seconds) {
  const theirs = solveWithHighs(problem, seconds);
  const start = performance.now();
  const { status, best } = solve(problem, { timeLimitMs: 1000 * seconds });
  const once = performance.now() - start;
  if (
    theirs.status !== "time limit reached" &&
    status !== "stopped" &&
    (status !== theirs.status || (best && best.value !== theirs.optimum))
  ) {
    throw new Error(`${name}: ${status} ${best?.value}, but HiGHS has ${theirs.status} ${theirs.optimum}.`);
  }
  const ours = once > 1000 ? once : typical(() => solve(problem), 3);
  console.log(
    `    ${name.padEnd(30)} ${rounded(ours).padStart(7)} ms, HiGHS ${rounded(theirs.ms).padStart(6)} ms${status === "stopped" ? ", not proven" : ""}`,
  );
  return theirs.ms / ours;
}

/** @type {(title: string, instances: Case[], seconds?: number) => void} */
export function compare(title, instances, seconds = 120) {
  const ratios = instances.map((instance) => race(instance, seconds));
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  report(`${title}: faster than HiGHS, geometric mean`, mean, "×", { least: 100 });
  report(`${title}: faster than HiGHS, least`, Math.min(...ratios), "×", { least: 1 });
}

/** @param {Case} instance */
function hard({ problem, optimum = NaN }) {
  const start = performance.now();
  const { best, bound } = solve(problem, { timeLimitMs: 100 });
  report("hard case, asked to stop at 100 ms", performance.now() - start, "ms", { most: 120 });
  report("its feasible row then lies above the optimum by", 100 * ((best?.value ?? Infinity) / optimum - 1), "%", {
    most: 100,
  });
  report("its bound then lies below the optimum by", 100 * (1 - (bound ?? Infinity) / optimum), "%", { least: 0 });
  const ours = time(() => {
    if (solve(problem, { timeLimitMs: 120_000 }).bound !== optimum) throw new Error("The hard case was not proven.");
  });
  const theirs = solveWithHighs(problem, 120);
  report("hard case, proven", ours / 1000, "s");
  report(`hard case, HiGHS (${theirs.status})`, theirs.ms / 1000, "s");
}

export function run() {
  // Both engines are compiled in tiers, so each gets some work before it is timed.
  for (const { name } of ordinary) solve(sibling(name, 0));
  for (const { name } of ordinary.slice(0, 3)) solveWithHighs(sibling(name, 0), 10);

  compare("reference cases", ordinary);
  const seeds = (process.env.SEEDS ?? "1 2").split(" ").map(Number);
  compare(
    "fresh seeds",
    seeds.flatMap((seed) =>
      ordinary.map(({ name }) => ({ name: `${name}, seed ${seed}`, problem: sibling(name, seed) })),
    ),
  );

  const runnersUp = ordinary
    .filter(({ best20 }) => best20)
    .map(({ problem }) => time(() => [...enumerate(problem, { limit: 20 })]));
  report("the 20 best, median case", median(runnersUp), "ms", { most: 100 });
  report("the 20 best, slowest case", Math.max(...runnersUp), "ms", { most: 10_000 });
  const parity = { coefficients: "22..1", constraints: "2x1 + 4x2 - 6x9 = 7" };
  report(
    "2x1 + 4x2 - 6x9 = 7 at n = 22, proven infeasible",
    typical(() => solve(parity)),
    "ms",
    { most: 5 },
  );
  references.filter((instance) => instance.hard).forEach(hard);
}
