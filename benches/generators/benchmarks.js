// Generates problems in the style of public benchmarks: knapsacks, line-ups, assignments, set covering, set
// partitioning and project networks. Where a function cites a paper, it follows the recipe that the paper published.
//
// All but the project networks are choices: the elements are 0 and 1, and 1 means that the position is chosen.

import { Random, indices, list, sum } from "../problems.js";

/** @import { Problem } from "permrank" */

/**
 * @typedef {object} Benchmark
 * @property {string} name
 * @property {string} family Decides which targets apply.
 * @property {Problem} problem
 * @property {string} [optimum] The optimal value, if it is known. It is not known for a generated problem.
 */

/**
 * Writes the sum of some positions as a formula. For example, `[0, 4]` becomes "x1 + x5".
 * @param {number[]} positions
 */
function sumFormula(positions) {
  return positions.map((position) => `x${position + 1}`).join(" + ");
}

/**
 * A knapsack after Pisinger, "Where are the hard knapsack problems?" (2005), with weights up to 1 000.
 * @param {Random} random
 * @param {number} n The number of items.
 * @param {"none" | "weak" | "strong"} correlation How closely the profits follow the weights.
 * @param {number} percent The capacity is `percent` / 101 of the total weight, but holds at least the heaviest item.
 * @returns {Problem}
 */
function knapsack(random, n, correlation, percent) {
  const weights = random.integers(n, 1, 1000);
  const profits = weights.map((weight) => {
    if (correlation === "none") return random.integer(1, 1000);
    if (correlation === "weak") return Math.max(1, weight + random.integer(-100, 100));
    return weight + 100;
  });
  const capacity = Math.max(...weights, Math.floor((percent * sum(weights)) / 101));
  return {
    coefficients: profits,
    elements: "choose any",
    sense: "max",
    constraints: [{ coefficients: weights, op: "<=", rhs: capacity }],
  };
}

/**
 * A knapsack with several budgets, after Chu and Beasley, "A genetic algorithm for the multidimensional knapsack
 * problem" (1998).
 * @param {Random} random
 * @param {number} n The number of items.
 * @param {number} budgetCount
 * @param {number} tightness Each budget as a fraction of the cost of all items.
 * @returns {Problem}
 */
function multidimensionalKnapsack(random, n, budgetCount, tightness) {
  const costsByBudget = list(budgetCount, () => random.integers(n, 0, 1000));
  const profits = list(n, (item) => {
    const averageCost = sum(costsByBudget.map((costs) => costs[item])) / budgetCount;
    return Math.round(averageCost + 500 * random.fraction());
  });
  return {
    coefficients: profits,
    elements: "choose any",
    sense: "max",
    constraints: costsByBudget.map((costs) => ({
      coefficients: costs,
      op: "<=",
      rhs: Math.round(tightness * sum(costs)),
    })),
  };
}

/**
 * A fantasy football squad: 15 of n players, with a budget, quotas for the roles, and at most three from one club. Most
 * players are cheap and score little.
 * @param {Random} random
 * @param {number} n
 * @returns {Problem}
 */
