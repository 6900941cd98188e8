// Compiles the wasm and starts the page, from the site's files or from the single file's own contents.

/** @type {(engine: HTMLScriptElement) => Promise<ArrayBuffer>} */
async function wasmBytes({ dataset }) {
  if (dataset.gzip) {
    const packed = new Blob([Uint8Array.from(atob(dataset.gzip), (letter) => letter.charCodeAt(0))]);
    return new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  }
  const response = await fetch(dataset.wasm ?? "");
  if (!response.ok) throw new Error(`${response.url} answered ${response.status}`);
  return response.arrayBuffer();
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
  const [module, glue] = await Promise.all([
    wasmBytes(engine).then((bytes) => WebAssembly.compile(bytes)),
    engine.src ? fetch(engine.src).then((response) => response.text()) : engine.text,
  ]);
  await wasm_bindgen({ module_or_path: module });
  // From file:// a browser starts only a classic worker, and only from a Blob.
  wasm_bindgen.start(module, URL.createObjectURL(new Blob([glue, `;(${work})()`], { type: "text/javascript" })));
}

boot().catch((error) => {
  const unopened = location.protocol === "file:" && !document.documentElement.classList.contains("single");
  const notice = /** @type {HTMLElement} */ (document.getElementById("notice"));
  notice.hidden = false;
  notice.textContent = unopened
    ? "This copy of permrank needs a web server. To work from a disk, open permrank.html beside it."
    : `permrank could not start: it needs WebAssembly. Switch that on, or use a current browser. (${error.message})`;
  document.documentElement.classList.add("broken");
});
