// Practice, in which the page hides the ranking and asks the learner for each next solution.
//
// A candidate is a neighbour of a solution that is already listed. The next solution is the best candidate.

import assert from "node:assert/strict";
import { cases } from "../../benches/problems.js";
import { expect, expectChange } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SINGLE_FILE } from "./site.js";

/** The solutions of the first example, in order. */
const SOLUTIONS = cases("listing")[0].listing.map(([value, x]) => ({ value, x }));

/** A vertex's read-out stands this many pixels below the vertex, and as many to one side. */
const READOUT_OFFSET = 14;

/** Types an answer, and waits for the page's reply. */
async function answer({ field, text }, typed, reply) {
  await field("Your answer").fill(typed);
  await field("Your answer").press("Enter");
  await expect(text("sentence"), reply);
}

scenario("a run of practice, with right and wrong answers", `${FIRST_EXAMPLE}&practice=1`, async (ui) => {
  const { page, button, text, hash } = ui;
  await expect(text("sentence"), /Which is solution 2\?/);
  await answer(ui, "2, 1, 3, 4", /^Right. \(2, 1, 3, 4\) is solution 2, with L = 71.2. Which is solution 3\?/);
  await answer(ui, "1, 2, 2, 4", /^Not yet. That is not a permutation/);
  await answer(ui, "1234", /already listed, as result 1/);
  await answer(ui, "4 3 2 1", /no neighbour of a result/);
  await answer(ui, "(1, 3, 2, 4)", /is a candidate, but with L = 72 it is not the lowest/);
  await answer(ui, "1243", /^Right. .* Which is solution 4\?/);
  await expect(text("score"), "Score: 1 of 2");

  await button("Hint").press("Enter");
  await expect(text("sentence"), /^Hint: It is a neighbour of result 1/);
  await button("Hint").press("Enter");
  await expect(text("sentence"), /has L = 72\./);
  await button("Show answer").press("Enter");
  await expect(text("sentence"), /^The answer: \(1, 3, 2, 4\) is solution 4/);
  await expect(hash, /step=4&practice=1&score=/);
  await page.reload();
  await expect(text("score"), "Score: 1 of 3, with 2 hints");

  for (let rank = 5; rank <= SOLUTIONS.length; rank++) {
    await answer(ui, SOLUTIONS[rank - 1].x.join(" "), new RegExp(`^Right. .* is solution ${rank},`));
  }
  await expect(text("sentence"), /That was the last step/);
  await expect(text("score"), "Score: 21 of 23, with 2 hints");
});

scenario("a tie must be taken in its order", "#coefficients=3,2,1&practice=1", async (ui) => {
  await expect(ui.text("sentence"), /Which is solution 2\?/);
  await answer(ui, "213", /has the lowest L, 11, but comes later in its tie/);
  await answer(ui, "132", /^Right/);
});

scenario("a vertex can be picked, in the list or the picture", "#coefficients=5,3,2&practice=1", async (ui) => {
  const { page, text, texts, box } = ui;
  const candidate = (label) => page.locator("#candidates tr", { hasText: label });
  await expect(text("sentence"), /Which is solution 2\?/);
  await candidate("(2, 1, 3)").click();
  await expect(text("sentence"), /with L = 19 it is not the lowest/);

  // The vertex is found from its read-out, which lies on the side towards the middle of the picture.
  await candidate("(1, 3, 2)").hover();
  await expect(text("vertex-readout"), /^x₁ = 1, x₂ = 3, x₃ = 2\nL = \?/);
  const readout = await box("#vertex-readout");
  const picture = await box("#polytope");
  for (const x of [readout.x - READOUT_OFFSET, readout.x + readout.width + READOUT_OFFSET]) {
    await page.mouse.click(Math.min(x, picture.x + picture.width - 1), readout.y - READOUT_OFFSET);
  }
  await expect(text("step-count"), "Step 2 of 6");

  await page.mouse.move(0, 0);
  await page.locator("#candidates-list").press("ArrowDown");
  await expect(texts("#candidates .linked .vertex"), ["(2, 1, 3)"]);
  await page.keyboard.press("Enter");
  await expect(text("sentence"), /^Right. \(2, 1, 3\) is solution 3/);
});

scenario("under constraints, feasibility is asked too", `${FIRST_EXAMPLE}&constraints=x1>=2&practice=1`, async (ui) => {
  const { page, button, text } = ui;
  await expect(text("sentence"), /Which is solution 2\?/);
  await answer(ui, "2134", /^Right. .* Is it feasible\?$/);
  assert.equal(await page.locator("#results tr").count(), 1);
  await answer(ui, "yes", /^Right. It is the first feasible result, so it is the optimum/);
  await answer(ui, "1243", /Is it feasible\?$/);
  await button("Feasible").click();
  await expect(text("sentence"), /^Not so. It breaks “x1 >= 2”, with 1 against 2/);
  await expect(text("score"), "Score: 3 of 4");
});

scenario("no view gives the answers away", FIRST_EXAMPLE, async ({ page, button, tab, status, text, texts }) => {
  const laterValues = SOLUTIONS.slice(1).map(({ value }) => value.replace(".", "\\."));
  const anyLaterValue = new RegExp(`\\b(${laterValues.join("|")})\\b`);
  const wholePage = () => page.locator("body").innerText();
  await expect(status, /^24 solutions/);
  await tab("Step by step").click();
  await page.getByLabel("Practice").check();
  await expect(text("sentence"), /Which is solution 2\?/);

  // The three candidates are shown, but not in order of value.
  const candidates = await texts("#candidates .vertex")();
  const candidatesByValue = SOLUTIONS.slice(1, 4).map(({ x }) => `(${x.join(", ")})`);
  assert.deepEqual(candidates.toSorted(), candidatesByValue.toSorted());
  assert.notDeepEqual(candidates, candidatesByValue);
  await page.locator("#candidates tr").last().hover();
  await expect(text("vertex-readout"), /candidate/);
  assert.doesNotMatch(await wholePage(), anyLaterValue);

  await page.locator("#save-button").click();
  assert.doesNotMatch(await text("save")(), /Ranking|Curve/);
  await tab("Ranking").click();
  await expect(text("ranking"), /^The ranking is hidden/);
  assert.doesNotMatch(await wholePage(), anyLaterValue);

  await button("Stop practising").click();
  await expect(wholePage, anyLaterValue);
});

const OFFLINE = { address: `${SINGLE_FILE}${FIRST_EXAMPLE}&title=Week 3&note=Start from 9.&practice=1`, offline: true };

scenario("the single file practises offline, and draws more exercises", OFFLINE, async (ui) => {
  const { button, text, hash } = ui;
  await expect(text("sentence"), /Which is solution 2\?/);
  await answer(ui, "2134", /^Right/);

  const exercises = new Set();
  while (exercises.size < 3) {
    await expectChange(hash, () => button("Another like this").press("Enter"));
    await expect(hash, /^#coefficients=\d\d?(, \d\d?){3}&title=Week 3&tab=steps&practice=1$/);
    exercises.add(await hash());
  }
  await expect(text("score"), "Score: 0 of 0");
  await expect(text("step-count"), "Step 1 of 24");
});
