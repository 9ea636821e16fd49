// Says why something is not in a set. The analysis gives the chain that puts a member in; what
// keeps one out is that no case of the definition applies, so each case is gone through in turn.

import { productionText, symbolName, wordsFor } from "./symbols.js";

/**
 * @param {Grammar} grammar
 * @param {Member} member
 */
export function isMember(grammar, { set, subject, token }) {
  if (set === "nullable") return grammar.rules[subject].nullable;
  return (set === "select" ? grammar.productions[subject].select : grammar.rules[subject][set]).includes(token);
}

/**
 * @param {Grammar} grammar
 * @param {Member} member one that is not in its set
 * @returns {Reason[]}
 */
export function whyAbsent(grammar, { set, subject, token }) {
  if (set === "select") return whyNotSelected(grammar, subject, token);
  if (set === "follow") return whyNotFollowing(grammar, subject, token);
  if (set === "first") return whyNotFirst(grammar, subject, token);
  return grammar.rules[subject].productions.map((production) =>
    about(grammar, production, cannotBeEmpty(grammar, grammar.productions[production].symbols)),
  );
}

/**
 * @param {Grammar} grammar
 * @param {number} rule
 * @param {number} token
 */
function whyNotFirst(grammar, rule, token) {
  const { name, productions, follow } = grammar.rules[rule];
  const quoted = quote(grammar, [token]);
  if (token === grammar.tokens.length - 1) {
    return [{ text: `${quoted} marks the end of the input: no production derives it, so it is in no FIRST set`, span: null }];
  }
  const reasons = productions.map((production) =>
    about(grammar, production, cannotStartWith(grammar, grammar.productions[production].symbols, token)),
  );
  if (follow.includes(token)) {
    reasons.push({ text: `${quoted} can come after \`${name}\`, but that puts it in FOLLOW, not in FIRST`, span: null });
  }
  return reasons;
}

/**
 * @param {Grammar} grammar
 * @param {number} rule
 * @param {number} token
 */
function whyNotFollowing(grammar, rule, token) {
  const [name, quoted] = [quote(grammar, [~rule]), quote(grammar, [token])];
  const isEnd = token === grammar.tokens.length - 1;
  /** @type {Reason[]} */
  const reasons = isEnd ? [{ text: `${name} is not the start symbol`, span: null }] : [];
  let uses = 0;
  grammar.productions.forEach(({ rule: owner, symbols }, production) => {
    symbols.forEach((symbol, position) => {
      if (symbol !== ~rule) return;
      uses++;
      const after = symbols.slice(position + 1);
      const ends = after.every((next) => isNullable(grammar, next));
      let why;
      if (canStartWith(grammar, after, token) || (ends && grammar.rules[owner].follow.includes(token))) {
        why = `precedence leaves ${quoted} to another operand`;
      } else {
        const inherited =
          owner === rule
            ? `${name} can end ${name} itself, which adds nothing`
            : `${name} can end ${quote(grammar, [~owner])}, but ${quoted} is not in FOLLOW(${grammar.rules[owner].name})`;
        const follower = `${name} is followed by ${quote(grammar, after)}`;
        if (after.length === 0) why = inherited;
        else if (ends) why = `${follower}, which cannot start with ${quoted}; ${inherited}`;
        else if (after[0] >= 0) why = `the next symbol after ${name} is ${quote(grammar, [after[0]])}`;
        else why = `${follower}, which can neither start with ${quoted} nor be empty`;
      }
      reasons.push(about(grammar, production, why));
    });
  });
  if (uses === 0) reasons.push({ text: `${name} stands on the right of no production`, span: null });
  return reasons;
}

/**
 * @param {Grammar} grammar
 * @param {number} production
 * @param {number} token
 */
function whyNotSelected(grammar, production, token) {
  const { rule, symbols } = grammar.productions[production];
  const { name, follow } = grammar.rules[rule];
  const quoted = quote(grammar, [token]);
  const isEmpty = symbols.every((symbol) => isNullable(grammar, symbol));
  const notFollowing = `${quoted} is not in FOLLOW(${name})`;
  let why = cannotStartWith(grammar, symbols, token);
  if (canStartWith(grammar, symbols, token) || (isEmpty && follow.includes(token))) {
    why = `precedence leaves ${quoted} to another production`;
  } else if (symbols.length === 0) {
    why = `the right side is empty, so it is chosen only on FOLLOW(${name}), which lacks ${quoted}`;
  } else if (isEmpty) {
    why += `; the right side can be empty, but ${notFollowing}`;
  } else if (follow.includes(token)) {
    why += `; ${quoted} is in FOLLOW(${name}), but that counts only for a right side that can be empty`;
  }
  return [about(grammar, production, why)];
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol[]} symbols
 * @param {number} token
 */
function cannotStartWith(grammar, symbols, token) {
  if (symbols.length === 0) return `the right side is empty, and starts with no ${wordsFor(grammar).token}`;
  const quoted = quote(grammar, [token]);
  if (symbols[0] >= 0) return `the right side starts with ${quote(grammar, [symbols[0]])}, not ${quoted}`;
  const first = leading(grammar, symbols);
  const rules = new Set(first.filter((symbol) => symbol < 0));
  const sets = [...rules].map((symbol) => `FIRST(${symbolName(grammar, symbol)})`).join(" or ");
  const last = first[first.length - 1];
  let why = `${quoted} is not in ${sets}`;
  if (last >= 0) why += `, and then comes ${quote(grammar, [last])}`;
  else if (symbols.slice(first.length).some((symbol) => canStartWith(grammar, [symbol], token))) {
    why += `; ${quote(grammar, [last])} cannot be empty, so what stands after it does not count`;
  }
  return why;
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol[]} symbols of which one at least is not nullable
 */
function cannotBeEmpty(grammar, symbols) {
  const token = symbols.find((symbol) => symbol >= 0);
  if (token !== undefined) return `the ${wordsFor(grammar).token} ${quote(grammar, [token])} cannot vanish`;
  return `${quote(grammar, leading(grammar, symbols).slice(-1))} is not nullable`;
}

/**
 * The symbols that can come first: up to and including the first that is not nullable.
 * @param {Grammar} grammar
 * @param {GrammarSymbol[]} symbols
 */
function leading(grammar, symbols) {
  const solid = symbols.findIndex((symbol) => !isNullable(grammar, symbol));
  return solid < 0 ? symbols : symbols.slice(0, solid + 1);
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol[]} symbols
 * @param {number} token
 */
function canStartWith(grammar, symbols, token) {
  const starts = (/** @type {GrammarSymbol} */ symbol) =>
    symbol < 0 ? grammar.rules[~symbol].first.includes(token) : symbol === token;
  return leading(grammar, symbols).some(starts);
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol} symbol
 */
function isNullable(grammar, symbol) {
  return symbol < 0 && grammar.rules[~symbol].nullable;
}

/**
 * @param {Grammar} grammar
 * @param {GrammarSymbol[]} symbols
 */
function quote(grammar, symbols) {
  return `\`${symbols.map((symbol) => symbolName(grammar, symbol)).join(" ")}\``;
}

/**
 * @param {Grammar} grammar
 * @param {number} production
 * @param {string} why
 * @returns {Reason}
 */
function about(grammar, production, why) {
  return { text: `in \`${productionText(grammar, production)}\`, ${why}`, span: grammar.productions[production].span };
}
