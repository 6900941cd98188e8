// Serves the built site on a free port, and names the addresses and the screen sizes that the tests share.

import { pathToFileURL } from "node:url";
import { PAPER } from "../../benches/problems.js";
import { host } from "../../scripts/browser.js";

/** The address of the site. */
export const SITE = await host("dist");

/** The address of the whole app as one file, on the disk. */
export const SINGLE_FILE = pathToFileURL("dist/permrank.html").href;

/** The first example in the paper of Grebennik and Yurchenko. It has 4 positions, and so 24 solutions. */
export const FIRST_EXAMPLE = "#coefficients=9,8.4,7,5.95";

/** The paper's second example. It has 22 positions, and so about 10²¹ solutions. */
export const SECOND_EXAMPLE = `#coefficients=${PAPER.coefficients}`;

export const SCREENS = {
  phone: { width: 390, height: 844 },
  frame: { width: 800, height: 600 },
  projector: { width: 1280, height: 720 },
};
