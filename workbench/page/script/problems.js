// The verdict, and each problem with its excerpts, its example, its trees and its fix.

import { appendLazily, button, byId, fill, make } from "./dom.js";
import { capitalised, describe, placeholder, toast } from "./messages.js";
import { PREFER, effect } from "./options.js";
import { counted, prose } from "./symbols.js";
import { TreePicture } from "./tree.js";

const MAX_CONFLICT_TREE_REM = 24;

export class ProblemsTab {
  /** @type {((index: number) => HTMLElement) | null} */ #card = null;

  /** @param {Context} context */
  show(context) {
    const { problems, grammar, verdict } = context.view;
    const panel = byId("problems");
    const title = grammar ? "No problems" : verdict.title;
    fill(panel, [problems.length === 0 && placeholder(title, verdict.detail)]);
    this.#card = appendLazily(panel, problems, (problem) => drawProblem(problem, context), 8);
  }

  /** @param {number} index */
  goTo(index) {
    const card = this.#card?.(index);
    card?.focus({ preventScroll: true });
    card?.scrollIntoView({ block: "start" });
  }
}

/**
 * The verdict under the text, with a line for each problem.
 * @param {View} view
 * @param {(index: number) => void} onChoose
 */
export function drawVerdict({ verdict, problems, reading }, onChoose) {
  byId("verdict").className = `verdict ${verdict.tone}`;
  fill(byId("verdict"), [
    make("strong", "", verdict.title),
    make("p", "", ...prose(verdict.detail)),
    reading !== undefined && make("small", "aside", ...prose(`${capitalised(reading)}.`.replace(/(\d) /g, "$1\u00a0"))),
  ]);
  const [errors, warnings] = ["bad", "warning"].map((kind) => problems.filter(({ tone }) => tone === kind).length);
  fill(byId("problem-count"), [
    errors > 0 && make("span", "count bad", counted(errors, "error")),
    warnings > 0 && make("span", "count warning", counted(warnings, "warning")),
  ]);
  fill(byId("summary"), []);
  appendLazily(byId("summary"), problems, ({ tone, places, message }, index) => {
    const position = make("span", `line-column ${tone}`, places[0].position);
    const text = make("span", "", ...prose(capitalised(message)));
    return make("li", "", button("", () => onChoose(index), position, text));
  });
}

/**
 * @param {Problem} problem
 * @param {Context} context
 */
function drawProblem(problem, context) {
  const { tone, message, places, paragraphs, advice, trees } = problem;
  const rows = places.map(({ span, position, excerpt, label }) =>
    button(
      "excerpt-row",
      () => context.point([span]),
      make("span", "line-column", position),
      make("code", "", excerpt),
      make("span", "aside", ...prose(label)),
    ),
  );
  const badge = make("span", `verb ${tone}`, tone === "bad" ? "Error" : "Warning");
  const card = make(
    "article",
    "card problem",
    make("h2", "", badge, make("span", "", ...prose(capitalised(message)))),
    make("div", "excerpts", ...rows),
    ...paragraphs.map(drawParagraph),
    trees.length > 0 && drawReadings(trees),
    (advice.length > 0 || problem.fix.length > 0) && drawHelp(problem, context),
  );
  card.tabIndex = -1;
  return card;
}

/**
 * Prose, and under it any sentences that show a conflict, each with the point of choice.
 * @param {Problem["paragraphs"][number]} paragraph
 */
function drawParagraph({ text, example }) {
  const rows = example.flatMap(({ before, after, choice }) => [
    make("code", "", before && `${before} `, make("mark", "", "•"), ` ${after}`),
    make("span", "aside", "by ", ...prose(choice)),
  ]);
  return make("div", "note", sentence(text), rows.length > 0 && make("div", "example", ...rows));
}

/** @param {Problem["advice"][number]} advice */
function drawAdvice({ text, listing }) {
  return make("div", "note", sentence(text), listing.length > 0 && make("pre", "", listing.join("\n")));
}

/** @param {string} text which may be wrapped for a terminal */
function sentence(text) {
  return make("p", "", ...prose(capitalised(text.replaceAll("\n", " "))));
}

/**
 * The two trees of an ambiguity, each marked at the node under which they first differ.
 * @param {Problem["trees"]} trees
 */
function drawReadings(trees) {
  const [one, other] = trees.map(({ nodes }) => nodes);
  const parting = one.findIndex((node, index) => `${node}` !== `${other[index]}`);
  const current = Math.max(one[parting]?.[2] ?? -1, other[parting]?.[2] ?? -1);
  let widest = 0;
  const figures = trees.map(({ caption, nodes }) => {
    const frame = make("div");
    const picture = new TreePicture(frame, 1);
    const { width, height } = picture.setNodes(nodes);
    picture.grow({ state: () => "done", current });
    frame.style.minHeight = `${Math.min(height, MAX_CONFLICT_TREE_REM)}rem`;
    widest = Math.max(widest, width);
    return make("figure", "card", make("figcaption", "", ...prose(caption)), frame);
  });
  const pair = make("div", "pair", ...figures);
  // Trees that would have to shrink much to stand side by side go one above the other.
  pair.style.setProperty("--least", `${Math.max(16, widest * 0.75)}rem`);
  return pair;
}

/**
 * @param {Problem} problem
 * @param {Context} context
 */
function drawHelp(problem, { edit, replace, setOptions, backend }) {
  const { fix, settings, rejects, needsTokens } = problem;
  const advice = make("div", "advice", ...problem.advice.map(drawAdvice));
  if (fix.length > 0) {
    return make("footer", "", advice, edit && button("primary", () => edit(fix, "Applied the fix."), "Apply fix"));
  }
  if (setOptions && settings.length > 0) {
    // The advice speaks of flags and attributes, which someone on this page has no use for.
    const elsewhere = make("details", "", make("summary", "", "In the command or the macro"), advice);
    const buttons = offers(settings).map((offer, index) =>
      button(index === 0 ? "primary" : "", () => setOptions(offer), ...prose(capitalised(offer.map(effect).join(", and ")))),
    );
    const loss = rejects && sentence(`this changes the language: \`${rejects.join(" ") || "ε"}\` is no longer accepted`);
    return make("footer", "", loss, make("div", "offers", ...buttons), elsewhere);
  }
  const convert = () =>
    backend.rust().then(
      (text) => replace?.(text, "The grammar is now in the token form."),
      (error) => toast(describe(error)),
    );
  return make("footer", "", advice, needsTokens && replace && button("", convert, "Switch to the token form"));
}

/**
 * The options for each button. Values of one reading option exclude each other, as after a guess;
 * any other options settle the problem together.
 * @param {Setting[]} settings
 */
function offers(settings) {
  const areExclusive = settings.every(({ name }) => name === settings[0].name && name !== PREFER);
  return areExclusive ? settings.map((setting) => [setting]) : [settings];
}
