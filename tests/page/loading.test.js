// The page while its wasm is on the way.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { expect, scenario } from "./harness.js";

/** Reloads with the wasm held back, does something meanwhile, and then lets it come. */
async function whileLoading(page, action) {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/*.wasm", (route) => held.then(() => route.continue()));
  await page.reload({ waitUntil: "commit" });
  await page.getByRole("progressbar", { name: /^Loading/ }).waitFor();
  await page.waitForFunction(() => document.readyState !== "loading");
  await action();
  release();
}

scenario("what is chosen and typed while the page loads is kept", "", async ({ page, field, text }) => {
  await whileLoading(page, async () => {
    await page.getByLabel("Examples").selectOption("Heavy ties");
    await field("Constraints").fill("x1 = 2");
    await page.getByLabel("Maximise").check();
    await page.getByRole("tab", { name: "Step by step" }).click();
  });
  await expect(text("statement"), /^Maximise L\(x\) = 2x₁ .*subject to x1 = 2\.$/);
  await expect(text("step-count"), "Step 1 of 720");
});

scenario("a file that is opened while the page loads is opened", "", async ({ page, text }) => {
  const file = { name: "early.csv", mimeType: "text/csv", buffer: Buffer.from("Name,Points\na,1\nb,2") };
  await whileLoading(page, () => page.locator("#file").setInputFiles(file));
  await expect(text("preview"), /^early.csv\s+2 rows/);
});

scenario("the wasm is preloaded, and fetched once", "", async ({ page, status }) => {
  await expect(status, /^24 solutions/);
  const fetches = await page.evaluate(() =>
    performance.getEntriesByType("resource").map(({ initiatorType }) => initiatorType),
  );
  assert.deepEqual(fetches, ["link"]);
});

scenario("a download that breaks off is reported as such", "", async ({ page, alert }) => {
  const wasm = readFileSync(`dist/${readdirSync("dist").find((file) => file.endsWith(".wasm"))}`);
  await page.route("**/*.wasm", (route) =>
    route.fulfill({ body: wasm.subarray(0, 100_000), contentType: "application/wasm" }),
  );
  await page.reload();
  await expect(alert, /the download broke off/);
});
