// Downloads and compiles the wasm, and starts the page. The wasm comes from the host, or from the single file's own contents.

/** A failure whose message is ready for the reader. */
class Refusal extends Error {}

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/** @param {string} url */
async function fetched(url) {
  const response = await fetch(url).catch((error) => {
    // A sandboxed frame may fetch nothing from its host, and the single file needs nothing.
    if (self.origin === "null" && location.protocol !== "file:") location.replace(`permrank.html${location.hash}`);
    throw new Refusal(
      `${url} could not be fetched. Check the connection, and that the host's content policy allows connect-src 'self'. (${error.message})`,
    );
  });
  if (!response.ok)
    throw new Refusal(
      `${url} is missing from the host, which answered ${response.status}. Publish all the files of the site together.`,
    );
  return response;
}

/** @type {(engine: HTMLElement) => Promise<ReadableStream<Uint8Array>>} */
async function wasmStream({ dataset }) {
  if (!dataset.gzip) return (await fetched(dataset.wasm ?? "")).body ?? new Blob().stream();
  const packed = new Blob([Uint8Array.from(atob(dataset.gzip), (letter) => letter.charCodeAt(0))]);
  return packed.stream().pipeThrough(new DecompressionStream("gzip"));
}

/**
 * Compiles the wasm while it arrives, and shows how much of it has.
 * @param {ReadableStream<Uint8Array>} source
 * @param {number} size its length in bytes
 */
async function compiled(source, size) {
  const reader = source.getReader();
  let received = 0;
  /** @type {Refusal | undefined} */
  let fault;
  const counted = new ReadableStream({
    async pull(controller) {
      const { value } = await reader.read().catch(() => ({ value: undefined }));
      if (value?.length && received === 0 && value[0] !== 0) {
        fault = new Refusal(
          "the host sent something else in place of its .wasm file. Publish all the files of the site together.",
        );
      } else if (!value && received < size) {
        fault = new Refusal("the download broke off. Check the connection, and reload.");
      }
      if (fault) return controller.error(fault);
      if (!value) return controller.close();
      received += value.length;
      element("loaded").value = String(received / size);
      element("loader-text").textContent = `Loading… ${Math.floor((100 * received) / size)}%`;
      controller.enqueue(value);
    },
  });
  const response = new Response(counted, { headers: { "content-type": "application/wasm" } });
  // Browsers report a stream that fails in their own words, which blame the wrong thing.
  return WebAssembly.compileStreaming(response).catch((error) => Promise.reject(fault ?? error));
}

/** Keeps what the reader does while the page loads. The function that it returns does it all again. */
function recordActions() {
  /** @type {Map<EventTarget, () => void>} */
  const actions = new Map();
  const recording = new AbortController();
  /** @type {<Name extends keyof DocumentEventMap>(name: Name, listener: (event: DocumentEventMap[Name]) => void) => void} */
  const listen = (name, listener) => document.addEventListener(name, listener, { signal: recording.signal });
  /** @type {(target: EventTarget, action: () => void) => void} */
  const keep = (target, action) => {
    // Only the last use of a control counts, and it goes to the end of the order.
    actions.delete(target);
    actions.set(target, action);
  };
  const file = element("file");
  /** @param {File} opened */
  const keepFile = (opened) =>
    keep(file, () => {
      const transfer = new DataTransfer();
      transfer.items.add(opened);
      file.files = transfer.files;
      file.dispatchEvent(new Event("change"));
    });

  listen("input", ({ target }) => {
    const field = /** @type {HTMLInputElement} */ (target);
    if (field === file) return file.files?.[0] && keepFile(file.files[0]);
    const { value } = field;
    keep(field, () => Object.assign(field, { value }).dispatchEvent(new Event("input", { bubbles: true })));
  });
  listen("click", ({ target }) => {
    const button = /** @type {HTMLElement} */ (target).closest("button");
    if (button?.id === "open") file.click();
    else if (button) keep(button, () => button.click());
  });
  listen("dragover", (event) => event.preventDefault());
  listen("drop", (event) => {
    const dropped = event.dataTransfer?.files[0];
    if (!dropped) return;
    event.preventDefault();
    keepFile(dropped);
  });
  listen("paste", ({ target, clipboardData }) => {
    const text = clipboardData?.getData("text/plain");
    if (text && !(/** @type {HTMLElement} */ (target).matches("input, textarea")))
      keepFile(new File([text], "Pasted table"));
  });
  return () => {
    recording.abort();
    actions.forEach((action) => action());
  };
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
  const engine = element("engine");
  document.documentElement.classList.toggle("single", "gzip" in engine.dataset);
  document.body.classList.toggle("embed", /[#&]embed=1/.test(location.hash));
  const replayActions = recordActions();
  // From file:// a browser starts only a classic worker, and only from a Blob.
  const workerUrl = URL.createObjectURL(
    new Blob([engine.textContent ?? "", `;(${work})()`], { type: "text/javascript" }),
  );
  const module = await compiled(await wasmStream(engine), Number(engine.dataset.bytes));
  await wasm_bindgen({ module_or_path: module });
  wasm_bindgen.start(module, workerUrl);
  document.body.classList.remove("loading");
  document.querySelectorAll("[data-waits]").forEach((control) => control.removeAttribute("inert"));
  replayActions();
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
