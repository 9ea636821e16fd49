// The Sets tab: FIRST, FOLLOW and SELECT, and why a chosen member is there.

import { appendLazily, button, byId, fill, make } from "./dom.js";
import { isSought, noneFound } from "./find.js";
import { describe } from "./messages.js";
import { drawProduction, drawSymbol, prose } from "./symbols.js";

const MEMBERS_SHOWN = 23;

export class SetsTab {
  /** @type {HTMLElement | null} */ #chosen = null;

  constructor() {
    byId("set-tables").addEventListener("keydown", moveAmongMembers);
  }

  /** @param {Context} context */
  show(context) {
    const { grammar } = context.view;
    if (!grammar) return;
    /** @type {(set: Member["set"], subject: number, tokens: number[]) => HTMLElement} */
    const cell = (set, subject, tokens) => {
      const members = tokens.map((token) => ({ set, subject, token }));
      if (set === "first" && grammar.rules[subject].nullable) {
        members.push({ set: "nullable", subject, token: 0 });
      }
      return drawSet(members, (member) => this.#chip(member, grammar, context));
    };
    const rules = grammar.rules.flatMap(({ name, productions }, rule) =>
      productions.length > 0 && isSought(name) ? [rule] : [],
    );
    const ruleTable = setTable(["Rule", "FIRST", "FOLLOW"], rules, (rule) => [
      make("th", "", drawSymbol(grammar, ~rule)),
      cell("first", rule, grammar.rules[rule].first),
      cell("follow", rule, grammar.rules[rule].follow),
    ]);
    const productions = rules.flatMap((rule) => grammar.rules[rule].productions);
    const productionTable = setTable(["Production", "SELECT"], productions, (production) => [
      make("th", "", drawProduction(grammar, production)),
      cell("select", production, grammar.productions[production].select),
    ]);
    fill(byId("set-tables"), rules.length > 0 ? [ruleTable, productionTable] : [noneFound()]);
    this.#chosen = null;
    const hint = "Choose any member of a set to see why it is there.";
    fill(byId("why"), [make("h3", "", "Why"), make("p", "aside", hint)]);
  }

  /**
   * @param {Member} member
   * @param {Grammar} grammar
   * @param {Context} context
   */
  #chip(member, grammar, context) {
    const { set, subject, token } = member;
    const name = set === "nullable" ? "ε" : grammar.tokens[token];
    const owner =
      set === "select" ? drawProduction(grammar, subject).textContent : grammar.rules[subject].name;
    const claim = `${name} ∈ ${set === "nullable" ? "FIRST" : set.toUpperCase()}(${owner})`;
    const chip = button("member", () => this.#explain(chip, member, claim, context), name);
    chip.ariaLabel = claim;
    chip.ariaPressed = "false";
    chip.tabIndex = -1;
    const rule = set === "select" ? grammar.productions[subject].rule : -1;
    const isClash = (/** @type {Grammar["clashes"][number]} */ clash) =>
      clash.rule === rule && clash.token === token && clash.winner === null;
    if (rule >= 0 && grammar.clashes.some(isClash)) chip.classList.add("clash");
    return chip;
  }

  /**
   * @param {HTMLElement} chip
   * @param {Member} member
   * @param {string} claim
   * @param {Context} context
   */
  async #explain(chip, member, claim, context) {
    if (this.#chosen) this.#chosen.ariaPressed = "false";
    this.#chosen = chip;
    chip.ariaPressed = "true";
    const answer = await context.backend.why(member).catch(describe);
    if (this.#chosen !== chip) return;
    const list = make("ol");
    if (typeof answer === "string") {
      list.append(make("li", "", ...prose(answer)));
    } else {
      appendLazily(list, answer, ({ text, span }) =>
        make("li", "", button("", () => context.point([span]), ...prose(text))),
      );
      context.point(answer.map(({ span }) => span));
    }
    fill(byId("why"), [make("h3", "", "Why"), make("p", "claim", claim), list]);
  }
}

/**
 * @param {Member[]} members
 * @param {(member: Member) => HTMLElement} chip
 */
function drawSet(members, chip) {
  const cell = make("td", "", ...members.slice(0, MEMBERS_SHOWN).map(chip));
  if (members.length === 0) cell.append(make("span", "aside", "∅"));
  if (members.length > MEMBERS_SHOWN) {
    const expand = () => {
      const rest = members.slice(MEMBERS_SHOWN).map(chip);
      more.replaceWith(...rest);
      rest[0].focus();
    };
    const more = button("member", expand, `${members.length - MEMBERS_SHOWN} more…`);
    more.tabIndex = -1;
    cell.append(more);
  }
  return cell;
}

/**
 * A table that is one stop for the Tab key; the arrow keys move within it.
 * @param {string[]} headings
 * @param {number[]} subjects
 * @param {(subject: number) => HTMLElement[]} cells
 */
function setTable(headings, subjects, cells) {
  const body = make("tbody");
  appendLazily(body, subjects, (subject) => make("tr", "", ...cells(subject)), 20);
  const first = body.querySelector("button");
  if (first) first.tabIndex = 0;
  const head = make("thead", "", make("tr", "", ...headings.map((it) => make("th", "", it))));
  return make("div", "card", make("table", "set-table", head, body));
}

/** @param {KeyboardEvent} event */
function moveAmongMembers(event) {
  const { target, key } = event;
  if (!(target instanceof HTMLButtonElement) || !key.startsWith("Arrow")) return;
  const chips = [...(target.closest("tbody")?.querySelectorAll("button") ?? [])];
  if (key === "ArrowLeft" || key === "ArrowUp") chips.reverse();
  const cell = target.closest("td");
  const isVertical = key === "ArrowUp" || key === "ArrowDown";
  const next = chips.slice(chips.indexOf(target) + 1).find((chip) => {
    const other = chip.closest("td");
    const opensCell = other !== cell && other?.firstChild === chip;
    return !isVertical || (opensCell && other.cellIndex === cell?.cellIndex);
  });
  event.preventDefault();
  if (!next) return;
  for (const chip of chips) chip.tabIndex = chip === next ? 0 : -1;
  next.focus();
}
