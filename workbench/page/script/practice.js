// The Practice tab: a student works out the sets, the table and a parse, and each mistake gets its
// reason from the grammar.

import { coalesced } from "./backend.js";
import { button, byId, control, fill, make } from "./dom.js";
import { setExercise, tableExercise } from "./exercises.js";
import { ProductionKey, keepBeside } from "./key.js";
import { describe, placeholder } from "./messages.js";
import { ParseQuiz } from "./quiz.js";
import { drawReasons, reasonsFor } from "./reasons.js";
import { Replay } from "./replay.js";
import { recall, remember } from "./storage.js";
import { ViewSwitch } from "./switch.js";
import { counted, liveRules, productionText, wordsFor } from "./symbols.js";

const STAGES = { nullable: "Nullable", first: "FIRST", follow: "FOLLOW", table: "Table", parse: "Parse" };

/** Rules times tokens. Each is a field of the form, and nobody fills in more by hand. */
const MAX_PRACTICE_CELLS = 2500;
const MISTAKES_AT_ONCE = 5;
/** The grammars whose answers the browser keeps. */
const MAX_WORKSHEETS = 20;

export class PracticeTab {
  views = new ViewSwitch(byId("stages"), STAGES, () => this.#draw());
  #key = new ProductionKey(byId("practice-key"));
  #field = control("practice-input", HTMLInputElement);
  #startQuiz = coalesced(() => this.#fetchQuiz());
  /** @type {Context | null} */ #context = null;
  /** @type {import("./exercises.js").Exercise | null} */ #exercise = null;
  /** The answers, and the grammar that they are for. */
  #sheet = { grammar: "", answers: /** @type {Record<string, string>} */ ({}) };

  /** @param {{ input: string | null, setInput(input: string): void }} parse holds the input */
  constructor(parse) {
    this.parse = parse;
    keepBeside(byId("practice-side"), byId("practice"));
    byId("check").addEventListener("click", () => this.#check());
    byId("clear").addEventListener("click", () => this.#clear());
    byId("exercise").addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target instanceof HTMLInputElement) this.#check();
    });
    this.#field.addEventListener("input", () => {
      parse.setInput(this.#field.value);
      this.#startQuiz();
    });
  }

  /** @param {Context} context */
  show(context) {
    this.#context = context;
    const { grammar } = context.view;
    if (!grammar) return;
    const productions = grammar.productions.map((_, index) => productionText(grammar, index));
    const name = JSON.stringify([grammar.start, grammar.tokens, productions]);
    if (this.#sheet.grammar !== name) {
      this.#sheet = storedSheets().find((sheet) => sheet.grammar === name) ?? { grammar: name, answers: {} };
    }
    this.#draw();
  }

  /** The input may have been changed in the Parse tab. */
  reveal() {
    if (this.views.view === "parse" && this.#field.value !== this.parse.input) this.#draw();
  }

  #draw() {
    const context = this.#context;
    const grammar = context?.view.grammar;
    if (!context || !grammar) return;
    const stage = this.views.view;
    const isTooLarge = liveRules(grammar).length * grammar.tokens.length > MAX_PRACTICE_CELLS;
    this.#exercise = null;
    byId("practice-key").hidden = stage !== "table" || isTooLarge;
    byId("practice-input-row").hidden = stage !== "parse";
    byId("check").hidden = stage === "parse" || isTooLarge;
    fill(byId("feedback"), []);
    if (stage === "parse") {
      byId("task").textContent = "Choose each step of the parse. The top of the stack is on the left.";
      fill(byId("exercise"), []);
      this.#startQuiz();
      return;
    }
    if (isTooLarge) {
      const { rule, token } = wordsFor(grammar);
      const limit = `Practice takes up to ${MAX_PRACTICE_CELLS.toLocaleString("en")} pairs of a ${rule} and a ${token}.`;
      byId("task").textContent = "";
      fill(byId("exercise"), [placeholder("This grammar is too large", limit)]);
      return;
    }
    /** @type {import("./exercises.js").Worksheet} */
    const sheet = { get: (key) => this.#sheet.answers[key] ?? "", set: (key, answer) => this.#answer(key, answer) };
    const isSet = stage === "nullable" || stage === "first" || stage === "follow";
    this.#exercise = isSet ? setExercise(grammar, stage, sheet) : tableExercise(grammar, sheet);
    if (!isSet) this.#key.show(context, grammar);
    byId("task").textContent = this.#exercise.task;
    fill(byId("exercise"), [this.#exercise.form]);
  }

  /**
   * @param {string} key
   * @param {string} answer
   */
  #answer(key, answer) {
    if (answer) this.#sheet.answers[key] = answer;
    else delete this.#sheet.answers[key];
    const field = byId("exercise").querySelector(`[data-key="${key}"]`);
    if (field) field.ariaInvalid = null;
    this.#store();
  }

  #store() {
    const others = storedSheets().filter(({ grammar }) => grammar !== this.#sheet.grammar);
    remember("practice", [this.#sheet, ...others].slice(0, MAX_WORKSHEETS));
  }

  #clear() {
    for (const key of Object.keys(this.#sheet.answers)) {
      if (key.startsWith(`${this.views.view} `)) delete this.#sheet.answers[key];
    }
    this.#store();
    this.#draw();
  }

  async #check() {
    const [context, exercise] = [this.#context, this.#exercise];
    const grammar = context?.view.grammar;
    if (!context || !grammar || !exercise) return;
    const mistakes = exercise.mistakes();
    const keys = new Set(mistakes.map(({ key }) => key));
    for (const field of exercise.form.querySelectorAll("[data-key]")) {
      field.ariaInvalid = keys.has(field.getAttribute("data-key") ?? "") ? "true" : null;
    }
    if (mistakes.length === 0) {
      const [next, label] = Object.entries(STAGES)[Object.keys(STAGES).indexOf(this.views.view) + 1];
      const goOn = () => {
        this.views.choose(next);
        this.#draw();
        byId("stages").querySelector(/** @type {"button"} */ ("[aria-pressed=true]"))?.focus();
      };
      this.#tell("good", "All correct", button("primary", goOn, `Next: ${label}`));
      return;
    }
    const list = make("div", "mistakes");
    const more = button("quiet", () => explainMore(), "More mistakes");
    const total = counted(mistakes.length, "mistake");
    const explainMore = async () => {
      const batch = mistakes.splice(0, MISTAKES_AT_ONCE);
      more.hidden = mistakes.length === 0;
      for (const { kind, claim, why } of batch) {
        const reasons = typeof why === "string" ? [{ text: why, span: null }] : await reasonsFor(context, grammar, why);
        const heading = make("p", "claim", make("span", `verb ${kind === "Extra" ? "bad" : "warning"}`, kind), " ", claim);
        list.append(make("div", "mistake", heading, drawReasons(context, reasons)));
      }
    };
    await explainMore();
    if (this.#exercise === exercise) this.#tell("bad", total, list, more);
  }

  async #fetchQuiz() {
    const context = this.#context;
    const grammar = context?.view.grammar;
    if (!context || !grammar) return;
    if (this.parse.input === null) this.parse.setInput(await context.backend.sample(0).catch(() => ""));
    const input = this.parse.input ?? "";
    if (this.#field.value !== input) this.#field.value = input.replaceAll("\n", " ");
    const trace = await context.backend.trace(input).catch(describe);
    if (!context.isCurrent() || this.views.view !== "parse") return;
    fill(byId("feedback"), []);
    if (typeof trace === "string" || trace.outcome.kind === "limit") {
      fill(byId("exercise"), [placeholder("No parse to practise", typeof trace === "string" ? trace : "The input is too long.")]);
      return;
    }
    const quiz = new ParseQuiz(context, new Replay(grammar, trace), (tone, title, reasons) =>
      this.#tell(tone, title, reasons.length > 0 && drawReasons(context, reasons)),
    );
    fill(byId("exercise"), [quiz.element]);
  }

  /**
   * @param {Tone} tone
   * @param {string} title
   * @param {import("./dom.js").Child[]} details
   */
  #tell(tone, title, ...details) {
    fill(byId("feedback"), [make("p", `score ${tone}`, title), ...details]);
    byId("feedback").scrollTop = 0;
    byId("feedback").scrollIntoView({ block: "nearest" });
  }
}

/** @returns {{ grammar: string, answers: Record<string, string> }[]} the latest first */
function storedSheets() {
  const sheets = recall("practice");
  return Array.isArray(sheets) ? sheets : [];
}
