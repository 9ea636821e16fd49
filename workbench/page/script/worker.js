// The program of the worker that runs the analysis as WebAssembly. `workbench/wasm` is the other
// side. The page starts the worker from this function's own text, so it may use no outside name.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} reserve
 * @property {() => number} ask
 * @property {() => number} decode
 * @property {() => number} menus
 */

/** @typedef {{ name: "ask" | "decode" | "menus", bytes: Uint8Array }} Call */

/** The first message is the gzipped module in base64. Each later one is a call, and gets a reply. */
export function workerProgram() {
  /** @param {string} base64 */
  async function instantiate(base64) {
    const binary = atob(base64);
    const zipped = new Uint8Array(binary.length);
    for (let index = 0; index < binary.length; index++) zipped[index] = binary.charCodeAt(index);
    const stream = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
    const { instance } = await WebAssembly.instantiate(await new Response(stream).arrayBuffer());
    return /** @type {Exports} */ (/** @type {unknown} */ (instance.exports));
  }

  /** @type {Promise<Exports>} */
  let ready;
  onmessage = async (/** @type {MessageEvent<string | Call>} */ { data }) => {
    if (typeof data === "string") {
      ready = instantiate(data);
      return;
    }
    try {
      const exports = await ready;
      // A call may grow the memory, which detaches every earlier view of it.
      const buffer = (/** @type {number} */ length) => {
        const address = exports.reserve(length) >>> 0;
        return new Uint8Array(exports.memory.buffer, address, length);
      };
      buffer(data.bytes.length).set(data.bytes);
      postMessage({ reply: new TextDecoder().decode(buffer(exports[data.name]() >>> 0)) });
    } catch (error) {
      postMessage({ crash: String(error) });
    }
  };
}
