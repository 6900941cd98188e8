// Zooming and panning the curve with the wheel, a drag or a pinch, and the read-out that follows the pointer.

import assert from "node:assert/strict";
import { expect, expectChange, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { SECOND_EXAMPLE } from "./site.js";

/** The pointer stays this many pixels below the top of the curve's canvas. */
const DEPTH = 60;

/** Waits for the curve of 1000 solutions, and returns its position and size. */
async function curveBox({ page, status, box }) {
  await expect(status, /^1000 solutions/);
  await settle(page);
  return box("#curve");
}

/** Returns the ranks at the two edges of the curve as the address has them, or undefined if it is not zoomed. */
async function zoomInAddress({ hash }) {
  const range = /zoom=([^&]*)/.exec(await hash());
  if (!range) return undefined;
  const [start, end] = range[1].split("..").map(Number);
  return { start, end };
}

scenario("the wheel zooms at the pointer, a drag pans, and the link keeps both", SECOND_EXAMPLE, async (ui) => {
  const { page, button, text } = ui;
  const { x, y, width } = await curveBox(ui);
  const rankAt = async (fractionOfWidth) => {
    await page.mouse.move(0, 0);
    await expect(() => page.locator("#readout").isHidden(), true);
    await page.mouse.move(x + fractionOfWidth * width, y + DEPTH);
    await expect(text("readout"), /^Rank \d+/);
    return Number(/\d+/.exec(await text("readout")()));
  };

  const pointedRank = await rankAt(0.8);
  await page.mouse.wheel(0, -400);
  await expect(ui.hash, /zoom=[^&]+\.\.[^&]+/);
  const { start, end } = await zoomInAddress(ui);
  assert.ok(end - start < 500);
  // The plot's edge moves a little with the length of its labels.
  const tolerance = 0.04 * (end - start);
  const assertPointedRankIsAt = async (fractionOfWidth) => {
    assert.ok(Math.abs((await rankAt(fractionOfWidth)) - pointedRank) < tolerance);
  };
  await assertPointedRankIsAt(0.8);

  // A longer drag would be held back by the end of the curve.
  await page.mouse.down();
  await page.mouse.move(x + 0.6 * width, y + DEPTH, { steps: 3 });
  await page.mouse.up();
  await assertPointedRankIsAt(0.6);
  await expect(async () => (await zoomInAddress(ui)).start > start + 80, true);

  await page.reload();
  await curveBox(ui);
  await assertPointedRankIsAt(0.6);
  await button("Reset zoom").click();
  await expect(() => zoomInAddress(ui), undefined);
});

scenario("a pinch zooms by as much as the fingers part", { address: SECOND_EXAMPLE, hasTouch: true }, async (ui) => {
  const { x, y, width } = await curveBox(ui);
  const session = await ui.page.context().newCDPSession(ui.page);
  const touch = (type, touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  const fingers = (distanceFromMiddle) => [
    { id: 0, x: x + width / 2 - distanceFromMiddle, y: y + DEPTH },
    { id: 1, x: x + width / 2 + distanceFromMiddle, y: y + DEPTH },
  ];
  await touch("touchStart", fingers(30));
  for (const distance of [60, 90, 120]) await touch("touchMove", fingers(distance));
  await touch("touchEnd", []);

  const magnification = async () => {
    const { start, end } = await zoomInAddress(ui);
    return Math.round(1000 / (end - start));
  };
  await expect(magnification, 120 / 30);
});

scenario("the read-out stays within the curve wherever it points", SECOND_EXAMPLE, async (ui) => {
  const { page, text, box } = ui;
  const curve = await curveBox(ui);
  for (let fraction = 0.2; fraction < 0.9; fraction += 0.02) {
    await expectChange(text("readout"), () => page.mouse.move(curve.x + fraction * curve.width, curve.y + DEPTH));
    const { x, width } = await box("#readout");
    assert.ok(x >= curve.x - 1 && x + width <= curve.x + curve.width + 1, `at ${fraction}`);
  }
});
