// Declares the globals that boot.js uses, so that TypeScript can check it.

/** The global that wasm-bindgen's glue code defines. `start` and `serve` are exported by `src/app`. */
declare const wasm_bindgen: {
  /** Instantiates the compiled wasm. The page uses this form. */
  (source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  /** Instantiates the compiled wasm synchronously. A worker uses this form. */
  initSync(source: { module: WebAssembly.Module }): unknown;
  /** Starts the app in the page. The app creates workers from `workerUrl`, and sends `module` to each one. */
  start(module: WebAssembly.Module, workerUrl: string): void;
  /** Handles one request from the page, in a worker. */
  serve(request: unknown): void;
};

/** Loads and runs a script. It exists only in a worker. */
declare function importScripts(url: string): void;
