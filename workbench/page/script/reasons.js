// The reasons that something is, or is not, in a set, as a list that points into the text.

import { isMember, whyAbsent } from "./absence.js";
import { appendLazily, button, make } from "./dom.js";
import { describe } from "./messages.js";
import { productionText, prose } from "./symbols.js";

/**
 * @param {Context} context
 * @param {Grammar} grammar
 * @param {Member} member
 * @returns {Promise<Reason[]>}
 */
export async function reasonsFor(context, grammar, member) {
  if (!isMember(grammar, member)) return whyAbsent(grammar, member);
  return context.backend.why(member).catch((error) => [{ text: describe(error), span: null }]);
}

/**
 * The truth about `member`, such as `) ∈ FOLLOW(T)`.
 * @param {Grammar} grammar
 * @param {Member} member
 */
export function claimOf(grammar, member, holds = isMember(grammar, member)) {
  const { set, subject, token } = member;
  const owner = set === "select" ? productionText(grammar, subject) : grammar.rules[subject].name;
  const [name, within] = set === "nullable" ? ["ε", "FIRST"] : [grammar.tokens[token], set.toUpperCase()];
  return `${name} ${holds ? "∈" : "∉"} ${within}(${owner})`;
}

/**
 * The analysis writes a production with `->`, and the page with `→`.
 * @param {string} text
 */
function withArrows(text) {
  return text.replace(/`[^`]+`/g, (code) => code.replace(" -> ", " → "));
}

/**
 * @param {Context} context
 * @param {Reason[]} reasons
 */
export function drawReasons(context, reasons) {
  const list = make("ol", "reasons");
  appendLazily(list, reasons, ({ text, span }) =>
    make("li", "", button("", () => context.point([span]), ...prose(withArrows(text)))),
  );
  return list;
}
