import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist", "pkg", "target", "fuzz"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error", "no-var": "error" } },
  { files: ["www/package/*.js"], languageOptions: { globals: globals["shared-node-browser"] } },
  {
    files: ["www/boot.js"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, importScripts: "readonly", wasm_bindgen: "readonly" },
    },
  },
  // These run in Node, and hand functions to a page.
  { files: ["{benches,scripts,tests}/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
