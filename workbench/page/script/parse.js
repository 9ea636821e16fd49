// The Parse tab: an input in; its trace out, stepped by button, slider or key.

import { coalesced } from "./backend.js";
import { button, byId, control, fill, make, refill } from "./dom.js";
import { describe, toast } from "./messages.js";
import { PredictTable } from "./predict.js";
import { Replay } from "./replay.js";
import { drawAction, drawDerivation, drawStack, drawTape } from "./step.js";
import { columns, prose } from "./symbols.js";
import { TreePicture } from "./tree.js";

const PLAY_MILLISECONDS = 650;
const OUTCOMES = {
  accepted: ["good", "Accepted"],
  rejected: ["bad", "Rejected"],
  clash: ["warning", "Undecided"],
  limit: ["warning", "Cut short"],
};

export class ParseTab {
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
      const { kind, message } = trace.outcome;
      const [tone, title] = OUTCOMES[kind];
      fill(byId("outcome"), [
        make("b", tone, title),
        make("span", "", ...prose(message)),
        kind === "clash" && button("link", this.showRewritten, "See the grammar rewritten"),
      ]);
      byId("stepper").hidden = false;
      byId("as-written-label").hidden = !trace.written;
      this.#slider.max = `${this.#replay.last}`;
      const names = context.view.grammar.rules.map(({ name }) => columns(name));
      byId("stepper").style.setProperty("--longest-name", `${Math.max(...names)}`);
      this.#table.setGrammar(context.view.grammar);
      // Whoever types wants the result; whoever is handed a report wants the start.
      this.#step = context.edit ? this.#replay.last : 0;
      this.#plantTree();
    } catch (error) {
      if (!context.isCurrent()) return;
      this.#replay = null;
      byId("stepper").hidden = true;
      fill(byId("outcome"), [make("span", "", ...prose(describe(error)))]);
    }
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
    if (byId("parse").hidden || byId("parse").inert || modified || event.defaultPrevented) return;
    const ownsKeys = "textarea, input:not([type=checkbox]), select, [popover], [tabindex='0']:not([role=tab])";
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
    byId("play").textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#goTo(this.#step + 1);
      if (this.#step === this.#replay?.last || byId("parse").hidden) this.#pause();
    }, PLAY_MILLISECONDS);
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
  }

  /** @param {number} wanted */
  #goTo(wanted) {
    const replay = this.#replay;
    if (!replay || !this.#tree) return;
    const step = Math.max(0, Math.min(replay.last, wanted));
    this.#step = step;
    this.#slider.value = `${step}`;
    const [number, total] = [step + 1, replay.last + 1].map((it) => it.toLocaleString("en"));
    byId("position").textContent = this.#slider.ariaValueText = `Step ${number} of ${total}`;
    byId("first").ariaDisabled = byId("back").ariaDisabled = `${step === 0}`;
    byId("last").ariaDisabled = byId("forward").ariaDisabled = `${step === replay.last}`;
    fill(byId("action"), drawAction(replay, step));
    fill(byId("tape"), drawTape(replay, step));
    fill(byId("stack"), drawStack(replay, step));
    refill(byId("derivation"), drawDerivation(replay, step));
    byId("derivation").scrollTop = byId("derivation").scrollHeight;
    // `scrollIntoView` would move the whole page too, away from whoever is typing the grammar.
    const next = byId("tape").querySelector(".current");
    if (next instanceof HTMLElement) {
      byId("tape").scrollLeft = next.offsetLeft - byId("tape").clientWidth * 0.6;
    }
    const [top] = replay.stack(step, 1);
    const token = replay.lookahead(step);
    this.#table.highlight(top < 0 && token !== null ? { rule: ~top, token } : null);
    this.#picture.grow(this.#tree.at(step));
    const production = replay.grammar.productions[replay.trace.steps[step]];
    this.#context?.point(production ? [production.span] : []);
  }
}
