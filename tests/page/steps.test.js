// The tab "Step by step", which lists one solution per step by the paper's method.
//
// It draws the polytope: the solid whose vertices are the permutations, with an edge between each two neighbours.

import assert from "node:assert/strict";
import { cases } from "../../benches/problems.js";
import { expect, expectChange, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SECOND_EXAMPLE } from "./site.js";

const FIRST_VALUES = cases("listing")[0].listing.map(([value]) => value);

/** A vertex's read-out stands this many pixels below the vertex, and as many to one side. */
const READOUT_OFFSET = 14;

scenario(
  "stepping by button, key, slider and play",
  FIRST_EXAMPLE,
  async ({ page, button, tab, text, texts, hash }) => {
    await tab("Step by step").click();
    await expect(text("sentence"), /^Start at \(1, 2, 3, 4\)/);
    await button("Next step").click();
    const neighbours = /1 ↔ 2\s+\(1, 2, 3, 4\)\s+70.6\s+\(-0.6\)\s+seen[^]*\(3, 1, 2, 4\)\s+73.2\s+\(\+2\)\s+new/;
    await expect(text("neighbours"), neighbours);
    await expect(text("counters"), /Vertices stored: 6 \(the paper’s estimate: 4\)/);

    await page.keyboard.press("ArrowRight");
    await expect(hash, /tab=steps&step=3$/);
    await expect(text("step-count"), "Step 3 of 24");
    await button("Back").click();
    await expect(text("step-count"), "Step 2 of 24");

    await page.getByRole("slider").fill("21");
    await page.getByLabel("Speed").selectOption("Fast");
    await button("Play").click();
    await expect(text("step-count"), "Step 24 of 24");
    await expect(texts("#results .value"), FIRST_VALUES);
    await button("Reset").click();
    await expect(text("step-count"), "Step 1 of 24");
  },
);

scenario(
  "a link opens on its step",
  `${FIRST_EXAMPLE}&constraints=x1+x2>=6&tab=steps&step=14`,
  async ({ page, text }) => {
    await expect(text("sentence"), /^Take \(2, 4, 1, 3\).*it is the optimum/);
    assert.equal(await page.locator("#results .infeasible").count(), 13);
  },
);

const WITH_A_COMMENT = `${FIRST_EXAMPLE}&constraints=%23 Both%0Ax1+x2>=6&tab=steps`;

scenario("the lesson jumps to the first feasible solution", WITH_A_COMMENT, async ({ button, text }) => {
  await expect(text("sentence"), /It breaks “x1\+x2 >= 6”, with 3 against 6/);
  await button("First feasible one").click();
  await expect(text("step-count"), "Step 14 of 24");
});

scenario("the current result is in view", "#coefficients=9,8,7,5,3,1&tab=steps&step=20", async (ui) => {
  await expect(ui.text("step-count"), /^Step 20/);
  await settle(ui.page);
  const line = await ui.box("#results .current");
  const list = await ui.box("#results-list");
  assert.ok(line.y > list.y && line.y + line.height <= list.y + list.height + 1);
});

scenario("the polytopes have the right shapes", "#tab=steps&coefficients=1", async ({ page, field }) => {
  const polytopes = [
    { coefficients: "3 2 1", elements: "", shape: /hexagon: 6 vertices, 6 edges/ },
    { coefficients: "4 3 2 1", elements: "", shape: /truncated octahedron: 24 vertices, 36 edges/ },
    { coefficients: "4 3 2 1", elements: "1,1,2,2", shape: /An octahedron: 6 vertices, 12 edges/ },
    { coefficients: "4 3 2 1", elements: "1,2,2,3", shape: /cuboctahedron: 12 vertices, 24 edges/ },
  ];
  for (const { coefficients, elements, shape } of polytopes) {
    await field("Coefficients").fill(coefficients);
    await field("Elements").fill(elements);
    await expect(() => page.locator("#polytope").getAttribute("aria-label"), shape);
  }
});

scenario(
  "the solid turns, and is linked with the lists",
  `${FIRST_EXAMPLE}&names=a,b,<i>c,d&tab=steps&step=24`,
  async (ui) => {
    const { page, text, texts, box, picture } = ui;
    const solid = page.locator("#polytope");
    const drag = () => solid.dragTo(solid, { sourcePosition: { x: 5, y: 200 }, targetPosition: { x: 60, y: 200 } });
    await expect(text("step-count"), "Step 24 of 24");
    await expectChange(picture("polytope"), drag);
    await expectChange(picture("polytope"), () => solid.press("ArrowLeft"));
    assert.equal(await text("step-count")(), "Step 24 of 24");

    await page.locator("#results tr").last().hover();
    await expect(text("vertex-readout"), "a = 4, b = 3, <i>c = 2, d = 1\nL = 81.15, result 24");

    // The vertex is found from its read-out, and pointing at it must mark its line in the list.
    const readout = await box("#vertex-readout");
    const canvas = await box("#polytope");
    const isRightOfMiddle = readout.x + readout.width / 2 > canvas.x + canvas.width / 2;
    const vertexX = isRightOfMiddle ? readout.x - READOUT_OFFSET : readout.x + readout.width + READOUT_OFFSET;
    await page.mouse.move(0, 0);
    await expect(() => page.locator(".linked").count(), 0);
    await page.mouse.move(vertexX, readout.y - READOUT_OFFSET);
    await expect(texts("#results .linked .value"), ["81.15"]);
  },
);

scenario(
  "a blank name is the same in the table and the polytope",
  `${FIRST_EXAMPLE}&names=a,,c,d&vector=1`,
  async (ui) => {
    const { page, tab, text } = ui;
    await expect(() => page.locator("#table th").nth(4).innerText(), "x₂");
    await tab("Step by step").click();
    await page.locator("#results tr").hover();
    await expect(text("vertex-readout"), /^a = 1, x₂ = 2, c = 3/);
  },
);

scenario("a long problem runs on shortened lists", `${SECOND_EXAMPLE}&tab=steps&step=1000`, async ({ text }) => {
  await expect(text("step-count"), /^Step 1000 of at most 10.000$/);
  await expect(text("sentence"), /L = 7323.79/);
  await expect(text("results-title"), /last 24 of 1000/);
  await expect(text("shape"), /graph explored so far/);
});
