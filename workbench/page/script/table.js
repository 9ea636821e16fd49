// The Table tab: the whole predict table, and a way to each clash in it.

import { button, byId, fill, make } from "./dom.js";
import { PredictTable } from "./predict.js";

export class TableTab {
  #table = new PredictTable(byId("predict"));

  /** @param {Context} context */
  show({ view: { grammar }, point }) {
    if (!grammar) return;
    this.#table.setGrammar(grammar);
    const clashes = grammar.clashes.filter(({ winner }) => winner === null);
    let visited = 0;
    const visitNext = () => {
      const clash = clashes[visited++ % clashes.length];
      this.#table.highlight(clash);
      const rivals = grammar.rules[clash.rule].productions.map((it) => grammar.productions[it]);
      point(rivals.filter(({ select }) => select.includes(clash.token)).map(({ span }) => span));
    };
    const count = `${clashes.length} ${clashes.length === 1 ? "cell clashes" : "cells clash"}`;
    const rules = grammar.derived ? " The rules are those left by precedence and rewriting." : "";
    fill(byId("legend"), [
      make("span", "aside", `A rule’s row and the next token’s column give the production.${rules}`),
      clashes.length < grammar.clashes.length && make("span", "key settled", "settled by preference"),
      clashes.length > 0 && make("span", "key clash", count),
      clashes.length > 0 && button("", visitNext, "Next clash"),
    ]);
  }
}
