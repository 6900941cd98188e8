// Runs scenarios. A scenario is a test that opens the page in Chromium and uses it as a person would.
//
// Each test file has a browser of its own. Opening a tab costs more than most scenarios do, so the scenarios of a file
// take turns in one tab, and each loads the page anew. The page stores nothing outside its address, so they stay
// independent.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { hideToolbar, launchChromium } from "./chromium.js";
import { CLOCK_STEP, holdTimers, stepWorkerClocks } from "./clocks.js";
import { controls } from "./controls.js";
import { PATIENCE_MS } from "./expect.js";
import { SCREENS, SITE } from "./site.js";

/** The message of an error that a scenario throws in the page on purpose. */
export const STAGED_ERROR = "staged";

/** The page shows a notice for at least this long. */
const SHORTEST_NOTICE_MS = 2500;

const browser = await launchChromium();
after(() => browser.close());

/** The open tabs. There is one for each set of options that cannot be changed once a tab is open. */
const tabs = new Map();

/**
 * Defines a scenario. It fails if the page throws an error, or requests anything from another host.
 *
 * `setting` is the address to open, relative to the site. It can also be an object with these fields:
 *
 * - `address`: the address to open.
 * - `viewport`: one of `SCREENS`. The default is the projector.
 * - `clockStep`: one of `CLOCK_STEP`, which decides how much work the page's time limits allow.
 * - `holdTimersFrom`: the shortest timer, in milliseconds, that is held back. By default, notices never disappear.
 * - `beforeScripts`: a function to run in the browser before the page's own scripts.
 * - `otherHosts`: more addresses from which requests are allowed.
 * - Any option of Playwright's `newContext`, such as `hasTouch`.
 *
 * `body` is given the `controls` of the page.
 */
export function scenario(name, setting, body) {
  const {
    address,
    viewport = SCREENS.projector,
    clockStep = CLOCK_STEP.usual,
    holdTimersFrom = SHORTEST_NOTICE_MS,
    beforeScripts,
    otherHosts = [],
    ...contextOptions
  } = typeof setting === "string" ? { address: setting } : setting;
  const url = new URL(address, SITE).href;

  test(name, () =>
    inTab(contextOptions, async (page) => {
      await page.setViewportSize(viewport);
      const scripts = [
        await page.addInitScript(stepWorkerClocks, clockStep),
        await page.addInitScript(holdTimers, holdTimersFrom),
      ];
      if (beforeScripts) scripts.push(await page.addInitScript(beforeScripts));

      await assertNoFaults(page, [SITE, "blob:", "about:", url.split("#")[0], ...otherHosts], async () => {
        await page.goto(url);
        await body(controls(page));
      });
      for (const script of scripts) await script.dispose();
    }),
  );
}

/** Lends `use` a blank tab with the given options. If `use` fails, the tab may be in any state, so it is closed. */
async function inTab(contextOptions, use) {
  const key = JSON.stringify(contextOptions);
  const page = tabs.get(key) ?? (await openTab(contextOptions));
  tabs.delete(key);
  try {
    await use(page);
    await clearTab(page);
    tabs.set(key, page);
  } catch (error) {
    await page.context().close();
    throw error;
  }
}

async function openTab(contextOptions) {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...contextOptions });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  await hideToolbar(page);
  return page;
}

/** Leaves the page, which ends its workers, and undoes what a scenario may have changed in the tab. */
async function clearTab(page) {
  await page.goto("about:blank");
  await page.unrouteAll();
  await page.emulateMedia({ colorScheme: "light" });
  await page.mouse.move(0, 0);
}

/**
 * Runs `action`, and fails if the page meanwhile throws an error or requests an address with none of the `allowed`
 * starts.
 */
async function assertNoFaults(page, allowed, action) {
  const faults = [];
  const onError = ({ message }) => {
    if (message !== STAGED_ERROR) faults.push(message);
  };
  const onRequest = (request) => {
    if (!allowed.some((start) => request.url().startsWith(start))) faults.push(request.url());
  };
  page.on("pageerror", onError).on("request", onRequest);
  await action();
  page.off("pageerror", onError).off("request", onRequest);
  assert.deepEqual(faults, []);
}
