// Prints the browser settings for wasm-bindgen-test.

import { FLAGS, chromiumPath } from "./browser.js";

// Chromium refuses to start its sandbox as root.
const args = process.getuid?.() === 0 ? [...FLAGS, "--no-sandbox"] : FLAGS;
console.log(JSON.stringify({ "goog:chromeOptions": { binary: chromiumPath(), args } }));
