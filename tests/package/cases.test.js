import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as permrank from "permrank";
import { cases } from "../../benches/problems.js";

await init();

const CHECKS = {
  enumerate: (rows, expect) => assert.deepEqual([...rows].map(({ exact, x }) => [exact, x]), expect),
  count: (count, expect) => assert.equal(count, BigInt(expect)),
  share({ value, low, high, count }, expect) {
    assert.ok(high / value < 1.04 && value / low < 1.04 && (count !== null) === (low === high));
    // Twice the 95% margin, since each case is one draw.
    assert.ok(Math.abs(value / expect - 1) <= high / low - 1 + 1e-9, `${low} to ${high} for ${expect}`);
  },
  standing: (shares, expect) => Object.keys(expect).forEach((key) => assert.equal(shares[key].count, BigInt(expect[key]))),
  at: ({ exact }, expect) => assert.equal(exact, expect),
  solve: ({ status, best }, expect) => assert.deepEqual([status, best.exact], ["optimal", expect]),
  parse: (parsed, expect) => Object.keys(expect).forEach((key) => assert.deepEqual(parsed[key], expect[key])),
};

function check({ call, file, read, problem, argument, options, expect, mayRefuse }) {
  let answer;
  try {
    const whole = { ...(file === undefined ? {} : permrank.parse(file, read)), ...problem };
    answer = argument === undefined ? permrank[call](whole, options) : permrank[call](whole, argument, options);
  } catch (error) {
    if (error.code === "input" && (expect === "input" || mayRefuse)) return;
    throw error;
  }
  assert.notEqual(expect, "input");
  CHECKS[call](answer, expect);
}

for (const file of ["tables", "partial", "counts", "shares"]) {
  test(`the reference cases of ${file}`, async (context) => {
    for (const reference of cases(file)) await context.test(reference.name, () => check(reference));
  });
}
