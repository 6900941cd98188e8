import { count, share, solve } from "permrank";
import { inS, median, report, sortTime, time } from "./measure.js";
import { Random, list } from "./problems.js";

/** @import { Problem, Share } from "permrank" */

const random = new Random("shares");
const normal = () => Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());

/** @type {Record<string, (n: number) => Problem>} */
const KINDS = {
  "normal scores": (n) => ({ coefficients: list(n, normal), elements: list(n, normal) }),
  ranks: (n) => ({ coefficients: `1..${n}` }),
  skewed: (n) => ({
    coefficients: list(n, () => Math.exp(2 * normal())),
    elements: list(n, () => Math.exp(2 * normal())),
  }),
  "two groups": (n) => ({ coefficients: list(n, normal), elements: `choose ${n >> 1}` }),
  subsets: (n) => ({ coefficients: list(n, normal), elements: "choose any" }),
  "a larger stock": (n) => ({ coefficients: list(n, normal), elements: `1..${2 * n}`, partial: true }),
};

/** @param {Share} share */
const margin = ({ value, low, high }) => (100 * Math.max(high - value, value - low)) / value;

/**
 * The margin and the time in S of shares from about a half down to 10⁻¹⁵. Each bound is nearer to the optimum than the last.
 * @param {Problem} problem
 */
function descend(problem) {
  const [least, most] = /** @type {const} */ (["min", "max"]).map(
    (sense) => solve({ ...problem, sense }).best?.value ?? NaN,
  );
  const found = [];
  for (let [way, step, last] = [0.5, 0.03, 0]; last > -15 && found.length < 12; way *= Math.exp(-step)) {
    let result = /** @type {Share} */ ({});
    const ms = time(() => (result = share(problem, { atMost: least + way * (most - least) })));
    found.push({ time: ms / median(list(3, sortTime)), margin: margin(result) });
    if (result.count !== null && result.log10 < -1) break;
    [step, last] = [step * (last - result.log10 < 2 ? 3 : 1), result.log10];
  }
  return found;
}

/**
 * The number of subsets with each sum: those of one `size`, or of any.
 * @type {(items: number[], size?: number) => Float64Array}
 */
function subsetSums(items, size) {
  const sums = list((size ?? 0) + 1, () => new Float64Array(1 + items.reduce((sum, item) => sum + item)));
  sums[0][0] = 1;
  let reach = 0;
  for (const item of items.toSorted((a, b) => a - b)) {
    reach += item;
    for (let taken = sums.length - 1; taken >= (size ? 1 : 0); taken--) {
      const [into, from] = [sums[taken], sums[size ? taken - 1 : 0]];
      for (let sum = reach; sum >= item; sum--) into[sum] += from[sum - item];
    }
  }
  return sums[sums.length - 1];
}

/**
 * A problem, a bound and its true share.
 * @type {(index: number) => [Problem, number, number]}
 */
function known(index) {
  if (index % 10 === 0) {
    const problem = { coefficients: list(13, () => random.integer(1e9, 1e10)) };
    const bound = Math.round(problem.coefficients.reduce((sum, item) => sum + item) * (6.3 + 0.7 * random.fraction()));
    return [problem, bound, Number(count(problem, { atMost: bound })) / Number(count(problem))];
  }
  const size = index % 2 ? undefined : random.integer(15, 30);
  const coefficients = list(size ? 60 : 100, () => Math.ceil((size ? 2000 : 20_000) * Math.exp(normal() / 2)));
  const sums = subsetSums(coefficients, size);
  const [all, wanted] = [sums.reduce((sum, rows) => sum + rows), 0.5 * 10 ** (-(size ? 6 : 15) * random.fraction())];
  let rows = 0;
  const bound = sums.findIndex((more) => (rows += more) >= wanted * all);
  return [{ coefficients, elements: `choose ${size ?? "any"}` }, bound, rows / all];
}

/** @param {{ memory: WebAssembly.Memory }} context */
export function run({ memory }) {
  const rankSum = { coefficients: "1..201", elements: "choose 100" };
  report(
    "count of a rank sum, 100 against 101, near the middle",
    inS(() => count(rankSum, { atMost: 10_000 })),
    "S",
    { most: 0.3 },
  );

  for (const [sizes, widest, slowest] of /** @type {const} */ ([
    [[30, 100], 4, 15],
    [[1000], 20, 80],
  ])) {
    const kinds = Object.entries(KINDS).map(([name, draw]) => ({
      name,
      found: sizes.flatMap((n) => descend(draw(n))),
    }));
    const worst = (/** @type {typeof kinds[0]["found"]} */ found, /** @type {"time" | "margin"} */ key) =>
      Math.max(...found.map((one) => one[key]));
    for (const { name, found } of kinds)
      console.log(`    ${name}: ± ${worst(found, "margin").toFixed(1)}%, ${worst(found, "time").toFixed(1)} S`);
    const all = kinds.flatMap(({ found }) => found);
    report(`n = ${sizes.join(" and ")}, ${all.length} shares: the widest margin`, worst(all, "margin"), "%", {
      most: widest,
    });
    report("the same, the median time", median(all.map(({ time }) => time)), "S");
    report("the same, the slowest", worst(all, "time"), "S", { most: slowest });
  }

  // The exact counts that judge the coverage take more memory than any share.
  report("wasm memory after that", memory.buffer.byteLength / 1e6, "MB", { most: 512 });

  const estimates = list(600, known)
    .map(([problem, atMost, truth]) => ({ truth, ...share(problem, { atMost }) }))
    .filter(({ count }) => count === null);
  const covered = estimates.filter(({ low, truth, high }) => low <= truth && truth <= high);
  report(`intervals that hold the true share, of ${estimates.length}`, (100 * covered.length) / estimates.length, "%", {
    least: 92,
  });
}
