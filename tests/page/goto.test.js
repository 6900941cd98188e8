import assert from "node:assert/strict";
import { FIRST, SECOND, SELECTED, cases, expect, scenario } from "./harness.js";

const go = async (field, place) => {
  await field("Go to").fill(place);
  await field("Go to").press("Enter");
};

scenario("a rank, a value and a permutation", FIRST, async ({ page, field, rows, text, alert, hash }) => {
  await go(field, "13");
  await expect(rows(SELECTED), ["13 76.25 5.65 4 1 2 3"]);
  await go(field, "L = 74.05");
  await expect(rows(SELECTED), ["8 74.1 3.5 1 3 4 2"]);
  await go(field, "(2; 3; 1; 4)");
  await expect(hash, /goto=\(2; 3; 1; 4\)/);
  await page.reload();
  await expect(
    text("card"),
    /Rank 7[^]*= 74\s+Behind the best by\s+3.4[^]*6 permutations, or about 25%[^]*Previous\s+3, 1, 2, 4[^]*Next\s+1, 3, 4, 2/,
  );
  await go(field, "1 1 2 3");
  await expect(alert, /^Go to: “1” occurs more often/);
  await go(field, "25");
  await expect(alert, /^Go to: The last rank is 24/);
  await expect(async () => (await rows()()).length, 24);
});

scenario("a share, the last row, and a permutation in digits", FIRST, async ({ field, rows, alert }) => {
  const listing = cases("listing")[0].listing;
  for (const [place, rank] of [
    ["50%", 12],
    ["last", 24],
    ["2143", 5],
    ["0%", 1],
  ]) {
    await go(field, place);
    await expect(
      async () => (await rows(SELECTED)())[0],
      new RegExp(`^${rank} ${listing[rank - 1][0]} .* ${listing[rank - 1][1].join(" ")}$`),
    );
  }
  await go(field, "lest");
  await expect(alert, /“lest” is no place/);
});

scenario(
  "a deep rank, and the rows on both sides of it",
  `${SECOND}&count=50&goto=1061205569259`,
  async ({ page, field, button, rows }) => {
    const selected = async () => (await rows(SELECTED)())[0];
    await expect(selected, /^1061205569259 7437.21 /);
    assert.ok((await rows()()).some((row) => row.startsWith("1061205569260 7437.22 ")));
    await button("Earlier").click();
    await expect(selected, /^1061205569209 7437.21 /);
    await button("Later").click();
    await expect(selected, /^1061205569258 7437.21 /);
    // The link now holds the permutation, whose rank has to be counted anew.
    await page.reload();
    await expect(selected, /^1061205569258 7437.21 /);
    await go(field, "1e12");
    await expect(selected, /^1000000000000 /);
  },
);

const deep = cases("locate").find(({ name }) => name === "paper22-next-0");

scenario(
  "a rank out of reach is an estimate, with exact neighbours",
  `${SECOND}&goto=${deep.argument}`,
  async ({ text, rows }) => {
    await expect(text("card"), /Rank\s+estimate: about [^]*95% margin[^]*Better\s+estimate/);
    assert.ok((await text("card")()).includes(`${deep.expect.x.join(", ")} (L = ${deep.expect.exact})`));
    assert.match((await rows(SELECTED)())[0], /^here 9202.86 /);
  },
);

scenario("a rank out of reach leads to an estimated place", `${SECOND}&goto=1e20`, async ({ status, text }) => {
  await expect(status, /out of exact reach; this place is an estimate/);
  await expect(text("card"), /Rank\s+estimate: about (10²⁰|1\.0\d·10²⁰|9\.[5-9]\d?·10¹⁹), with a 95% margin/);
});

scenario("all ranks says what is exact and what is not", FIRST, async ({ page, field, text, hash }) => {
  await page.getByLabel("All ranks").check();
  await expect(text("caption"), /counted exactly/);
  await field("Coefficients").fill(SECOND.split("=")[1]);
  await expect(
    text("caption"),
    /Dashed: an estimate from seeded random draws.*95% margin of at most ±[1-5]% of the rank\.$/,
  );
  await page.locator("#curve").hover();
  await expect(text("readout"), /^Estimated rank [\d.]+·10²⁰ to /);
  assert.match(await hash(), /all=1/);
});

// Spearman's sum for n = 4 takes the values 20 to 30 in 1, 3, 1, 4, 2, 2, 2, 4, 1, 3 and 1 ways.
scenario(
  "a standing counts the ties, and gives both p-values",
  "#coefficients=1..4&sense=max&goto=1,2,4,3",
  ({ text }) =>
    expect(
      text("facts"),
      /Better\s+exact: 1 permutation,[^]*As good or better\s+exact: 4 permutations[^]*one-sided\s+exact: 4\/24 ≈ 0.167\s+p, two-sided\s+exact: 8\/24/,
    ),
);

scenario("a standing deep in a tail is a narrow estimate", `${SECOND}&count=5&goto=L=7700`, async ({ text }) => {
  // The tail holds 9.88·10¹⁵ rows, within 1.5%, by a separate sampler.
  await expect(
    text("facts"),
    /Better\s+estimate: about (9\.[5-9]\d?·10¹⁵|10¹⁶|1\.0[0-3]·10¹⁶) permutations[^]*two-sided\s+estimate/,
  );
});

scenario("How many takes a value", FIRST, async ({ field, status, alert }) => {
  for (const [end, summary] of [
    ["within 5%", /^8 solutions, L from 70.6 to 74.1\./],
    ["within 1.05", /^3 solutions/],
    ["L <= 72", /^4 solutions/],
    ["L < 72", /^3 solutions/],
    ["L <= 1", /^No solution is as good as “How many” asks. The best has L = 70.6/],
  ]) {
    await field("How many").fill(end);
    await expect(status, summary);
  }
  await field("How many").fill("L >= 75");
  await expect(alert, /^How many: The best solutions come first/);
  await field("How many").fill("within 2%");
  await field("Constraints").fill("x1 + x2 >= 6");
  await expect(status, / 2 solutions, L from 76.45 to 77.65/);
});
