// Symbols and productions as coloured text.

import { make } from "./dom.js";

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol} symbol
 */
export function symbolName(grammar, symbol) {
  return symbol < 0 ? grammar.rules[~symbol].name : grammar.tokens[symbol];
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol} symbol
 */
export function drawSymbol(grammar, symbol) {
  return make("span", symbol < 0 ? "rule" : "token", symbolName(grammar, symbol));
}

/**
 * @param {Grammar} grammar
 * @param {number} index
 * @param {boolean} [named] whether the rule's name stands before the arrow
 */
export function drawProduction(grammar, index, named = true) {
  const { rule, symbols } = grammar.productions[index];
  const right = symbols.flatMap((symbol) => [" ", drawSymbol(grammar, symbol)]);
  const left = named ? [drawSymbol(grammar, ~rule), " "] : [];
  const element = make("span", "production", ...left, "→", ...right);
  if (symbols.length === 0) element.append(" ε");
  return element;
}

/**
 * @param {Grammar} grammar
 * @param {number} index
 */
export function productionText(grammar, index) {
  const { rule, symbols } = grammar.productions[index];
  return `${grammar.rules[rule].name} → ${symbols.map((symbol) => symbolName(grammar, symbol)).join(" ") || "ε"}`;
}

/**
 * The rules that have productions. Templates and absorbed rules have no row in any table.
 * @param {Grammar} grammar
 */
export function liveRules(grammar) {
  return grammar.rules.flatMap(({ productions }, rule) => (productions.length > 0 ? [rule] : []));
}

/**
 * What the grammar's author calls the two sorts of symbol.
 * @param {Grammar} grammar
 */
export function wordsFor({ textbook }) {
  return textbook ? { rule: "nonterminal", token: "terminal" } : { rule: "rule", token: "token" };
}

/**
 * `1 step`, `2 steps`.
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * How many columns of a fixed-width font `text` takes. East Asian characters and emoji take two.
 * @param {string} text
 */
export function columns(text) {
  return text.length + (text.match(/[\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60]/g)?.length ?? 0);
}

/**
 * A message in which `backquoted` stretches are set as code.
 * @param {string} text
 */
export function prose(text) {
  return text.split(/`(`|[^`\n]+)`/).map((part, index) => (index % 2 ? make("code", "", part) : part));
}
