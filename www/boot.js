// Starts the page. The app itself is Rust, in src/app, so this script only has to load its wasm and hand over.
//
// It downloads and compiles the wasm, shows the progress, and explains any failure. The form is usable meanwhile, so
// the script also records what the user does, and replays that once the app is listening.
//
// scripts/finish-site.js puts wasm-bindgen's glue code into the script element #engine, with these attributes:
//
// - data-wasm: the address of the wasm. Only the hosted site has this.
// - data-gzip: the wasm itself, gzipped and in base64. Only the single file, permrank.html, has this.
// - data-bytes: the length of the wasm.

/** A failure to load the wasm. Its message is written for the user, and follows "permrank could not start: ". */
class LoadError extends Error {}

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Fetches a file from the host, or throws a `LoadError`.
 * @param {string} url
 */
async function fetchFromHost(url) {
  const response = await fetch(url).catch((error) => {
    // A sandboxed frame may not fetch from its own host. It can still show the single file, which fetches nothing.
    const isSandboxed = self.origin === "null" && location.protocol !== "file:";
    if (isSandboxed) location.replace(`permrank.html${location.hash}`);
    throw new LoadError(
      `${url} could not be fetched. ` +
        `Check the connection, and that the host's content policy allows connect-src 'self'. (${error.message})`,
    );
  });
  if (!response.ok) {
    throw new LoadError(
      `${url} is missing from the host, which answered ${response.status}. Publish all the files of the site together.`,
    );
  }
  return response;
}

/**
 * Returns the bytes of the wasm, from the page itself or else from the host.
 * @param {DOMStringMap} attributes The data attributes of the element #engine.
 * @returns {Promise<ReadableStream<Uint8Array>>}
 */
async function openWasm({ gzip, wasm = "" }) {
  if (gzip) {
    const compressed = Uint8Array.from(atob(gzip), (letter) => letter.charCodeAt(0));
    return new Blob([compressed]).stream().pipeThrough(new DecompressionStream("gzip"));
  }
  const response = await fetchFromHost(wasm);
  return response.body ?? new Blob().stream();
}

/**
 * @param {number} received The number of bytes so far.
 * @param {number} size The number of bytes in all.
 */
function showProgress(received, size) {
  const bar = /** @type {HTMLProgressElement} */ (element("loaded"));
  bar.value = received / size;
  element("loader-text").textContent = `Loading… ${Math.floor((100 * received) / size)}%`;
}

/**
 * Returns an error if the next chunk shows that the download has gone wrong.
 * @param {Uint8Array | undefined} chunk It is undefined if the stream has ended or failed.
 * @param {number} received The number of bytes before this chunk.
 * @param {number} size The number of bytes that are expected in all.
 */
function checkChunk(chunk, received, size) {
  if (!chunk && received < size) return new LoadError("the download broke off. Check the connection, and reload.");

  // Wasm starts with a zero byte. Some hosts answer a request for a missing file with a web page instead.
  if (chunk?.length && received === 0 && chunk[0] !== 0) {
    return new LoadError(
      "the host sent something else in place of its .wasm file. Publish all the files of the site together.",
    );
  }
  return undefined;
}

/**
 * Compiles the wasm while it arrives, and shows the progress.
 * @param {ReadableStream<Uint8Array>} source
 * @param {number} size Its length in bytes.
 */
async function compileWithProgress(source, size) {
  const reader = source.getReader();
  let received = 0;
  /** @type {LoadError | undefined} */
  let loadError;

  const checkedStream = new ReadableStream({
    async pull(controller) {
      const { value: chunk } = await reader.read().catch(() => ({ value: undefined }));
      loadError ??= checkChunk(chunk, received, size);
      if (loadError) {
        controller.error(loadError);
      } else if (chunk) {
        received += chunk.length;
        showProgress(received, size);
        controller.enqueue(chunk);
      } else {
        controller.close();
      }
    },
  });

  const response = new Response(checkedStream, { headers: { "content-type": "application/wasm" } });
  try {
    return await WebAssembly.compileStreaming(response);
  } catch (error) {
    // A browser replaces the stream's error with one of its own, which names the wrong cause.
    throw loadError ?? error;
  }
}

/** Records what the user does while the wasm loads, so that it can be replayed when the app has started. */
class ActionRecorder {
  /**
   * For each control, a function that repeats its last use. They are in the order of those uses.
   * @type {Map<HTMLElement, () => void>}
   */
  actions = new Map();

  /** Aborting this removes the listeners. */
  recording = new AbortController();

  /** The hidden input behind the button "Open file". */
  fileInput = /** @type {HTMLInputElement} */ (element("file"));

  start() {
    const options = { signal: this.recording.signal };
    document.addEventListener("input", (event) => this.onInput(event), options);
    document.addEventListener("click", (event) => this.onClick(event), options);
    // A browser allows a drop only where `dragover` is cancelled.
    document.addEventListener("dragover", (event) => event.preventDefault(), options);
    document.addEventListener("drop", (event) => this.onDrop(event), options);
    document.addEventListener("paste", (event) => this.onPaste(event), options);
  }

