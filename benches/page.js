import { readFileSync, readdirSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { parse, toLink } from "permrank";
import { host, launch } from "../scripts/browser.js";
import { median, report, typical } from "./measure.js";
import { PAPER, Random, cases, list, table } from "./problems.js";

/** @import { Page } from "playwright-core" */

/** The slowest refusal of an input that is far past a limit, but within that on text. */
function slowestRefusal() {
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
  /** @param {Parameters<typeof parse>[0]} input */
  const refuse = (input) => {
    try {
      parse(input);
    } catch (error) {
      if (/** @type {import("permrank").PermrankError} */ (error).code === "limit") return;
    }
    throw new Error("An input past a limit was not refused as such.");
  };
  return Math.max(...inputs.map((input) => typical(() => refuse(input), 3)));
}

/**
 * Runs in the page: types `text` into a field, and gives the milliseconds until the summary matches `done`.
 * @type {(edit: { id: string, text: string, done: RegExp }) => Promise<number>}
 */
function timeEdit({ id, text, done }) {
  const [field, summary] = /** @type {HTMLInputElement[]} */ ([id, "summary"].map((id) => document.getElementById(id)));
  const start = performance.now();
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (!done.test(summary.innerText)) return;
      observer.disconnect();
      resolve(performance.now() - start);
    });
    observer.observe(summary, { childList: true });
    field.value = text;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

/**
 * Runs in a page: the milliseconds that the package takes for `batches` with x.
 * @type {(job: { url: string, problem: import("permrank").Problem, limit: number }) => Promise<number>}
 */
async function timePackage({ url, problem, limit }) {
  const { init, batches } = await import(url);
  await init();
  const start = performance.now();
  for (const { x } of batches(problem, { limit })) if (!x) throw new Error("The permutations are missing.");
  return performance.now() - start;
}

/**
 * The longest gap between frames during `work`, which no task on the main thread can have exceeded. Chromium reports only
 * the tasks that take over 50 ms, and it holds timers back while keys arrive, so neither of those would do.
 * @type {(page: Page, work: () => Promise<unknown>) => Promise<number>}
 */
async function longestPause(page, work) {
  const watch = await page.evaluateHandle(() => {
    const watch = { pause: 0, last: performance.now(), frame: 0 };
    const tick = () => {
      const now = performance.now();
      Object.assign(watch, {
        pause: Math.max(watch.pause, now - watch.last),
        last: now,
        frame: requestAnimationFrame(tick),
      });
    };
    tick();
    return watch;
  });
  await work();
  return watch.evaluate(
    ({ pause, last, frame }) => (cancelAnimationFrame(frame), Math.max(pause, performance.now() - last)),
  );
}

/**
 * The time to the first ranking on a slow phone, over the time that its files take to download there.
 * @type {(browser: import("playwright-core").Browser, files: string[]) => Promise<number>}
 */
async function slowStart(browser, files) {
  const site = await host("dist", { gzip: true });
  /** @type {(slowdown: number, work: (page: Page) => Promise<number>) => Promise<number>} */
  const onPhone = async (slowdown, work) => {
    const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
    const session = await page.context().newCDPSession(page);
    await page.goto(`${site}missing`).catch(() => {});
    await session.send("Network.enable");
    await session.send("Network.emulateNetworkConditions", {
      offline: false,
      latency: 150,
      downloadThroughput: 1.6e6 / 8,
      uploadThroughput: 1e5,
    });
    await session.send("Emulation.setCPUThrottlingRate", { rate: slowdown });
    return work(page).finally(() => page.close());
  };
  /** @param {Page} page */
  const download = async (page) => {
    const start = performance.now();
    for (const file of files)
      await page.evaluate(async (url) => (await (await fetch(url)).arrayBuffer()).byteLength, site + file);
    return performance.now() - start;
  };
  /** @param {Page} page */
  const start = async (page) => {
    await page.goto(site, { waitUntil: "commit" });
    return (await page.waitForFunction(() => document.querySelector("#lines tr") && performance.now()))
      .jsonValue()
      .then(Number);
  };
  const ratios = [];
  for (let round = 0; round < 3; round++) {
    const bare = await onPhone(1, download);
    ratios.push((await onPhone(4, start)) / bare);
  }
  return median(ratios);
}

