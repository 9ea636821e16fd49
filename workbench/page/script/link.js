// A link to a piece of work. Its fragment is `#v1.` and then JSON, deflated, in base64url. The
// checksum of the deflated data tells a link that was cut short or changed on its way.

/** Safari takes no longer address. */
const MAX_LINK_LENGTH = 64_000;
/** A short link can inflate a thousandfold. */
const MAX_INFLATED_BYTES = 2 << 20;

const DAMAGED = "it is damaged, perhaps cut short when it was copied; ask for it again";

/**
 * @param {Shared} shared
 * @returns {Promise<string>} the fragment, with its `#`
 */
export async function writeLink({ text, settings: { file, ...settings }, input, tab, view }) {
  // The extension can tell the notation. The rest of the name is nobody else's business.
  const extension = /\.(\w{1,10})$/.exec(file ?? "")?.[1];
  const json = new Blob([JSON.stringify({ text, settings, extension, input, tab, view })]);
  const deflated = json.stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const fragment = `#v1.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
  if (json.size > MAX_INFLATED_BYTES || fragment.length > MAX_LINK_LENGTH) {
    throw new Error("the grammar and the input are too large for a link; send the file instead");
  }
  return fragment;
}

/**
 * Throws the reason if the fragment is not a whole link that this page can follow.
 * @param {string} fragment with its `#`
 * @param {Boot["choices"]} choices
 * @returns {Promise<Shared>}
 */
export async function readLink(fragment, choices) {
  if (fragment.length > MAX_LINK_LENGTH) {
    throw new Error(`it is longer than the ${MAX_LINK_LENGTH.toLocaleString("en")} characters that a link may have`);
  }
  const [, version, data] = /^#v(\d+)\.(.*)$/s.exec(fragment) ?? [];
  if (version === undefined) throw new Error(DAMAGED);
  if (version !== "1") throw new Error("it was made by a newer workbench than this one");
  const parsed = await inflate(data).catch(() => {
    throw new Error(DAMAGED);
  });
  if (parsed === undefined) throw new Error(`it holds more than ${MAX_INFLATED_BYTES >> 20} MiB of text`);
  const { text, settings = {}, extension = "", input = null, tab = "parse", view = "" } = parsed ?? {};
  const isRecord = settings instanceof Object && !Array.isArray(settings);
  const texts = [text, extension, input ?? "", tab, view, ...(isRecord ? Object.values(settings) : [null])];
  if (texts.some((value) => typeof value !== "string") || !/^\w{0,10}$/.test(extension)) {
    throw new Error(DAMAGED);
  }
  const unknown = Object.keys(settings).find((name) => !choices.some(([known]) => known === name));
  if (unknown !== undefined) {
    throw new Error(`it sets the option “${unknown.slice(0, 40)}”, which this workbench does not have`);
  }
  return {
    // A text field holds only line feeds, and the analysis must count as it does.
    text: text.replace(/\r\n?/g, "\n"),
    settings: { ...settings, file: extension ? `(link).${extension}` : "(link)" },
    input,
    tab,
    view,
  };
}

/**
 * The JSON in `data`, or undefined if there is too much of it.
 * @param {string} data
 */
async function inflate(data) {
  const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > MAX_INFLATED_BYTES) return reader.cancel();
    chunks.push(next.value);
  }
  return JSON.parse(await new Blob(chunks).text());
}
