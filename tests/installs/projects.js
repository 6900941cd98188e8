// What the tests of installing share: empty projects in a scratch folder, and the code samples of the manual.

import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after } from "node:test";

export const scratch = mkdtempSync(join(tmpdir(), "permrank-"));
after(() => rmSync(scratch, { recursive: true }));

/** Runs a program in a folder, and returns what it prints. Throws if the program fails. */
export function run(folder, program, ...args) {
  return execFileSync(program, args, { cwd: folder, encoding: "utf8", stdio: "pipe" });
}

/** Makes a folder with these files, given as an object from path to text. */
export function project(name, files) {
  const folder = join(scratch, name);
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  }
  return folder;
}

/** The code blocks of one language in a Markdown file. */
export function samples(file, language) {
  const block = new RegExp("```" + language + "\n([^]*?)```", "g");
  return [...readFileSync(file, "utf8").matchAll(block)].map((match) => match[1]);
}

export const [README_SAMPLE] = samples("README.md", "js");

/** The files of a Node project whose `main.js` is the README's sample. */
export const NODE_PROJECT = { "package.json": '{ "type": "module" }', "main.js": README_SAMPLE };

const [firstExample] = JSON.parse(readFileSync("tests/cases/listing.json", "utf8"));

/** What the README's samples must print: the paper's Table 1. */
export const PAPER_TABLE = firstExample.listing
  .map(([value, x], index) => `${index + 1} ${x.join(",")} ${value}\n`)
  .join("");
