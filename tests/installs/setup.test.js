// Runs the installers of scripts/setup on made-up machines. Each has only the basic Unix programs and some stand-ins on
// its PATH, and downloads its releases from a local folder.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { project, run } from "./projects.js";

const BASIC_PROGRAMS = "awk bash cat chmod curl dirname env find gzip ln mkdir mktemp mv perl rm sed tar uname".split(
  " ",
);
const CHECKSUM_PROGRAMS = ["sha256sum", "shasum"];

const LIBRARIES = ". scripts/env; . scripts/lib/common.sh; . scripts/lib/tools.sh";
const TRUNK_VERSION = run(".", "bash", "-c", `${LIBRARIES}; echo $trunk_version`).trim();
const PLATFORM = run(".", "bash", "-c", `${LIBRARIES}; platform`).trim();

/** The text of a stand-in for Trunk, whose version says where it came from. */
const trunkFrom = (origin, version = TRUNK_VERSION) => `echo "trunk ${version} ${origin}"`;

/** The text of a stand-in that installs a Trunk under the folder that follows `option` in its arguments. */
const installer = (origin, option) => `
  while [ "$1" != ${option} ]; do shift; done
  mkdir -p "$2/bin"
  printf '#!/bin/sh\\n%s\\n' '${trunkFrom(origin)}' >"$2/bin/trunk"
  chmod +x "$2/bin/trunk"`;

let machines = 0;

/** A machine with these stand-ins, given as an object from name to shell code. */
function machine(standIns) {
  machines += 1;
  const root = project(`machine-${machines}`, { "bin/.keep": "", "cache/bin/.keep": "" });
  for (const name of [...BASIC_PROGRAMS, ...CHECKSUM_PROGRAMS]) {
    const places = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
    const real = places.find(existsSync);
    if (real) symlinkSync(real, join(root, "bin", name));
  }
  for (const [name, code] of Object.entries(standIns)) {
    writeProgram(join(root, "bin", name), code);
  }
  const env = {
    PATH: join(root, "bin"),
    PERMRANK_CACHE: join(root, "cache"),
    PERMRANK_RELEASES: pathToFileURL(join(root, "releases")).href,
  };
  const shell = (code) => spawnSync(join(root, "bin/bash"), ["--norc", "-c", code], { env, encoding: "utf8" });
  return { root, shell };
}

function writeProgram(path, code) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${code}\n`);
  chmodSync(path, 0o755);
}

/** Gives a machine a release of Trunk to download, with its true checksum unless another is given. */
function publishTrunk({ root }, checksum) {
  const folder = join(root, `releases/trunk-rs/trunk/releases/download/v${TRUNK_VERSION}`);
  const archive = join(folder, `trunk-${PLATFORM}.tar.gz`);
  writeProgram(join(folder, "trunk"), trunkFrom("release"));
  run(folder, "tar", "-czf", archive, "trunk");
  writeFileSync(`${archive}.sha256`, checksum ?? createHash("sha256").update(readFileSync(archive)).digest("hex"));
}

/** Installs Trunk on a machine, and returns where it came from and what the installer said. */
function installTrunk({ shell }) {
  const { status, stdout, stderr } = shell(`set -euo pipefail; ${LIBRARIES}; install_trunk; trunk --version`);
  assert.equal(status, 0, stderr);
  return { origin: stdout.trim().split(" ").at(-1), said: stderr };
}

const cargo = installer("source", "--root");

test("a Trunk on PATH is used if it is the right version, and only then", () => {
  assert.equal(installTrunk(machine({ cargo, trunk: trunkFrom("path") })).origin, "path");
  assert.equal(installTrunk(machine({ cargo, trunk: trunkFrom("path", `${TRUNK_VERSION}0`) })).origin, "source");
});

for (const manager of ["micromamba", "mamba", "conda"]) {
  test(`Trunk comes from conda-forge if there is ${manager}`, () => {
    assert.equal(installTrunk(machine({ cargo, [manager]: installer("conda", "--prefix") })).origin, "conda");
  });
}

test("the makers' release is used if conda fails", () => {
  const withBrokenConda = machine({ cargo, conda: "exit 1" });
  publishTrunk(withBrokenConda);
  assert.equal(installTrunk(withBrokenConda).origin, "release");
});

test("a release with the wrong checksum is not used", () => {
  const withDamagedRelease = machine({ cargo });
  publishTrunk(withDamagedRelease, "0".repeat(64));
  const { origin, said } = installTrunk(withDamagedRelease);
  assert.equal(origin, "source");
  assert.match(said, /does not match its checksum/);
});

const rustc = "echo /nowhere";

test("without rustup, a missing wasm target is an error that says what to do", () => {
  const { status, stderr } = machine({ rustc }).shell("scripts/setup site");
  assert.equal(status, 1);
  assert.match(stderr, /no wasm32-unknown-unknown target, and there is no rustup/);
});

test("if rustup fails on a machine without apt, the error does not ask for Debian's packages", () => {
  const { status, stderr } = machine({ rustc, rustup: "exit 1" }).shell("scripts/setup package");
  assert.equal(status, 1);
  assert.match(stderr, /rustup could not download/);
  assert.doesNotMatch(stderr, /rustc-web|apt/);
});

test("if rustup adds the target to another Rust than the one on PATH, that is an error", () => {
  const { status, stderr } = machine({ rustc, rustup: "exit 0" }).shell("scripts/setup rust");
  assert.equal(status, 1);
  assert.match(stderr, /still missing/);
});
