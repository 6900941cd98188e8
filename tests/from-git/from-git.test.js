// Installs permrank from a git repository, with npm and with Cargo. Each compiles it from nothing, which takes minutes.

import assert from "node:assert/strict";
import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { NODE_PROJECT, PAPER_TABLE, project, run, samples, scratch } from "../installs/projects.js";

/** Makes a repository of the working tree as it stands, committed or not, and returns its URL. */
function snapshot() {
  const copy = join(scratch, "repository");
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
  for (const file of files.filter((file) => file && existsSync(file))) {
    cpSync(file, join(copy, file));
  }
  const settings = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
  run(copy, "git", "init");
  run(copy, "git", "add", "--all");
  run(copy, "git", ...settings, "commit", "--message=Snapshot");
  return pathToFileURL(copy).href;
}

const repository = snapshot();

test("npm install from git", () => {
  // From version 12, npm needs to be told that it may fetch from git and run the script that builds the package.
  const source = `git+${repository}`;
  const manifest = JSON.stringify({ type: "module", allowScripts: { [source]: true } });
  const folder = project("npm", { ...NODE_PROJECT, "package.json": manifest, ".npmrc": "allow-git=root\n" });
  run(folder, "npm", "install", "--no-audit", source);
  assert.equal(run(folder, "node", "main.js"), PAPER_TABLE);
});

test("cargo add from git, without the web dependencies", () => {
  const manifest = '[package]\nname = "first"\nedition = "2024"\n';
  const folder = project("cargo", { "Cargo.toml": manifest, "src/main.rs": samples("README.md", "rust")[0] });
  run(folder, "cargo", "add", "permrank", "--git", repository);
  assert.equal(run(folder, "cargo", "run", "--quiet"), PAPER_TABLE);
  assert.doesNotMatch(run(folder, "cargo", "tree"), /wasm-bindgen|web-sys|plotters/);
});
