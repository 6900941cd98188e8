// The JavaScript API in Node: its listings and look-ups, its options, how it reads and writes problems, and its errors.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, {
  PermrankError,
  at,
  batches,
  count,
  enumerate,
  next,
  parse,
  previous,
  rankOf,
  readBack,
  solve,
  toLink,
} from "permrank";
import { cases } from "../../benches/problems.js";
import "./clock.js";

/** The first example in the paper of Grebennik and Yurchenko. It has 24 solutions, from 70.6 to 81.15. */
const FIRST = { coefficients: [9, 8.4, 7, 5.95] };

/** Asserts that `work` throws a `PermrankError` with this `code`, which blames this `field`. */
function fails(work, code, field, message = /./) {
  assert.throws(work, (error) => {
    assert.ok(error instanceof PermrankError, error);
    assert.equal(error.code, code);
    assert.equal(error.field, field);
    assert.match(error.message, message);
    return true;
  });
}

// A call before init() is refused. That can only be checked here, before any test runs.
fails(() => solve(FIRST), "input", "init");
await init();

test("rules are read back, errors have their span, and a long expansion survives parse", () => {
  const teams = Array.from({ length: 2400 }, (_, row) => `t${Math.floor(row / 2)}`);
  const problem = {
    coefficients: "1..2400",
    elements: "choose 2",
    columns: { Team: teams },
    constraints: "cap: count <= 1 per Team\nx1 = 1",
  };
  const rule = {
    line: 1,
    text: "cap: count <= 1 per Team",
    label: "cap",
    sentence: "For each Team, at most 1 row is chosen.",
    hint: null,
  };
  assert.deepEqual(readBack(problem)[0], rule);
  const parsed = parse(problem);
  assert.equal(parsed.constraints.length, 1);
  assert.equal(parsed.moreConstraints.length, 1);
  // Positions 1 and 2 are in the same team, so position 3 is the best partner.
  assert.equal(solve(parsed).best.exact, "4");
  assert.throws(() => parse({ ...problem, constraints: "# 😀\nx1 <= abs(x2)" }), { line: 2, span: [11, 14] });
});

test("an option that cannot change the answer is harmless", () => {
  const problem = { coefficients: [1, 2, 3] };
  assert.equal(solve(problem, { limit: 5, within: 0, atMost: Infinity }).best.exact, "10");
  assert.throws(() => solve(problem, { atLeast: 11 }), { code: "input", field: "atLeast" });
});

test("enumerate and batches return the reference listings", () => {
  for (const { problem, listing } of cases("listing")) {
    const expected = listing.map(([exact, x], index) => ({ rank: index + 1, exact, x }));
    const solutions = [...enumerate(problem)];
    const listed = solutions.map(({ rank, exact, x }) => ({ rank, exact, x }));
    assert.deepEqual(listed, expected);
    for (const { exact, value } of solutions) {
      if (!exact.includes("/")) assert.equal(value, Number(exact));
    }

    const allBatches = [...batches(problem, { size: 7 })];
    for (const { values } of allBatches.slice(0, -1)) assert.equal(values.length, 7);
    assert.deepEqual(
      allBatches.flatMap(({ x }) => [...x]),
      expected.flatMap(({ x }) => x),
    );
    assert.deepEqual(
      allBatches.flatMap(({ values }) => [...values]),
      solutions.map(({ value }) => value),
    );
  }
});

test("solve returns the reference optima", () => {
  for (const { problem, status, optimum } of cases("constrained").filter(({ hard }) => !hard)) {
    const result = solve(problem);
    assert.equal(result.status, status);
    assert.equal(result.best?.value ?? null, optimum);
    assert.equal(result.bound, optimum);
  }
});

test("ties in any order prove a value without a tie-break", () => {
  // Any 30 of the last 50 positions are best, which makes about 5e13 ties.
  const problem = {
    coefficients: Array(60).fill(1),
    elements: "choose any",
    sense: "max",
    constraints: ["x1 + ... + x10 = 0", "2x11 + ... + 2x60 <= 61"],
  };
  const { status, best } = solve(problem, { ties: "any" });
  assert.equal(status, "optimal");
  assert.equal(best.value, 30);

  const list = () => [...enumerate(problem, { ties: "any", limit: 500 })];
  const solutions = list();
  assert.ok(solutions.every(({ value }) => value === 30));
  assert.equal(new Set(solutions.map(({ x }) => x.join(""))).size, 500);
  assert.deepEqual(list(), solutions, "the order is the same each time");

  assert.throws(() => enumerate(problem, { ties: "any", after: best.x }), { code: "input", field: "ties" });
  assert.throws(() => solve(problem, { ties: "some" }), {
    code: "input",
    field: "ties",
    message: /"ordered" or "any"/,
  });
});

