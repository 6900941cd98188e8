// Generates problems from applications, such as schedules, line-ups and magic squares. The families are the same as
// those in tests/cases/applied.json.
//
// In the scheduling families a position is a job, and its element is the job's place in the order, from 1 to n. They
// start from a *witness*, which is a random order, and draw only constraints that it meets. That makes sure that the
// problem is feasible.

import { Random, dotProduct, indices, list, oneTo, parseCaseName, sum } from "../problems.js";

/** @import { Op } from "permrank" */
/** @import { Constraint, NumericProblem } from "../problems.js" */

/**
 * What a family draws its problem from.
 * @typedef {object} Setting
 * @property {Random} random
 * @property {number} n The number of positions.
 * @property {number} parameter The second number in the name of the case. Each family says what it means.
 * @property {number[]} witness A random permutation of 1 to n.
 */

/**
 * @param {number[]} coefficients
 * @param {Op} op
 * @param {number} rhs
 * @returns {Constraint}
 */
function constraint(coefficients, op, rhs) {
  return { coefficients, op, rhs };
}

/**
 * Returns n numbers: 1 at each position that passes the test, and 0 at the others.
 * @param {number} n
 * @param {(position: number) => boolean} test
 */
function onesWhere(n, test) {
  return list(n, (position) => (test(position) ? 1 : 0));
}

/**
 * Returns the problem of arranging the elements for the lowest total. By default they are 1 to n.
 * @param {number[]} coefficients
 * @param {Constraint[]} constraints
 * @returns {NumericProblem}
 */
function minimise(coefficients, constraints, elements = oneTo(coefficients.length)) {
  return { coefficients, elements, constraints, sense: "min" };
}

/**
 * Returns the problem of choosing `count` positions for the highest total.
 * @param {number} count
 * @param {number[]} coefficients
 * @param {Constraint[]} constraints
 * @returns {NumericProblem}
 */
function chooseBest(count, coefficients, constraints) {
  const elements = onesWhere(coefficients.length, (index) => index < count);
  return { coefficients, elements, constraints, sense: "max" };
}

/**
 * Returns the constraint that one of n jobs comes before another.
 * @param {number} n
 * @param {number} early
 * @param {number} late
 */
function before(n, early, late) {
  const coefficients = list(n, () => 0);
  coefficients[early] = 1;
  coefficients[late] = -1;
  return constraint(coefficients, "<", 0);
}

/**
 * Draws two jobs, and requires them to be in the same order as in the witness.
 * @param {Setting} setting
 */
function drawPrecedence({ random, n, witness }) {
  const pair = random.shuffled(indices(n)).slice(0, 2);
  const [early, late] = pair.sort((a, b) => witness[a] - witness[b]);
  return before(n, early, late);
}

/**
 * Draws the latest place for a job, up to `slack` places after its place in the witness.
 * @param {Setting} setting
 * @param {number} job
 * @param {number} slack
 */
function drawDeadline({ random, n, witness }, job, slack) {
  const onlyThisJob = onesWhere(n, (position) => position === job);
  return constraint(onlyThisJob, "<=", witness[job] + random.integer(0, slack));
}

/**
 * Draws the earliest place for a job, up to `slack` places before its place in the witness.
 * @param {Setting} setting
 * @param {number} job
 * @param {number} slack
 */
function drawRelease({ random, n, witness }, job, slack) {
  const onlyThisJob = onesWhere(n, (position) => position === job);
  return constraint(onlyThisJob, ">=", witness[job] - random.integer(0, slack));
}

/**
 * Draws an earliest and a latest place for every job. The parameter is the largest slack.
 * @param {Setting} setting
 */
function drawWindows(setting) {
  const { n, parameter: slack } = setting;
  const releases = list(n, (job) => drawRelease(setting, job, slack));
  const deadlines = list(n, (job) => drawDeadline(setting, job, slack));
  return [...releases, ...deadlines];
}

/**
 * Jobs with precedences. The parameter is the number of precedences.
 * @param {Setting} setting
 */
function schedule(setting) {
  const { random, n, parameter: precedenceCount } = setting;
  const weights = random.integers(n, 1, 100);
  const precedences = list(precedenceCount, () => drawPrecedence(setting));
  return minimise(weights, precedences);
}

