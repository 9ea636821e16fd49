// The Parse tab's tables: every step of the predictive parser, of recursive descent, or of a search.

import { coalesced } from "./backend.js";
import { byId, control, fill, make } from "./dom.js";
import { exportButton } from "./export.js";
import { RowTable } from "./grid.js";
import { capitalised, describe, placeholder } from "./messages.js";
import { prose } from "./symbols.js";

/** @type {Record<Outcome["kind"], [tone: Tone, title: string]>} */
const OUTCOMES = {
  accepted: ["good", "Accepted"],
  rejected: ["bad", "Rejected"],
  clash: ["warning", "Undecided"],
  limit: ["warning", "Cut short"],
};

/** Each trace's title, and whether its rows are the steps of the stepper. */
export const TRACES = {
  steps: { title: "Predictive parse", isLinked: true },
  descent: { title: "Recursive descent", isLinked: true },
  backtrack: { title: "Depth-first search", isLinked: false },
  breadth: { title: "Breadth-first search", isLinked: false },
};

/** @param {Outcome} outcome */
export function drawOutcome({ kind, message }) {
  const [tone, title] = OUTCOMES[kind];
  return [make("b", tone, title), make("span", "", ...prose(message))];
}

export class TraceTable {
  #memo = control("memo", HTMLInputElement);
  #right = control("top-right", HTMLInputElement);
  #load = coalesced(() => this.#fetch());
  /** @type {{ context: Context, name: keyof typeof TRACES, input: string } | null} */ #wanted = null;
  /** @type {RowTable | null} */ #table = null;
  #step = 0;

  /** @param {(step: number) => void} onChoose */
  constructor(onChoose) {
    this.onChoose = onChoose;
    for (const box of [this.#memo, this.#right]) box.addEventListener("change", () => this.#load());
  }

  /**
   * @param {Context} context
   * @param {keyof typeof TRACES} name
   * @param {string} input
   */
  show(context, name, input) {
    this.#wanted = { context, name, input };
    this.#load();
  }

  /** Drops any answer that is still to come. */
  hide() {
    this.#wanted = this.#table = null;
  }

  /** @param {number} step */
  highlight(step) {
    this.#step = step;
    this.#table?.highlight(step);
  }

  async #fetch() {
    const asked = this.#wanted;
    if (!asked) return;
    const { context, name, input } = asked;
    const { title, isLinked } = TRACES[name];
    const wanted = { name, input, memo: this.#memo.checked, right: this.#right.checked };
    const rows = await context.backend.table(wanted).catch(describe);
    if (asked !== this.#wanted || !context.isCurrent()) return;
    byId("trace-title").textContent = title;
    byId("trace").dataset.name = name;
    byId("memo-label").hidden = name !== "backtrack";
    byId("top-right-label").hidden = name !== "backtrack" && name !== "steps";
    this.#table = null;
    if (typeof rows === "string") {
      if (!isLinked) fill(byId("outcome"), []);
      fill(byId("trace-export"), []);
      fill(byId("trace"), [placeholder("No trace", rows)]);
      return;
    }
    const table = new RowTable(title, rows, isLinked ? this.onChoose : undefined);
    const notes = rows.notes.map((note) => make("p", "aside remark", ...prose(`${capitalised(note)}.`)));
    const isCut = isLinked && rows.outcome?.kind === "limit";
    const cut = isCut && make("p", "aside remark", "The table ends here; the stepper goes on.");
    if (!isLinked && rows.outcome) fill(byId("outcome"), drawOutcome(rows.outcome));
    fill(byId("trace-export"), [exportButton("the trace", context.backend, wanted)]);
    fill(byId("trace"), [table.element, ...notes, cut]);
    if (isLinked) this.#table = table;
    this.highlight(this.#step);
  }
}
