// The Parse tab: steps through the parse of an input by button, slider or key, or lists its steps.

import { coalesced } from "./backend.js";
import { button, byId, control, fill, make, refill } from "./dom.js";
import { exportButton } from "./export.js";
import { describe, toast } from "./messages.js";
import { PredictTable } from "./predict.js";
import { Replay } from "./replay.js";
import { drawAction, drawDerivation, drawStack, drawTape } from "./step.js";
import { ViewSwitch } from "./switch.js";
import { columns, prose } from "./symbols.js";
import { TRACES, TraceTable, drawOutcome } from "./traces.js";
import { TreePicture } from "./tree.js";

const PLAY_MILLISECONDS = 650;
const PARSE_VIEWS = {
  stepper: "Stepper",
  steps: "All steps",
  descent: "Descent",
  backtrack: "Backtracking",
  breadth: "Breadth-first",
};

export class ParseTab {
  views = new ViewSwitch(byId("parse-views"), PARSE_VIEWS, () => this.#showView());
  #traces = new TraceTable((step) => this.#seek(step));
  #field = control("input", HTMLTextAreaElement);
  #slider = control("slider", HTMLInputElement);
  #asWritten = control("as-written", HTMLInputElement);
  #picture = new TreePicture(byId("tree"));
  #table = new PredictTable(byId("cell"));
  #load = coalesced(() => this.#fetchTrace());
  /** @type {Context | null} */ #context = null;
  /** @type {Replay | null} */ #replay = null;
  /** @type {ReturnType<Replay["derivationTree"]> | null} */ #tree = null;
  /** Null until there is one, when the next grammar gives an example. @type {string | null} */
  #input = null;
  /** What the stepper's outcome line says. @type {import("./dom.js").Child[]} */ #outcome = [];
  /** @type {{ context: Context, input: string } | null} */ #traced = null;
  #step = 0;
  #timer = 0;
  #samples = 0;

  /**
   * @param {(input: string | null) => void} onInput
   * @param {() => void} showRewritten
   */
  constructor(onInput, showRewritten) {
    this.onInput = onInput;
    this.showRewritten = showRewritten;
    this.#field.addEventListener("input", () => this.setInput(this.#field.value));
    this.#field.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#seek(0);
      byId("forward").focus();
    });
    this.#slider.addEventListener("input", () => this.#seek(this.#slider.valueAsNumber));
    this.#asWritten.addEventListener("change", () => this.#plantTree());
    byId("first").addEventListener("click", () => this.#seek(0));
    byId("back").addEventListener("click", () => this.#seek(this.#step - 1));
    byId("forward").addEventListener("click", () => this.#seek(this.#step + 1));
    byId("last").addEventListener("click", () => this.#seek(Infinity));
    byId("play").addEventListener("click", () => (this.#timer ? this.#pause() : this.#play()));
    byId("sample").addEventListener("click", () => this.#fillSample());
    byId("enlarge").addEventListener("click", () => {
      byId("enlarge").ariaPressed = `${byId("stepper").classList.toggle("enlarged")}`;
    });
    addEventListener("keydown", (event) => this.#onKey(event));
  }

  get input() {
    return this.#input;
  }

  /** @param {string | null} input */
  setInput(input) {
    this.#input = input;
    if (this.#field.value !== input) this.#field.value = input ?? "";
    this.#field.rows = this.#field.value.split("\n", 4).length;
    this.onInput(input);
    this.#load();
  }

  /** @param {Context} context */
  show(context) {
    this.#context = context;
    this.#load();
  }

  async #fetchTrace() {
    const [context, input] = [this.#context, this.#input];
    if (!context?.view.grammar || !context.isCurrent()) return;
    this.#pause();
    if (input === null) {
      const sample = await context.backend.sample(this.#samples++).catch(() => "");
      if (context.isCurrent() && this.#input === null) this.setInput(sample);
      return;
    }
    try {
      const trace = await context.backend.trace(input);
      if (!context.isCurrent()) return;
      this.#replay = new Replay(context.view.grammar, trace);
      const { kind } = trace.outcome;
      this.#outcome = [
        ...drawOutcome(trace.outcome),
        kind === "rejected" && button("link", () => this.#seek(Infinity), "Go to the error"),
        kind === "clash" && button("link", this.showRewritten, "See the grammar rewritten"),
      ];
      const derivation = exportButton("the derivation", context.backend, { name: "derivation", input });
      fill(byId("derivation-export"), [kind === "accepted" && derivation]);
      byId("as-written-label").hidden = !trace.written;
      this.#slider.max = `${this.#replay.last}`;
      const names = context.view.grammar.rules.map(({ name }) => columns(name));
      byId("stepper").style.setProperty("--longest-name", `${Math.max(...names)}`);
      this.#table.setGrammar(context.view.grammar);
      // The same parse is drawn again when the size of the text changes.
      if (this.#traced?.context !== context || this.#traced.input !== input) this.#step = 0;
      this.#traced = { context, input };
    } catch (error) {
      if (!context.isCurrent()) return;
      this.#replay = null;
      this.#outcome = [make("span", "", ...prose(describe(error)))];
    }
    this.#showView();
  }

  #showView() {
    const name = /** @type {keyof typeof PARSE_VIEWS} */ (this.views.view);
    const isSearch = name !== "stepper" && !TRACES[name].isLinked;
    byId("stepper").dataset.view = name === "stepper" ? name : isSearch ? "search" : "list";
    byId("stepper").hidden = !isSearch && !this.#replay;
    if (isSearch) this.#pause();
    else fill(byId("outcome"), this.#outcome);
    if (name === "stepper") this.#traces.hide();
    else if (this.#context && this.#input !== null) this.#traces.show(this.#context, name, this.#input);
    this.#plantTree();
  }

  async #fillSample() {
    try {
      if (this.#context) this.setInput(await this.#context.backend.sample(this.#samples++));
    } catch (error) {
      toast(describe(error));
    }
  }

  #plantTree() {
    if (!this.#replay) return;
    const written = this.#asWritten.checked && this.#replay.trace.written;
    this.#tree = written ? this.#replay.writtenTree(written) : this.#replay.derivationTree();
    this.#picture.setNodes(this.#tree.nodes);
    this.#goTo(this.#step);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const modified = event.ctrlKey || event.metaKey || event.altKey || event.shiftKey;
    const isIdle = !byId("play").checkVisibility() || byId("parse").inert;
    if (isIdle || modified || event.defaultPrevented) return;
    const ownsKeys = "textarea, input:not([type=checkbox]), select, [popover], dialog, [tabindex='0']:not([role=tab], .rows-viewport)";
    if (event.target instanceof Element && event.target.closest(ownsKeys)) return;
    const [back, forward] = [this.#step - 1, this.#step + 1];
    // A presenter's remote sends Page Up and Page Down.
    const step = {
      ArrowLeft: back,
      PageUp: back,
      ArrowRight: forward,
      PageDown: forward,
      Home: 0,
      End: Infinity,
    }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.#seek(step);
  }

  #play() {
    if (this.#step === this.#replay?.last) this.#goTo(0);
    this.#showCell();
    byId("play").textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#goTo(this.#step + 1);
      if (this.#step === this.#replay?.last || byId("parse").hidden) this.#pause();
    }, PLAY_MILLISECONDS);
  }

  /** With large text the page is longer than the screen, and a step is of no use out of sight. */
  #showCell() {
    byId("cell").scrollIntoView({ block: "nearest" });
  }

  #pause() {
    clearInterval(this.#timer);
    this.#timer = 0;
    byId("play").textContent = "Play";
  }

  /** @param {number} step */
  #seek(step) {
    this.#pause();
    this.#goTo(step);
    this.#showCell();
  }

  /** @param {number} wanted */
  #goTo(wanted) {
    const replay = this.#replay;
    if (!replay || !this.#tree) return;
    const step = Math.max(0, Math.min(replay.last, wanted));
    this.#step = step;
    this.#slider.value = `${step}`;
    const [number, total] = [step + 1, replay.last + 1].map((count) => count.toLocaleString("en"));
    byId("position").textContent = this.#slider.ariaValueText = `Step ${number} of ${total}`;
    byId("first").ariaDisabled = byId("back").ariaDisabled = `${step === 0}`;
    byId("last").ariaDisabled = byId("forward").ariaDisabled = `${step === replay.last}`;
    fill(byId("action"), drawAction(replay, step));
    fill(byId("tape"), drawTape(replay, step));
    fill(byId("stack"), drawStack(replay, step));
    refill(byId("derivation"), drawDerivation(replay, step));
    byId("derivation").scrollTop = byId("derivation").scrollHeight;
    const [top] = replay.stack(step, 1);
    const token = replay.lookahead(step);
    this.#table.highlight(top < 0 && token !== null ? { rule: ~top, token } : null);
    this.#traces.highlight(step);
    this.#picture.grow(this.#tree.at(step));
    const production = replay.grammar.productions[replay.trace.steps[step]];
    this.#context?.point(production ? [production.span] : []);
  }
}
