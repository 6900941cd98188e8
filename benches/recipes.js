// Seeded draws of the families of public benchmarks, by the recipes that their authors published.

import { Random, list } from "./problems.js";

/** @import { Problem } from "permrank" */
/** @typedef {{ name: string, family: string, problem: Problem, optimum?: string }} Benchmark */

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** @param {number[]} positions Counted from 0. */
const sumOf = (positions) => positions.map((position) => `x${position + 1}`).join(" + ");

/**
 * Pisinger, "Where are the hard knapsack problems?" (2005), with weights up to 1 000. The capacity is `percent` / 101 of the
 * total weight.
 * @type {(random: Random, n: number, correlation: "none" | "weak" | "strong", percent: number) => Problem}
 */
function knapsack(random, n, correlation, percent) {
  const weights = list(n, () => random.integer(1, 1000));
  /** @type {Record<string, (weight: number) => number>} */
  const profits = {
    none: () => random.integer(1, 1000),
    weak: (weight) => Math.max(1, weight + random.integer(-100, 100)),
    strong: (weight) => weight + 100,
  };
  const capacity = Math.max(...weights, Math.floor((percent * sum(weights)) / 101));
  return {
    coefficients: weights.map(profits[correlation]),
    elements: "choose any",
    sense: "max",
    constraints: [{ coefficients: weights, op: "<=", rhs: capacity }],
  };
}

/**
 * Chu and Beasley, "A genetic algorithm for the multidimensional knapsack problem" (1998).
 * @type {(random: Random, n: number, budgets: number, tightness: number) => Problem}
 */
function severalBudgets(random, n, budgets, tightness) {
  const costs = list(budgets, () => list(n, () => random.integer(0, 1000)));
  return {
    coefficients: list(n, (item) =>
      Math.round(sum(costs.map((cost) => cost[item])) / budgets + 500 * random.fraction()),
    ),
    elements: "choose any",
    sense: "max",
    constraints: costs.map((cost) => ({ coefficients: cost, op: "<=", rhs: Math.round(tightness * sum(cost)) })),
  };
}

/**
 * A fantasy football squad: 15 players by role, a budget, and three at most from a club. Most players are cheap and score little.
 * @type {(random: Random, n: number) => Problem}
 */
function squad(random, n) {
  const cost = list(n, () => 40 + Math.round(100 * random.fraction() ** 6));
  const roles = ["GK", "DF", "DF", "DF", "MF", "MF", "MF", "MF", "FW"];
  return {
    coefficients: cost.map((price) => Math.round(random.fraction() ** 1.5 * (70 + 1.6 * price))),
    elements: "choose 15",
    sense: "max",
    columns: {
      cost,
      role: list(n, () => roles[random.integer(0, 8)]),
      club: list(n, () => `c${random.integer(1, 20)}`),
    },
    constraints: [
      "sum(cost) <= 1000",
      "count(role = GK) = 2",
      "count(role = DF) = 5",
      "count(role = MF) = 5",
      "count <= 3 per club",
    ],
  };
}

/**
 * A daily basketball line-up, where the points follow the salary closely and most players fit several slots.
 * @type {(random: Random, n: number) => Problem}
 */
function lineUp(random, n) {
  const salary = list(n, () => 100 * (30 + Math.round(80 * random.fraction() ** 3)));
  const roles = ["PG", "SG", "SF", "PF", "C", "PG/SG", "SG/SF", "SF/PF", "PF/C"];
  return {
    coefficients: salary.map((price) => Math.round(price / 2 + random.integer(-1200, 600)) / 100),
    elements: "choose 8",
    sense: "max",
    columns: {
      salary,
      role: list(n, () => roles[random.integer(0, 8)]),
      team: list(n, () => `t${random.integer(1, 16)}`),
    },
    constraints: [
      "sum(salary) <= 50000",
      "fill PG, SG, SF, PF, C, PG/SG, SF/PF, PG/SG/SF/PF/C from role",
      "count <= 3 per team",
    ],
  };
}

/**
 * An assignment, with one position for each cell of the matrix.
 * @type {(side: number, cost: (row: number, column: number) => number) => Problem}
 */
function pairs(side, cost) {
  const cells = list(side * side, (cell) => ({ row: Math.floor(cell / side), column: cell % side }));
  return {
    coefficients: cells.map(({ row, column }) => cost(row, column)),
    elements: `choose ${side}`,
    columns: { row: cells.map(({ row }) => `r${row}`), column: cells.map(({ column }) => `c${column}`) },
    constraints: ["count = 1 per row", "count = 1 per column"],
  };
}

/**
 * Balas and Ho, "Set covering algorithms using cutting planes, heuristics, and subgradient optimization" (1980), as in the
 * OR-Library: costs from 1 to 100, every set covers something, and everything is in two sets or more.
 * @type {(random: Random, items: number, sets: number, density: number) => Problem}
 */
function covering(random, items, sets, density) {
  const coverers = list(items, () => new Set(list(2, () => random.integer(0, sets - 1))));
  for (let entry = 0; entry < density * items * sets - 2 * items; entry++) {
    coverers[random.integer(0, items - 1)].add(entry < sets ? entry : random.integer(0, sets - 1));
  }
  return {
    coefficients: list(sets, () => random.integer(1, 100)),
    elements: "choose any",
    constraints: coverers.map((coverer) => `${sumOf([...coverer])} >= 1`),
  };
}

