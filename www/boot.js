// Compiles the wasm and starts the page, from the site's files or from the single file's own contents.

/** A failure whose message is ready for the reader. */
class Refusal extends Error {}

/** @param {string} url */
async function fetched(url) {
  const response = await fetch(url).catch((error) => {
    // A sandboxed frame may fetch nothing from its host, and the single file needs nothing.
    if (self.origin === "null" && location.protocol !== "file:") location.replace(`permrank.html${location.hash}`);
    throw new Refusal(`${url} could not be fetched. Check the connection, and that the host's content policy allows connect-src 'self'. (${error.message})`);
  });
  if (!response.ok) throw new Refusal(`${url} is missing from the host, which answered ${response.status}. Publish all the files of the site together.`);
  return response;
}

/** @type {(engine: HTMLScriptElement) => Promise<ArrayBuffer>} */
async function wasmBytes({ dataset }) {
  if (!dataset.gzip) return (await fetched(dataset.wasm ?? "")).arrayBuffer();
  const packed = new Blob([Uint8Array.from(atob(dataset.gzip), (letter) => letter.charCodeAt(0))]);
  return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

/** @param {ArrayBuffer} bytes */
async function compiled(bytes) {
  if (new TextDecoder().decode(bytes.slice(0, 4)) !== "\0asm") throw new Refusal("the host sent something else in place of its .wasm file. Publish all the files of the site together.");
  return WebAssembly.compile(bytes);
}

/** The whole of a worker. Its first message is the compiled module, and the rest are requests. */
function work() {
  // Chromium lets a terminated worker compute for 2 s more, but fails its imports at once. So a search tries an empty
  // one now and then. That takes about 3 ms, and is given up if the host's policy refuses it from the start.
  const PAUSE_MS = 250;
  const empty = URL.createObjectURL(new Blob([], { type: "text/javascript" }));
  let due = 0;
  const throwIfTerminated = () => {
    if (performance.now() < due) return;
    importScripts(empty);
    due = performance.now() + PAUSE_MS;
  };
  try {
    throwIfTerminated();
  } catch {
    due = Infinity;
  }
  Object.assign(self, { throwIfTerminated });

  onmessage = ({ data: module }) => {
    wasm_bindgen.initSync({ module });
    onmessage = ({ data: request }) => wasm_bindgen.serve(request);
  };
}

async function boot() {
  const engine = /** @type {HTMLScriptElement} */ (document.getElementById("engine"));
  document.documentElement.classList.toggle("single", !engine.src);
  document.body.classList.toggle("embed", /[#&]embed=1/.test(location.hash));
  const [module, glue] = await Promise.all([
    wasmBytes(engine).then(compiled),
    engine.src ? fetched(engine.src).then((response) => response.text()) : engine.text,
  ]);
  await wasm_bindgen({ module_or_path: module });
  // From file:// a browser starts only a classic worker, and only from a Blob.
  wasm_bindgen.start(module, URL.createObjectURL(new Blob([glue, `;(${work})()`], { type: "text/javascript" })));
}

boot().catch((error) => {
  const unopened = location.protocol === "file:" && !document.documentElement.classList.contains("single");
  const notice = /** @type {HTMLElement} */ (document.getElementById("notice"));
  const unsupported = `it needs WebAssembly. Use a current browser with that switched on. A host's content policy must allow 'wasm-unsafe-eval'. (${error.message})`;
  notice.hidden = false;
  notice.textContent = unopened
    ? "This copy of permrank needs a web server. To work from a disk, open permrank.html beside it."
    : `permrank could not start: ${error instanceof Refusal ? error.message : unsupported}`;
  document.documentElement.classList.add("broken");
});