function footballSquad(random, n) {
  const cost = list(n, () => 40 + Math.round(100 * random.fraction() ** 6));
  const points = cost.map((price) => Math.round(random.fraction() ** 1.5 * (70 + 1.6 * price)));
  const role = list(n, () => random.pick(["GK", "DF", "DF", "DF", "MF", "MF", "MF", "MF", "FW"]));
  const club = list(n, () => `c${random.integer(1, 20)}`);
  return {
    coefficients: points,
    elements: "choose 15",
    sense: "max",
    columns: { cost, role, club },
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
 * A daily fantasy basketball line-up: 8 of n players, under a salary cap. The points follow the salary closely, and
 * most players can fill several of the eight places.
 * @param {Random} random
 * @param {number} n
 * @returns {Problem}
 */
function basketballLineUp(random, n) {
  const salary = list(n, () => 100 * (30 + Math.round(80 * random.fraction() ** 3)));
  const points = salary.map((price) => Math.round(price / 2 + random.integer(-1200, 600)) / 100);
  const role = list(n, () => random.pick(["PG", "SG", "SF", "PF", "C", "PG/SG", "SG/SF", "SF/PF", "PF/C"]));
  const team = list(n, () => `t${random.integer(1, 16)}`);
  return {
    coefficients: points,
    elements: "choose 8",
    sense: "max",
    columns: { salary, role, team },
    constraints: [
      "sum(salary) <= 50000",
      "fill PG, SG, SF, PF, C, PG/SG, SF/PF, PG/SG/SF/PF/C from role",
      "count <= 3 per team",
    ],
  };
}

/**
 * An assignment problem, written as a choice among the cells of a square matrix: one in each row and each column.
 * @param {number} side
 * @param {() => number} drawCost
 * @returns {Problem}
 */
function assignment(side, drawCost) {
  const cellCount = side * side;
  return {
    coefficients: list(cellCount, drawCost),
    elements: `choose ${side}`,
    columns: {
      row: list(cellCount, (cell) => `r${Math.floor(cell / side)}`),
      column: list(cellCount, (cell) => `c${cell % side}`),
    },
    constraints: ["count = 1 per row", "count = 1 per column"],
  };
}

/**
 * The cheapest choice of sets that covers every item. It follows Balas and Ho, "Set covering algorithms using cutting
 * planes, heuristics, and subgradient optimization" (1980), as the OR-Library does. The costs are from 1 to 100.
 * @param {Random} random
 * @param {number} itemCount
 * @param {number} setCount
 * @param {number} density The fraction of the sets that hold an average item.
 * @returns {Problem}
 */
function setCovering(random, itemCount, setCount, density) {
  // Two sets are drawn for every item first. Of the remaining entries, the first ones put an item in every set.
  const setsByItem = list(itemCount, () => new Set(random.integers(2, 0, setCount - 1)));
  const remainingEntries = density * itemCount * setCount - 2 * itemCount;
  for (let entry = 0; entry < remainingEntries; entry++) {
    const item = random.integer(0, itemCount - 1);
    const set = entry < setCount ? entry : random.integer(0, setCount - 1);
    setsByItem[item].add(set);
  }
  return {
    coefficients: random.integers(setCount, 1, 100),
    elements: "choose any",
    constraints: setsByItem.map((sets) => `${sumFormula([...sets])} >= 1`),
  };
}

/**
 * The cheapest choice of crew pairings that covers every flight exactly once. A pairing is a set of flights, and longer
 * ones tend to cost more. The first pairings hold one flight each, so that the problem is feasible.
 * @param {Random} random
 * @param {number} flightCount
 * @param {number} pairingCount
 * @returns {Problem}
 */
function setPartitioning(random, flightCount, pairingCount) {
  const flights = indices(flightCount);
  const pairings = list(pairingCount, (index) => {
    if (index < flightCount) return [index];
    return random.shuffled(flights).slice(0, random.integer(2, 7));
  });
  return {
    coefficients: pairings.map((pairing) => 2 * (400 + 150 * pairing.length + random.integer(0, 900))),
    elements: "choose any",
    constraints: flights.map((flight) => {
      const covering = indices(pairingCount).filter((index) => pairings[index].includes(flight));
      return `${sumFormula(covering)} = 1`;
    }),
  };
}

/** The most predecessors that a job may have, and also the most successors. */
const MAX_NEIGHBOURS = 3;

/** The precedences of a project, as a directed graph of jobs in which no arc follows from the others. */
class Network {
  /** @type {{ early: number, late: number }[]} */
  arcs = [];

  /** @param {number} job */
  successors(job) {
    return this.arcs.filter(({ early }) => early === job).map(({ late }) => late);
  }

  /** @param {number} job */
  predecessors(job) {
    return this.arcs.filter(({ late }) => late === job).map(({ early }) => early);
  }

  /**
   * Returns `start` and every job that can be reached from it in one direction.
   * @param {number} start
   * @param {"successors" | "predecessors"} direction
   */
  reachable(start, direction) {
    const found = new Set([start]);
    // A loop over a Set also visits the items that are added on the way.
    for (const job of found) {
      for (const neighbour of this[direction](job)) found.add(neighbour);
    }
    return found;
  }

  /**
   * Adds an arc, unless a job would then have too many neighbours or an arc would be redundant. Returns whether it did.
   * @param {number} early
   * @param {number} late
   */
  tryToLink(early, late) {
    if (this.successors(early).length === MAX_NEIGHBOURS) return false;
    if (this.predecessors(late).length === MAX_NEIGHBOURS) return false;

    const isImplied = this.reachable(early, "successors").has(late);
    const ancestors = this.reachable(early, "predecessors");
    const descendants = this.reachable(late, "successors");
    const impliesAnother = this.arcs.some((arc) => ancestors.has(arc.early) && descendants.has(arc.late));
    if (isImplied || impliesAnother) return false;

    this.arcs.push({ early, late });
    return true;
  }
}

/**
 * Jobs to be ordered under the precedences of a project network, after Kolisch, Sprecher and Drexel (1995). The jobs
 * have weights from 1 to 10.
 * @param {Random} random
 * @param {number} jobCount
 * @param {number} arcsPerJob
 * @returns {Problem}
 */
function projectSchedule(random, jobCount, arcsPerJob) {
  const START_JOBS = 3;
  const FINISH_JOBS = 3;
  const TRIES_PER_JOB = 50;
  const network = new Network();

  // Give a predecessor to every job that does not start the project.
  for (let late = START_JOBS; late < jobCount; late++) {
    let isLinked = false;
    while (!isLinked) isLinked = network.tryToLink(random.integer(0, late - 1), late);
  }

  // Try to give a successor to every job that does not finish it.
  for (let early = 0; early < jobCount - FINISH_JOBS; early++) {
    for (let tries = 0; tries < TRIES_PER_JOB && network.successors(early).length === 0; tries++) {
      network.tryToLink(early, random.integer(Math.max(START_JOBS, early + 1), jobCount - 1));
    }
  }

  // Add random arcs until there are enough.
  const wantedArcs = arcsPerJob * jobCount - START_JOBS;
  for (let tries = 0; tries < TRIES_PER_JOB * jobCount && network.arcs.length < wantedArcs; tries++) {
    const late = random.integer(START_JOBS, jobCount - 1);
    network.tryToLink(random.integer(0, late - 1), late);
  }

  return {
    coefficients: random.integers(jobCount, 1, 10),
    constraints: network.arcs.map(({ early, late }) => `x${early + 1} < x${late + 1}`),
  };
}

/**
 * Generates one problem of each family at each of its sizes.
 * @param {number} seed
 */
export function generateBenchmarks(seed) {
  /** @type {Benchmark[]} */
  const benchmarks = [];

  /**
   * The name of a benchmark seeds its generator, so renaming one changes its problem.
   * @param {string} family
   * @param {string} size
   * @param {(random: Random) => Problem} generate
   */
  function add(family, size, generate) {
    const name = `${family} ${size}, seed ${seed}`;
    benchmarks.push({ name, family, problem: generate(new Random(name)) });
  }

  for (const correlation of /** @type {const} */ (["none", "weak", "strong"])) {
    add("knapsack", `${correlation} 200 at 1%`, (random) => knapsack(random, 200, correlation, 1));
    add("knapsack", `${correlation} 2000 at 1%`, (random) => knapsack(random, 2000, correlation, 1));
    add("knapsack", `${correlation} 1000 at 50%`, (random) => knapsack(random, 1000, correlation, 50));
  }

  add("mknap", "50 × 5", (random) => multidimensionalKnapsack(random, 50, 5, 0.5));
  add("mknap", "100 × 5", (random) => multidimensionalKnapsack(random, 100, 5, 0.25));
  add("mknap", "40 × 30", (random) => multidimensionalKnapsack(random, 40, 30, 0.25));

  add("line-up", "squad of 800", (random) => footballSquad(random, 800));
  add("line-up", "slots of 260", (random) => basketballLineUp(random, 260));

  add("pairs", "30 × 30", (random) => assignment(30, () => random.integer(1, 1000)));
  add("pairs", "60 × 60 of few costs", (random) => assignment(60, () => Math.min(33, random.integer(1, 80))));

  add("set-covering", "200 × 1000", (random) => setCovering(random, 200, 1000, 0.02));
  add("set-covering", "200 × 2000", (random) => setCovering(random, 200, 2000, 0.02));
  add("set-covering", "300 × 3000", (random) => setCovering(random, 300, 3000, 0.02));

  add("set-partitioning", "17 × 200", (random) => setPartitioning(random, 17, 200));
  add("set-partitioning", "23 × 1000", (random) => setPartitioning(random, 23, 1000));

  for (const jobCount of [30, 60, 90, 120]) {
    for (const arcsPerJob of [1.5, 2.1]) {
      add("precedence", `${jobCount} × ${arcsPerJob}`, (random) => projectSchedule(random, jobCount, arcsPerJob));
    }
  }
  return benchmarks;
}
