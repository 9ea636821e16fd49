// How the text is read: the Options form, and the options in force, shown under the text.

import { button, byId, fill, make } from "./dom.js";

/** @typedef {import("./draft.js").Draft} Draft */

/** The option that takes several values, one on each line. */
export const PREFER = "prefer";

/**
 * @param {Draft} draft
 * @param {Boot["choices"]} choices
 */
export function setUpOptions(draft, choices) {
  const form = byId("settings");
  form.addEventListener("submit", (event) => event.preventDefault());
  for (const [name, label, unset, values] of choices) {
    const field = optionField(name, unset, values);
    const box = field instanceof HTMLInputElement && field.type === "checkbox" ? field : null;
    field.name = name;
    form.append(make("label", "", make("span", "", label, make("code", "", `--${name}`)), field));
    form.addEventListener("beforetoggle", () => {
      if (box) box.checked = name in draft.settings;
      else field.value = draft.settings[name] ?? "";
    });
    field.addEventListener("input", () => {
      const value = box && !box.checked ? "" : field.value;
      draft.change(draft.text, { settings: withValue(draft.settings, name, value), typed: true });
    });
  }
}

/**
 * Lists the options that are set, each with a button that unsets it.
 * @param {Draft} draft
 * @param {Boot["choices"]} choices
 */
export function drawOptions(draft, choices) {
  const items = choices.flatMap(([name, label, , values]) => {
    const lines = draft.settings[name]?.split("\n").filter((line) => line.trim()) ?? [];
    return lines.map((line) => {
      const rest = lines.filter((other) => other !== line).join("\n");
      const unset = () => {
        draft.change(draft.text, { settings: withValue(draft.settings, name, rest) });
        byId("options-button").focus();
      };
      const remove = button("quiet", unset, "✕");
      remove.ariaLabel = remove.title = `Unset ${label}`;
      return make("li", "", label, values.length !== 1 && make("code", "", line), remove);
    });
  });
  fill(byId("options"), items);
}

/**
 * `settings` with one more option, or one more value of an option that takes several.
 * @param {Settings} settings
 * @param {Setting} setting
 */
export function withOption(settings, { name, value }) {
  const earlier = name === PREFER && settings[name] ? `${settings[name].trimEnd()}\n` : "";
  return withValue(settings, name, earlier + (value || "on"));
}

/**
 * What setting an option does, in words for a button.
 * @param {Setting} setting
 */
export function effect({ name, value }) {
  const isNone = value === "none";
  /** @type {Record<string, string>} */
  const effects = {
    prefer: `prefer \`${value.replace(" ->", " →")}\``,
    rewrite: "rewrite in the parser",
    greedy: "make repetitions greedy",
    epsilon: isNone ? "read it as a terminal" : `read \`${value}\` as ε`,
    split: value === "letters" ? "read letter by letter" : value === "words" ? "read whole words" : "split only at spaces",
    terminator: isNone ? "read it as a terminal" : `end each rule at \`${value}\``,
    notation: `read it in the \`${value}\` notation`,
    start: `start at \`${value}\``,
  };
  return effects[name] ?? `set ${name} to \`${value || "on"}\``;
}

/**
 * @param {Settings} settings
 * @param {string} name
 * @param {string} value empty to unset it
 */
function withValue(settings, name, value) {
  const changed = { ...settings, [name]: value };
  if (!value) delete changed[name];
  return changed;
}

/**
 * @param {string} name
 * @param {string} unset
 * @param {string[]} values
 */
function optionField(name, unset, values) {
  if (values.length > 1) {
    return make("select", "", new Option(unset, ""), ...values.map((value) => new Option(value)));
  }
  if (values.length === 1) return Object.assign(make("input"), { type: "checkbox", value: values[0] });
  const field = name === PREFER ? make("textarea") : Object.assign(make("input"), { type: "text" });
  return Object.assign(field, { spellcheck: false, placeholder: unset });
}
