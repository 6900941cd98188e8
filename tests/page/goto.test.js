// Finding a place in the order with "Go to", ending the listing with "How many", and the curve of all ranks.
//
// The standing of a solution says how many others are better. Far from both ends of a long order, ranks and standings
// are estimates, and the page must say so. A row of the ranking reads: rank, value, distance from the best,
// permutation.

import assert from "node:assert/strict";
import { PAPER, cases } from "../../benches/problems.js";
import { CLOCK_STEP } from "./clocks.js";
import { SELECTED } from "./controls.js";
import { expect, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SECOND_EXAMPLE } from "./site.js";

const [{ listing: FIRST_LISTING }] = cases("listing");

async function goTo({ field }, place) {
  await field("Go to").fill(place);
  await field("Go to").press("Enter");
}

scenario("a rank, a value and a permutation", FIRST_EXAMPLE, async (ui) => {
  const { page, rows, text, alert, hash } = ui;
  await goTo(ui, "13");
  await expect(rows(SELECTED), ["13 76.25 5.65 4 1 2 3"]);
  await goTo(ui, "L = 74.05");
  await expect(rows(SELECTED), ["8 74.1 3.5 1 3 4 2"]);

  await goTo(ui, "(2; 3; 1; 4)");
  await expect(hash, /goto=\(2; 3; 1; 4\)/);
  await page.reload();
  await expect(text("card"), /Rank 7[^]*= 74\s+Behind the best by\s+3.4[^]*6 permutations, or about 25%/);
  await expect(text("card"), /about 25%[^]*Previous\s+3, 1, 2, 4[^]*Next\s+1, 3, 4, 2/);

  await goTo(ui, "1 1 2 3");
  await expect(alert, /^Go to: “1” occurs more often/);
  await goTo(ui, "25");
  await expect(alert, /^Go to: The last rank is 24/);
  await expect(async () => (await rows()()).length, 24);
});

scenario("a percentage, the last solution, and a permutation in digits", FIRST_EXAMPLE, async (ui) => {
  const places = [
    { place: "50%", rank: 12 },
    { place: "last", rank: 24 },
    { place: "2143", rank: 5 },
    { place: "0%", rank: 1 },
  ];
  for (const { place, rank } of places) {
    const [value, x] = FIRST_LISTING[rank - 1];
    await goTo(ui, place);
    await expect(ui.selectedRow, new RegExp(`^${rank} ${value} .* ${x.join(" ")}$`));
  }
  await goTo(ui, "lest");
  await expect(ui.alert, /“lest” is no place/);
});

const DEEP_RANK = { address: `${SECOND_EXAMPLE}&count=50&goto=1061205569259`, clockStep: CLOCK_STEP.generous };

scenario("a deep rank, and the solutions on both sides of it", DEEP_RANK, async (ui) => {
  const { page, button, rows, selectedRow } = ui;
  await expect(selectedRow, /^1061205569259 7437.21 /);
  await expect(async () => (await rows()()).join("\n"), /^1061205569260 7437\.22 /m);
  await button("Earlier").click();
  await expect(selectedRow, /^1061205569209 7437.21 /);
  // "Later" goes to the last solution that is listed. That is the 50th, counting from the selected one.
  await button("Later").click();
  await expect(selectedRow, /^1061205569258 7437.21 /);

  // The link now holds the permutation, whose rank has to be counted anew.
  await page.reload();
  await expect(selectedRow, /^1061205569258 7437.21 /);
  await goTo(ui, "1e12");
  await expect(selectedRow, /^1000000000000 /);
});

/** A case from the middle of the order. `argument` is a permutation, and `expect` is the solution after it. */
const MIDDLE = cases("locate").find(({ name }) => name === "paper22-next-0");

scenario(
  "a rank out of reach is an estimate, with exact neighbours",
  `${SECOND_EXAMPLE}&goto=${MIDDLE.argument}`,
  async (ui) => {
    const card = ui.text("card");
    const next = `${MIDDLE.expect.x.join(", ")} (L = ${MIDDLE.expect.exact})`;
    await expect(card, /Rank\s+estimate: about [^]*95% margin[^]*Better\s+estimate/);
    await expect(async () => (await card()).includes(next), true);
    await expect(ui.selectedRow, /^here 9202.86 /);
  },
);

scenario("a rank out of reach leads to an estimated place", `${SECOND_EXAMPLE}&goto=1e20`, async ({ status, text }) => {
  await expect(status, /out of exact reach; this place is an estimate/);
  await expect(text("card"), /Rank\s+estimate: about (10²⁰|1\.0\d·10²⁰|9\.[5-9]\d?·10¹⁹), with a 95% margin/);
});

scenario("all ranks says what is exact and what is not", FIRST_EXAMPLE, async ({ page, field, text, hash }) => {
  await page.getByLabel("All ranks").check();
  await expect(text("caption"), /counted exactly/);

  await field("Coefficients").fill(PAPER.coefficients.join());
  const estimated = /Dashed: an estimate from seeded random draws.*95% margin of at most ±[1-5]% of the rank\.$/;
  await expect(text("caption"), estimated);
  await settle(page);
  await page.locator("#curve").hover();
  await expect(text("readout"), /^Estimated rank [\d.]+·10²⁰ to /);
  assert.match(await hash(), /all=1/);
});

// Spearman's sum for n = 4 takes the values 20 to 30 in 1, 3, 1, 4, 2, 2, 2, 4, 1, 3 and 1 ways. This one is 29.
const SPEARMAN = "#coefficients=1..4&sense=max&goto=1,2,4,3";

scenario("a standing counts the ties, and has both p-values", SPEARMAN, async ({ text }) => {
  await expect(text("facts"), /Better\s+exact: 1 permutation,[^]*As good or better\s+exact: 4 permutations/);
  await expect(text("facts"), /one-sided\s+exact: 4\/24 ≈ 0.167\s+p, two-sided\s+exact: 8\/24/);
});

scenario(
  "a standing deep in a tail is a narrow estimate",
  `${SECOND_EXAMPLE}&count=5&goto=L=7700`,
  async ({ text }) => {
    // A separate sampler puts 9.88·10¹⁵ solutions in this tail, to within 1.5%.
    await expect(text("facts"), /Better\s+estimate: about (9\.[5-9]\d?·10¹⁵|10¹⁶|1\.0[0-3]·10¹⁶) permutations/);
    await expect(text("facts"), /two-sided\s+estimate/);
  },
);

scenario("How many takes a value", FIRST_EXAMPLE, async ({ field, status, alert }) => {
  const summaries = {
    "within 5%": /^8 solutions, L from 70.6 to 74.1\./,
    "within 1.05": /^3 solutions/,
    "L <= 72": /^4 solutions/,
    "L < 72": /^3 solutions/,
    "L <= 1": /^No solution is as good as “How many” asks. The best has L = 70.6/,
  };
  for (const [howMany, summary] of Object.entries(summaries)) {
    await field("How many").fill(howMany);
    await expect(status, summary);
  }
  await field("How many").fill("L >= 75");
  await expect(alert, /^How many: The best solutions come first/);

  await field("How many").fill("within 2%");
  await field("Constraints").fill("x1 + x2 >= 6");
  await expect(status, / 2 solutions, L from 76.45 to 77.65/);
});