/**
 * Jobs that each have an earliest and a latest place. The parameter is the largest slack.
 * @param {Setting} setting
 */
function windows(setting) {
  const weights = setting.random.integers(setting.n, 1, 1000);
  return minimise(weights, drawWindows(setting));
}

/**
 * Like `windows`, but a second weighted total may be no higher than it is in the witness.
 * @param {Setting} setting
 */
function slotting(setting) {
  const { random, n, witness } = setting;
  const costs = random.integers(n, 1, 50);
  const weights = random.integers(n, 1, 1000);
  const budget = constraint(costs, "<=", dotProduct(costs, witness));
  return minimise(weights, [...drawWindows(setting), budget]);
}

/**
 * Jobs with some tight deadlines, and half as many precedences. The parameter is the number of deadlines.
 * @param {Setting} setting
 */
function deadlines(setting) {
  const { random, n, parameter: deadlineCount } = setting;
  const weights = random.integers(n, 1, 100);
  const urgentJobs = random.shuffled(indices(n)).slice(0, deadlineCount);
  const latestPlaces = urgentJobs.map((job) => drawDeadline(setting, job, 4));
  const precedences = list(Math.floor(deadlineCount / 2), () => drawPrecedence(setting));
  return minimise(weights, [...latestPlaces, ...precedences]);
}

/**
 * Jobs with a chain of n - 1 precedences, which only the witness meets. The parameter is not used.
 * @param {Setting} setting
 */
function chain({ random, n, witness }) {
  const weights = random.integers(n, 1, 1000);
  const precedences = oneTo(n - 1).map((place) => before(n, witness.indexOf(place), witness.indexOf(place + 1)));
  return minimise(weights, precedences);
}

/**
 * Jobs that each have a deadline. The parameter is the largest slack.
 * @param {Setting} setting
 */
function due(setting) {
  const { random, n, parameter: slack } = setting;
  const weights = random.integers(n, 1, 1000);
  const latestPlaces = list(n, (job) => drawDeadline(setting, job, slack));
  return minimise(weights, latestPlaces);
}

/** How many players a line-up needs in each role. */
const ROLE_QUOTAS = [
  { least: 1, most: 1 },
  { least: 2, most: 3 },
  { least: 3, most: 4 },
  { least: 1, most: 2 },
  { least: 1, most: 1 },
];

/**
 * Nine of n players, for the most points under a salary cap and a quota for each role. The parameter is not used.
 * @param {Setting} setting
 */
function lineup({ random, n }) {
  const salaries = list(n, () => 100 * random.integer(30, 95));
  const points = salaries.map((salary) => Math.floor(salary / 30) + random.integer(-60, 60));
  const constraints = [constraint(salaries, "<=", 50_000)];
  for (const [role, { least, most }] of ROLE_QUOTAS.entries()) {
    const inRole = onesWhere(n, (player) => player % ROLE_QUOTAS.length === role);
    constraints.push(constraint(inRole, ">=", least), constraint(inRole, "<=", most));
  }
  return chooseBest(9, points, constraints);
}

/**
 * A quarter of n items, for the most profit within a quarter of each total cost. An item's profit follows its average
 * cost. The parameter is the number of budgets.
 * @param {Setting} setting
 */
function knapsack({ random, n, parameter: budgetCount }) {
  const costsByBudget = list(budgetCount, () => random.integers(n, 1, 1000));
  const profits = list(n, (item) => {
    const averageCost = sum(costsByBudget.map((costs) => costs[item])) / budgetCount;
    return Math.floor(averageCost) + random.integer(1, 500);
  });
  const budgets = costsByBudget.map((costs) => constraint(costs, "<=", Math.floor(sum(costs) / 4)));
  return chooseBest(Math.floor(n / 4), profits, budgets);
}

/**
 * A fair ranking of search results. The elements are the attention that each place receives, and the aim is to give
 * most of it to relevant results. Group 0 tends to be more relevant, but every other group must still receive 98% of
 * the attention that its size entitles it to. The parameter is the number of groups.
 * @param {Setting} setting
 * @returns {NumericProblem}
 */
