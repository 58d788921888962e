/** The page's end of worker.mjs. No Blob may cross, for the reason that bitmaps.mjs gives. */

/** @import { OpenFile } from "./worker.mjs" */
/** @typedef {"describe" | "startFrom" | "approach" | "frame" | "tile" | "edit" | "patches" | "example" | "png"} Method */

/** Where load.mjs has put the script that this is part of. */
const SCRIPT_URL = /** @type {HTMLScriptElement} */ (globalThis.document?.currentScript)?.src;

/** A file that is open in a worker of its own. */
export class Client {
  worker = new Worker(SCRIPT_URL);
  /** @type {{resolve: (result: never) => void, reject: (error: Error) => void}[]} */
  waiting = [];

  constructor() {
    this.worker.addEventListener("message", ({ data }) => {
      const caller = this.waiting.shift();
      if (data.error) caller?.reject(new Error(data.error));
      else caller?.resolve(/** @type {never} */ (data.result));
    });
    this.worker.addEventListener("error", () => {
      for (const { reject } of this.waiting.splice(0)) {
        reject(new Error("the decoder does not run in this browser"));
      }
    });
  }

  /**
   * @param {Uint8Array} fic
   * @param {OpenFile["references"]} references
   */
  open(fic, references) {
    return this.send("open", [fic, references]);
  }

  /**
   * @template {Method} Name
   * @param {Name} method
   * @param {Parameters<OpenFile[Name]>} args
   * @returns {Promise<Awaited<ReturnType<OpenFile[Name]>>>}
   */
  call(method, ...args) {
    return this.send(method, args);
  }

  /**
   * @param {string} method
   * @param {unknown[]} args
   * @returns {Promise<never>}
   */
  send(method, args) {
    this.worker.postMessage({ method, args });
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  /** Stop at once. Calls under way are never answered. */
  close() {
    this.worker.terminate();
    this.waiting = [];
  }
}

/**
 * Wrap a task so that calls never pile up: those made while it runs become one more run.
 * @param {() => Promise<void>} task
 */
export function coalesced(task) {
  /** @type {Promise<void> | null} */
  let running = null;
  let wanted = false;
  const drain = async () => {
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = null;
    }
  };
  return () => {
    wanted = true;
    running ??= drain();
    return running;
  };
}