test("a stopped solve brackets the optimum, and a generator throws", () => {
  const { problem, optimum } = cases("constrained").find(({ hard }) => hard);
  const { status, best, bound } = solve(problem, { timeLimitMs: 5 });
  assert.equal(status, "stopped");
  assert.ok(bound <= optimum);
  assert.ok(best === null || best.value >= optimum);
  fails(() => enumerate(problem, { timeLimitMs: 5 }).next(), "time", "timeLimitMs");
});

test("the reference counts, ranks and neighbours", () => {
  const calls = { count, at, rankOf, next, previous };
  for (const { problem, call, argument, expect } of cases("locate")) {
    const answer = calls[call](problem, argument);
    if (typeof expect === "string") {
      assert.equal(answer, BigInt(expect));
    } else {
      for (const [key, value] of Object.entries(expect)) assert.deepEqual(answer[key], value);
    }
  }
});

test("limit, after and valuesOnly", () => {
  assert.deepEqual([...enumerate(FIRST, { limit: 0 })], []);
  assert.deepEqual(
    [...enumerate(FIRST, { limit: 1, after: [1, 3, 2, 4] })],
    [{ rank: null, x: [2, 1, 4, 3], value: 72.25, exact: "72.25" }],
  );
  assert.deepEqual(
    [...batches(FIRST, { limit: 2, valuesOnly: true })],
    [{ values: Float64Array.of(70.6, 71.2), x: null }],
  );
});

test("there is nothing beyond the ends of the order", () => {
  assert.equal(next(FIRST, [4, 3, 2, 1]), null);
  assert.equal(previous(FIRST, [1, 2, 3, 4]), null);
  assert.equal(at(FIRST, 25n), null);
  assert.equal(count(FIRST, { atLeast: -Infinity, atMost: "72" }), 4n);
});

test("numbers mean their shortest spelling, whatever their type", () => {
  const problem = { coefficients: Float64Array.of(0.1, 0.2, 0.3), elements: [1n, "1", 0] };
  assert.deepEqual(
    [...enumerate(problem)].map(({ exact }) => exact),
    ["0.3", "0.4", "0.5"],
  );
  const thirds = { coefficients: "3 2 1", elements: ["1/3", "2/3", 10n ** 30n + 1n] };
  for (const { rank, x } of enumerate(thirds)) assert.equal(rankOf(thirds, x), BigInt(rank));
});

test("parse and toLink lose nothing", () => {
  const parsed = {
    coefficients: ["9", "8.4", "1/3"],
    elements: ["1", "2", "3"],
    constraints: [{ coefficients: ["1", "0", "-2"], op: "<", rhs: "0.5" }],
    sense: "max",
    names: ["a", "b, c", "é"],
  };
  assert.deepEqual(
    parse({ coefficients: "9; 8,4; 2/6", constraints: ["x1 < 2x3 + .5"], sense: "max", names: parsed.names }),
    parsed,
  );
  const json = JSON.stringify(parsed);
  for (const input of [toLink(parsed), json, Buffer.from(json)]) assert.deepEqual(parse(input), parsed);
});

test("a compact link is shorter, loses nothing, and is refused once it is cut off", () => {
  const names = Array.from({ length: 300 }, (_, index) => `Item number ${index}`);
  const problem = { coefficients: names.map((_, index) => index % 17), elements: "choose 3", names };
  const compact = toLink(problem, { compact: true });
  assert.ok(compact.length < toLink(problem).length / 3);
  assert.deepEqual(parse(compact), parse(problem));
  assert.throws(() => parse(compact.slice(0, -20)), { code: "input", message: /cut off/ });
});

test("parse spells numbers as they were written, on both sides of a machine word", () => {
  const sizes = ["7", "10", "0.5", "0.05", "100.25", "0.000001", "0.0000001", "1/3", "9".repeat(18), "9".repeat(19)];
  const edges = ["9223372036854775807", "9223372036854775808", "9223372036854.775807", "9223372036854775807.5"];
  const coefficients = ["0", ...[...sizes, ...edges].flatMap((size) => [size, `-${size}`])];
  assert.deepEqual(parse({ coefficients }).coefficients, coefficients);
});

