// The page while its wasm is on the way.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { SITE } from "./site.js";

/** Opens the site with the wasm held back, runs `action`, and then lets the wasm arrive. */
async function whileLoading(page, action) {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route("**/*.wasm", async (route) => {
    await released;
    await route.continue();
  });
  await page.goto(SITE, { waitUntil: "commit" });
  await page.getByRole("progressbar", { name: /^Loading/ }).waitFor();
  await page.waitForFunction(() => document.readyState !== "loading");
  await action();
  release();
}

scenario("what is chosen and typed while the page loads is kept", "about:blank", async ({ page, field, tab, text }) => {
  await whileLoading(page, async () => {
    await page.getByLabel("Examples").selectOption("Heavy ties");
    await field("Constraints").fill("x1 = 2");
    await page.getByLabel("Maximise").check();
    await tab("Step by step").click();
  });
  await expect(text("statement"), /^Maximise L\(x\) = 2x₁ .*subject to x1 = 2\.$/);
  await expect(text("step-count"), "Step 1 of 720");
});

scenario("a file that is opened while the page loads is opened", "about:blank", async ({ page, text }) => {
  const file = { name: "early.csv", mimeType: "text/csv", buffer: Buffer.from("Name,Points\na,1\nb,2") };
  await whileLoading(page, () => page.locator("#file").setInputFiles(file));
  await expect(text("preview"), /^early.csv\s+2 rows/);
});

scenario("the wasm is preloaded, and fetched once", "", async ({ page, status }) => {
  await expect(status, /^24 solutions/);
  const initiators = () => performance.getEntriesByType("resource").map(({ initiatorType }) => initiatorType);
  assert.deepEqual(await page.evaluate(initiators), ["link"]);
});

scenario("a download that breaks off is reported as such", "about:blank", async ({ page, alert }) => {
  const wasmName = readdirSync("dist").find((name) => name.endsWith(".wasm"));
  const firstPart = readFileSync(`dist/${wasmName}`).subarray(0, 100_000);
  await page.route("**/*.wasm", (route) => route.fulfill({ body: firstPart, contentType: "application/wasm" }));
  await page.goto(SITE);
  await expect(alert, /the download broke off/);
});
