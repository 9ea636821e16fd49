// The exercises in which a student fills in sets or the table. Each draws its form, and lists the
// mistakes in the answers; the answers are kept under a key for each field.

import { isMember } from "./absence.js";
import { button, make } from "./dom.js";
import { memberTable } from "./members.js";
import { claimOf } from "./reasons.js";
import { drawSymbol, liveRules, productionText, wordsFor } from "./symbols.js";

/**
 * @typedef {object} Mistake
 * @property {string} key the field that it is in
 * @property {"Missing" | "Extra"} kind
 * @property {string} claim what is true
 * @property {Member | string} why the member to explain, or the whole reason
 */

/**
 * @typedef {object} Exercise
 * @property {string} task
 * @property {HTMLElement} form each field in it has its key in `data-key`
 * @property {() => Mistake[]} mistakes
 */

/**
 * @typedef {object} Worksheet
 * @property {(key: string) => string} get
 * @property {(key: string, answer: string) => void} set
 */

/**
 * @param {Grammar} grammar
 * @param {"nullable" | "first" | "follow"} set
 * @param {Worksheet} sheet
 * @returns {Exercise}
 */
export function setExercise(grammar, set, sheet) {
  const words = wordsFor(grammar);
  const rules = liveRules(grammar);
  // Every set offers ε and the end marker, as putting them in the wrong one is the usual mistake.
  const EPSILON = -1;
  const columns = set === "nullable" ? [EPSILON] : [...grammar.tokens.keys(), EPSILON];
  /** @type {(subject: number, token: number) => Omit<Mistake, "kind"> & { holds: boolean, label: string }} */
  const fact = (subject, token) => {
    const [key, name] = [`${set} ${subject} ${token}`, grammar.rules[subject].name];
    if (set === "follow" && token === EPSILON) {
      const why = `FOLLOW holds what can come next in the input: a ${words.token}, or the end marker, but never ε`;
      return { key, holds: false, label: `ε ∈ FOLLOW(${name})`, claim: `ε ∉ FOLLOW(${name})`, why };
    }
    /** @type {Member} */
    const member = token === EPSILON ? { set: "nullable", subject, token: 0 } : { set, subject, token };
    const holds = isMember(grammar, member);
    /** @param {boolean} is */
    const say = (is) => (set === "nullable" ? `${name} is ${is ? "" : "not "}nullable` : claimOf(grammar, member, is));
    return { key, holds, label: say(true), claim: say(holds), why: member };
  };
  /** @type {(subject: number, token: number) => HTMLElement} */
  const chip = (subject, token) => {
    const { key, label } = fact(subject, token);
    const toggle = () => {
      sheet.set(key, sheet.get(key) ? "" : "yes");
      element.ariaPressed = `${Boolean(sheet.get(key))}`;
    };
    const element = button("member choice", toggle, set === "nullable" ? "nullable" : (grammar.tokens[token] ?? "ε"));
    Object.assign(element, { ariaLabel: label, ariaPressed: `${Boolean(sheet.get(key))}`, tabIndex: -1 });
    element.dataset.key = key;
    return element;
  };
  const tasks = {
    nullable: `Mark each ${words.rule} that can derive the empty string, ε.`,
    first: `Mark each ${words.token} that the ${words.rule} can start with, and ε if it can be empty.`,
    follow: `Mark all that can come straight after the ${words.rule}. ${grammar.tokens.at(-1)} is the end of the input.`,
  };
  const row = (/** @type {number} */ rule) => [
    make("th", "", drawSymbol(grammar, ~rule)),
    make("td", "", ...columns.map((token) => chip(rule, token))),
  ];
  return {
    task: tasks[set],
    form: memberTable([[words.rule], [set]], rules, row, rules.length),
    mistakes: () =>
      rules
        .flatMap((rule) => columns.map((token) => fact(rule, token)))
        .filter(({ key, holds }) => holds !== Boolean(sheet.get(key)))
        .map(({ key, holds, claim, why }) => ({ key, kind: holds ? "Missing" : "Extra", claim, why })),
  };
}