test("columns come back as exact strings or as labels, whatever their headers", () => {
  const problem = JSON.parse(
    '{"coefficients": [1, 2], "columns": {"__proto__": [0.1, "2,5"], "k": ["a", 7], "gap": [1, null]}}',
  );
  const columns = Object.entries(parse(problem).columns);
  assert.deepEqual(columns, [
    ["__proto__", ["0.1", "2.5"]],
    ["k", ["a", "7"]],
    ["gap", ["1", ""]],
  ]);
  assert.deepEqual(Object.entries(parse(toLink(problem)).columns), columns);
  const linkWithRule = toLink({ ...problem, elements: "choose 1", constraints: ["sum(k = a) = 1"] });
  assert.match(decodeURIComponent(linkWithRule), /choose 1.*sum\(k = a\) = 1/);

  fails(() => parse({ ...problem, columns: new Map([["a", [1, 2]]]) }), "input", "columns");
  fails(() => parse({ ...problem, columns: { a: [1] } }), "input", "columns", /“a” has 1 cells for 2/);
  fails(() => parse("coefficient\n1", { decimal: ";" }), "input", "decimal");
});

test("parse can be passed to map, which gives it an index in place of options", () => {
  const [first, second] = ["1 2", "3 4"].map(parse);
  assert.deepEqual(first.coefficients, ["1", "2"]);
  assert.deepEqual(second.coefficients, ["3", "4"]);
});

test("a file in a code page needs its encoding named", () => {
  const bytes = Buffer.from("coefficient;name\n1,5;\xc5\xe6\n", "latin1");
  fails(() => parse(bytes), "input", "encoding", /code page/);
  assert.deepEqual(parse(bytes, { encoding: "windows-1251" }).names, ["Еж"]);
  const labelled = Buffer.from("coefficient;k\n1;\xc5\xe6\n", "latin1");
  assert.deepEqual(parse(labelled, { encoding: "windows-1251" }).columns, { k: ["Еж"] });
});

test("bad input names its field, and the module works on", () => {
  const { proxy: revokedProxy, revoke } = Proxy.revocable([], {});
  revoke();
  fails(() => enumerate({ ...FIRST, constraint: "x1 < 2" }), "input", "constraint", /constraints/);
  fails(() => enumerate(null), "input", "problem");
  fails(() => enumerate({ coefficients: revokedProxy }), "input", "coefficients");
  fails(() => enumerate({ coefficients: [1, NaN] }), "input", "coefficients", /Item 2/);
  fails(() => enumerate({ coefficients: new Array(3) }), "input", "coefficients");

  const shrinking = [1, 2, 3];
  Object.defineProperty(shrinking, 0, {
    get() {
      shrinking.length = 2;
      return 1;
    },
  });
  assert.equal(count({ coefficients: shrinking }), 2n, "a list that a getter shortens is not padded");

  fails(() => enumerate({ ...FIRST, elements: [1, 2] }), "input", "elements", /4 coefficients but 2/);
  const tooShort = { coefficients: [1], op: "<", rhs: 1 };
  fails(() => enumerate({ ...FIRST, constraints: ["x1 < 2", tooShort] }), "input", "constraints", /line 2/);
  fails(() => enumerate({ ...FIRST, sense: "up" }), "input", "sense");
  fails(() => enumerate(FIRST, { limit: -1 }), "input", "limit");
  fails(() => enumerate(FIRST, { after: [1, 1, 2, 3] }), "input", "after");
  fails(() => count(FIRST, { atmost: 3 }), "input", "atmost");
  fails(() => at(FIRST, 0), "input", "rank");
  fails(() => next({ ...FIRST, constraints: "x1 > 1" }, [1, 2, 3, 4]), "input", "x", /infeasible/);

  fails(() => solve({ coefficients: new Array(2 ** 32 - 1) }), "limit", "coefficients");
  fails(() => solve({ coefficients: [1n << 1_000_000n] }), "limit", "coefficients");
  fails(() => solve({ coefficients: [1e300] }), "limit", "coefficients");
  fails(() => batches({ coefficients: "1..100" }, { size: 1e9 }), "limit", "size");
  fails(() => parse(new Uint8Array(10_000_001)), "limit", "file");

  assert.equal(solve(FIRST).best.exact, "70.6");
});
