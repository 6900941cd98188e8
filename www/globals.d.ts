/** What wasm-bindgen's classic script defines, with the exports of `src/app`. */
declare const wasm_bindgen: {
  (source: { module_or_path: WebAssembly.Module }): Promise<unknown>;
  initSync(source: { module: WebAssembly.Module }): unknown;
  start(module: WebAssembly.Module, workerUrl: string): void;
  serve(request: unknown): void;
};

/** Exists only in a worker. */
declare function importScripts(url: string): void;
