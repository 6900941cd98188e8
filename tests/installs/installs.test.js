// Installs permrank as users do, each time in an empty folder, and runs the samples of the README and the manual.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { host, launch } from "../../scripts/browser.js";

const scratch = mkdtempSync(join(tmpdir(), "permrank-"));
after(() => rmSync(scratch, { recursive: true }));

const run = (cwd, program, ...args) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe" });

function folder(name, files) {
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(scratch, name, file)), { recursive: true });
    writeFileSync(join(scratch, name, file), text);
  }
  return join(scratch, name);
}

const samples = (file, language) =>
  [...readFileSync(file, "utf8").matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(([, code]) => code);
const [sample] = samples("README.md", "js");
const [{ listing }] = JSON.parse(readFileSync("tests/cases/listing.json", "utf8"));
const TABLE = listing.map(([value, x], index) => `${index + 1} ${x.join(",")} ${value}\n`).join("");
const PROJECT = { "package.json": '{ "type": "module" }', "main.js": sample };

const tarball = join(scratch, JSON.parse(run(".", "npm", "pack", "--json", "--pack-destination", scratch))[0].filename);

function installed(name, files, source = tarball) {
  const project = folder(name, { ...PROJECT, ...files });
  run(project, "npm", "install", "--no-audit", source);
  return project;
}

async function logOf(site) {
  const browser = await launch();
  try {
    const page = await browser.newPage();
    let log = "";
    page.on("console", (message) => message.type() === "log" && (log += `${message.text()}\n`));
    await Promise.all([
      page.waitForEvent("console", (message) => message.text().startsWith("24 ")),
      page.goto(await host(site)),
    ]);
    return log;
  } finally {
    await browser.close();
  }
}

/** A repository of the working tree as it stands, committed or not. */
function snapshot() {
  const copy = join(scratch, "repository");
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => file && existsSync(file))) cpSync(file, join(copy, file));
  run(copy, "git", "init");
  run(copy, "git", "add", "--all");
  run(
    copy,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
    "commit",
    "--message=Snapshot",
  );
  return pathToFileURL(copy).href;
}
const repository = snapshot();

test("the tarball in Node, with every sample's comments as its expected output", () => {
  const project = installed("node");
  assert.equal(run(project, "node", "main.js"), TABLE);
  const others = ["README.md", "docs/api.md", "docs/rules.md", "docs/matrices.md", "docs/anywhere.md"]
    .flatMap((file) => samples(file, "js"))
    .slice(1);
  assert.ok(others.length >= 3);
  for (const code of others) {
    writeFileSync(join(project, "sample.js"), code);
    const expected = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`).join("");
    assert.equal(run(project, "node", "sample.js"), expected);
  }
});

test("the tarball's types in TypeScript", () => {
  const misuse = '// @ts-expect-error\nenumerate({ coefficients: [1], sense: "up" });';
  const project = installed("types", { "main.ts": sample + misuse });
  run(
    project,
    resolve("node_modules/.bin/tsc"),
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    "main.ts",
  );
});

test("the tarball in a plain module script", async () => {
  const script = sample.replace('"permrank"', '"./node_modules/permrank/pkg/index.js"');
  assert.equal(await logOf(installed("plain", { "index.html": `<script type="module">${script}</script>` })), TABLE);
});

test("the tarball in a Vite build", async () => {
  const project = installed("vite", { "index.html": '<script type="module" src="./main.js"></script>' });
  run(project, resolve("node_modules/.bin/vite"), "build", "--base", "./");
  assert.equal(await logOf(join(project, "dist")), TABLE);
});

test("npm install from git", () => {
  assert.equal(run(installed("git", {}, `git+${repository}`), "node", "main.js"), TABLE);
});

test("cargo add from git, without the web dependencies", () => {
  const manifest = '[package]\nname = "first"\nedition = "2024"\n';
  const project = folder("cargo", { "Cargo.toml": manifest, "src/main.rs": samples("README.md", "rust")[0] });
  run(project, "cargo", "add", "permrank", "--git", repository);
  assert.equal(run(project, "cargo", "run", "--quiet"), TABLE);
  assert.doesNotMatch(run(project, "cargo", "tree"), /wasm-bindgen|web-sys|plotters/);
});
