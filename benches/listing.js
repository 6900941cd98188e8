// Measures how quickly the best solutions are listed when there are no constraints.
//
// The main input is the example with 22 positions from Grebennik and Yurchenko's paper. The others are long, tied or
// have repeated elements. A listing returns either the values alone, or the permutations x as well. Most times are
// medians of seven runs, in S: the time to sort a million doubles.

import { enumerate } from "permrank";
import { drain, medianTimeInS, report, reportMemory, time } from "./measure.js";
import { PAPER, Random, list } from "./problems.js";

/** @import { Context } from "./measure.js" */

/** Lists a million solutions as separate objects. It reads each one, so that Node cannot skip creating it. */
function enumerateMillion() {
  let total = 0;
  for (const { x, value } of enumerate(PAPER, { limit: 1e6 })) total += x[0] + value;
  return total;
}

function measurePaperExample() {
  // This must be the first call to the engine, because it measures a cold start.
  const firstCallMs = time(() => [...enumerate(PAPER, { limit: 1 })]);
  report("n = 22, the first solution, on the first call", firstCallMs, "ms", { most: 5 });

  const millionValues = medianTimeInS(() => drain(PAPER, { limit: 1e6, valuesOnly: true }));
  report("n = 22, 10⁶ values", millionValues, "S", { most: 0.75 });

  const millionWithX = medianTimeInS(() => drain(PAPER, { limit: 1e6 }));
  report("n = 22, 10⁶ solutions with x", millionWithX, "S", { most: 2 });

  report("n = 22, 10⁶ solutions through enumerate", medianTimeInS(enumerateMillion), "S", { most: 5 });

  const tenMillionValues = medianTimeInS(() => drain(PAPER, { limit: 1e7, valuesOnly: true }), 3);
  report("n = 22, 10⁷ values", tenMillionValues, "S", { most: 10 });
}

function measureOtherShapes() {
  const random = new Random("listing");
  const problems = {
    "n = 1 000, random doubles": { coefficients: list(1000, () => random.fraction()) },
    "n = 1 000, random integers": { coefficients: random.integers(1000, 1, 1e9) },
    "n = 50, all tied": { coefficients: list(50, () => 1) },
    "n = 100, elements 0 and 1": {
      coefficients: list(100, () => random.fraction()),
      elements: list(100, (index) => index % 2),
    },
  };
  for (const [name, problem] of Object.entries(problems)) {
    const millionValues = medianTimeInS(() => drain(problem, { limit: 1e6, valuesOnly: true }));
    report(`${name}, 10⁶ values`, millionValues, "S", { most: 2 });
  }
}

/** @param {Context} context */
export function run({ memory }) {
  measurePaperExample();
  reportMemory(memory, "MB", { most: 512 });
  measureOtherShapes();
}
