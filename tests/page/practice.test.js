import assert from "node:assert/strict";
import { FIRST, SINGLE, cases, expect, scenario } from "./harness.js";

const [{ listing }] = cases("listing");

/** Answers by the keyboard, and waits for what the page says to that. */
const answering =
  ({ field, text }) =>
  async (answer, reply) => {
    await field("Your answer").fill(answer);
    await field("Your answer").press("Enter");
    await expect(text("sentence"), reply);
  };

scenario("a run of practice, with right and wrong answers", `${FIRST}&practice=1`, async (controls) => {
  const [{ button, text, hash }, answer] = [controls, answering(controls)];
  await expect(text("sentence"), /Which is row 2\?/);
  await answer("2, 1, 3, 4", /^Right. \(2, 1, 3, 4\) is row 2, with L = 71.2. Which is row 3\?/);
  await answer("1, 2, 2, 4", /^Not yet. That is not a permutation/);
  await answer("1234", /already listed, as result 1/);
  await answer("4 3 2 1", /no neighbour of a result/);
  await answer("(1, 3, 2, 4)", /is a candidate, but with L = 72 it is not the lowest/);
  await answer("1243", /^Right. .* Which is row 4\?/);
  assert.equal(await text("score")(), "Score: 1 of 2");

  await button("Hint").press("Enter");
  await expect(text("sentence"), /^Hint: It is a neighbour of result 1/);
  await button("Hint").press("Enter");
  await expect(text("sentence"), /has L = 72\./);
  await button("Show answer").press("Enter");
  await expect(text("sentence"), /^The answer: \(1, 3, 2, 4\) is row 4/);
  await expect(hash, /step=4&practice=1&score=/);
  await controls.page.reload();
  await expect(text("score"), "Score: 1 of 3, with 2 hints");

  for (const [index, [, x]] of [...listing.entries()].slice(4))
    await answer(x.join(" "), new RegExp(`^Right. .* is row ${index + 1},`));
  await expect(text("sentence"), /That was the last step/);
  assert.equal(await text("score")(), "Score: 21 of 23, with 2 hints");
});

scenario("a tie must be taken in its order", "#coefficients=3,2,1&practice=1", async (controls) => {
  await expect(controls.text("sentence"), /Which is row 2\?/);
  await answering(controls)("213", /has the lowest L, 11, but comes later in its tie/);
  await answering(controls)("132", /^Right/);
});

scenario(
  "a vertex can be picked, in the list or the picture",
  "#coefficients=5,3,2&practice=1",
  async ({ page, text }) => {
    await expect(text("sentence"), /Which is row 2\?/);
    await page.locator("#candidates tr", { hasText: "(2, 1, 3)" }).click();
    await expect(text("sentence"), /with L = 19 it is not the lowest/);

    // The read-out of a vertex stands a fixed way below it, towards the middle.
    await page.locator("#candidates tr", { hasText: "(1, 3, 2)" }).hover();
    await expect(text("vertex-readout"), /^x₁ = 1, x₂ = 3, x₃ = 2\nL = \?/);
    const [{ x, y, width }, stage] = await Promise.all(
      ["#vertex-readout", "#polytope"].map((part) => page.locator(part).boundingBox()),
    );
    for (const across of [x - 14, x + width + 14])
      await page.mouse.click(Math.min(across, stage.x + stage.width - 1), y - 14);
    await expect(text("step-count"), "Step 2 of 6");

    await page.mouse.move(0, 0);
    await page.locator("#candidates-list").press("ArrowDown");
    await expect(() => page.locator("#candidates .linked .vertex").allInnerTexts(), ["(2, 1, 3)"]);
    await page.keyboard.press("Enter");
    await expect(text("sentence"), /^Right. \(2, 1, 3\) is row 3/);
  },
);

scenario("under constraints, feasibility is asked too", `${FIRST}&constraints=x1>=2&practice=1`, async (controls) => {
  const [{ page, button, text }, answer] = [controls, answering(controls)];
  await expect(text("sentence"), /Which is row 2\?/);
  await answer("2134", /^Right. .* Is it feasible\?$/);
  assert.equal(await page.locator("#results tr").count(), 1);
  await answer("yes", /^Right. It is the first feasible result, so it is the optimum/);
  await answer("1243", /Is it feasible\?$/);
  await button("Feasible").click();
  await expect(text("sentence"), /^Not so. It breaks “x1 >= 2”, with 1 against 2/);
  assert.equal(await text("score")(), "Score: 3 of 4");
});

scenario("no view gives the answers away", FIRST, async ({ page, button, status, text }) => {
  await expect(status, /^24 solutions/);
  await page.getByRole("tab", { name: "Step by step" }).click();
  await page.getByLabel("Practice").check();
  await expect(text("sentence"), /Which is row 2\?/);
  const secrets = new RegExp(
    listing
      .slice(1)
      .map(([value]) => `\\b${value.replace(".", "\\.")}\\b`)
      .join("|"),
  );
  const [shown, byValue] = [
    await page.locator("#candidates .vertex").allInnerTexts(),
    listing.slice(1, 4).map(([, x]) => `(${x.join(", ")})`),
  ];
  assert.deepEqual(shown.toSorted(), byValue.toSorted());
  assert.notDeepEqual(shown, byValue);
  await page.locator("#candidates tr").last().hover();
  await expect(text("vertex-readout"), /candidate/);
  assert.doesNotMatch(await page.locator("body").innerText(), secrets);
  await page.locator("#save-button").click();
  assert.doesNotMatch(await text("save")(), /Ranking|Curve/);
  await page.getByRole("tab", { name: "Ranking" }).click();
  await expect(text("ranking"), /^The ranking is hidden/);
  assert.doesNotMatch(await page.locator("body").innerText(), secrets);
  await button("Stop practising").click();
  await expect(() => page.locator("body").innerText(), secrets);
});

const another = async (controls) => {
  const [{ button, text, hash }, problems] = [controls, new Set()];
  await expect(text("sentence"), /Which is row 2\?/);
  await answering(controls)("2134", /^Right/);
  while (problems.size < 3) {
    const before = await hash();
    await button("Another like this").press("Enter");
    await expect(async () => (await hash()) !== before, true);
    await expect(hash, /^#coefficients=\d\d?(, \d\d?){3}&title=Week 3&tab=steps&practice=1$/);
    problems.add(await hash());
  }
  await expect(text("score"), "Score: 0 of 0");
  await expect(text("step-count"), "Step 1 of 24");
};
scenario(
  "the single file practises offline, and draws more exercises",
  `${SINGLE}${FIRST}&title=Week 3&note=Start from 9.&practice=1`,
  another,
  { offline: true },
);
