// Runs the reference cases in `tests/cases` through the JavaScript API. The README there describes their fields.
//
// A case names a `call`, and has the answer to `expect`. If that is "input", the call must refuse the input.

import assert from "node:assert/strict";
import { test } from "node:test";
import init, * as permrank from "permrank";
import { cases } from "../../benches/problems.js";
import "./clock.js";

await init();

/** For each call, a function that compares its answer with what a case expects. */
const CHECKS = {
  enumerate(solutions, expected) {
    const listing = [...solutions].map(({ exact, x }) => [exact, x]);
    assert.deepEqual(listing, expected);
  },
  values(solutions, expected) {
    const values = [...solutions].map(({ exact }) => exact);
    assert.deepEqual(values, expected);
  },
  count(count, expected) {
    assert.equal(count, BigInt(expected));
  },
  share({ value, low, high, count }, expected) {
    assert.ok(high / value < 1.04 && value / low < 1.04, "the margin is under 4%");
    assert.equal(count !== null, low === high, "only an exact answer has a count");
    // Each case is one random draw, so it is allowed twice the 95% margin.
    const tolerance = high / low - 1 + 1e-9;
    assert.ok(Math.abs(value / expected - 1) <= tolerance, `${low} to ${high} for ${expected}`);
  },
  standing(standing, expected) {
    for (const [key, count] of Object.entries(expected)) assert.equal(standing[key].count, BigInt(count));
  },
  at({ exact }, expected) {
    assert.equal(exact, expected);
  },
  solve({ status, best }, expected) {
    assert.equal(status, "optimal");
    assert.equal(best.exact, expected);
  },
  shortList({ coefficients }, longest) {
    assert.ok(coefficients.length <= longest);
  },
  parse(parsed, expected) {
    for (const [key, value] of Object.entries(expected)) assert.deepEqual(parsed[key], value);
  },
};

/** Returns the problem of a case: what its file holds, if it has one, with its own fields on top. */
function problemOf({ file, read, problem }) {
  const fromFile = file === undefined ? {} : permrank.parse(file, read);
  return { ...fromFile, ...problem };
}

/** Makes the call of a case. All but two calls are the package's functions of the same name. */
function answerTo({ call, argument, options, expect }, problem) {
  if (call === "values") return permrank.enumerate(problem, { limit: expect.length });
  const run = call === "shortList" ? permrank.parse : permrank[call];
  return argument === undefined ? run(problem, options) : run(problem, argument, options);
}

function check(reference) {
  const { call, options, expect, mayRefuse } = reference;
  let problem;
  let answer;
  try {
    problem = problemOf(reference);
    answer = answerTo(reference, problem);
  } catch (error) {
    const isRefusalAllowed = expect === "input" || mayRefuse || call === "shortList";
    if (error.code === "input" && isRefusalAllowed) return;
    throw error;
  }
  assert.notEqual(expect, "input");
  CHECKS[call](answer, expect);
  if (call === "enumerate" && options === undefined) checkOtherCalls(problem, expect);
}

/** A link, the result of `parse`, and the calls that start anywhere must all agree with a whole listing. */
function checkOtherCalls(problem, listing) {
  const fromLink = permrank.parse(permrank.toLink(problem));
  CHECKS.enumerate(permrank.enumerate(fromLink), listing);
  assert.equal(permrank.count(permrank.parse(problem)), BigInt(listing.length));
  if (listing.length < 2) return;

  const permutations = listing.map(([, x]) => x);
  const middle = Math.floor(listing.length / 2);
  assert.equal(permrank.rankOf(problem, permutations[middle]), BigInt(middle + 1));
  assert.deepEqual(permrank.at(problem, middle + 1).x, permutations[middle]);
  assert.deepEqual(permrank.next(problem, permutations[middle - 1]).x, permutations[middle]);
}

for (const file of ["tables", "rules", "partial", "counts", "shares", "matrices"]) {
  test(`the reference cases of ${file}`, async (context) => {
    for (const reference of cases(file)) await context.test(reference.name, () => check(reference));
  });
}
