// Measures the built page: its size, how soon it starts, how responsive it stays, and how much time it adds to the
// engine's own.
//
// The inputs are the largest that a user is likely to try: a million solutions, a hard constrained problem, 10 000
// coefficients, and a table of 10 000 rows. Playwright drives Chromium against dist/ on a local host. A second tab runs
// the JavaScript package from pkg/, for comparison. S is the time to sort a million doubles.

import { readFileSync, readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { PermrankError, parse, toLink } from "permrank";
import { host, launch } from "../scripts/browser.js";
import { median, medianTime, report } from "./measure.js";
import { longestPause, phoneStartRatio, timeEdit, timePackage } from "./page-timing.js";
import { PAPER, Random, cases, list, sum, tableWithRules } from "./problems.js";

/** @import { Problem } from "permrank" */
/** @import { Page } from "playwright-core" */
/** @import { Context } from "./measure.js" */
/** @import { Edit } from "./page-timing.js" */

/**
 * @typedef {object} Tabs
 * @property {Page} page The tab that shows the site.
 * @property {string} siteUrl The address of the site.
 * @property {Page} packageTab The tab that runs the package alone.
 */

/** @param {string[]} files */
function measureSize(files) {
  const bytes = sum(files.map((file) => gzipSync(readFileSync(`dist/${file}`)).length));
  report("the page, gzipped", bytes / 1000, "KB", { most: 800 });
}

/** @param {Problem | string} input */
function expectRefusal(input) {
  try {
    parse(input);
  } catch (error) {
    if (error instanceof PermrankError && error.code === "limit") return;
  }
  throw new Error("An input past a limit was not refused with the code 'limit'.");
}

/**
 * Times how soon `parse` refuses inputs that are far too large. Most are just within the limit on the length of a text,
 * so that the length alone does not give them away. This runs in Node.
 */
function measureRefusals() {
  const inputs = [
    { coefficients: "1,".repeat(4.9e6) },
    { coefficients: "7".repeat(9.9e6) },
    { coefficients: "1..1e12" },
    { coefficients: new Float64Array(1e7) },
    { coefficients: [1], constraints: "x1<2\n".repeat(1.9e6) },
    `{"coefficients":[${"1,".repeat(4.9e6)}1]}`,
    `coefficient\r\n${"1\r\n".repeat(3.3e6)}`,
    `#coefficients=${"1,".repeat(4.9e6)}1`,
    `${"a,".repeat(4.9e6)}\n1`,
    "1".repeat(2e7),
  ];
  const times = inputs.map((input) => medianTime(() => expectRefusal(input), 3));
  report("the slowest refusal of a 10 MB input past a limit", Math.max(...times), "ms", { most: 100 });
}

/**
 * Opens a link to a problem, and waits until the summary line matches.
 * @param {Tabs} tabs
 * @param {string} fragment
 * @param {RegExp} summary
 */
async function openLink({ page, siteUrl }, fragment, summary) {
  await page.goto(siteUrl + fragment);
  await page.getByRole("status").getByText(summary).waitFor();
}

/**
 * Returns the page's time for a listing divided by the package's, as the median of seven rounds.
 * @param {Tabs} tabs
 * @param {object} listing
 * @param {Edit} listing.undo Clears the listing from the page before each round.
 * @param {Edit} listing.edit Makes the page list the first `limit` solutions of `problem`.
 * @param {Problem} listing.problem
 * @param {number} listing.limit
 */
async function pageToPackageRatio({ page, packageTab }, { undo, edit, problem, limit }) {
  const ratios = [];
  for (let round = 0; round < 7; round++) {
    await timeEdit(page, undo);
    const pageMs = await timeEdit(page, edit);
    const packageMs = await timePackage(packageTab, problem, limit);
    ratios.push(pageMs / packageMs);
  }
  return median(ratios);
}

/** @param {Tabs} tabs */
async function measureFirstSummary(tabs) {
  await openLink(tabs, "", /^24 solutions, L /);
  const ms = await tabs.page.evaluate(() => performance.now());
  report("from opening the page to its first summary", ms, "ms");
}

/**
 * Holds the ↓ key for about five seconds, at 30 repeats per second.
 * @param {Page} page
 */
async function holdArrowDown(page) {
  for (let repeat = 0; repeat < 150; repeat++) await Promise.all([page.keyboard.down("ArrowDown"), sleep(33)]);
  await page.keyboard.up("ArrowDown");
}

/** @param {Tabs} tabs */
async function measureMillionSolutions(tabs) {
  const { page } = tabs;
  const askForThousand = { id: "count", text: "1000", finished: /^1000 solutions, L / };
  const askForMillion = { id: "count", text: "1000000", finished: /^1.000.000 solutions, L / };
  await openLink(tabs, `#coefficients=${PAPER.coefficients}&count=5`, /^5 solutions, L /);

  const whileListing = await longestPause(page, () => timeEdit(page, askForMillion));
  report("the main thread's longest pause while 10⁶ solutions arrive", whileListing, "ms", { most: 100 });

  await page.locator("#rows").focus();
  const whileScrolling = await longestPause(page, () => holdArrowDown(page));
  report("the same while ↓ is held in the table", whileScrolling, "ms", { most: 100 });

  const ratio = await pageToPackageRatio(tabs, {
    undo: askForThousand,
    edit: askForMillion,
    problem: PAPER,
    limit: 1e6,
  });
  report("n = 22, 10⁶ solutions: the page relative to the package", ratio, "×", { most: 1.5 });
}

/**
 * Returns a problem's constraints as they would be typed into the form, by reading them from its link.
 * @param {Problem} problem
 */
function constraintsAsText(problem) {
  // In these links + is a plus sign, but URLSearchParams would read it as a space.
  const query = toLink(problem).slice(1).replaceAll("+", "%2B");
  return new URLSearchParams(query).get("constraints") ?? "";
}

/** @param {Tabs} tabs */
async function measureHardCase(tabs) {
  const { problem } = cases("constrained").find(({ hard }) => hard);
  const clearConstraints = { id: "constraints", text: "", finished: /^1 solution, L / };
  const typeConstraints = { id: "constraints", text: constraintsAsText(problem), finished: /1 solution, L / };

  // The page starts with an easy constraint, so that the first round has something to clear.
  await openLink(tabs, `${toLink({ ...problem, constraints: [] })}&count=1&constraints=x1>1`, /1 solution, L /);
  const ratio = await pageToPackageRatio(tabs, { undo: clearConstraints, edit: typeConstraints, problem, limit: 1 });
  report("the hard case, one solution: the page relative to the package", ratio, "×", { most: 1.25 });
}

/**
 * Times the estimated curve of the value against the rank, over all ranks, and reads its margin from the caption.
 * @param {Tabs} tabs
 * @param {number} S
 */
async function measureWholeCurve(tabs, S) {
  const { page } = tabs;
  await openLink(tabs, `#coefficients=${PAPER.coefficients}`, /^1000 solutions, L /);

  const start = performance.now();
  await page.getByLabel("All ranks").check();
  const finishedCaption = page.locator("#caption").getByText(/margin/);
  const caption = await finishedCaption.innerText();
  report("n = 22, the curve of all ranks", (performance.now() - start) / S, "S", { most: 25 });

  const margin = caption.includes("not known") ? Infinity : Number(/±(\d+)%/.exec(caption)?.[1]);
  report("the same, its widest margin", margin, "%", { most: 5 });
}

/** @param {Tabs} tabs */
async function measureLongList(tabs) {
  const random = new Random("page");
  const text = list(10_000, () => random.fraction()).join(", ");
  await openLink(tabs, "#coefficients=1", /^1 solution, L /);
  const ms = await timeEdit(tabs.page, { id: "coefficients", text, finished: /^1000 solutions, L / });
  report("n = 10 000 random doubles, 1 000 solutions in the page", ms, "ms");
}

/**
 * Opens a large CSV file, accepts the import dialog, and types 100 rules.
 * @param {Tabs} tabs
 */
async function measureLargeTable(tabs) {
  const { page } = tabs;
  const { file, rules } = tableWithRules(10_000);
  await openLink(tabs, "#coefficients=1", /^1 solution, L /);

  const ms = await longestPause(page, async () => {
    await page.locator("#file").setInputFiles({ name: "long.csv", mimeType: "text/csv", buffer: Buffer.from(file) });
    await page.locator("#accept").click();
    const finishedSummary = page.locator("#summary").getByText(/^100 solutions, /);
    await finishedSummary.waitFor();
    await page.locator("#constraints").fill(rules);
    await page.locator("#readings .holds").first().waitFor();
  });
  report("the longest pause with 10 000 rows of 20 columns, and 100 rules", ms, "ms");
}

/** @param {Context} context */
export async function run({ S }) {
  // permrank.html is a copy of the whole site in one file, which a visitor does not download.
  const files = readdirSync("dist").filter((file) => file !== "permrank.html");
  measureSize(files);
  measureRefusals();

  const browser = await launch();
  const startRatio = await phoneStartRatio(browser, files);
  report("on a slow phone, the first ranking relative to the download", startRatio, "×", { most: 1.25 });

  const tabs = { page: await browser.newPage(), siteUrl: await host("dist"), packageTab: await browser.newPage() };
  const packageUrl = await host("pkg");
  await tabs.packageTab.goto(`${packageUrl}index.js`);

  await measureFirstSummary(tabs);
  await measureMillionSolutions(tabs);
  await measureHardCase(tabs);
  await measureWholeCurve(tabs, S);
  await measureLongList(tabs);
  await measureLargeTable(tabs);
  await browser.close();
}
