// The two homes of the analysis, behind one interface: `ll1 serve`, and a worker in the page.

import { workerProgram } from "./worker.js";

const TIME_LIMIT_SECONDS = 10;
/** As much as the server takes in one request. */
const MAX_FILE_BYTES = 4 << 20;

/** A request that the server turned down, or that never reached it (status 0). */
export class Refused extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Gets `path`, or posts `body` to it: a file as it is, anything else as JSON.
 * @param {string} path
 * @param {object} [body]
 */
export async function request(path, body) {
  const isFile = body instanceof Blob;
  const post = {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body, wellFormed),
  };
  const response = await fetch(path, body && post).catch(() => {
    throw new Refused("the server does not answer; is `ll1 serve` still running", 0);
  });
  const answer = await response.json();
  if (!response.ok) throw new Refused(answer.error, response.status);
  return answer;
}

/** @type {Service} */
export const serverService = {
  ask: (question) => request("/api/ask", question),
  decode: (file) => request("/api/decode", file),
};

/**
 * Answers one call at a time. A worker that runs past the time limit, or crashes, is ended, and the
 * next call starts a new one.
 * @implements {Service}
 */
export class WorkerService {
  #program = URL.createObjectURL(new Blob([`(${workerProgram})()`], { type: "text/javascript" }));
  /** @type {Worker | null} */ #worker = null;
  /** @type {Promise<unknown>} */ #queue = Promise.resolve();

  /** @param {string} module the gzipped WebAssembly, in base64 */
  constructor(module) {
    this.module = module;
  }

  /** @param {object} question */
  ask(question) {
    return this.#enqueue("ask", new TextEncoder().encode(JSON.stringify(question, wellFormed)));
  }

  /** @param {Blob} file */
  async decode(file) {
    if (file.size > MAX_FILE_BYTES) throw new Error(`it is larger than ${MAX_FILE_BYTES >> 20} MiB`);
    return this.#enqueue("decode", new Uint8Array(await file.arrayBuffer()));
  }

  /** @returns {Promise<Pick<Boot, "choices" | "classics">>} */
  menus() {
    return this.#enqueue("menus", new Uint8Array());
  }

  /**
   * @param {import("./worker.js").Call["name"]} name
   * @param {Uint8Array} bytes
   */
  async #enqueue(name, bytes) {
    const reply = this.#queue.then(() => this.#call({ name, bytes }));
    this.#queue = reply.catch(() => {});
    const { answer, error } = JSON.parse(await reply);
    if (error !== undefined) throw new Error(error);
    return answer;
  }

  /**
   * @param {import("./worker.js").Call} call
   * @returns {Promise<string>}
   */
  #call(call) {
    if (!this.#worker) {
      this.#worker = new Worker(this.#program);
      this.#worker.postMessage(this.module);
    }
    const worker = this.#worker;
    return new Promise((resolve, reject) => {
      /** @param {string} why */
      const giveUp = (why) => {
        clearTimeout(timer);
        worker.terminate();
        this.#worker = null;
        reject(new Error(why));
      };
      const late = `the work was given up after ${TIME_LIMIT_SECONDS} s; the \`ll1\` command has no time limit`;
      const timer = setTimeout(giveUp, TIME_LIMIT_SECONDS * 1000, late);
      worker.onerror = () => giveUp("the browser did not start the analysis");
      worker.onmessage = ({ data }) => {
        if (data.crash) return giveUp(`the analysis stopped unexpectedly (${data.crash})`);
        clearTimeout(timer);
        resolve(data.reply);
      };
      worker.postMessage(call);
    });
  }
}

/**
 * Half a surrogate pair is not Unicode. Its replacement is as long, so offsets still hold.
 * @param {string} _key
 * @param {unknown} value
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}
