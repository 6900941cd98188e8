import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import init from "permrank";
import { median, missed, sortTime } from "./measure.js";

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
const [script, ...named] = process.argv.slice(1);
if (!named.every((name) => SECTIONS.includes(name))) throw new Error(`The sections are ${SECTIONS.join(", ")}.`);

if (named.length === 1) {
  const { memory } = await init();
  const S = median(Array.from({ length: 7 }, sortTime));
  console.log(
    `\n${named[0]}: ${cpus()[0].model}, Node ${process.version}. S, the time to sort 10⁶ doubles, is ${S.toFixed(1)} ms.`,
  );
  await (await import(`./${named[0]}.js`)).run({ S, memory });
  process.exitCode = missed.length === 0 ? 0 : 1;
} else {
  // Wasm memory never shrinks, so each section has a process of its own.
  const failed = (named.length > 0 ? named : SECTIONS).filter(
    (name) => spawnSync(process.execPath, [script, name], { stdio: "inherit" }).status !== 0,
  );
  console.log(failed.length === 0 ? "\nEvery target is met." : `\nA target is missed in: ${failed.join(", ")}.`);
  process.exitCode = failed.length === 0 ? 0 : 1;
}
