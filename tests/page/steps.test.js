import assert from "node:assert/strict";
import { FIRST, SECOND, cases, expect, scenario } from "./harness.js";

scenario("stepping by button, key, slider and play", FIRST, async ({ page, button, text, hash }) => {
  await page.getByRole("tab", { name: "Step by step" }).click();
  await expect(text("sentence"), /^Start at \(1, 2, 3, 4\)/);
  await button("Next step").click();
  await expect(
    text("neighbours"),
    /1 ↔ 2\s+\(1, 2, 3, 4\)\s+70.6\s+\(-0.6\)\s+seen[^]*\(3, 1, 2, 4\)\s+73.2\s+\(\+2\)\s+new/,
  );
  assert.match(await text("counters")(), /Vertices stored: 6 \(the paper’s estimate: 4\)/);
  await page.keyboard.press("ArrowRight");
  await expect(hash, /tab=steps&step=3$/);
  await button("Back").click();
  await expect(text("step-count"), "Step 2 of 24");
  await page.getByRole("slider").fill("21");
  await page.getByLabel("Speed").selectOption("Fast");
  await button("Play").click();
  await expect(text("step-count"), "Step 24 of 24");
  assert.deepEqual(
    await page.locator("#results .value").allInnerTexts(),
    cases("listing")[0].listing.map(([value]) => value),
  );
  await button("Reset").click();
  await expect(text("step-count"), "Step 1 of 24");
});

scenario("a link opens on its step", `${FIRST}&constraints=x1+x2>=6&tab=steps&step=14`, async ({ page, text }) => {
  await expect(text("sentence"), /^Take \(2, 4, 1, 3\).*it is the optimum/);
  assert.equal(await page.locator("#results .infeasible").count(), 13);
});

scenario(
  "the lesson jumps to the first feasible row",
  `${FIRST}&constraints=%23 Both%0Ax1+x2>=6&tab=steps`,
  async ({ button, text }) => {
    await expect(text("sentence"), /It breaks “x1\+x2 >= 6”, with 3 against 6/);
    await button("First feasible one").click();
    await expect(text("step-count"), "Step 14 of 24");
  },
);

scenario("the current result is in view", "#coefficients=9,8,7,5,3,1&tab=steps&step=20", async ({ page, text }) => {
  await expect(text("step-count"), /^Step 20/);
  const [line, list] = await Promise.all(
    ["#results .current", "#results-list"].map((part) => page.locator(part).boundingBox()),
  );
  assert.ok(line.y > list.y && line.y + line.height <= list.y + list.height + 1);
});

scenario("the polytopes have the right shapes", "#tab=steps&coefficients=1", async ({ page, field }) => {
  const shapes = [
    ["3 2 1", "", /hexagon: 6 vertices, 6 edges/],
    ["4 3 2 1", "", /truncated octahedron: 24 vertices, 36 edges/],
    ["4 3 2 1", "1,1,2,2", /An octahedron: 6 vertices, 12 edges/],
    ["4 3 2 1", "1,2,2,3", /cuboctahedron: 12 vertices, 24 edges/],
  ];
  for (const [coefficients, elements, shape] of shapes) {
    await field("Coefficients").fill(coefficients);
    await field("Elements").fill(elements);
    await expect(() => page.locator("#polytope").getAttribute("aria-label"), shape);
  }
});

scenario(
  "the solid turns, and is linked with the lists",
  `${FIRST}&names=a,b,<i>c,d&tab=steps&step=24`,
  async ({ page, text }) => {
    await expect(text("step-count"), "Step 24 of 24");
    const solid = page.locator("#polytope");
    const picture = () => solid.evaluate((canvas) => canvas.toDataURL());
    const drag = () => solid.dragTo(solid, { sourcePosition: { x: 5, y: 200 }, targetPosition: { x: 60, y: 200 } });
    for (const turn of [drag, () => solid.press("ArrowLeft")]) {
      const before = await picture();
      await turn();
      await expect(async () => (await picture()) !== before, true);
    }
    assert.equal(await text("step-count")(), "Step 24 of 24");
    await page.locator("#results tr").last().hover();
    await expect(text("vertex-readout"), "a = 4, b = 3, <i>c = 2, d = 1\nL = 81.15, result 24");

    // The read-out stands a fixed way below its vertex, on one side or the other.
    const { x, y, width } = await page.locator("#vertex-readout").boundingBox();
    const stage = await solid.boundingBox();
    await page.mouse.move(0, 0);
    await expect(() => page.locator(".linked").count(), 0);
    await page.mouse.move(x + width / 2 > stage.x + stage.width / 2 ? x - 14 : x + width + 14, y - 14);
    await expect(() => page.locator("#results .linked .value").allInnerTexts(), ["81.15"]);
  },
);

scenario(
  "a blank name is the same in the table and the polytope",
  `${FIRST}&names=a,,c,d&vector=1`,
  async ({ page, text }) => {
    await expect(() => page.locator("#table th").nth(4).innerText(), "x₂");
    await page.getByRole("tab", { name: "Step by step" }).click();
    await page.locator("#results tr").hover();
    await expect(text("vertex-readout"), /^a = 1, x₂ = 2, c = 3/);
  },
);

scenario("a long problem runs on shortened lists", `${SECOND}&tab=steps&step=1000`, async ({ text }) => {
  await expect(text("step-count"), /^Step 1000 of at most 10.000$/);
  assert.match(await text("sentence")(), /L = 7323.79/);
  assert.match(await text("results-title")(), /last 24 of 1000/);
  assert.match(await text("shape")(), /graph explored so far/);
});
