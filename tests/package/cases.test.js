import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as permrank from "permrank";
import { cases } from "../../benches/problems.js";

await init();

const CHECKS = {
  enumerate: (rows, expect) =>
    assert.deepEqual(
      [...rows].map(({ exact, x }) => [exact, x]),
      expect,
    ),
  values: (rows, expect) =>
    assert.deepEqual(
      [...rows].map(({ exact }) => exact),
      expect,
    ),
  count: (count, expect) => assert.equal(count, BigInt(expect)),
  share({ value, low, high, count }, expect) {
    assert.ok(high / value < 1.04 && value / low < 1.04 && (count !== null) === (low === high));
    // Twice the 95% margin, since each case is one draw.
    assert.ok(Math.abs(value / expect - 1) <= high / low - 1 + 1e-9, `${low} to ${high} for ${expect}`);
  },
  standing: (shares, expect) =>
    Object.keys(expect).forEach((key) => assert.equal(shares[key].count, BigInt(expect[key]))),
  at: ({ exact }, expect) => assert.equal(exact, expect),
  solve: ({ status, best }, expect) => assert.deepEqual([status, best.exact], ["optimal", expect]),
  shortList: ({ coefficients }, most) => assert.ok(coefficients.length <= most),
  parse: (parsed, expect) => Object.keys(expect).forEach((key) => assert.deepEqual(parsed[key], expect[key])),
};

function check({ call, file, read, problem, argument, options, expect, mayRefuse }) {
  let whole;
  let answer;
  try {
    whole = { ...(file === undefined ? {} : permrank.parse(file, read)), ...problem };
    const others = {
      shortList: permrank.parse,
      values: (problem) => permrank.enumerate(problem, { limit: expect.length }),
    };
    const run = others[call] ?? permrank[call];
    answer = argument === undefined ? run(whole, options) : run(whole, argument, options);
  } catch (error) {
    if (error.code === "input" && (expect === "input" || mayRefuse || call === "shortList")) return;
    throw error;
  }
  assert.notEqual(expect, "input");
  CHECKS[call](answer, expect);
  if (call === "enumerate" && options === undefined) checkOtherCalls(whole, expect);
}

/** A link, the result of `parse`, and the calls that start anywhere must all agree with a whole listing. */
function checkOtherCalls(problem, listing) {
  CHECKS.enumerate(permrank.enumerate(permrank.parse(permrank.toLink(problem))), listing);
  assert.equal(permrank.count(permrank.parse(problem)), BigInt(listing.length));
  if (listing.length < 2) return;
  const middle = listing.length >> 1;
  assert.equal(permrank.rankOf(problem, listing[middle][1]), BigInt(middle + 1));
  assert.deepEqual(permrank.at(problem, middle + 1).x, listing[middle][1]);
  assert.deepEqual(permrank.next(problem, listing[middle - 1][1]).x, listing[middle][1]);
}

for (const file of ["tables", "rules", "partial", "counts", "shares", "matrices"]) {
  test(`the reference cases of ${file}`, async (context) => {
    for (const reference of cases(file)) await context.test(reference.name, () => check(reference));
  });
}
