// Runs the benchmarks: `node benches/main.js [section…]`. `scripts/bench` builds the project and then calls this.
//
// A section is a file in this folder that exports `run`. It prints each figure beside its target. With no arguments,
// every section runs. The exit code is 1 if a target is missed or a section fails.

import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import init from "permrank";
import { median, missedTargets, sortTime } from "./measure.js";
import { list } from "./problems.js";

const SECTIONS = [
  "listing",
  "partial",
  "locate",
  "constrained",
  "applied",
  "benchmarks",
  "matrices",
  "limits",
  "shares",
  "lesson",
  "tables",
  "page",
];

/**
 * Runs one section in this process, and returns whether it met all its targets.
 * @param {string} name
 */
async function runHere(name) {
  const { memory } = await init();
  const S = median(list(7, sortTime));
  const machine = `${cpus()[0].model}, Node ${process.version}`;
  console.log(`\n${name}: ${machine}. S, the time to sort 10⁶ doubles, is ${S.toFixed(1)} ms.`);

  const section = await import(`./${name}.js`);
  await section.run({ S, memory });
  return missedTargets.length === 0;
}

/**
 * Runs each section in a process of its own, and returns whether all of them met their targets. Wasm memory never
 * shrinks, so in a shared process one section's memory would count against the next.
 * @param {string[]} names
 */
function runSeparately(names) {
  const thisScript = process.argv[1];
  const failed = [];
  for (const name of names) {
    const { status } = spawnSync(process.execPath, [thisScript, name], { stdio: "inherit" });
    if (status !== 0) failed.push(name);
  }
  console.log(failed.length === 0 ? "\nEvery target is met." : `\nA target is missed in: ${failed.join(", ")}.`);
  return failed.length === 0;
}

const requested = process.argv.slice(2);
if (!requested.every((name) => SECTIONS.includes(name))) throw new Error(`The sections are ${SECTIONS.join(", ")}.`);

const sections = requested.length > 0 ? requested : SECTIONS;
const passed = sections.length === 1 ? await runHere(sections[0]) : runSeparately(sections);
process.exitCode = passed ? 0 : 1;
