// The Rewritten tab: the grammar without left recursion and common prefixes, beside the original.

import { appendLazily, button, byId, fill, make } from "./dom.js";
import { capitalised, describe, placeholder } from "./messages.js";
import { prose } from "./symbols.js";

export class RewrittenTab {
  /** @param {Context} context */
  async show({ backend, isCurrent, replace }) {
    const answer = await backend.rewritten().catch(describe);
    if (!isCurrent()) return;
    if (typeof answer === "string") {
      fill(byId("rewritten"), [placeholder("No rewritten grammar", answer)]);
      return;
    }
    const { tone, summary, notes, before, after, text, steps } = answer;
    const use =
      replace &&
      text !== null &&
      button("primary", () => replace(text, "Replaced the grammar."), "Use this grammar");
    const list = make("ol", "steps");
    appendLazily(list, steps, ([what, rules]) =>
      make("li", "", ...prose(capitalised(what)), make("pre", "", rules)),
    );
    const remarks = notes.map((note) => make("p", "aside", ...prose(capitalised(note))));
    fill(byId("rewritten"), [
      make("div", `verdict banner ${tone}`, make("div", "", summary, ...remarks), use),
      make(
        "div",
        "pair",
        listing("As written", before, after, "removed"),
        listing("Rewritten", after, before, "added"),
      ),
      steps.length > 0 && make("section", "card", make("h3", "", "What was done"), list),
    ]);
  }
}

/**
 * `text`, with the lines that `other` lacks marked as `change`.
 * @param {string} title
 * @param {string} text
 * @param {string} other
 * @param {string} change
 */
function listing(title, text, other, change) {
  const unaligned = (/** @type {string} */ line) => line.trim().replace(/\s+/g, " ");
  const shared = new Set(other.split("\n").map(unaligned));
  const lines = make("pre", "listing");
  lines.tabIndex = 0;
  const draw = (/** @type {string} */ line) =>
    make("div", shared.has(unaligned(line)) ? "" : change, line);
  appendLazily(lines, text.trimEnd().split("\n"), draw, 200);
  return make("section", "card", make("h3", "", title), lines);
}
