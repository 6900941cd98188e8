// Waits for the page to reach a state. The page answers from workers and draws a frame later, so tests cannot assert at
// once.

import assert from "node:assert/strict";
import { setTimeout } from "node:timers/promises";

/** How long a test waits for any one thing before it fails. */
export const PATIENCE_MS = Number(process.env.PERMRANK_PATIENCE_MS ?? 90_000);

// The pause between readings grows, so that a long wait does not take the processor from the page.
const FIRST_PAUSE_MS = 20;
const LONGEST_PAUSE_MS = 250;
const PAUSE_GROWTH = 1.5;

/** Calls `read` repeatedly, until its result matches the pattern or equals the value that is `expected`. */
export async function expect(read, expected) {
  const deadline = Date.now() + PATIENCE_MS;
  for (let pause = FIRST_PAUSE_MS; ; pause = Math.min(pause * PAUSE_GROWTH, LONGEST_PAUSE_MS)) {
    try {
      const reading = await read();
      if (expected instanceof RegExp) assert.match(reading, expected);
      else assert.deepEqual(reading, expected);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(pause);
  }
}

/** Runs `action`, and waits until `read` returns something other than it did before. */
export async function expectChange(read, action) {
  const before = await read();
  await action();
  await expect(async () => (await read()) !== before, true);
}

/** Waits until the page has drawn its final results. Call this before measuring positions or checking colours. */
export async function settle(page) {
  const isAtRest = async () => {
    // The curve is drawn one frame after the table, so two frames in a row must find nothing under way.
    for (let frame = 0; frame < 2; frame++) {
      await new Promise(requestAnimationFrame);
      const busyParts = [...document.querySelectorAll("#working, .waiting, [aria-busy=true]")];
      if (busyParts.some((part) => part.checkVisibility()) || document.getAnimations().length > 0) return false;
    }
    return true;
  };
  await expect(() => page.evaluate(isAtRest), true);
}