/** @param {{ S: number }} context */
export async function run({ S }) {
  const files = readdirSync("dist").filter((file) => file !== "permrank.html");
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0);
  report("the page, gzipped", bytes / 1000, "KB", { most: 800 });
  report("the slowest refusal of a 10 MB input past a limit", slowestRefusal(), "ms", { most: 100 });

  const [browser, site, pkg] = await Promise.all([launch(), host("dist"), host("pkg")]);
  report("on a slow phone, the first ranking over the bare download", await slowStart(browser, files), "×", {
    most: 1.25,
  });
  const [page, rival] = [await browser.newPage(), await browser.newPage()];
  await rival.goto(`${pkg}index.js`);
  const status = page.getByRole("status");
  await page.goto(site);
  await status.getByText(/^24 solutions, L /).waitFor();
  report("from opening the page to its first summary", await page.evaluate(() => performance.now()), "ms");

  /**
   * The median of the page's time over the package's. Each round first undoes the edit.
   * @type {(problem: import("permrank").Problem, limit: number, ...edits: Parameters<typeof timeEdit>[0][]) => Promise<number>}
   */
  async function against(problem, limit, undo, edit) {
    const ratios = [];
    for (let round = 0; round < 7; round++) {
      await page.evaluate(timeEdit, undo);
      ratios.push(
        (await page.evaluate(timeEdit, edit)) /
          (await rival.evaluate(timePackage, { url: `${pkg}index.js`, problem, limit })),
      );
    }
    return median(ratios);
  }

  await page.goto(`${site}#coefficients=${PAPER.coefficients}&count=5`);
  await status.getByText(/^5 solutions, L /).waitFor();
  const few = { id: "count", text: "1000", done: /^1000 solutions, L / };
  const million = { id: "count", text: "1000000", done: /^1.000.000 solutions, L / };
  const arriving = await longestPause(page, () => page.evaluate(timeEdit, million));
  report("the main thread's longest pause while 10⁶ rows arrive", arriving, "ms", { most: 100 });
  await page.locator("#rows").focus();
  const held = await longestPause(page, async () => {
    for (let repeat = 0; repeat < 150; repeat++) await Promise.all([page.keyboard.down("ArrowDown"), setTimeout(33)]);
    await page.keyboard.up("ArrowDown");
  });
  report("the same while ↓ is held in the table", held, "ms", { most: 100 });
  report("n = 22, 10⁶ rows: the page over the package", await against(PAPER, 1e6, few, million), "×", { most: 1.5 });

  const { problem } = cases("constrained").find(({ hard }) => hard);
  const constraints = new URLSearchParams(toLink(problem).slice(1).replaceAll("+", "%2B")).get("constraints") ?? "";
  await page.goto(`${site}${toLink({ ...problem, constraints: [] })}&count=1&constraints=x1>1`);
  await status.getByText(/1 solution, L /).waitFor();
  const free = { id: "constraints", text: "", done: /^1 solution, L / };
  const hard = { id: "constraints", text: constraints, done: /1 solution, L / };
  report("the hard case, one row: the page over the package", await against(problem, 1, free, hard), "×", {
    most: 1.25,
  });

  await page.goto(`${site}#coefficients=${PAPER.coefficients}`);
  await status.getByText(/^1000 solutions, L /).waitFor();
  const asked = performance.now();
  await page.getByLabel("All ranks").check();
  const caption = await page
    .locator("#caption")
    .getByText(/margin/)
    .innerText();
  report("n = 22, the curve of all ranks", (performance.now() - asked) / S, "S", { most: 25 });
  report(
    "the same, its widest margin",
    /not known/.test(caption) ? Infinity : Number(/±(\d+)%/.exec(caption)?.[1]),
    "%",
    { most: 5 },
  );

  const random = new Random("page");
  await page.goto(`${site}#coefficients=1`);
  await status.getByText(/^1 solution, L /).waitFor();
  const long = {
    id: "coefficients",
    text: list(10_000, () => random.fraction()).join(", "),
    done: /^1000 solutions, L /,
  };
  report("n = 10 000 random doubles, 1 000 rows in the page", await page.evaluate(timeEdit, long), "ms");

  const { file, constraints: rules } = table(10_000);
  await page.goto(`${site}#coefficients=1`);
  await status.getByText(/^1 solution, L /).waitFor();
  const tabled = await longestPause(page, async () => {
    await page.locator("#file").setInputFiles({ name: "long.csv", mimeType: "text/csv", buffer: Buffer.from(file) });
    await page.locator("#accept").click();
    await page
      .locator("#summary")
      .getByText(/^100 solutions, /)
      .waitFor();
    await page.locator("#constraints").fill(rules);
    await page.locator("#readings .holds").first().waitFor();
  });
  report("the longest pause with 10 000 rows of 20 columns, and 100 rules", tabled, "ms");
  await browser.close();
}
