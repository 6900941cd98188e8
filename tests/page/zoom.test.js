import assert from "node:assert/strict";
import { SECOND, expect, scenario } from "./harness.js";

/** The ranks in view, as the link has them. */
const zoomOf = (hash) => async () =>
  /zoom=([^&]*)/
    .exec(await hash())?.[1]
    .split("..")
    .map(Number);

scenario(
  "the wheel zooms at the pointer, a drag pans, and the link keeps both",
  SECOND,
  async ({ page, button, status, text, hash }) => {
    await expect(status, /^1000 solutions/);
    const [zoom, { x, y, width }] = [zoomOf(hash), await page.locator("#curve").boundingBox()];
    const rankAt = async (across) => {
      await page.mouse.move(0, 0);
      await expect(() => page.locator("#readout").isHidden(), true);
      await page.mouse.move(x + across, y + 60);
      await expect(text("readout"), /^Rank \d+/);
      return Number(/\d+/.exec(await text("readout")()));
    };
    const pointed = await rankAt(0.8 * width);
    await page.mouse.wheel(0, -400);
    await expect(async () => (await zoom())?.length, 2);
    const [start, end] = await zoom();
    // The plot's edge moves a little with the length of its labels.
    const staysAt = async (across) => assert.ok(Math.abs((await rankAt(across)) - pointed) < 0.04 * (end - start));
    assert.ok(end - start < 500);
    await staysAt(0.8 * width);

    // A longer drag would be held back by the end of the curve.
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 60, { steps: 3 });
    await page.mouse.up();
    await staysAt(0.6 * width);
    await expect(async () => (await zoom())[0] > start + 80, true);

    await page.reload();
    await expect(status, /^1000 solutions/);
    await staysAt(0.6 * width);
    await button("Reset zoom").click();
    await expect(zoom, undefined);
  },
);

const pinch = async ({ page, status, hash }) => {
  await expect(status, /^1000 solutions/);
  const [{ x, y, width }, screen] = [
    await page.locator("#curve").boundingBox(),
    await page.context().newCDPSession(page),
  ];
  const fingers = (apart) => [-apart, apart].map((offset, id) => ({ id, x: x + width / 2 + offset, y: y + 60 }));
  await screen.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: fingers(30) });
  for (const apart of [60, 90, 120])
    await screen.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: fingers(apart) });
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await expect(() => zoomOf(hash)().then(([start, end]) => Math.round(1000 / (end - start))), 4);
};
scenario("a pinch zooms by as much as the fingers part", SECOND, pinch, { hasTouch: true });

scenario("the read-out stays within the curve wherever it points", SECOND, async ({ page, status, text }) => {
  await expect(status, /^1000 solutions/);
  const stage = await page.locator("#curve").boundingBox();
  for (let share = 0.2; share < 0.9; share += 0.02) {
    const before = await text("readout")();
    await page.mouse.move(stage.x + share * stage.width, stage.y + 60);
    await expect(async () => (await text("readout")()) !== before, true);
    const { x, width } = await page.locator("#readout").boundingBox();
    assert.ok(x >= stage.x - 1 && x + width <= stage.x + stage.width + 1, `at ${share}`);
  }
});
