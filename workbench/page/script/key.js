// The numbered productions, which are the key to a table of numbers.

import { appendLazily, button, byId, fill, make, rem } from "./dom.js";
import { exportButton } from "./export.js";
import { drawProduction } from "./symbols.js";

/** The least height that a tab must have to spare for its buttons and what goes with its table. */
const SIDE_REM = 16;

export class ProductionKey {
  #list = make("ol", "numbered");
  /** @type {((index: number) => HTMLElement) | null} */ #item = null;

  /** @param {HTMLElement} card */
  constructor(card) {
    this.card = card;
    this.#list.ariaLabel = "Numbered productions";
    this.#list.tabIndex = 0;
  }

  /**
   * @param {Context} context
   * @param {Grammar} grammar
   */
  show(context, grammar) {
    const exporter = exportButton("the productions", context.backend, { name: "productions" });
    fill(this.card, [make("header", "", make("h3", "", "Productions"), exporter), this.#list]);
    fill(this.#list, []);
    const draw = (/** @type {Production} */ { span }, /** @type {number} */ index) => {
      const row = button("", () => context.point([span]), make("b", "", `${index + 1}`), drawProduction(grammar, index));
      row.tabIndex = -1;
      return make("li", "", row);
    };
    this.#item = appendLazily(this.#list, grammar.productions, draw, 100);
  }

  /** @param {number[]} productions */
  highlight(productions) {
    for (const item of this.#list.querySelectorAll(".current")) item.classList.remove("current");
    const items = productions.flatMap((index) => this.#item?.(index) ?? []);
    for (const item of items) item.classList.add("current");
    if (items.length > 0) this.#list.scrollTop = items[0].offsetTop - this.#list.clientHeight / 3;
  }
}

/**
 * Keeps `side` at the end of `panel`, unless the grammar stands beside the tabs and `table` needs
 * the room. Then it stands under the grammar.
 * @param {HTMLElement} side
 * @param {HTMLElement} panel
 * @param {Element} [table] if there is none, the room is always needed
 */
export function keepBeside(side, panel, table) {
  const observer = new ResizeObserver(() => {
    const isBeside = getComputedStyle(byId("main")).flexDirection === "row" && panel.checkVisibility();
    const needsRoom = !table || table.clientHeight + SIDE_REM * rem() > panel.clientHeight;
    const parent = isBeside && needsRoom ? byId("source") : panel;
    if (side.parentElement !== parent) parent.append(side);
  });
  observer.observe(panel);
  if (table) observer.observe(table);
}
