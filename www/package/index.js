// The JavaScript API, as `types.d.ts` documents it. All the work is done by the engine, which is built from `src/js`.

import load, * as engine from "./engine.js";

/** @import * as api from "./types.js" */

export class PermrankError extends Error {
  /** @param {ConstructorParameters<typeof api.PermrankError>[0]} failure */
  constructor({ code, field, line = null, span = null, message }) {
    super(message);
    this.name = "PermrankError";
    this.code = code;
    this.field = field;
    this.line = line;
    this.span = span;
  }
}

/** @type {ReturnType<typeof api.init> | undefined} */
let loading;
let loaded = false;

/** @type {typeof api.init} */
export function init(source) {
  loading ??= instantiate(source).catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
}
export default init;

/** @type {typeof api.init} */
async function instantiate(source) {
  const { memory } = source === undefined ? await loadFromBesideModule() : await loadFrom(source);
  loaded = true;
  // Wasm is compiled a function at a time, at its first call. This compiles the common ones while the caller waits
  // anyway.
  Array.from(enumerate({ coefficients: [0.5, 2, 3] }));
  return { memory };
}

async function loadFromBesideModule() {
  try {
    return await loadFrom(new URL("engine_bg.wasm", import.meta.url));
  } catch (cause) {
    const message =
      `The engine could not be loaded from beside the module (${cause}). ` +
      'If your bundler does not copy it, import "permrank/engine_bg.wasm" and pass that to init().';
    throw Object.assign(new PermrankError({ code: "input", field: "init", message }), { cause });
  }
}

/** @param {string | object} source */
async function loadFrom(source) {
  if (source instanceof URL && source.protocol === "file:") {
    // Node cannot fetch a file. The name is in a variable so that bundlers do not try to resolve it for a browser.
    const name = "node:fs/promises";
    const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ name);
    return load({ module_or_path: await readFile(source) });
  }
  return load({ module_or_path: source });
}

/**
 * Runs a call of the engine, which reports failures as plain objects.
 * @template T
 * @param {() => T} work
 */
function call(work) {
  if (!loaded) {
    throw new PermrankError({ code: "input", field: "init", message: "The engine is not loaded. Await init() first." });
  }
  try {
    return work();
  } catch (error) {
    throw error instanceof Error ? error : new PermrankError(/** @type {api.PermrankError} */ (error));
  }
}

/**
 * Runs a generator up to its first, empty `yield`. Bad input then throws at once, and `return` always cleans up.
 * @template T
 * @param {Generator<T | undefined, void, undefined>} generator
 */
function started(generator) {
  generator.next();
  return /** @type {Generator<T, void, undefined>} */ (generator);
}

/**
 * The generator behind `enumerate`. The engine hands over a batch at a time, and this splits it into solutions.
 * @param {api.AnyProblem} problem
 * @param {api.ListingOptions} [options]
 */
function* solutions(problem, options) {
  const listing = call(() => new engine.Listing(problem, options, true));
  try {
    const { positions, ranked } = listing;
    let rank = 0;
    let exact = "";
    yield;
    while (true) {
      const values = call(() => listing.step());
      if (values.length === 0) return;
      const flat = /** @type {Float64Array} */ (listing.x());
      const exacts = listing.exact().split(",");
      for (let index = 0; index < values.length; index++) {
        // A solution that ties with the one before it has an empty string.
        exact = exacts[index] || exact;
        rank += 1;
        const x = slice(flat, index * positions, positions);
        yield { rank: ranked ? rank : null, x, value: values[index], exact };
      }
    }
  } finally {
    listing.free();
  }
}

/**
 * Copies a part of `flat` into a plain array. This is many times quicker than `Array.from(flat.subarray(…))`.
 * @param {Float64Array} flat
 * @param {number} start
 * @param {number} length
 */
function slice(flat, start, length) {
  /** @type {number[]} */
  const x = new Array(length);
  for (let index = 0; index < length; index++) x[index] = flat[start + index];
  return x;
}

/**
 * The generator behind `batches`.
 * @param {api.AnyProblem} problem
 * @param {api.BatchOptions} [options]
 */
function* flatBatches(problem, options) {
  const listing = call(() => new engine.Listing(problem, options, false));
  try {
    yield;
    while (true) {
      const values = call(() => listing.step());
      if (values.length === 0) return;
      yield { values, x: listing.x() ?? null };
    }
  } finally {
    listing.free();
  }
}

/** @type {typeof api.enumerate} */
export const enumerate = (problem, options) => started(solutions(problem, options));

/** @type {typeof api.batches} */
export const batches = (problem, options) => started(flatBatches(problem, options));

/** @type {typeof api.solve} */
export const solve = (problem, options) => call(() => engine.solve(problem, options));

/** @type {typeof api.next} */
export const next = (problem, x, options) => call(() => engine.neighbour(problem, x, options, true));

/** @type {typeof api.previous} */
export const previous = (problem, x, options) => call(() => engine.neighbour(problem, x, options, false));

/** @type {typeof api.rankOf} */
export const rankOf = (problem, x, options) => BigInt(call(() => engine.rankOf(problem, x, options)));

/** @type {typeof api.at} */
export const at = (problem, rank, options) => call(() => engine.at(problem, rank, options));

/** @type {typeof api.count} */
export const count = (problem, options) => BigInt(call(() => engine.count(problem, options)));

// The engine returns large integers as strings.
/** @type {(share: Omit<api.Share, "count"> & { count: string | null }) => api.Share} */
const counted = (share) => ({ ...share, count: share.count === null ? null : BigInt(share.count) });

/** @type {typeof api.share} */
export const share = (problem, options) => counted(call(() => engine.share(problem, options)));

/** @type {typeof api.standing} */
export function standing(problem, x, options) {
  const [better, asGood, asExtreme] = call(() => engine.standing(problem, x, options));
  return { better: counted(better), asGood: counted(asGood), asExtreme: asExtreme && counted(asExtreme) };
}

/** @type {typeof api.readBack} */
export const readBack = (problem) => call(() => engine.readBack(problem));

/** @type {typeof api.toLink} */
export const toLink = (problem, options) => call(() => engine.toLink(problem, options));

export const parse = /** @type {typeof api.parse} */ (read);

/** @type {(input: Parameters<typeof api.parse>[0], options?: api.ParseOptions) => api.ParsedProblem | api.ParsedMatrix} */
function read(input, options) {
  const bytes = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (!ArrayBuffer.isView(bytes)) return call(() => engine.parse(input, options));
  // The engine decodes Unicode itself. For a code page it fails, and the host's decoder takes over.
  try {
    return call(() => engine.parseBytes(new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), options));
  } catch (error) {
    if (!options?.encoding || !(error instanceof PermrankError) || error.field !== "encoding") throw error;
    return read(decoder(options.encoding).decode(bytes), options);
  }
}

/** @param {string} encoding */
function decoder(encoding) {
  try {
    return new TextDecoder(encoding);
  } catch {
    const message = `encoding: “${encoding}” is not known here. Give one such as windows-1252.`;
    throw new PermrankError({ code: "input", field: "encoding", message });
  }
}
