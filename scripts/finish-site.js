// Finishes the site that Trunk has just built. The glue script goes into the page, so that the wasm is the only other
// download, and permrank.html is written with the wasm in it too.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";

/**
 * Drops the comments that have lines to themselves, and indentation. No text in these sources spans lines and needs either.
 * @param {string} code A style sheet or a script.
 */
const trimmed = (code) => code.replace(/^[ \t]*(\/\*(?:(?!\*\/)[^])*\*\/|\/\/.*)\n/gm, "").replace(/^\s+/gm, "");

const page = readFileSync(join(folder, "index.html"), "utf8").replace(/(?<=<(style|script)>)[^]*?(?=<\/\1>)/g, trimmed);
const script = /<script id="engine" src="([^"]+)" data-wasm="([^"]+)"><\/script>/.exec(page);
const preload = /<link rel="preload"[^>]*>/.exec(page);
if (!script || !preload) throw new Error("index.html lacks a tag of the shape that Trunk.toml gives.");

const [tag, glueFile, wasmFile] = script;
const glue = trimmed(readFileSync(join(folder, glueFile), "utf8"));
const wasm = readFileSync(join(folder, wasmFile));
const withoutPreload = page.replace(preload[0], "");

// The preload goes before the style sheets, so that the browser finds it in the first bytes that arrive.
const hosted = withoutPreload
  .replace("<style", () => `${preload[0]}\n<style`)
  .replace(tag, () => `<script id="engine" data-wasm="${wasmFile}" data-bytes="${wasm.length}">${glue}</script>`);
writeFileSync(join(folder, "index.html"), hosted);
rmSync(join(folder, glueFile));

const packed = gzipSync(wasm, { level: 9 }).toString("base64");
const single = withoutPreload.replace(
  tag,
  () => `<script id="engine" data-gzip="${packed}" data-bytes="${wasm.length}">${glue}</script>`,
);
writeFileSync(join(folder, "permrank.html"), single);
