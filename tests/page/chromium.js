// Starts Chromium for the scenarios, without the parts of its own window that would use more time than the page does.

import { chromium } from "playwright-core";
import { FLAGS, chromiumPath } from "../../scripts/browser.js";

/** Even without a screen, Chromium updates the pop-ups of its address bar at each load, and keeps a spare process. */
const COSTLY_FEATURES = ["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "SpareRendererForSitePerProcess"];

/** Chromium uses only the last list of disabled features. So ours repeats those of Playwright's that matter here. */
const PLAYWRIGHTS_FEATURES = [
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "ThirdPartyStoragePartitioning",
];

export function launchChromium() {
  const disabled = [...COSTLY_FEATURES, ...PLAYWRIGHTS_FEATURES];
  return chromium.launch({ executablePath: chromiumPath(), args: [...FLAGS, `--disable-features=${disabled}`] });
}

/** Makes the window of a tab fill the screen, so that Chromium does not redraw its toolbar. The page keeps its size. */
export async function hideToolbar(page) {
  const session = await page.context().newCDPSession(page);
  const { windowId } = await session.send("Browser.getWindowForTarget");
  await session.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "fullscreen" } });
  await session.detach();
}
