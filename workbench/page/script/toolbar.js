// The commands that change the text or take it elsewhere: classics, open, save, undo, settings, copy.

import { request } from "./backend.js";
import { button, byId, control, fill, make } from "./dom.js";
import { describe, notify, toast } from "./messages.js";

/** @typedef {import("./draft.js").Draft} Draft */

/**
 * @param {Draft} draft
 * @param {Boot} boot
 * @param {(text: string, settings: Settings, message: string, input: string | null) => void} load
 */
export function setUpToolbar(draft, boot, load) {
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
      const { text, guess } = await request("/api/decode", file);
      load(text, { file: file.name }, `Loaded ${file.name}${guess ? `; ${guess}` : ""}.`, null);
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
  setUpSettings(draft, boot.choices);
}

/** @param {Backend} backend */
export async function copyAsRust(backend) {
  let code;
  try {
    code = await backend.rust();
  } catch (error) {
    toast(`Nothing was copied. ${describe(error)}`);
    return;
  }
  try {
    await navigator.clipboard.writeText(code);
    toast("Copied as a call of ll1_grammar!");
  } catch {
    const field = control("rust-text", HTMLTextAreaElement);
    field.value = code;
    control("rust-dialog", HTMLDialogElement).showModal();
    field.select();
  }
}

/**
 * @param {Draft} draft
 * @param {KeyboardEvent} event
 */
function onShortcut(draft, event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return;
  const key = event.key.toLowerCase();
  const inOtherField = document.activeElement?.matches("#input, input[type=text]");
  if (key === "s") draft.save();
  else if (inOtherField) return;
  else if (key === "y" || (key === "z" && event.shiftKey)) draft.redo();
  else if (key === "z") draft.undo();
  else return;
  event.preventDefault();
}

/**
 * @param {Draft} draft
 * @param {Boot["choices"]} choices
 */
function setUpSettings(draft, choices) {
  const form = byId("settings");
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const [name, label, unset, values] of choices) {
    const field = settingField(unset, values);
    const box = field instanceof HTMLInputElement && field.type === "checkbox" ? field : null;
    field.name = name;
    form.append(make("label", "", make("span", "", label, make("code", "", `--${name}`)), field));
    form.addEventListener("beforetoggle", () => {
      if (box) box.checked = name in draft.settings;
      else field.value = draft.settings[name] ?? "";
    });
    field.addEventListener("input", () => {
      const settings = { ...draft.settings, [name]: field.value };
      if (box ? !box.checked : !field.value) delete settings[name];
      draft.change(draft.text, { settings, typed: true });
    });
  }
}

/**
 * @param {string} unset
 * @param {string[]} values
 */
function settingField(unset, values) {
  if (values.length > 1) {
    return make("select", "", new Option(unset, ""), ...values.map((value) => new Option(value)));
  }
  const text = { type: "text", spellcheck: false, placeholder: unset };
  return Object.assign(make("input"), values.length ? { type: "checkbox", value: values[0] } : text);
}
