// Starts the page, and carries each change of the text to the backend and its answer to the tabs.

import { TEXT_RESIZED, setUpAppearance } from "./appearance.js";
import { coalesced, liveBackend, reportBackend } from "./backend.js";
import { DiagramsTab } from "./diagrams.js";
import { byId, control, fill } from "./dom.js";
import { Draft } from "./draft.js";
import { Editor } from "./editor.js";
import { describe, notify, requireChoice, toast } from "./messages.js";
import { drawOptions, setUpOptions, withOption } from "./options.js";
import { ParseTab } from "./parse.js";
import { PracticeTab } from "./practice.js";
import { ProblemsTab, drawVerdict } from "./problems.js";
import { RewrittenTab } from "./rewritten.js";
import { WorkerService, serverService } from "./service.js";
import { SetsTab } from "./sets.js";
import { followLink, forgetLink, setUpLinkDialog } from "./share.js";
import { TableTab } from "./table.js";
import { Tabs } from "./tabs.js";
import { copyAsRust, setUpToolbar } from "./toolbar.js";

class Workbench {
  #editor = new Editor();
  #problems = new ProblemsTab();
  #analyse = coalesced(() => this.#fetchView());
  /** Whether the next view is of a new grammar, and so chooses the tab. */
  #isFresh = true;
  /** The user's own work, while a link's is shown in its place. @type {Shared | null} */
  #own = null;

  /**
   * @param {Boot} boot
   * @param {Service} service
   */
  constructor(boot, service) {
    this.boot = boot;
    this.service = service;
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
    this.tabs = new Tabs(
      {
        parse: this.parse,
        problems: this.#problems,
        sets: new SetsTab(),
        table: new TableTab(),
        rewritten: new RewrittenTab(),
        diagrams: new DiagramsTab(),
        practice: new PracticeTab(this.parse),
      },
      () => this.#notePlace(),
    );
    byId("practice").addEventListener("click", () => this.#notePlace());
    addEventListener(TEXT_RESIZED, () => {
      this.#editor.paint();
      this.tabs.redraw();
    });
    byId("file-name").textContent = file?.name ?? "";
    if (file) document.title = `${file.name} · ll1`;
    byId("copy-rust").addEventListener("click", () => copyAsRust(this.#backend()));
    if (answers) this.#startReport(answers);
    else this.#startEditing(boot);
  }

  async start() {
    if (!this.answers) {
      const follow = () => followLink(this.boot.choices, (shared) => this.#openLink(shared));
      addEventListener("hashchange", follow);
      await follow();
    }
    this.#onChange();
  }

  /** @param {Answers} answers */
  #startReport({ traces }) {
    document.body.classList.add("report");
    byId("title").textContent = "report";
    this.#editor.field.readOnly = true;
    const field = control("input", HTMLTextAreaElement);
    const menu = control("inputs", HTMLSelectElement);
    field.readOnly = control("practice-input", HTMLInputElement).readOnly = true;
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
    setUpOptions(this.draft, boot.choices);
    setUpLinkDialog(() => this.#work());
    setUpToolbar(this.draft, boot, this.service, (text, settings, message, input) => {
      this.#isFresh = true;
      this.#replace(text, message, settings);
      this.parse.setInput(input);
    });
    this.parse.setInput(this.draft.input);
    if (this.draft.exercise !== null) this.tabs.aim("practice", this.draft.exercise);
    if (boot.file?.guess) toast(describe(boot.file.guess));
  }

  /** A reload in the middle of an exercise must not open on the answers. */
  #notePlace() {
    const exercise = this.tabs.active === "practice" ? this.tabs.view : null;
    if (this.answers || exercise === this.draft.exercise) return;
    this.draft.exercise = exercise;
    this.draft.keep();
  }

  /** @returns {Shared} */
  #work() {
    const { text, settings, input } = this.draft;
    return { text, settings, input, tab: this.tabs.active, view: this.tabs.view };
  }

  /** @param {Shared} work */
  #show({ text, settings, input, tab, view }) {
    this.#isFresh = false;
    this.tabs.aim(tab, view);
    this.draft.change(text, { settings });
    this.parse.setInput(input);
  }

  /**
   * Shows the link's work at once, but stores it over the user's own only when told to.
   * @param {Shared} shared
   */
  #openLink(shared) {
    const { draft } = this;
    const own = this.#own ?? (draft.wouldLose(shared) ? this.#work() : null);
    /** @param {Shared | null} work */
    const release = (work) => {
      this.#own = draft.linkedText = null;
      if (work) this.#show(work);
      else draft.keep();
      forgetLink();
    };
    if (!own) return release(shared);
    this.#own = own;
    draft.linkedText = shared.text;
    this.#show(shared);
    requireChoice(
      "hold",
      "This grammar came from a link. Your own draft is still stored, so edits here are not.",
      ["Replace my draft", () => release(null)],
      ["Back to my draft", () => release(own)],
    );
  }

  #backend() {
    const { answers, draft } = this;
    return answers ? reportBackend(answers) : liveBackend(this.service, draft.text, draft.settings);
  }

  #onChange() {
    const { text, history } = this.draft;
    this.#editor.setText(text);
    control("undo", HTMLButtonElement).disabled = history.past.length === 0;
    control("redo", HTMLButtonElement).disabled = history.future.length === 0;
    drawOptions(this.draft, this.boot.choices);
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
    /** @type {(text: string, message: string, settings?: Settings) => void} */
    const replace = (text, message, settings) => {
      if (!isCurrent()) return;
      this.#replace(text, message, settings);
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
      setOptions: this.answers
        ? null
        : (options) => replace(snapshot.text, "Set an option; the text is unchanged.", options.reduce(withOption, snapshot.settings)),
    };
    this.#editor.mark(view);
    drawVerdict(view, (index) => {
      this.tabs.select("problems");
      this.#problems.goTo(index);
      context.point(view.problems[index].places.map(({ span }) => span));
    });
    if (this.#isFresh && this.tabs.active !== "practice") {
      if (view.problems.some(({ tone }) => tone === "bad")) this.tabs.active = "problems";
      else if (this.tabs.active === "problems") this.tabs.active = "parse";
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
  return edits.reduceRight((edited, [start, end, put]) => edited.slice(0, start) + put + edited.slice(end), text);
}

/** @param {Boot} boot */
async function startWorkbench(boot) {
  setUpAppearance();
  if (!boot.module) return new Workbench(boot, serverService).start();
  const service = new WorkerService(boot.module);
  // Anything typed before the analysis has started would be lost.
  document.body.inert = true;
  const menus = await service.menus().catch(describe);
  document.body.inert = false;
  if (typeof menus !== "string") return new Workbench({ ...boot, ...menus }, service).start();
  notify("start", `This page needs a browser from 2024 or later, with WebAssembly switched on. ${menus}`);
}

startWorkbench(JSON.parse(byId("boot").textContent));
