// Starts the page, and carries each change of the text to the backend and its answer to the tabs.

import { setUpAppearance } from "./appearance.js";
import { coalesced, reportBackend, serverBackend } from "./backend.js";
import { DiagramsTab } from "./diagrams.js";
import { byId, control, fill } from "./dom.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import { describe, toast } from "./messages.js";
import { ParseTab } from "./parse.js";
import { ProblemsTab, drawVerdict } from "./problems.js";
import { RewrittenTab } from "./rewritten.js";
import { SetsTab } from "./sets.js";
import { TableTab } from "./table.js";
import { Tabs } from "./tabs.js";
import { copyAsRust, setUpToolbar } from "./toolbar.js";

class Workbench {
  #editor = new Editor();
  #problems = new ProblemsTab();
  #analyse = coalesced(() => this.#fetchView());
  /** Whether the next view is of a new grammar, and so chooses the tab. */
  #isFresh = true;

  /** @param {Boot} boot */
  constructor(boot) {
    const { answers, file } = boot;
    this.answers = answers;
    this.draft = new Draft(boot, () => this.#onChange());
    this.parse = new ParseTab(
      (input) => {
        this.draft.input = input;
        if (!answers) this.draft.keep();
      },
      () => this.tabs.select("rewritten"),
    );
    /** @type {Tabs} */
    this.tabs = new Tabs({
      parse: this.parse,
      problems: this.#problems,
      sets: new SetsTab(),
      table: new TableTab(),
      rewritten: new RewrittenTab(),
      diagrams: new DiagramsTab(),
    });
    setUpAppearance(() => {
      this.#editor.paint();
      this.tabs.redraw();
    });
    byId("file-name").textContent = file?.name ?? "";
    if (file) document.title = `${file.name} · ll1`;
    byId("copy-rust").addEventListener("click", () => copyAsRust(this.#backend()));
    if (answers) this.#startReport(answers);
    else this.#startEditing(boot);
    this.#onChange();
  }

  /** @param {Answers} answers */
  #startReport({ traces }) {
    document.body.classList.add("report");
    byId("title").textContent = "report";
    this.#editor.field.readOnly = true;
    const field = control("input", HTMLTextAreaElement);
    const menu = control("inputs", HTMLSelectElement);
    field.readOnly = true;
    field.placeholder = "";
    field.hidden = traces.length > 1;
    menu.hidden = !field.hidden;
    fill(menu, traces.map(({ input }) => new Option(input.slice(0, 200) || "ε")));
    menu.addEventListener("change", () => this.parse.setInput(traces[menu.selectedIndex].input));
    this.parse.setInput(traces[0]?.input ?? "");
  }

  /** @param {Boot} boot */
  #startEditing(boot) {
    const { field } = this.#editor;
    field.addEventListener("input", () => this.draft.change(field.value, { typed: true }));
    setUpToolbar(this.draft, boot, (text, settings, message, input) => {
      this.#isFresh = true;
      this.#replace(text, message, settings);
      this.parse.setInput(input);
    });
    this.parse.setInput(this.draft.input);
    if (boot.file?.guess) toast(describe(boot.file.guess));
  }

  #backend() {
    const { answers, draft } = this;
    return answers ? reportBackend(answers) : serverBackend(draft.text, draft.settings);
  }

  #onChange() {
    const { text, history } = this.draft;
    this.#editor.setText(text);
    control("undo", HTMLButtonElement).disabled = history.past.length === 0;
    control("redo", HTMLButtonElement).disabled = history.future.length === 0;
    document.body.ariaBusy = "true";
    this.#analyse();
  }

  /**
   * @param {string} text
   * @param {string} message
   * @param {Settings} [settings]
   */
  #replace(text, message, settings) {
    this.draft.change(text, { settings });
    toast(message, ["Undo", () => this.draft.undo()]);
  }

  async #fetchView() {
    const snapshot = this.draft.history.present;
    const isCurrent = () => snapshot === this.draft.history.present;
    const backend = this.#backend();
    const view = await backend.view().catch(failedView);
    if (!isCurrent()) return;
    /** @type {NonNullable<Context["replace"]>} */
    const replace = (text, message) => {
      if (!isCurrent()) return;
      this.#replace(text, message);
      // The button that was pressed is about to go, and the keyboard would lose its place.
      byId(`tab-${this.tabs.active}`).focus({ preventScroll: true });
    };
    /** @type {Context} */
    const context = {
      view,
      backend,
      isCurrent,
      point: (spans) => this.#editor.point(isCurrent() ? spans : []),
      replace: this.answers ? null : replace,
      edit: this.answers ? null : (edits, message) => replace(edited(snapshot.text, edits), message),
    };
    this.#editor.mark(view);
    drawVerdict(view, (index) => {
      this.tabs.select("problems");
      this.#problems.reveal(index);
      context.point(view.problems[index].places.map(({ span }) => span));
    });
    if (this.#isFresh && view.problems.some(({ tone }) => tone === "bad")) {
      this.tabs.active = "problems";
    } else if (this.#isFresh && this.tabs.active === "problems") {
      this.tabs.active = "parse";
    }
    this.#isFresh = false;
    this.tabs.setContext(context);
    document.body.ariaBusy = "false";
  }
}

/**
 * @param {unknown} error
 * @returns {View}
 */
function failedView(error) {
  return {
    verdict: { tone: "bad", title: "Not analysed", detail: describe(error) },
    problems: [],
    names: [],
    grammar: null,
  };
}

/**
 * @param {string} text
 * @param {Problem["fix"]} edits
 */
function edited(text, edits) {
  return edits.reduceRight((it, [start, end, put]) => it.slice(0, start) + put + it.slice(end), text);
}

new Workbench(JSON.parse(byId("boot").textContent));
