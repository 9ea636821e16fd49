// The field that narrows a long list of rules to those whose names hold its text.

import { control } from "./dom.js";
import { placeholder } from "./messages.js";
import { wordsFor } from "./symbols.js";

/** With no more rules than this, all are in sight and the field would be clutter. */
const FEW_RULES = 12;

export const finder = control("find", HTMLInputElement);

/**
 * @param {string} tab
 * @param {Grammar | null | undefined} grammar
 */
export function offerFinder(tab, grammar) {
  const isLong = (grammar?.rules.length ?? 0) > FEW_RULES;
  finder.hidden = !(isLong && (tab === "sets" || tab === "diagrams"));
  if (grammar) finder.placeholder = finder.ariaLabel = `Find a ${wordsFor(grammar).rule}`;
}

/** @param {string} name */
export function isSought(name) {
  return finder.hidden || name.toLowerCase().includes(finder.value.trim().toLowerCase());
}

export function noneFound() {
  return placeholder("Nothing found", "No name holds this text.");
}
