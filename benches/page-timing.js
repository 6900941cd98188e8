// Times what happens inside a browser, for the section `page`.
//
// Playwright sends the function that is passed to `evaluate` to the browser as source text. Such a function cannot use
// anything else in this file.

import { host } from "../scripts/browser.js";
import { median } from "./measure.js";

/** @import { Problem } from "permrank" */
/** @import { Browser, Page } from "playwright-core" */

/**
 * A change to one field of the form.
 * @typedef {object} Edit
 * @property {string} id The id of the field.
 * @property {string} text The new contents of the field.
 * @property {RegExp} finished Matches the page's summary line once the results are complete.
 */

/**
 * Makes an edit, and returns the milliseconds until the page has finished answering it.
 * @param {Page} page
 * @param {Edit} edit
 * @returns {Promise<number>}
 */
export function timeEdit(page, edit) {
  return page.evaluate(({ id, text, finished }) => {
    const field = /** @type {HTMLInputElement} */ (document.getElementById(id));
    const summary = /** @type {HTMLElement} */ (document.getElementById("summary"));
    const start = performance.now();
    return new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (!finished.test(summary.innerText)) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(summary, { childList: true });
      field.value = text;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }, edit);
}

/**
 * Returns the milliseconds that the JavaScript package takes to list solutions, with their permutations, in a browser.
 * @param {Page} tab A tab that is open at the address of the package's index.js.
 * @param {Problem} problem
 * @param {number} limit
 */
export function timePackage(tab, problem, limit) {
  return tab.evaluate(
    async ({ url, problem, limit }) => {
      const { init, batches } = await import(url);
      await init();
      const start = performance.now();
      for (const { x } of batches(problem, { limit })) {
        if (!x) throw new Error("The permutations are missing.");
      }
      return performance.now() - start;
    },
    { url: tab.url(), problem, limit },
  );
}

/**
 * Returns the longest time between two frames during `work`, in milliseconds. No task on the main thread can have taken
 * longer. Frames are used because Chromium reports only tasks of over 50 ms, and delays timers while keys arrive.
 * @param {Page} page
 * @param {() => Promise<unknown>} work
 */
export async function longestPause(page, work) {
  const watchHandle = await page.evaluateHandle(() => {
    const watch = { longest: 0, lastFrameTime: performance.now(), request: 0 };
    function onFrame() {
      const now = performance.now();
      watch.longest = Math.max(watch.longest, now - watch.lastFrameTime);
      watch.lastFrameTime = now;
      watch.request = requestAnimationFrame(onFrame);
    }
    onFrame();
    return watch;
  });
  await work();
  return watchHandle.evaluate((watch) => {
    cancelAnimationFrame(watch.request);
    return Math.max(watch.longest, performance.now() - watch.lastFrameTime);
  });
}

/** A mobile connection of 1.6 Mbit/s. The latency is in milliseconds, and the throughputs in bytes per second. */
const SLOW_NETWORK = { offline: false, latency: 150, downloadThroughput: 1.6e6 / 8, uploadThroughput: 1e5 };

/**
 * Opens a tab with a phone's screen, a slow network and an empty cache.
 * @param {Browser} browser
 * @param {string} siteUrl
 * @param {{ cpuSlowdown: number }} options
 */
async function openPhone(browser, siteUrl, { cpuSlowdown }) {
  const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  const devTools = await page.context().newCDPSession(page);
  // Visiting a missing file puts the tab on the site's origin without caching any of the site.
  await page.goto(`${siteUrl}missing`).catch(() => {});
  await devTools.send("Network.enable");
  await devTools.send("Network.emulateNetworkConditions", SLOW_NETWORK);
  await devTools.send("Emulation.setCPUThrottlingRate", { rate: cpuSlowdown });
  return page;
}

/**
 * Returns the milliseconds that a phone takes just to download the files, one after another.
 * @param {Browser} browser
 * @param {string} siteUrl
 * @param {string[]} files
 */
async function timeDownload(browser, siteUrl, files) {
  const page = await openPhone(browser, siteUrl, { cpuSlowdown: 1 });
  const start = performance.now();
  for (const file of files) {
    await page.evaluate(async (url) => {
      const response = await fetch(url);
      await response.arrayBuffer();
    }, siteUrl + file);
  }
  const ms = performance.now() - start;
  await page.close();
  return ms;
}

/**
 * Returns the milliseconds from opening the site on a slow phone until the table shows a solution.
 * @param {Browser} browser
 * @param {string} siteUrl
 */
async function timeFirstRanking(browser, siteUrl) {
  const page = await openPhone(browser, siteUrl, { cpuSlowdown: 4 });
  await page.goto(siteUrl, { waitUntil: "commit" });
  const shownAt = await page.waitForFunction(() => document.querySelector("#lines tr") && performance.now());
  const ms = Number(await shownAt.jsonValue());
  await page.close();
  return ms;
}

/**
 * Returns the time until the first ranking on a slow phone, divided by the time for the download alone. It is the
 * median of three rounds.
 * @param {Browser} browser
 * @param {string[]} files The files in dist/ that a visitor downloads.
 */
export async function phoneStartRatio(browser, files) {
  const siteUrl = await host("dist", { gzip: true });
  const ratios = [];
  for (let round = 0; round < 3; round++) {
    const downloadMs = await timeDownload(browser, siteUrl, files);
    const startMs = await timeFirstRanking(browser, siteUrl);
    ratios.push(startMs / downloadMs);
  }
  return median(ratios);
}
