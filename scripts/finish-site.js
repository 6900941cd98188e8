// Finishes the site after Trunk has built it. Trunk.toml runs this script as a hook.
//
// Trunk leaves three files: index.html, the wasm, and wasm-bindgen's glue code. This script writes two versions of the
// page, each with the glue code inside it and without most comments:
//
// - index.html is for a web host. The wasm is its only other download.
// - permrank.html contains the wasm too, so it works as a single file, even from a disk.
//
// www/boot.js finds the wasm through the attributes that are written here.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

/** Matches a comment of either kind that has its lines to itself. A comment that shares a line with code is left. */
const WHOLE_LINE_COMMENT = /^[ \t]*(\/\*(?:(?!\*\/)[^])*\*\/|\/\/.*)\n/gm;

/** Matches indentation and blank lines. */
const LEADING_SPACE = /^\s+/gm;

/** Matches the contents of a `<style>` or `<script>` element that has no attributes. */
const INLINE_CODE = /(?<=<(style|script)>)[^]*?(?=<\/\1>)/g;

/** Matches `pattern_script` in Trunk.toml, and captures the file names of the glue code and the wasm. */
const ENGINE_TAG = /<script id="engine" src="([^"]+)" data-wasm="([^"]+)"><\/script>/;

/** Matches `pattern_preload` in Trunk.toml. */
const PRELOAD_TAG = /<link rel="preload"[^>]*>/;

/**
 * Removes whole-line comments and indentation. It does not parse the code, so it would damage a string that spans
 * several lines and depends on either. These sources have no such string.
 * @param {string} code A style sheet or a script.
 */
function minify(code) {
  return code.replace(WHOLE_LINE_COMMENT, "").replace(LEADING_SPACE, "");
}

/**
 * Replaces the first occurrence of `target`. With a plain string as the replacement, `replace` would treat `$` in it as
 * special.
 * @param {string} text
 * @param {string} target
 * @param {string} replacement
 */
function replaceLiterally(text, target, replacement) {
  return text.replace(target, () => replacement);
}

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const builtPage = readFileSync(join(folder, "index.html"), "utf8").replace(INLINE_CODE, minify);
const engineMatch = ENGINE_TAG.exec(builtPage);
const preloadMatch = PRELOAD_TAG.exec(builtPage);
if (!engineMatch || !preloadMatch) throw new Error("index.html lacks a tag of the shape that Trunk.toml gives.");

const [engineTag, glueFile, wasmFile] = engineMatch;
const [preloadTag] = preloadMatch;
const glueCode = minify(readFileSync(join(folder, glueFile), "utf8"));
const wasm = readFileSync(join(folder, wasmFile));

/**
 * Returns the page with the glue code inside it, and without the tag that preloads the wasm.
 * @param {string} wasmAttribute The attribute that tells www/boot.js where the wasm is.
 */
function pageWithGlue(wasmAttribute) {
  const script = `<script id="engine" ${wasmAttribute} data-bytes="${wasm.length}">${glueCode}</script>`;
  return replaceLiterally(builtPage.replace(preloadTag, ""), engineTag, script);
}

// The preload goes before the style sheets, so that the browser finds it in the first bytes that arrive.
const hostedPage = replaceLiterally(pageWithGlue(`data-wasm="${wasmFile}"`), "<style", `${preloadTag}\n<style`);
writeFileSync(join(folder, "index.html"), hostedPage);
rmSync(join(folder, glueFile));

const packedWasm = gzipSync(wasm, { level: 9 }).toString("base64");
writeFileSync(join(folder, "permrank.html"), pageWithGlue(`data-gzip="${packedWasm}"`));