/**
 * @param {Grammar} grammar
 * @param {Worksheet} sheet
 * @returns {Exercise}
 */
export function tableExercise(grammar, sheet) {
  const rules = liveRules(grammar);
  const tokens = [...grammar.tokens.keys()];
  /** @type {(rule: number, token: number) => HTMLElement} */
  const field = (rule, token) => {
    const key = `table ${rule} ${token}`;
    const input = Object.assign(make("input"), { type: "text", autocomplete: "off", value: sheet.get(key) });
    input.ariaLabel = cellName(grammar, { rule, token });
    input.dataset.key = key;
    input.addEventListener("input", () => sheet.set(key, input.value));
    return make("td", "", input);
  };
  const headings = tokens.map((token) => make("th", "", drawSymbol(grammar, token)));
  const rows = rules.map((rule) =>
    make("tr", "", make("th", "", drawSymbol(grammar, ~rule)), ...tokens.map((token) => field(rule, token))),
  );
  const body = make("tbody", "", ...rows);
  body.addEventListener("keydown", (event) => {
    const move = { ArrowUp: -tokens.length, ArrowDown: tokens.length }[event.key];
    if (!move) return;
    event.preventDefault();
    const fields = [...body.querySelectorAll("input")];
    fields[fields.findIndex((input) => input === event.target) + move]?.focus();
  });
  return {
    task: "In each cell, type the number of its production; of each, if there are several. Leave the errors empty.",
    form: make("div", "card blanks", make("table", "", make("thead", "", make("tr", "", make("td"), ...headings)), body)),
    mistakes: () => rules.flatMap((rule) => tokens.flatMap((token) => cellMistakes(grammar, { rule, token }, sheet))),
  };
}

/**
 * @param {Grammar} grammar
 * @param {Cell} cell
 * @param {Worksheet} sheet
 * @returns {Mistake[]}
 */
function cellMistakes(grammar, cell, sheet) {
  const { rule, token } = cell;
  const [key, name] = [`table ${rule} ${token}`, cellName(grammar, cell)];
  /** @type {Mistake[]} */
  const mistakes = [];
  /** @type {Set<number>} */
  const given = new Set();
  for (const word of new Set(sheet.get(key).normalize("NFKC").match(/[^\s,;/|、]+/g))) {
    const number = /^\d+$/.test(word) ? Number(word) - 1 : -1;
    const owner = grammar.productions[number]?.rule;
    if (owner === rule) {
      given.add(number);
      continue;
    }
    const why =
      owner === undefined
        ? `the productions are numbered from 1 to ${grammar.productions.length}`
        : `production ${word} is \`${productionText(grammar, number)}\`, so it can stand only in row \`${grammar.rules[owner].name}\``;
    mistakes.push({ key, kind: "Extra", claim: `${name} does not hold ${word}`, why });
  }
  const winner = grammar.clashes.find((cell) => cell.rule === rule && cell.token === token)?.winner;
  for (const subject of grammar.rules[rule].productions) {
    /** @type {Member} */
    const member = { set: "select", subject, token };
    const holds = isMember(grammar, member);
    // Courses differ on whether a production that lost to a preference is still written down.
    const isOverruled = holds && typeof winner === "number" && winner !== subject;
    if (holds === given.has(subject) || isOverruled) continue;
    const claim = `${name} ${holds ? "holds" : "does not hold"} ${subject + 1}`;
    mistakes.push({ key, kind: holds ? "Missing" : "Extra", claim, why: member });
  }
  return mistakes;
}

/**
 * @param {Grammar} grammar
 * @param {Cell} cell
 */
function cellName(grammar, { rule, token }) {
  return `Row ${grammar.rules[rule].name}, column ${grammar.tokens[token]}`;
}
