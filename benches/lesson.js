import { at } from "permrank";
import { twoLists } from "../pkg/engine.js";
import { drain } from "./listing.js";
import { report, typical } from "./measure.js";
import { PAPER } from "./problems.js";

export function run() {
  if (twoLists(PAPER, 1e5) !== at(PAPER, 1e5)?.value) throw new Error("The two methods differ at row 100 000.");
  const ratio = typical(() => twoLists(PAPER, 1e5), 3) / typical(() => drain(PAPER, 1e5, false), 15);
  report("n = 22, 10⁵ rows with x: quicker than the two lists", ratio, "×", { least: 100 });
}
