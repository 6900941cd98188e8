// Partial problems, which have more elements than positions, so that each solution leaves some elements out.

import assert from "node:assert/strict";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";

scenario("too many elements are left out in one click", "#coefficients=2,3,1&elements=1..5", async (ui) => {
  const { page, tab, status, alert, text, hash } = ui;
  await expect(alert, /^The counts differ.*leave some out/);
  await page.getByLabel("Leave some out").check();
  await expect(status, /^60 solutions, L from 10 to 26/);
  await expect(text("facts"), /Left over\s+4, 5/);
  await expect(hash, /partial=1/);

  await page.reload();
  await page.getByLabel("All ranks").check();
  await expect(text("caption"), /counted exactly/);
  await tab("Step by step").click();
  await expect(text("steps"), /beyond the paper[^]*Start at \(2, 1, 3\)[^]*graph explored so far/);
});

scenario("a short formula says how it was read", "#coefficients=2x1+3x2+x3&elements=1..5", async (ui) => {
  const { page, status, text } = ui;
  await expect(status, /^120 solutions/);
  await expect(text("padding"), /stops at x₃, but there are 5 elements/);
  await page.getByLabel("Leave some out").check();
  await expect(status, /^60 solutions, L from 10 to 26/);
  assert.ok(await page.locator("#padding").isHidden());
});

const SUBSETS = "#coefficients=1,4,5,9&elements=choose any&names=a,b,c,d&sense=max";

scenario("subsets of any size say what is added and dropped", SUBSETS, async ({ status, row }) => {
  await expect(status, /^16 solutions, L from 19 to 0/);
  await expect(row(0), "1 19 0 a, b, c, d");
  await expect(row(1), "2 18 1 drop a");
});

scenario("a puzzle shows its answer and nothing of L", "", async ({ page, status, text }) => {
  await expect(status, /^24 solutions/);
  await page.getByLabel("Examples").selectOption("SEND + MORE = MONEY");
  await expect(status, /^1 solution\./);
  await expect(text("card"), /S = 9, E = 5, N = 6, D = 7, M = 1, O = 0, R = 8, Y = 2[^]*Left over\s+3, 4/);
  await expect(text("readings"), /10.652 = 10.652/);
  assert.ok(await page.locator("#curve").isHidden());
});
