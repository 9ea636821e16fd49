// The Table tab: the whole predict table, its numbered productions, and why a cell holds what it does.

import { button, byId, fill, make, rem } from "./dom.js";
import { exportButton } from "./export.js";
import { ProductionKey, keepBeside } from "./key.js";
import { PredictTable, widthInFull } from "./predict.js";
import { drawReasons, reasonsFor } from "./reasons.js";
import { ViewSwitch } from "./switch.js";
import { counted, drawProduction, drawSymbol, prose, wordsFor } from "./symbols.js";

/** The most productions of one cell that are explained. */
const MAX_EXPLAINED = 8;

export class TableTab {
  views = new ViewSwitch(byId("table-views"), { productions: "Productions", numbers: "Numbers" }, () => {
    if (this.#context) this.show(this.#context);
  });
  #table = new PredictTable(byId("predict"), (cell) => this.#choose(cell));
  #key = new ProductionKey(byId("table-key"));
  /** @type {Context | null} */ #context = null;
  /** @type {Cell | null} */ #chosen = null;

  constructor() {
    keepBeside(byId("table-side"), byId("table"), byId("predict").children[0]);
  }

  /** @param {Context} context */
  show(context) {
    const { grammar } = context.view;
    if (!grammar) return;
    this.#context = context;
    this.#chosen = null;
    this.views.suggest(widthInFull(grammar) * rem() > byId("table").clientWidth ? "numbers" : "productions");
    const isNumbered = this.views.view === "numbers";
    this.#table.setGrammar(grammar, isNumbered);
    byId("table-key").hidden = !isNumbered;
    if (isNumbered) this.#key.show(context, grammar);

    const conflicts = grammar.clashes.filter(({ winner }) => winner === null);
    let visited = 0;
    const visitNext = () => this.#choose(conflicts[visited++ % conflicts.length]);
    fill(byId("legend"), [
      conflicts.length < grammar.clashes.length && make("span", "key settled", "settled by preference"),
      conflicts.length > 0 && make("span", "key conflict", `${counted(conflicts.length, "cell")} with a conflict`),
      conflicts.length > 0 && button("quiet", visitNext, "Next conflict"),
      exportButton("the predict table", context.backend, { name: isNumbered ? "numbered" : "predict" }),
    ]);
    const { rule, token } = wordsFor(grammar);
    const hint = `The row of a ${rule} and the column of the next ${token} give the production. Choose a cell to see why.`;
    const derived = grammar.derived && " The rows are those left by precedence and rewriting.";
    fill(byId("cell-why"), [make("h3", "", "Why"), make("p", "aside", hint, derived)]);
  }

  /** @param {Cell} cell */
  async #choose(cell) {
    const context = this.#context;
    const grammar = context?.view.grammar;
    if (!context?.isCurrent() || !grammar) return;
    const { rule, token } = (this.#chosen = cell);
    const all = grammar.rules[rule].productions;
    const held = all.filter((production) => grammar.productions[production].select.includes(token));
    this.#table.highlight(cell);
    context.point(held.map((production) => grammar.productions[production].span));

    /** @param {number} subject */
    const reasons = (subject) => reasonsFor(context, grammar, { set: "select", subject, token });
    const parts = [];
    if (held.length === 0) {
      parts.push(make("p", "", "The cell is empty, so the parser reports an error here."));
      parts.push(drawReasons(context, (await Promise.all(all.map(reasons))).flat()));
    } else if (held.length > 1) {
      parts.push(make("p", "", ...settlement(grammar, cell, held.length)));
      const problem = context.view.problems.find(({ cells }) => cells.some((other) => `${other}` === `${[rule, token]}`));
      if (problem) parts.push(make("p", "aside cause", "Under Problems: ", ...prose(problem.message)));
    }
    for (const production of held.slice(0, MAX_EXPLAINED)) {
      if (this.#chosen !== cell) return;
      parts.push(make("p", "held", make("b", "", `${production + 1}`), " ", drawProduction(grammar, production)));
      parts.push(drawReasons(context, await reasons(production)));
    }
    if (this.#chosen !== cell) return;
    const claim = make("p", "claim", "Row ", drawSymbol(grammar, ~rule), ", column ", drawSymbol(grammar, token));
    fill(byId("cell-why"), [make("h3", "", "Why"), claim, ...parts]);
    this.#key.highlight(held);
  }
}

/**
 * What the parser does about a cell with `count` productions.
 * @param {Grammar} grammar
 * @param {Cell} cell
 * @param {number} count
 */
function settlement(grammar, { rule, token }, count) {
  const conflict = grammar.clashes.find((other) => other.rule === rule && other.token === token);
  if (!conflict) return [`${count} productions fit, and a guard chooses among them.`];
  if (conflict.winner === null) return [`${count} productions fit, so the parser cannot choose: a conflict.`];
  return [`${count} productions fit, and a preference chooses `, drawProduction(grammar, conflict.winner), "."];
}
