// Draws the action, remaining input, stack and derivation of one step. Each shows only what lies
// near the step, so a long trace draws as fast as a short one.

import { lastAtMost, make } from "./dom.js";
import { drawProduction, drawSymbol, prose, wordsFor } from "./symbols.js";

/** @typedef {import("./replay.js").Replay} Replay */

const TOKENS_AHEAD = 120;
const STACK_SHOWN = 40;
const FORMS_SHOWN = 40;
const FORM_REACH = 16;

/** The forms last drawn, by their steps. @type {WeakMap<Replay, Map<number, HTMLElement>>} */
const drawnForms = new WeakMap();

/**
 * What the parser does at `step`, and why.
 * @param {Replay} replay
 * @param {number} step
 */
export function drawAction(replay, step) {
  const { grammar, trace } = replay;
  const [top] = replay.stack(step, 1);
  const token = replay.lookahead(step);
  /** @type {(tone: string, verb: string, ...rest: import("./dom.js").Child[]) => Node[]} */
  const line = (tone, verb, ...rest) => [make("b", `verb ${tone}`, verb), make("span", "", ...rest)];
  if (step === replay.last || token === null) {
    const { kind, message } = trace.outcome;
    if (kind === "accepted") return line("good", "Accept", "the stack and the input are both empty");
    return kind === "rejected"
      ? line("bad", "Error", ...prose(message))
      : line("warning", "Stop", ...prose(message));
  }
  if (trace.steps[step] < 0) {
    const why = make("span", "aside", `the top of the stack is the next ${wordsFor(grammar).token}`);
    return line("", "Match", make("span", "production", drawSymbol(grammar, token)), why);
  }
  const cell = ["row ", drawSymbol(grammar, top), ", column ", drawSymbol(grammar, token)];
  const production = drawProduction(grammar, trace.steps[step]);
  return line("", "Predict", production, make("span", "aside", ...cell));
}

/**
 * @param {Replay} replay
 * @param {number} step
 */
export function drawTape(replay, step) {
  const { grammar, trace } = replay;
  const next = replay.matched[step];
  const end = Math.min(trace.tokens.length, next + TOKENS_AHEAD);
  const failed = step === replay.last && trace.outcome.kind === "rejected";
  /** @type {(index: number, text: string, title: string) => HTMLElement} */
  const cell = (index, text, title) => {
    const state = index === next ? `current${failed ? " bad" : ""}` : "ahead";
    const element = make("span", state, text);
    element.title = title;
    return element;
  };
  const cells = [];
  for (let index = next; index < end; index++) {
    const [token, text] = trace.tokens[index];
    cells.push(cell(index, text, grammar.tokens[token]));
  }
  if (end < trace.tokens.length) cells.push(make("i", "", "…"));
  else if (trace.unread === null) cells.push(cell(end, grammar.tokens.at(-1) ?? "", "end of input"));
  else cells.push(cell(end, trace.unread, "not read"));
  return cells;
}

/**
 * @param {Replay} replay
 * @param {number} step
 */
export function drawStack(replay, step) {
  const { grammar } = replay;
  const items = replay
    .stack(step, STACK_SHOWN)
    .map((symbol) => make("li", "", drawSymbol(grammar, symbol)));
  const hidden = replay.depths[step] - items.length;
  if (hidden > 0) items.push(make("li", "more", `${hidden.toLocaleString("en")} more`));
  items.push(make("li", "", drawSymbol(grammar, grammar.tokens.length - 1)));
  for (const item of items) item.title = item.textContent;
  return items;
}

/**
 * The sentential forms up to `step`, with the symbols that each one brought in underlined.
 * @param {Replay} replay
 * @param {number} step
 */
export function drawDerivation(replay, step) {
  const { grammar, predictions } = replay;
  const count = predictions[0] < step ? lastAtMost(predictions, step - 1) + 1 : 0;
  const first = Math.max(0, count - FORMS_SHOWN);
  const opening =
    first > 0
      ? make("li", "more", `${first.toLocaleString("en")} earlier forms`)
      : make("li", "", drawSymbol(grammar, ~grammar.start));
  const known = drawnForms.get(replay);
  const forms = new Map(
    predictions.slice(first, count).map((prediction) => [prediction, known?.get(prediction) ?? drawForm(replay, prediction)]),
  );
  drawnForms.set(replay, forms);
  return [opening, ...forms.values()];
}

/**
 * @param {Replay} replay
 * @param {number} prediction the step that gives the form
 */
function drawForm(replay, prediction) {
  const { grammar, trace } = replay;
  const matched = replay.matched[prediction];
  const from = Math.max(0, matched - FORM_REACH);
  const words = trace.tokens.slice(from, matched).map(([token]) => grammar.tokens[token]);
  const left = words.length > 0 ? [make("span", "token", words.join(" "))] : [];
  const right = replay.stack(prediction + 1, FORM_REACH).map((symbol) => drawSymbol(grammar, symbol));
  const brought = grammar.productions[trace.steps[prediction]].symbols.length;
  for (const symbol of right.slice(0, brought)) symbol.classList.add("new");
  const cut = replay.depths[prediction + 1] > FORM_REACH;
  const symbols = [...(from > 0 ? ["…"] : []), ...left, ...right, ...(cut ? ["…"] : [])];
  const spaced = (symbols.length ? symbols : ["ε"]).flatMap((symbol) => [" ", symbol]);
  return make("li", "", "⇒", ...spaced);
}