  stopAndReplay() {
    this.recording.abort();
    for (const action of this.actions.values()) action();
  }

  /**
   * @param {HTMLElement} control
   * @param {() => void} action
   */
  record(control, action) {
    // Deleting the earlier action moves the control to the end of the map's order.
    this.actions.delete(control);
    this.actions.set(control, action);
  }

  /**
   * Records a file that was opened, dropped or pasted. All three are replayed through the file input.
   * @param {File} file
   */
  recordFile(file) {
    this.record(this.fileInput, () => {
      const transfer = new DataTransfer();
      transfer.items.add(file);
      this.fileInput.files = transfer.files;
      this.fileInput.dispatchEvent(new Event("change"));
    });
  }

  /** @param {Event} event */
  onInput(event) {
    const field = /** @type {HTMLInputElement} */ (event.target);
    if (field === this.fileInput) {
      const file = field.files?.[0];
      if (file) this.recordFile(file);
      return;
    }
    // The app fills in the form when it starts, so the value has to be put back too.
    const typed = field.value;
    this.record(field, () => {
      field.value = typed;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    });
  }

  /** @param {MouseEvent} event */
  onClick(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const button = target.closest("button");
    if (!button) return;
    if (button.id === "open") {
      // A browser shows the file picker only in response to a real click, so this one cannot wait.
      this.fileInput.click();
    } else {
      this.record(button, () => button.click());
    }
  }

  /** @param {DragEvent} event */
  onDrop(event) {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    this.recordFile(file);
  }

  /**
   * Treats text that is pasted outside any field as a table.
   * @param {ClipboardEvent} event
   */
  onPaste(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    const text = event.clipboardData?.getData("text/plain");
    if (text && !target.matches("input, textarea")) this.recordFile(new File([text], "Pasted table"));
  }
}

/**
 * The main function of a worker. Its first message is the compiled wasm, and all later messages are requests.
 *
 * The worker receives this function as source text, after wasm-bindgen's glue code. So it cannot use anything else in
 * this file.
 */
function work() {
  // Chromium lets a terminated worker compute for another 2 s, but its imports start to fail at once. So a search calls
  // `throwIfTerminated`, which imports an empty script. That takes about 3 ms, so it is done only at intervals.
  const CHECK_INTERVAL_MS = 250;
  const emptyScript = URL.createObjectURL(new Blob([], { type: "text/javascript" }));
  let nextCheckTime = 0;

  function throwIfTerminated() {
    if (performance.now() < nextCheckTime) return;
    importScripts(emptyScript);
    nextCheckTime = performance.now() + CHECK_INTERVAL_MS;
  }

  try {
    throwIfTerminated();
  } catch {
    // The host's content policy forbids the import, so the check is switched off.
    nextCheckTime = Infinity;
  }
  // The Rust code looks for the function in the global scope.
  Object.assign(self, { throwIfTerminated });

  onmessage = ({ data: module }) => {
    wasm_bindgen.initSync({ module });
    onmessage = ({ data: request }) => wasm_bindgen.serve(request);
  };
}

/**
 * Returns the address of a script for the workers. A page that is opened from a disk can start only a classic worker,
 * not a module, and only from a Blob.
 * @param {string} glueCode
 */
function createWorkerUrl(glueCode) {
  return URL.createObjectURL(new Blob([glueCode, `;(${work})()`], { type: "text/javascript" }));
}

async function boot() {
  const engine = element("engine");
  document.documentElement.classList.toggle("single", "gzip" in engine.dataset);
  document.body.classList.toggle("embed", /[#&]embed=1/.test(location.hash));
  const recorder = new ActionRecorder();
  recorder.start();

  const workerUrl = createWorkerUrl(engine.textContent ?? "");
  const wasm = await openWasm(engine.dataset);
  const module = await compileWithProgress(wasm, Number(engine.dataset.bytes));
  await wasm_bindgen({ module_or_path: module });
  wasm_bindgen.start(module, workerUrl);

  document.body.classList.remove("loading");
  document.querySelectorAll("[data-waits]").forEach((control) => control.removeAttribute("inert"));
  recorder.stopAndReplay();
}

/**
 * Returns a message that says why the page could not start, and how to fix that.
 * @param {Error} error
 */
function explainFailure(error) {
  const isSingleFile = document.documentElement.classList.contains("single");
  if (location.protocol === "file:" && !isSingleFile) {
    return "This copy of permrank needs a web server. To work from a disk, open permrank.html beside it.";
  }
  if (error instanceof LoadError) return `permrank could not start: ${error.message}`;
  return (
    "permrank could not start: it needs WebAssembly. Use a current browser with that switched on. " +
    `A host's content policy must allow 'wasm-unsafe-eval'. (${error.message})`
  );
}

boot().catch((error) => {
  const notice = element("notice");
  notice.hidden = false;
  notice.textContent = explainFailure(error);
  document.documentElement.classList.add("broken");
});
