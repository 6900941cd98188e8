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

const first = { coefficients: [9, 8.4, 7, 5.95] };
const fails = (work, code, field, message = /./) =>
  assert.throws(work, (error) => {
    assert.ok(error instanceof PermrankError, error);
    assert.deepEqual([error.code, error.field], [code, field]);
    assert.match(error.message, message);
    return true;
  });

fails(() => solve(first), "input", "init");
await init();

test("rules are read back, errors have their span, and a long expansion survives parse", () => {
  const teams = Array.from({ length: 2400 }, (_, row) => `t${row >> 1}`);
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
  assert.deepEqual([parsed.constraints.length, parsed.moreConstraints.length], [1, 1]);
  // Positions 1 and 2 are in the same team, so position 3 is the best partner.
  assert.equal(solve(parsed).best.exact, "4");
  assert.throws(() => parse({ ...problem, constraints: "# 😀\nx1 <= abs(x2)" }), { line: 2, span: [11, 14] });
});

test("an option that cannot change the answer is harmless", () => {
  const problem = { coefficients: [1, 2, 3] };
  assert.equal(solve(problem, { limit: 5, within: 0, atMost: Infinity }).best.exact, "10");
  assert.throws(() => solve(problem, { atLeast: 11 }), { code: "input", field: "atLeast" });
});

test("enumerate and batches give the reference listings", () => {
  for (const { problem, listing } of cases("listing")) {
    const rows = [...enumerate(problem)];
    assert.deepEqual(
      rows.map(({ rank, exact, x }) => [rank, exact, x]),
      listing.map((row, index) => [index + 1, ...row]),
    );
    const flat = [...batches(problem, { size: 7 })];
    assert.ok(flat.slice(0, -1).every(({ values }) => values.length === 7));
    assert.deepEqual(
      flat.flatMap(({ x }) => [...x]),
      listing.flatMap(([, x]) => x),
    );
    assert.deepEqual(
      flat.flatMap(({ values }) => [...values]),
      rows.map(({ value }) => value),
    );
    for (const { exact, value } of rows) if (!exact.includes("/")) assert.equal(value, Number(exact));
  }
});

test("solve gives the reference optima", () => {
  for (const { problem, status, optimum } of cases("constrained").filter(({ hard }) => !hard)) {
    const solution = solve(problem);
    assert.deepEqual([solution.status, solution.best?.value ?? null, solution.bound], [status, optimum, optimum]);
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
  assert.deepEqual([status, best.value], ["optimal", 30]);
  const listed = () => [...enumerate(problem, { ties: "any", limit: 500 })];
  assert.ok(listed().every(({ value }) => value === 30));
  assert.equal(new Set(listed().map(({ x }) => x.join(""))).size, 500);
  assert.deepEqual(listed(), listed());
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
  assert.ok(status === "stopped" && bound <= optimum && (best === null || best.value >= optimum));
  fails(() => enumerate(problem, { timeLimitMs: 5 }).next(), "time", "timeLimitMs");
});

test("the reference counts, ranks and neighbours", () => {
  for (const { problem, call, argument, expect } of cases("locate")) {
    const answer = { count, at, rankOf, next, previous }[call](problem, argument);
    if (typeof expect === "string") assert.equal(answer, BigInt(expect));
    else for (const key in expect) assert.deepEqual(answer[key], expect[key]);
  }
});

test("limit, after and valuesOnly", () => {
  assert.deepEqual([...enumerate(first, { limit: 0 })], []);
  assert.deepEqual(
    [...enumerate(first, { limit: 1, after: [1, 3, 2, 4] })],
    [{ rank: null, x: [2, 1, 4, 3], value: 72.25, exact: "72.25" }],
  );
  assert.deepEqual(
    [...batches(first, { limit: 2, valuesOnly: true })],
    [{ values: Float64Array.of(70.6, 71.2), x: null }],
  );
  assert.deepEqual([next(first, [4, 3, 2, 1]), previous(first, [1, 2, 3, 4]), at(first, 25n)], [null, null, null]);
  assert.equal(count(first, { atLeast: -Infinity, atMost: "72" }), 4n);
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
  for (const input of [toLink(parsed), JSON.stringify(parsed), Buffer.from(JSON.stringify(parsed))])
    assert.deepEqual(parse(input), parsed);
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
  assert.match(
    decodeURIComponent(toLink({ ...problem, elements: "choose 1", constraints: ["sum(k = a) = 1"] })),
    /choose 1.*sum\(k = a\) = 1/,
  );
  fails(() => parse({ ...problem, columns: new Map([["a", [1, 2]]]) }), "input", "columns");
  fails(() => parse({ ...problem, columns: { a: [1] } }), "input", "columns", /“a” has 1 cells for 2/);
  fails(() => parse("coefficient\n1", { decimal: ";" }), "input", "decimal");
  assert.deepEqual(
    ["1 2", "3 4"].map(parse).map(({ coefficients }) => coefficients.join()),
    ["1,2", "3,4"],
  );
});

test("a file in a code page needs its encoding named", () => {
  const bytes = Buffer.from("coefficient;name\n1,5;\xc5\xe6\n", "latin1");
  fails(() => parse(bytes), "input", "encoding", /code page/);
  assert.deepEqual(parse(bytes, { encoding: "windows-1251" }).names, ["Еж"]);
  const labelled = Buffer.from("coefficient;k\n1;\xc5\xe6\n", "latin1");
  assert.deepEqual(parse(labelled, { encoding: "windows-1251" }).columns, { k: ["Еж"] });
});

test("bad input names its field, and the module works on", () => {
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  fails(() => enumerate({ ...first, constraint: "x1 < 2" }), "input", "constraint", /constraints/);
  fails(() => enumerate(null), "input", "problem");
  fails(() => enumerate({ coefficients: proxy }), "input", "coefficients");
  fails(() => enumerate({ coefficients: [1, NaN] }), "input", "coefficients", /Item 2/);
  fails(() => enumerate({ coefficients: new Array(3) }), "input", "coefficients");
  const shrinking = Object.defineProperty([1, 2, 3], 0, { get: () => ((shrinking.length = 2), 1) });
  assert.equal(count({ coefficients: shrinking }), 2n, "a list that a getter shortens is not padded");
  fails(() => enumerate({ ...first, elements: [1, 2] }), "input", "elements", /4 coefficients but 2/);
  fails(
    () => enumerate({ ...first, constraints: ["x1 < 2", { coefficients: [1], op: "<", rhs: 1 }] }),
    "input",
    "constraints",
    /line 2/,
  );
  fails(() => enumerate({ ...first, sense: "up" }), "input", "sense");
  fails(() => enumerate(first, { limit: -1 }), "input", "limit");
  fails(() => enumerate(first, { after: [1, 1, 2, 3] }), "input", "after");
  fails(() => count(first, { atmost: 3 }), "input", "atmost");
  fails(() => at(first, 0), "input", "rank");
  fails(() => next({ ...first, constraints: "x1 > 1" }, [1, 2, 3, 4]), "input", "x", /infeasible/);
  fails(() => solve({ coefficients: new Array(2 ** 32 - 1) }), "limit", "coefficients");
  fails(() => solve({ coefficients: [1n << 1_000_000n] }), "limit", "coefficients");
  fails(() => solve({ coefficients: [1e300] }), "limit", "coefficients");
  fails(() => batches({ coefficients: "1..100" }, { size: 1e9 }), "limit", "size");
  fails(() => parse(new Uint8Array(10_000_001)), "limit", "file");
  assert.equal(solve(first).best.exact, "70.6");
});
