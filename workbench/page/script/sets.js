// The Sets tab: FIRST, FOLLOW and SELECT with why a chosen member is there, or the rounds in which
// they are worked out.

import { button, byId, fill, make } from "./dom.js";
import { exportButton } from "./export.js";
import { isSought, noneFound } from "./find.js";
import { RowTable } from "./grid.js";
import { memberTable } from "./members.js";
import { capitalised, describe, placeholder } from "./messages.js";
import { claimOf, drawReasons, reasonsFor } from "./reasons.js";
import { ViewSwitch } from "./switch.js";
import { drawProduction, drawSymbol, liveRules, wordsFor } from "./symbols.js";

const MEMBERS_SHOWN = 23;

/** @type {[name: WantedTable["name"], title: string][]} */
const ROUNDS = [
  ["nullable-rounds", "Nullable"],
  ["first-rounds", "FIRST"],
  ["follow-rounds", "FOLLOW"],
];

export class SetsTab {
  views = new ViewSwitch(byId("sets-views"), { sets: "Sets", rounds: "Rounds" }, () => {
    if (this.#context) this.show(this.#context);
  });
  /** @type {Context | null} */ #context = null;
  /** @type {HTMLElement | null} */ #chosen = null;

  /** @param {Context} context */
  show(context) {
    const { grammar } = context.view;
    if (!grammar) return;
    this.#context = context;
    this.#chosen = null;
    if (this.views.view === "rounds") this.#showRounds(context);
    else this.#showSets(context, grammar);
  }

  /** @param {Context} context */
  async #showRounds({ backend, isCurrent }) {
    const answers = await Promise.all(ROUNDS.map(([name]) => backend.table({ name }))).catch(describe);
    if (!isCurrent() || this.views.view !== "rounds") return;
    const hint =
      "A round goes through the productions in order, and each sees what those before it added. " +
      "A set that grew in a later round is marked. The last round changes nothing.";
    fill(byId("why"), [make("h3", "", "Rounds"), make("p", "aside", hint)]);
    if (typeof answers === "string") return fill(byId("set-tables"), [placeholder("No rounds", answers)]);
    const cards = answers.map((rows, index) => {
      const [name, title] = ROUNDS[index];
      const table = new RowTable(`Rounds of ${title}`, { ...rows, rows: rows.rows.filter(([rule]) => isSought(rule)) });
      table.markChanges();
      const exporter = exportButton(`the rounds of ${title}`, backend, { name });
      const notes = rows.notes.map((note) => make("p", "aside remark", `${capitalised(note)}.`));
      return make("section", "card", make("header", "", make("h3", "", `Rounds of ${title}`), exporter), table.element, ...notes);
    });
    fill(byId("set-tables"), cards);
  }

  /**
   * @param {Context} context
   * @param {Grammar} grammar
   */
  #showSets(context, grammar) {
    /** @type {(set: Member["set"], subject: number, tokens: number[]) => HTMLElement} */
    const cell = (set, subject, tokens) => {
      const members = tokens.map((token) => ({ set, subject, token }));
      if (set === "first" && grammar.rules[subject].nullable) {
        members.push({ set: "nullable", subject, token: 0 });
      }
      return drawSet(members, (member) => this.#chip(member, grammar, context));
    };
    const rules = liveRules(grammar).filter((rule) => isSought(grammar.rules[rule].name));
    const exportSets = exportButton("the sets", context.backend, { name: "sets" });
    const exportSelect = exportButton("the SELECT sets", context.backend, { name: "select" });
    const ruleTable = memberTable([[wordsFor(grammar).rule], ["FIRST"], ["FOLLOW", exportSets]], rules, (rule) => [
      make("th", "", drawSymbol(grammar, ~rule)),
      cell("first", rule, grammar.rules[rule].first),
      cell("follow", rule, grammar.rules[rule].follow),
    ]);
    const productions = rules.flatMap((rule) => grammar.rules[rule].productions);
    const productionTable = memberTable([["Production"], ["SELECT", exportSelect]], productions, (production) => [
      make("th", "", drawProduction(grammar, production)),
      cell("select", production, grammar.productions[production].select),
    ]);
    fill(byId("set-tables"), rules.length > 0 ? [ruleTable, productionTable] : [noneFound()]);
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
    const chip = button("member", () => this.#explain(chip, member, grammar, context), name);
    chip.ariaLabel = claimOf(grammar, member, true);
    chip.ariaPressed = "false";
    chip.tabIndex = -1;
    const rule = set === "select" ? grammar.productions[subject].rule : -1;
    const isConflict = (/** @type {Grammar["clashes"][number]} */ cell) =>
      cell.rule === rule && cell.token === token && cell.winner === null;
    if (rule >= 0 && grammar.clashes.some(isConflict)) chip.classList.add("conflict");
    return chip;
  }

  /**
   * @param {HTMLElement} chip
   * @param {Member} member
   * @param {Grammar} grammar
   * @param {Context} context
   */
  async #explain(chip, member, grammar, context) {
    if (this.#chosen) this.#chosen.ariaPressed = "false";
    this.#chosen = chip;
    chip.ariaPressed = "true";
    const reasons = await reasonsFor(context, grammar, member);
    if (this.#chosen !== chip) return;
    context.point(reasons.map(({ span }) => span));
    const claim = make("p", "claim", claimOf(grammar, member));
    fill(byId("why"), [make("h3", "", "Why"), claim, drawReasons(context, reasons)]);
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
