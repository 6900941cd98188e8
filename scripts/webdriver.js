// Prints the WebDriver settings with which wasm-bindgen-test starts Chromium, as JSON. scripts/test uses them.

import { FLAGS, chromiumPath } from "./browser.js";

// Chromium refuses to start its sandbox as root.
const isRoot = process.getuid?.() === 0;
const args = isRoot ? [...FLAGS, "--no-sandbox"] : FLAGS;
console.log(JSON.stringify({ "goog:chromeOptions": { binary: chromiumPath(), args } }));