function exposure({ random, n, parameter: groupCount }) {
  const attention = list(n, (place) => Math.round(10_000 / Math.log2(place + 2)));
  const relevance = list(n, (result) => random.integer(1, 700) + (result % groupCount === 0 ? 300 : 0));
  const constraints = oneTo(groupCount - 1).map((group) => {
    const inGroup = onesWhere(n, (result) => result % groupCount === group);
    const groupSize = sum(inGroup);
    return constraint(inGroup, ">=", Math.floor((0.98 * sum(attention) * groupSize) / n));
  });
  return { coefficients: relevance, elements: attention, constraints, sense: "max" };
}

/**
 * Blades of slightly different masses, to be placed around a rotor so that it balances. There is no objective. The
 * parameter is the largest moment that is allowed along each axis.
 * @param {Setting} setting
 */
function rotor({ random, n, parameter: tolerance }) {
  const masses = list(n, () => {
    // The sum of twelve uniform draws, less 6, is close to a standard normal draw.
    const normal = sum(list(12, () => random.fraction())) - 6;
    return Math.round(1000 + 30 * normal);
  });
  const constraints = [];
  for (const project of [Math.cos, Math.sin]) {
    const arms = list(n, (position) => Math.round(1000 * project((2 * Math.PI * position) / n)));
    constraints.push(constraint(arms, "<=", tolerance), constraint(arms, ">=", -tolerance));
  }
  const noObjective = list(n, () => 0);
  return minimise(noObjective, constraints, masses);
}

/**
 * Players of different strengths, to be placed in teams of nearly equal strength. Each team is a run of consecutive
 * positions. The parameter is the number of teams.
 * @param {Setting} setting
 */
function teams({ random, n, parameter: teamCount }) {
  const strengths = random.integers(n, 1, 100);
  const weights = random.integers(n, 1, 50);
  const strengthLimit = Math.floor(sum(strengths) / teamCount) + 2;
  const constraints = list(teamCount, (team) => {
    const inTeam = onesWhere(n, (position) => Math.floor((position * teamCount) / n) === team);
    return constraint(inTeam, "<=", strengthLimit);
  });
  return minimise(weights, constraints, strengths);
}

/**
 * A magic square of n cells. If the parameter is 0 there is no objective, and otherwise there is a random one.
 * @param {Setting} setting
 */
function magic({ random, n, parameter }) {
  const side = Math.sqrt(n);
  const magicSum = (side * (n + 1)) / 2;

  /** @param {(row: number, column: number) => boolean} isOnLine */
  function line(isOnLine) {
    const cells = onesWhere(n, (cell) => isOnLine(Math.floor(cell / side), cell % side));
    return constraint(cells, "=", magicSum);
  }

  const constraints = [];
  for (let index = 0; index < side; index++) {
    constraints.push(line((row) => row === index));
    constraints.push(line((_, column) => column === index));
  }
  constraints.push(line((row, column) => row === column));
  constraints.push(line((row, column) => row + column === side - 1));

  const weights = parameter === 0 ? list(n, () => 0) : random.integers(n, 1, 100);
  return minimise(weights, constraints);
}

/**
 * A long permutation under a few dense inequalities. Each bound lies about one standard deviation below the mean of its
 * left side over all permutations. The parameter is the number of inequalities.
 * @param {Setting} setting
 */
function wide({ random, n, parameter: constraintCount }) {
  const standardDeviation = 3.4 * n ** 1.5;
  const constraints = list(constraintCount, () => {
    const coefficients = random.integers(n, -20, 20);
    const mean = (sum(coefficients) * (n + 1)) / 2;
    return constraint(coefficients, "<=", Math.round(mean - standardDeviation));
  });
  const weights = random.integers(n, 1, 1000);
  return minimise(weights, constraints);
}

/** @type {Record<string, (setting: Setting) => NumericProblem>} */
const FAMILIES = {
  schedule,
  windows,
  slotting,
  deadlines,
  chain,
  due,
  lineup,
  knapsack,
  exposure,
  rotor,
  teams,
  magic,
  wide,
};

/**
 * Generates a problem from a name and a seed. For example, `windows-40-8` stands for the family `windows`, with 40
 * positions and the parameter 8.
 * @param {string} name
 * @param {number} seed
 */
export function appliedProblem(name, seed) {
  const { family, n, parameter } = parseCaseName(name);
  const random = new Random(`${name} ${seed}`);
  const witness = random.shuffled(oneTo(n));
  return FAMILIES[family]({ random, n, parameter, witness });
}