/**
 * Crew pairings that must partition some flights. A pairing is a few flights in order of time, and costs more the longer it is.
 * @type {(random: Random, flights: number, pairings: number) => Problem}
 */
function partitioning(random, flights, pairings) {
  const all = list(flights, (flight) => flight);
  const sets = list(pairings, (index) =>
    index < flights ? [index] : random.shuffled(all).slice(0, random.integer(2, 7)),
  );
  return {
    coefficients: sets.map((set) => 2 * (400 + 150 * set.length + random.integer(0, 900))),
    elements: "choose any",
    constraints: all.map(
      (flight) => `${sumOf(sets.flatMap((set, index) => (set.includes(flight) ? [index] : [])))} = 1`,
    ),
  };
}

/**
 * A project network after Kolisch, Sprecher and Drexel (1995): three jobs start it, a job has up to three predecessors and
 * three successors, no arc is redundant, and the weights are from 1 to 10.
 * @type {(random: Random, jobs: number, arcsPerJob: number) => Problem}
 */
function network(random, jobs, arcsPerJob) {
  /** @type {[number, number][]} */
  const arcs = [];
  const successors = (/** @type {number} */ job) => arcs.filter(([early]) => early === job).map(([, late]) => late);
  const predecessors = (/** @type {number} */ job) => arcs.filter(([, late]) => late === job).map(([early]) => early);
  /** @type {(job: number, neighbours: (job: number) => number[]) => Set<number>} */
  const reach = (job, neighbours) => {
    const found = new Set([job]);
    for (const next of found) neighbours(next).forEach((other) => found.add(other));
    return found;
  };
  /** @type {(early: number, late: number) => boolean} */
  const link = (early, late) => {
    if (successors(early).length === 3 || predecessors(late).length === 3) return false;
    const [ancestors, descendants] = [reach(early, predecessors), reach(late, successors)];
    if (reach(early, successors).has(late) || arcs.some(([from, to]) => ancestors.has(from) && descendants.has(to)))
      return false;
    return arcs.push([early, late]) > 0;
  };
  for (let late = 3; late < jobs; late++) while (!link(random.integer(0, late - 1), late));
  for (let early = 0; early < jobs - 3; early++) {
    for (let tries = 0; tries < 50 && successors(early).length === 0; tries++)
      link(early, random.integer(Math.max(3, early + 1), jobs - 1));
  }
  for (let tries = 0; tries < 50 * jobs && arcs.length < arcsPerJob * jobs - 3; tries++) {
    const late = random.integer(3, jobs - 1);
    link(random.integer(0, late - 1), late);
  }
  return {
    coefficients: list(jobs, () => random.integer(1, 10)),
    constraints: arcs.map(([early, late]) => `x${early + 1} < x${late + 1}`),
  };
}

/**
 * One draw of each family at each of its sizes.
 * @param {number} seed
 * @returns {Benchmark[]}
 */
export function drawn(seed) {
  /** @type {Benchmark[]} */
  const benchmarks = [];
  /** @type {(family: string, size: string, draw: (random: Random) => Problem) => void} */
  const add = (family, size, draw) => {
    const name = `${family} ${size}, seed ${seed}`;
    benchmarks.push({ name, family, problem: draw(new Random(name)) });
  };
  for (const correlation of /** @type {const} */ (["none", "weak", "strong"])) {
    for (const [n, percent] of [
      [200, 1],
      [2000, 1],
      [1000, 50],
    ]) {
      add("knapsack", `${correlation} ${n} at ${percent}%`, (random) => knapsack(random, n, correlation, percent));
    }
  }
  for (const [n, budgets, tightness] of [
    [50, 5, 0.5],
    [100, 5, 0.25],
    [40, 30, 0.25],
  ]) {
    add("mknap", `${n} × ${budgets}`, (random) => severalBudgets(random, n, budgets, tightness));
  }
  add("line-up", "squad of 800", (random) => squad(random, 800));
  add("line-up", "slots of 260", (random) => lineUp(random, 260));
  add("pairs", "30 × 30", (random) => pairs(30, () => random.integer(1, 1000)));
  add("pairs", "60 × 60 of few costs", (random) => pairs(60, () => Math.min(33, random.integer(1, 80))));
  for (const [items, sets] of [
    [200, 1000],
    [200, 2000],
    [300, 3000],
  ]) {
    add("set-covering", `${items} × ${sets}`, (random) => covering(random, items, sets, 0.02));
  }
  for (const [flights, pairings] of [
    [17, 200],
    [23, 1000],
  ]) {
    add("set-partitioning", `${flights} × ${pairings}`, (random) => partitioning(random, flights, pairings));
  }
  for (const jobs of [30, 60, 90, 120]) {
    for (const arcsPerJob of [1.5, 2.1])
      add("precedence", `${jobs} × ${arcsPerJob}`, (random) => network(random, jobs, arcsPerJob));
  }
  return benchmarks;
}
