import { cpus } from "node:os";
import init from "permrank";
import { median, missed, sortTime } from "./measure.js";

const SECTIONS = ["listing", "partial", "locate", "constrained", "applied", "shares", "lesson", "tables", "page"];
const chosen = process.argv.length > 2 ? process.argv.slice(2) : SECTIONS;
if (!chosen.every((name) => SECTIONS.includes(name))) throw new Error(`The sections are ${SECTIONS.join(", ")}.`);

const { memory } = await init();
const S = median(Array.from({ length: 7 }, sortTime));
console.log(`${cpus()[0].model}, Node ${process.version}. S, the time to sort 10⁶ doubles, is ${S.toFixed(1)} ms.`);
for (const name of chosen) {
  console.log(`\n${name}`);
  await (await import(`./${name}.js`)).run({ S, memory });
}
console.log(missed.length === 0 ? "\nEvery target is met." : `\nMissed: ${missed.join("; ")}.`);
process.exitCode = missed.length === 0 ? 0 : 1;
