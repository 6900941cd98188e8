// Packs the package, installs the tarball in an empty project, and uses it in each of the ways that the manual names.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { host, launch } from "../../scripts/browser.js";
import { NODE_PROJECT, PAPER_TABLE, README_SAMPLE, project, run, samples, scratch } from "./projects.js";

const manifestBeforePacking = readFileSync("package.json", "utf8");
// The shape of `npm pack --json` differs between versions of npm, so the tarball is found by its extension.
run(".", "npm", "pack", "--pack-destination", scratch);
const tarball = readdirSync(scratch).find((file) => file.endsWith(".tgz"));

const folder = project("user", NODE_PROJECT);
const installation = spawnSync("npm", ["install", "--no-audit", join(scratch, tarball)], {
  cwd: folder,
  encoding: "utf8",
});

const addFiles = (files) => project("user", files);
const tool = (name) => resolve("node_modules/.bin", name);

/** What a site logs in Chromium, up to the last line of the paper's table. */
async function logOf(site) {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    page.setDefaultTimeout(300_000);
    let log = "";
    page.on("console", (message) => {
      if (message.type() === "log") log += `${message.text()}\n`;
    });
    const lastLine = page.waitForEvent("console", (message) => message.text().startsWith("24 "));
    await page.goto(await host(site));
    await lastLine;
    return log;
  } finally {
    await browser.close();
  }
}

test("it installs with no script to approve, and packing leaves the repository as it was", () => {
  assert.equal(installation.status, 0, installation.stderr);
  assert.doesNotMatch(installation.stderr, /script/i);
  const { scripts } = JSON.parse(readFileSync(join(folder, "node_modules/permrank/package.json"), "utf8"));
  assert.equal(scripts.prepare, undefined);
  assert.equal(readFileSync("package.json", "utf8"), manifestBeforePacking);
});

test("the README's sample runs in Node", () => {
  assert.equal(run(folder, "node", "main.js"), PAPER_TABLE);
});

test("every sample of the manual prints what its comments say", () => {
  const pages = readdirSync("docs").filter((file) => file.endsWith(".md"));
  const allSamples = pages.flatMap((page) => samples(join("docs", page), "js"));
  const withOutput = allSamples.filter((code) => code.includes("// → "));
  assert.ok(withOutput.length >= 8);
  assert.deepEqual(
    allSamples.filter((code) => !withOutput.includes(code)),
    [bundlerSample()],
  );
  for (const code of withOutput) {
    addFiles({ "sample.js": code });
    const expected = [...code.matchAll(/\/\/ → (.*)/g)].map((match) => `${match[1]}\n`).join("");
    assert.equal(run(folder, "node", "sample.js"), expected);
  }
});

test("its types work in TypeScript, with the DOM library and without it", () => {
  const misuse = '// @ts-expect-error\nenumerate({ coefficients: [1], sense: "up" });\n';
  addFiles({
    "dom.ts": `${README_SAMPLE}${misuse}const memory: WebAssembly.Memory = (await init(new URL("a"))).memory;`,
    "bare.ts": `${README_SAMPLE}${misuse}declare const console: { log(text: string): void };`,
  });
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  run(folder, tool("tsc"), ...options, "dom.ts");
  run(folder, tool("tsc"), ...options, "--lib", "es2022", "bare.ts");
});

test("it runs in a plain module script", async () => {
  const script = README_SAMPLE.replace('"permrank"', '"./node_modules/permrank/pkg/index.js"');
  addFiles({ "index.html": `<script type="module">${script}</script>` });
  assert.equal(await logOf(folder), PAPER_TABLE);
});

test("it runs in a Vite build", async () => {
  addFiles({ "vite/index.html": '<script type="module" src="./main.js"></script>', "vite/main.js": README_SAMPLE });
  run(join(folder, "vite"), tool("vite"), "build", "--base", "./");
  assert.equal(await logOf(join(folder, "vite/dist")), PAPER_TABLE);
});

/** The manual's way to hand the wasm to `init`. */
function bundlerSample() {
  return samples("docs/api.md", "js").find((code) => code.includes("engine_bg.wasm"));
}

test("it runs in an esbuild bundle, in a browser and in Node", async () => {
  const listing = README_SAMPLE.slice(README_SAMPLE.indexOf("for ("));
  addFiles({
    "esbuild.js": bundlerSample() + listing,
    "bundled/index.html": '<script type="module" src="./esbuild.js"></script>',
  });
  run(folder, tool("esbuild"), "esbuild.js", "--bundle", "--format=esm", "--loader:.wasm=file", "--outdir=bundled");
  assert.equal(await logOf(join(folder, "bundled")), PAPER_TABLE);
  assert.equal(run(folder, "node", "bundled/esbuild.js"), PAPER_TABLE);
});

test("a bundle that lacks the wasm says how to add it", () => {
  run(folder, tool("esbuild"), "main.js", "--bundle", "--format=esm", "--outdir=without-wasm");
  assert.throws(() => run(folder, "node", "without-wasm/main.js"), /PermrankError: .*permrank\/engine_bg\.wasm/);
});
