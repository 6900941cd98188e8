// A short run in WebKit, through its WebDriver server on a virtual display.

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { find } from "../../scripts/browser.js";
import { SECOND, expect, site } from "./harness.js";

async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Starts WebKit with an empty home folder, and gives a function that sends it one command. */
async function startWebKit(context) {
  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), "permrank-webkit-"))];
  const command = [
    "--auto-servernum",
    "--server-args=-screen 0 1400x900x24",
    find("WEBKIT_DRIVER", "WebKitWebDriver"),
    `--port=${port}`,
  ];
  const driver = spawn("xvfb-run", command, { env: { ...process.env, HOME: home }, stdio: "ignore", detached: true });
  context.after(() => {
    process.kill(-driver.pid);
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });
  const send = async (path, body) => {
    const response = await fetch(
      `http://127.0.0.1:${port}${path}`,
      body && { method: "POST", body: JSON.stringify(body) },
    );
    const { value } = await response.json();
    if (!response.ok) throw new Error(value.message || value.error);
    return value;
  };
  await expect(async () => (await send("/status")).ready, true);
  const { sessionId } = await send("/session", { capabilities: {} });
  return (path, body) => send(`/session/${sessionId}${path}`, body);
}

const skip = process.platform !== "linux" && "WebKitWebDriver runs only on Linux";

test("WebKit ranks, draws, underlines, and shows the rows of a choice", { skip }, async (context) => {
  const send = await startWebKit(context);
  const run = (action, ...args) => send("/execute/sync", { script: `return (${action})(...arguments)`, args });
  const text = (selector) => () => run((selector) => document.querySelector(selector).innerText, selector);
  await send("/window/rect", { width: 1300, height: 820 });
  await send("/url", { url: site + SECOND });
  await expect(text("#summary"), /^1000 solutions, L from 7319.89 to 7323.79/);

  const hasCurve = () => {
    const canvas = document.getElementById("curve");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return data.some((red, index) => index % 4 === 0 && data[index + 2] > red + 100);
  };
  await expect(() => run(hasCurve), true);
  assert.equal(await run(() => getComputedStyle(document.querySelector("td.moved")).textDecorationLine), "underline");

  await run(() => {
    const examples = document.getElementById("examples");
    examples.value = [...examples.options].find((option) => option.text.includes("slots")).value;
    examples.dispatchEvent(new Event("input"));
  });
  await expect(text("#chosen-rows"), /^Slot\s+Robot\s+Club[^]*MF\/FW/);
  await expect(text("#readings"), /✓\s*For each Club, at most 2 rows are chosen/);
  mkdirSync("screenshots", { recursive: true });
  writeFileSync("screenshots/webkit.png", await send("/screenshot"), "base64");
});
