import { batches, enumerate } from "permrank";
import { inS, report, time } from "./measure.js";
import { PAPER, Random, list } from "./problems.js";

/** @type {(problem: import("permrank").Problem, limit: number, valuesOnly?: boolean) => void} */
export function drain(problem, limit, valuesOnly = true) {
  let rows = 0;
  for (const { values } of batches(problem, { limit, valuesOnly })) rows += values.length;
  if (rows !== limit) throw new Error(`${rows} rows came in place of ${limit}.`);
}

/** @param {{ memory: WebAssembly.Memory }} context */
export function run({ memory }) {
  report(
    "n = 22, the first row, on the first call",
    time(() => [...enumerate(PAPER, { limit: 1 })]),
    "ms",
    { most: 5 },
  );
  report(
    "n = 22, 10⁶ rows, values only",
    inS(() => drain(PAPER, 1e6)),
    "S",
    { most: 0.75 },
  );
  report(
    "n = 22, 10⁶ rows with x",
    inS(() => drain(PAPER, 1e6, false)),
    "S",
    { most: 2 },
  );
  const oneByOne = () => {
    let sum = 0;
    for (const { x, value } of enumerate(PAPER, { limit: 1e6 })) sum += x[0] + value;
    return sum;
  };
  report("n = 22, 10⁶ rows through enumerate", inS(oneByOne), "S", { most: 5 });
  report(
    "n = 22, 10⁷ rows, values only",
    inS(() => drain(PAPER, 1e7), 3),
    "S",
    { most: 10 },
  );
  report("wasm memory after that", memory.buffer.byteLength / 1e6, "MB", { most: 512 });

  const random = new Random("listing");
  const others = {
    "n = 1 000, random doubles": { coefficients: list(1000, () => random.fraction()) },
    "n = 1 000, random integers": { coefficients: list(1000, () => random.integer(1, 1e9)) },
    "n = 50, all tied": { coefficients: list(50, () => 1) },
    "n = 100, elements 0 and 1": {
      coefficients: list(100, () => random.fraction()),
      elements: list(100, (at) => at % 2),
    },
  };
  for (const [name, problem] of Object.entries(others)) {
    report(
      `${name}, 10⁶ values`,
      inS(() => drain(problem, 1e6)),
      "S",
      { most: 2 },
    );
  }
}
