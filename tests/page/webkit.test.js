// A short run in WebKit, through its WebDriver server on a virtual display. It asks for nothing that has a time limit.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { find } from "../../scripts/browser.js";
import { expect } from "./expect.js";
import { SECOND_EXAMPLE, SITE } from "./site.js";

/** Asks the system for a port that nothing uses. */
async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts WebKit with an empty home folder, until the end of a test. Returns a function that sends it one command. */
async function startWebKit(testContext) {
  const port = await freePort();
  const home = mkdtempSync(join(tmpdir(), "permrank-webkit-"));
  const command = [
    "--auto-servernum",
    "--server-args=-screen 0 1400x900x24",
    find("WEBKIT_DRIVER", "WebKitWebDriver"),
    `--port=${port}`,
  ];
  const driver = spawn("xvfb-run", command, { env: { ...process.env, HOME: home }, stdio: "ignore", detached: true });
  testContext.after(() => {
    // The negative id stands for the driver's whole process group, with the display and the browser.
    process.kill(-driver.pid);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });

  const send = async (path, body) => {
    const request = body ? { method: "POST", body: JSON.stringify(body) } : { method: "GET" };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message || value.error);
    return value;
  };
  await expect(async () => (await send("/status")).ready, true);
  const { sessionId } = await send("/session", { capabilities: {} });
  return (path, body) => send(`/session/${sessionId}${path}`, body);
}

/** Runs in the page. Says whether the canvas has a pixel in the curve's blue. */
function hasCurve() {
  const canvas = document.getElementById("curve");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  for (let pixel = 0; pixel < data.length; pixel += 4) {
    const red = data[pixel];
    const blue = data[pixel + 2];
    if (blue > red + 100) return true;
  }
  return false;
}

/** Runs in the page. Chooses the first example whose name has the given `word`. */
function chooseExample(word) {
  const examples = document.getElementById("examples");
  examples.value = [...examples.options].find((option) => option.text.includes(word)).value;
  examples.dispatchEvent(new Event("input"));
}

const skip = process.platform === "linux" ? false : "WebKitWebDriver runs only on Linux";

test("WebKit ranks, draws, underlines, and shows the rows of a choice", { skip }, async (context) => {
  const send = await startWebKit(context);
  const run = (action, ...args) => send("/execute/sync", { script: `return (${action})(...arguments)`, args });
  const text = (id) => () => run((id) => document.getElementById(id).innerText, id);
  await send("/window/rect", { width: 1300, height: 820 });
  await send("/url", { url: SITE + SECOND_EXAMPLE });
  await expect(text("summary"), /^1000 solutions, L from 7319.89 to 7323.79/);
  await expect(() => run(hasCurve), true);
  assert.equal(await run(() => getComputedStyle(document.querySelector("td.moved")).textDecorationLine), "underline");

  await run(chooseExample, "slots");
  await expect(text("chosen-rows"), /^Slot\s+Robot\s+Club[^]*MF\/FW/);
  await expect(text("readings"), /✓\s*For each Club, at most 2 rows are chosen/);
  mkdirSync("screenshots", { recursive: true });
  writeFileSync("screenshots/webkit.png", await send("/screenshot"), "base64");
});
