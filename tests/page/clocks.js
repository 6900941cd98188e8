// Takes real time out of the page, so that a test has the same outcome on a fast machine and on a slow one.
//
// The functions here run in the browser, before any script of the page. So they can use nothing else from this file.

/**
 * The milliseconds by which the clock of a worker advances each time that it is read. See `stepWorkerClocks`.
 *
 * A search reads the clock after each fixed amount of work. On a desktop computer, about 0.05 ms pass between readings.
 */
export const CLOCK_STEP = {
  /**
   * Small problems end well within every limit, and a search that cannot succeed soon gives up. A step of 1 would be
   * too large: the estimated curve of the paper's second example would then not fit in its limit.
   */
  usual: 0.25,
  /** For a long search that must succeed. It gets about fifty times as much work as it would in real time. */
  generous: 0.001,
};

/**
 * Gives each worker a clock that advances by `step` milliseconds at each reading, and at no other time.
 *
 * The page gives some searches a time limit, such as 2 s to count the feasible solutions. With this clock, each limit
 * stands for a fixed amount of work. The page makes its workers from a Blob, so the clock is put in front of its text.
 */
export function stepWorkerClocks(step) {
  function installInWorker(step) {
    let now = 0;
    performance.now = () => {
      now += step;
      return now;
    };

    // A worker imports an empty script four times a second, to learn whether it has been terminated. Imports are slow,
    // so they keep that pace in real time, however fast the clock runs.
    const IMPORT_PAUSE_MS = 250;
    const importScripts = self.importScripts;
    let lastImport = 0;
    self.importScripts = (url) => {
      if (Date.now() - lastImport < IMPORT_PAUSE_MS) return;
      importScripts(url);
      lastImport = Date.now();
    };
  }

  const clock = `(${installInWorker})(${step});\n`;
  const createObjectURL = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    const isScript = blob.type === "text/javascript";
    return createObjectURL(isScript ? new Blob([clock, blob], { type: blob.type }) : blob);
  };
}

/**
 * Holds back every timer of at least `shortest` milliseconds, until a test calls `releaseTimers()` in the page.
 *
 * A notice is removed by such a timer, so with this it stays until the next notice replaces it.
 */
export function holdTimers(shortest) {
  const setTimeout = window.setTimeout;
  const held = [];
  window.setTimeout = (action, delay, ...rest) => {
    if (delay >= shortest) {
      held.push(action);
      return 0;
    }
    return setTimeout(action, delay, ...rest);
  };
  window.releaseTimers = () => {
    for (const action of held.splice(0)) action();
  };
}
