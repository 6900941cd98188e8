// Measures how much faster the engine lists solutions than the method in Grebennik and Yurchenko's paper.
//
// That method keeps two lists, of results and of candidates, and the page teaches it step by step. Both methods list
// the 100 000 best solutions of the paper's example with 22 positions. The figure is the ratio of their median times.

import { at } from "permrank";
import { twoLists } from "../pkg/engine.js";
import { drain, medianTime, report } from "./measure.js";
import { PAPER } from "./problems.js";

const SOLUTIONS = 100_000;

export function run() {
  // `twoLists` returns the value of the last solution that it lists.
  if (twoLists(PAPER, SOLUTIONS) !== at(PAPER, SOLUTIONS)?.value) {
    throw new Error(`The two methods differ at rank ${SOLUTIONS}.`);
  }
  const paperMs = medianTime(() => twoLists(PAPER, SOLUTIONS), 3);
  const engineMs = medianTime(() => drain(PAPER, { limit: SOLUTIONS }), 15);
  report("n = 22, 10⁵ solutions with x: faster than the paper's method", paperMs / engineMs, "×", { least: 100 });
}
