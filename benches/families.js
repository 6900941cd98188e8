// Seeded problems with constraints as people pose them, of the families in tests/cases/applied.json.

import { Random, list } from "./problems.js";

/** @import { Op } from "permrank" */
/** @import { Instance, Row } from "./problems.js" */

/** @param {number[]} numbers */
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/**
 * A fresh problem of the family that a case such as `windows-40-8` is from.
 * @param {string} name
 * @param {number} seed
 * @returns {Instance}
 */
export function posed(name, seed) {
  const [family, n, size] = /** @type {const} */ ([name.split("-")[0], ...(name.match(/\d+/g) ?? []).map(Number)]);
  const random = new Random(`${name} ${seed}`);
  const weights = (most = 1000) => list(n, () => random.integer(1, most));
  const places = list(n, (index) => index + 1);
  const witness = random.shuffled(places);
  const some = (/** @type {number} */ count) => random.shuffled(list(n, (index) => index)).slice(0, count);

  /** @type {(entry: (at: number) => number | boolean, op: Op, rhs: number) => Row} */
  const row = (entry, op, rhs) => ({ coefficients: list(n, (at) => Number(entry(at))), op, rhs });
  /** @type {(coefficients: number[], constraints: Row[], elements?: number[], sense?: "min" | "max") => Instance} */
  const problem = (coefficients, constraints, elements = places, sense = "min") => ({
    coefficients,
    elements,
    constraints,
    sense,
  });
  const choice = (/** @type {number} */ count) => list(n, (at) => Number(at < count));
  const deadline = (/** @type {number} */ job, late = size) =>
    row((at) => at === job, "<=", witness[job] + random.integer(0, late));
  const release = (/** @type {number} */ job) => row((at) => at === job, ">=", witness[job] - random.integer(0, size));
  const windows = () => [...list(n, release), ...list(n, (job) => deadline(job))];
  const precedence = () => {
    const [early, late] = some(2).sort((a, b) => witness[a] - witness[b]);
    return row((at) => Number(at === early) - Number(at === late), "<", 0);
  };

  /** @type {Record<string, () => Instance>} */
  const families = {
    schedule: () => problem(weights(100), list(size, precedence)),
    windows: () => problem(weights(), windows()),
    slotting() {
      const costs = weights(50);
      return problem(weights(), [
        ...windows(),
        row((at) => costs[at], "<=", sum(costs.map((cost, at) => cost * witness[at]))),
      ]);
    },
    deadlines: () =>
      problem(weights(100), [...some(size).map((job) => deadline(job, 4)), ...list(size >> 1, precedence)]),
    chain: () =>
      problem(
        weights(),
        list(n - 1, (place) =>
          row((at) => Number(witness[at] === place + 1) - Number(witness[at] === place + 2), "<", 0),
        ),
      ),
    due: () =>
      problem(
        weights(),
        list(n, (job) => deadline(job)),
      ),
    lineup() {
      const salaries = list(n, () => 100 * random.integer(30, 95));
      const quotas = [
        [1, 1],
        [2, 3],
        [3, 4],
        [1, 2],
        [1, 1],
      ].flatMap(([least, most], role) => [
        row((at) => at % 5 === role, ">=", least),
        row((at) => at % 5 === role, "<=", most),
      ]);
      const points = salaries.map((salary) => Math.floor(salary / 30) + random.integer(-60, 60));
      return problem(points, [row((at) => salaries[at], "<=", 50_000), ...quotas], choice(9), "max");
    },
    knapsack() {
      const costs = list(size, () => weights());
      const profits = list(n, (at) => Math.floor(sum(costs.map((cost) => cost[at])) / size) + random.integer(1, 500));
      return problem(
        profits,
        costs.map((cost) => row((at) => cost[at], "<=", sum(cost) >> 2)),
        choice(n >> 2),
        "max",
      );
    },
    exposure() {
      const attention = list(n, (place) => Math.round(10_000 / Math.log2(place + 2)));
      const fair = (/** @type {number} */ group) =>
        row((at) => at % size === group, ">=", Math.floor((0.98 * sum(attention) * Math.ceil((n - group) / size)) / n));
      return problem(
        weights(700).map((relevance, at) => relevance + (at % size ? 0 : 300)),
        list(size - 1, (group) => fair(group + 1)),
        attention,
        "max",
      );
    },
    rotor() {
      // Twelve uniform draws add up to nearly a normal one.
      const masses = list(n, () => Math.round(1000 + 30 * (sum(list(12, () => random.fraction())) - 6)));
      const arms = [Math.cos, Math.sin].map(
        (axis) => (/** @type {number} */ at) => Math.round(1000 * axis((2 * Math.PI * at) / n)),
      );
      return problem(
        choice(0),
        arms.flatMap((arm) => [row(arm, "<=", size), row(arm, ">=", -size)]),
        masses,
      );
    },
    teams() {
      const strengths = weights(100);
      return problem(
        weights(50),
        list(size, (team) =>
          row((at) => Math.floor((at * size) / n) === team, "<=", Math.floor(sum(strengths) / size) + 2),
        ),
        strengths,
      );
    },
    magic() {
      const side = Math.sqrt(n);
      const line = (/** @type {(down: number, across: number) => boolean} */ on) =>
        row((at) => on(Math.floor(at / side), at % side), "=", (side * (n + 1)) / 2);
      const straight = list(side, (k) => [line((down) => down === k), line((_, across) => across === k)]).flat();
      return problem(size ? weights(100) : choice(0), [
        ...straight,
        line((down, across) => down === across),
        line((down, across) => down + across === side - 1),
      ]);
    },
    wide() {
      const dense = list(size, () => list(n, () => random.integer(-20, 20)));
      return problem(
        weights(),
        dense.map((entries) =>
          row((at) => entries[at], "<=", Math.round((sum(entries) * (n + 1)) / 2 - 3.4 * n ** 1.5)),
        ),
      );
    },
  };
  return families[family]();
}
