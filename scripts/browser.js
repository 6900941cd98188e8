// What the browser tests, the benchmarks and the checks of installs share: finding a browser, and a static host.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

export const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/**
 * The program that `variable` names, or else the first of `names` on PATH.
 * @type {(variable: string, ...names: string[]) => string}
 */
export function find(variable, ...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const path =
    process.env[variable] || names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!path) throw new Error(`${names[0]} is not on PATH. Install it, or set ${variable} to it.`);
  return path;
}

export const chromiumPath = () => find("CHROMIUM", "chromium", "chromium-browser", "google-chrome");

export const launch = () => chromium.launch({ executablePath: chromiumPath(), args: FLAGS });

/**
 * Serves `folder` under a sub-path, as any static host might.
 * @param {string} folder
 * @param {{ gzip?: boolean }} options whether it compresses the files, as most hosts do
 */
export async function host(folder, { gzip = false } = {}) {
  /** @type {Map<string, Buffer>} */
  const compressed = new Map();
  const server = createServer(async ({ url = "" }, response) => {
    const name = new URL(url, "http://localhost").pathname
      .replace(/^\/some\/path\//, "./")
      .replace(/\/$/, "/index.html");
    const body = name.startsWith("./") && (await readFile(join(folder, name)).catch(() => null));
    const type = { "content-type": TYPES[extname(name)] ?? "text/plain" };
    if (!body || !gzip) return response.writeHead(body ? 200 : 404, type).end(body || "There is no such file.");
    if (!compressed.has(name)) compressed.set(name, gzipSync(body));
    response.writeHead(200, { ...type, "content-encoding": "gzip" }).end(compressed.get(name));
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${/** @type {import("node:net").AddressInfo} */ (server.address()).port}/some/path/`;
}
