import assert from "node:assert/strict";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import init, { batches, enumerate } from "permrank";

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc");
const { memory } = await init();
const problem = { coefficients: "1..60" };

async function growth(round, rounds) {
  for (let warm = 0; warm < 3; warm++) await round();
  const before = memory.buffer.byteLength;
  for (let again = 0; again < rounds; again++) await round();
  return memory.buffer.byteLength / before;
}

test("generators that are left by break or return free their memory", async () => {
  const round = () => {
    for (const { rank } of enumerate(problem)) if (rank === 20) break;
    batches(problem).return();
  };
  assert.equal(await growth(round, 3000), 1);
});

test("abandoned generators are reclaimed", async () => {
  const round = async () => {
    for (let left = 0; left < 200; left++) enumerate(problem).next();
    collect();
    await setTimeout(10);
  };
  assert.ok((await growth(round, 20)) < 2);
});
