// A generator of the package holds memory in the wasm module. It must free that however the caller leaves it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import init, { batches, enumerate } from "permrank";
import "./clock.js";

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");
const { memory } = await init();

const PROBLEM = { coefficients: "1..60" };

/** The rounds in which the memory may grow to its working size. */
const WARM_UP_ROUNDS = 3;

/** Runs `round` repeatedly, and returns the factor by which the memory grew after the warm-up. */
async function growthOver(rounds, round) {
  for (let done = 0; done < WARM_UP_ROUNDS; done++) await round();
  const before = memory.buffer.byteLength;
  for (let done = 0; done < rounds; done++) await round();
  return memory.buffer.byteLength / before;
}

/**
 * Collects garbage until an object that is dropped now has been finalised. Those dropped earlier are then finalised
 * too.
 */
async function finaliseGarbage() {
  let isFinalised = false;
  const registry = new FinalizationRegistry(() => {
    isFinalised = true;
  });
  registry.register({}, "marker", registry);
  while (!isFinalised) {
    collectGarbage();
    await setImmediate();
  }
  // This use keeps the registry itself alive until here.
  registry.unregister(registry);
  await setImmediate();
}

test("generators that are left by break or return free their memory", async () => {
  const round = () => {
    for (const { rank } of enumerate(PROBLEM)) {
      if (rank === 20) break;
    }
    batches(PROBLEM).return();
  };
  assert.equal(await growthOver(3000, round), 1);
});

test("abandoned generators are reclaimed", async () => {
  const round = async () => {
    for (let abandoned = 0; abandoned < 200; abandoned++) enumerate(PROBLEM).next();
    await finaliseGarbage();
  };
  assert.ok((await growthOver(20, round)) < 2);
});
