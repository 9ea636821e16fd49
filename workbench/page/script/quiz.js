// The exercise in which a student chooses each step of a parse.

import { isMember } from "./absence.js";
import { button, fill, make } from "./dom.js";
import { RowTable } from "./grid.js";
import { reasonsFor } from "./reasons.js";
import { counted, drawProduction, productionText, symbolName, wordsFor } from "./symbols.js";

/** @typedef {import("./replay.js").Replay} Replay */

/** A production to predict, or one of the parser's other moves. @typedef {number | keyof typeof MOVES} Move */
const MOVES = { match: "Match", accept: "Accept", error: "Error", stuck: "Cannot choose" };

const QUIZ_ROWS = 100;
const QUIZ_REACH = 24;

export class ParseQuiz {
  element = make("div", "quiz");
  #step = 0;
  #wrong = 0;

  /**
   * @param {Context} context
   * @param {Replay} replay
   * @param {(tone: Tone, title: string, reasons: Reason[]) => void} tell
   */
  constructor(context, replay, tell) {
    this.context = context;
    this.replay = replay;
    this.tell = tell;
    this.#draw();
  }

  #draw() {
    const { replay } = this;
    const { grammar } = replay;
    const isOver = this.#step > replay.last;
    const shown = Math.min(this.#step, replay.last);
    const rows = [];
    for (let step = Math.max(0, shown - QUIZ_ROWS); step <= shown; step++) {
      const action = step < this.#step ? moveText(grammar, rightMove(replay, step)) : "?";
      rows.push([`${step + 1}`, ...stateTexts(replay, step), action]);
    }
    const headings = ["Step", "Stack", "Input", "Action"];
    const table = new RowTable("Your steps", { headings, rows, failing: [], right: [0, 1, 2], notes: [] });
    const [top] = replay.stack(shown, 1);
    const canBeStuck = replay.trace.outcome.kind === "clash" || grammar.clashes.some(({ winner }) => winner === null);
    /** @type {Move[]} */
    const moves = [...(top < 0 ? grammar.rules[~top].productions : []), "match", "accept", "error"];
    if (canBeStuck) moves.push("stuck");
    const choices = moves.map((move) => {
      const label = typeof move === "number" ? drawProduction(grammar, move) : MOVES[move];
      const choice = button("", () => this.#try(move, choice), label);
      return choice;
    });
    const hadFocus = this.element.contains(document.activeElement);
    const bar = make("div", "moves", ...(isOver ? [] : choices));
    Object.assign(bar, { role: "group", ariaLabel: "The next step", tabIndex: -1 });
    fill(this.element, [bar, make("div", "card", table.element)]);
    table.highlight(rows.length - 1);
    if (hadFocus) (isOver ? bar : choices[0]).focus({ preventScroll: true });
  }

  /**
   * @param {Move} move
   * @param {HTMLElement} choice
   */
  async #try(move, choice) {
    const { replay } = this;
    const step = this.#step;
    const text = moveText(replay.grammar, move);
    if (move !== rightMove(replay, step)) {
      this.#wrong++;
      choice.classList.add("bad");
      const reasons = await this.#objections(move);
      if (this.#step === step && this.element.isConnected) this.tell("bad", `Not “${text}”`, reasons);
      return;
    }
    this.#step++;
    this.#draw();
    if (step < replay.last) return this.tell("good", `Right: ${text}`, []);
    const wrong = this.#wrong === 0 ? "no wrong choice" : counted(this.#wrong, "wrong choice");
    this.tell("good", `Done: ${counted(step + 1, "step")}, with ${wrong}`, []);
  }

  /**
   * Why `move` is not the one to make.
   * @param {Move} move
   * @returns {Promise<Reason[]>}
   */
  async #objections(move) {
    const { context, replay } = this;
    const { grammar, trace } = replay;
    const words = wordsFor(grammar);
    const right = rightMove(replay, this.#step);
    const [top] = replay.stack(this.#step, 1);
    const token = replay.lookahead(this.#step);
    const end = grammar.tokens.length - 1;
    const say = (/** @type {string} */ text) => [{ text, span: null }];
    if (token === null) return say(`the input goes on with text that is no ${words.token} of the grammar`);
    const [topName, next] = [top ?? end, token].map((symbol) => `\`${symbolName(grammar, symbol)}\``);
    /** @type {(subject: number) => Member} */
    const selects = (subject) => ({ set: "select", subject, token });

    if (typeof move === "number") {
      if (!isMember(grammar, selects(move))) return reasonsFor(context, grammar, selects(move));
      if (typeof right !== "number") return say(`this production fits, but ${trace.outcome.message}`);
      return say(`this production fits, but a preference or a guard gives ${next} to another`);
    }
    if (move === "accept") {
      if (top !== undefined) return say(`the stack still holds ${topName}`);
      return say(`the stack is empty, but the input still has ${next}`);
    }
    if (move === "match") {
      if (top < 0) return say(`${topName} is a ${words.rule}, and only a ${words.token} can be matched`);
      if (right === "accept") return say("only the end marker is left, on the stack and in the input: the parse is over");
      return say(`the top of the stack is ${topName}, but the input goes on with ${next}`);
    }
    if (typeof right === "number") {
      const reasons = await reasonsFor(context, grammar, selects(right));
      return [...say(`row ${topName}, column ${next} gives one production`), ...reasons];
    }
    if (right === "stuck") return say(`the input has no error here: ${trace.outcome.message}`);
    if (right === "error") return say(`there is nothing to choose from: ${topName} cannot go on with ${next}`);
    return say(`${topName} is both on top of the stack and next in the input`);
  }
}

/**
 * @param {Replay} replay
 * @param {number} step
 * @returns {Move}
 */
function rightMove({ trace, last }, step) {
  if (step < last) return trace.steps[step] < 0 ? "match" : trace.steps[step];
  if (trace.outcome.kind === "accepted") return "accept";
  return trace.outcome.kind === "rejected" ? "error" : "stuck";
}

/**
 * @param {Grammar} grammar
 * @param {Move} move
 */
function moveText(grammar, move) {
  return typeof move === "number" ? productionText(grammar, move) : MOVES[move].toLowerCase();
}

/**
 * The stack and the remaining input before `step`.
 * @param {Replay} replay
 * @param {number} step
 */
function stateTexts(replay, step) {
  const { grammar, trace } = replay;
  const end = grammar.tokens[grammar.tokens.length - 1];
  const stack = replay.stack(step, QUIZ_REACH).map((symbol) => symbolName(grammar, symbol));
  stack.push(replay.depths[step] > QUIZ_REACH ? "…" : end);
  const next = replay.matched[step];
  const input = trace.tokens.slice(next, next + QUIZ_REACH).map(([token]) => grammar.tokens[token]);
  input.push(next + QUIZ_REACH < trace.tokens.length ? "…" : (trace.unread ?? end));
  return [stack.join(" "), input.join(" ")];
}
