// The commands that change the text or take it elsewhere: classics, open, save, undo, copy.

import { button, byId, control, fill, make } from "./dom.js";
import { copy } from "./export.js";
import { describe, dismiss, notify, toast } from "./messages.js";

/** @typedef {import("./draft.js").Draft} Draft */
/** @typedef {(text: string, settings: Settings, message: string, input: string | null) => void} Load */

const ENCODINGS = ["GBK", "Big5", "Shift_JIS", "EUC-KR", "windows-1250", "windows-1251", "windows-1252", "windows-1253"];

/**
 * @param {Draft} draft
 * @param {Boot} boot
 * @param {Service} service
 * @param {Load} load
 */
export function setUpToolbar(draft, boot, service, load) {
  const entries = boot.classics.map(({ title, note, text, input }) => {
    const choose = () => {
      byId("classics").hidePopover();
      load(text, {}, `Loaded “${title}”.`, input);
    };
    return button("", choose, make("strong", "", title), make("span", "aside", note));
  });
  fill(byId("classics"), entries);
  byId("classics").addEventListener("toggle", () => entries[0].focus());
  byId("classics").addEventListener("keydown", (event) => {
    const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!move) return;
    event.preventDefault();
    const index = entries.findIndex((entry) => entry === document.activeElement);
    entries.at((index + move) % entries.length)?.focus();
  });

  const picker = control("picker", HTMLInputElement);
  byId("open").addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      const { text, guess } = await service.decode(file);
      load(text, { file: file.name }, `Loaded ${file.name}.`, null);
      if (guess) offerEncodings(file, guess, load);
      else dismiss("file");
    } catch (error) {
      notify("file", `${file.name} was not opened. ${describe(error)}`);
    }
    picker.value = "";
  });

  if (!boot.file?.version) byId("save").textContent = "Download";
  byId("save").addEventListener("click", () => draft.save());
  byId("undo").addEventListener("click", () => draft.undo());
  byId("redo").addEventListener("click", () => draft.redo());
  addEventListener("focus", () => draft.checkDisk());
  addEventListener("keydown", (event) => onShortcut(draft, event));
  byId("grammar").addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history")) return;
    event.preventDefault();
    if (event.inputType === "historyUndo") draft.undo();
    else draft.redo();
  });
  setUpSigns();
}

/** @param {Backend} backend */
export function copyAsRust(backend) {
  backend.rust().then(
    (code) => copy(code, "the grammar as a call of `ll1_grammar!`"),
    (error) => toast(`Nothing was copied. ${describe(error)}`),
  );
}

/**
 * Says that the encoding of `file` was guessed, and offers to read it in another.
 * @param {File} file
 * @param {string} guess
 * @param {Load} load
 */
function offerEncodings(file, guess, load) {
  /** @param {string} encoding */
  const reread = async (encoding) => {
    try {
      const text = new TextDecoder(encoding, { fatal: true }).decode(await file.arrayBuffer());
      load(text.replace(/\r\n?/g, "\n"), { file: file.name }, `Loaded ${file.name} as ${encoding}.`, null);
    } catch {
      toast(`${file.name} is not valid ${encoding}.`);
    }
    offer();
  };
  /** @type {import("./messages.js").Choice[]} */
  const choices = ENCODINGS.map((encoding) => [encoding, () => reread(encoding)]);
  const offer = () => notify("file", "Read it as", ...choices);
  notify("file", describe(guess), ["Choose another encoding", offer]);
}

/** The buttons that type what a keyboard lacks. */
function setUpSigns() {
  const field = control("grammar", HTMLTextAreaElement);
  for (const sign of document.querySelectorAll("[data-types]")) {
    sign.addEventListener("click", () => {
      byId("notation").hidePopover();
      field.focus();
      const { selectionStart, selectionEnd, value } = field;
      const text = (/\S/.test(value[selectionStart - 1] ?? "") ? " " : "") + sign.getAttribute("data-types");
      field.setRangeText(text, selectionStart, selectionEnd, "end");
      field.dispatchEvent(new Event("input"));
    });
  }
}

/**
 * @param {Draft} draft
 * @param {KeyboardEvent} event
 */
function onShortcut(draft, event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const inOtherField = document.activeElement?.matches("textarea:not(#grammar), input[type=text]");
  if (key === "s") draft.save();
  else if (inOtherField) return;
  else if (key === "y" || (key === "z" && event.shiftKey)) draft.redo();
  else if (key === "z") draft.undo();
  else return;
  event.preventDefault();
}
