// Writes permrank.html, the whole app in one file, beside the site that Trunk has just built.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

const folder = process.env.TRUNK_STAGING_DIR ?? "dist";
const page = readFileSync(join(folder, "index.html"), "utf8");
const tag = /<script id="engine" src="([^"]+)" data-wasm="([^"]+)"><\/script>/.exec(page);
if (!tag) throw new Error("index.html has no engine script of the shape that Trunk.toml gives.");

const glue = readFileSync(join(folder, tag[1]), "utf8");
const wasm = gzipSync(readFileSync(join(folder, tag[2])), { level: 9 }).toString("base64");
const inlined = page.replace(tag[0], () => `<script id="engine" data-gzip="${wasm}">${glue}</script>`);
writeFileSync(join(folder, "permrank.html"), inlined);
