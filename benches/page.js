import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { parse } from "permrank";
import { host, launch } from "../scripts/browser.js";
import { report, typical } from "./measure.js";
import { PAPER, Random, list } from "./problems.js";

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

export async function run() {
  const files = readdirSync("dist").filter((file) => file !== "permrank.html");
  const bytes = files.reduce((sum, file) => sum + gzipSync(readFileSync(`dist/${file}`)).length, 0);
  report("the page, gzipped", bytes / 1000, "KB", { most: 400 });
  report("the slowest refusal of a 10 MB input past a limit", slowestRefusal(), "ms", { most: 100 });

  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(`${await host("dist")}#coefficients=${PAPER.coefficients}`);
  const status = page.getByRole("status");
  await status.getByText(/1000 rows, /).waitFor();
  // Chromium reports only the tasks that take over 50 ms, so the gaps between timers are measured instead.
  const longest = await page.evaluateHandle(() => {
    const longest = { pause: 0, last: performance.now() };
    setInterval(() => Object.assign(longest, { pause: Math.max(longest.pause, performance.now() - longest.last), last: performance.now() }));
    return longest;
  });
  await page.getByLabel("How many").fill("1000000");
  await status.getByText(/^1.000.000 rows, .* in /).waitFor();
  report("the main thread's longest pause while 10⁶ rows arrive", (await longest.jsonValue()).pause, "ms", { most: 100 });

  const random = new Random("page");
  await page.getByLabel("How many").fill("1000");
  await page.getByLabel("Coefficients").fill(list(10_000, () => random.fraction()).join(", "));
  const start = performance.now();
  await page.getByText(/^n = 10.000;/).waitFor();
  await status.getByText(/^1000 rows, .* in /).waitFor();
  report("n = 10 000 random doubles, 1 000 rows in the page", performance.now() - start, "ms");
  await browser.close();
}
