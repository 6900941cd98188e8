// Finds and launches a browser, and serves a folder to it. The browser tests and the benchmarks share these functions.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";

/** @import { AddressInfo } from "node:net" */

/** Chromium's flags. They switch off the GPU, the first-run setup and the browser's own network traffic. */
export const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/** @type {Record<string, string>} */
const CONTENT_TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm" };

/** Folders are served below this path instead of at the root, so that a link that assumes the root fails. */
const BASE_PATH = "/some/path/";

/**
 * Returns the path of a program, or throws if it is not installed.
 * @param {string} variable An environment variable. If it is set, its value is the path.
 * @param {string[]} names Otherwise, the first of these that is on PATH is used.
 */
export function find(variable, ...names) {
  const chosen = process.env[variable];
  if (chosen) return chosen;

  const folders = (process.env.PATH ?? "").split(delimiter);
  for (const name of names) {
    for (const folder of folders) {
      const path = join(folder, name);
      if (existsSync(path)) return path;
    }
  }
  throw new Error(`${names[0]} is not on PATH. Install it, or set ${variable} to it.`);
}

export function chromiumPath() {
  return find("CHROMIUM", "chromium", "chromium-browser", "google-chrome");
}

/** Launches the installed Chromium, without a window, under Playwright's control. */
export function launch() {
  return chromium.launch({ executablePath: chromiumPath(), args: FLAGS });
}

/**
 * Returns the file in `folder` that a request asks for, or null if there is none.
 * @param {string} folder
 * @param {string} url
 */
async function requestedFile(folder, url) {
  const { pathname } = new URL(url, "http://localhost");
  if (!pathname.startsWith(BASE_PATH)) return null;

  let name = pathname.slice(BASE_PATH.length);
  if (pathname.endsWith("/")) name += "index.html";
  try {
    return { name, body: await readFile(join(folder, name)) };
  } catch {
    return null;
  }
}

/**
 * Serves a folder on a free local port, as a static host would, and returns its address. The server does not keep the
 * process alive, so it need not be closed.
 * @param {string} folder
 * @param {{ gzip?: boolean }} options `gzip` compresses the files, as most real hosts do.
 */
export async function host(folder, { gzip = false } = {}) {
  /**
   * Each file is compressed only once, so that compression does not slow down later requests.
   * @type {Map<string, Buffer>}
   */
  const compressedFiles = new Map();

  const server = createServer(async (request, response) => {
    const file = await requestedFile(folder, request.url ?? "");
    if (!file) {
      response.writeHead(404, { "content-type": "text/plain" }).end("There is no such file.");
      return;
    }
    const { name, body } = file;
    const headers = { "content-type": CONTENT_TYPES[extname(name)] ?? "text/plain" };
    if (gzip) {
      if (!compressedFiles.has(name)) compressedFiles.set(name, gzipSync(body));
      response.writeHead(200, { ...headers, "content-encoding": "gzip" }).end(compressedFiles.get(name));
    } else {
      response.writeHead(200, headers).end(body);
    }
  });

  server.listen(0, "127.0.0.1");
  server.unref();
  await once(server, "listening");
  const { port } = /** @type {AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}${BASE_PATH}`;
}
