// Draws rows of text as a table. A long one is drawn a page at a time.

import { button, fill, make } from "./dom.js";

const PAGE_ROWS = 200;

export class RowTable {
  #body = make("tbody");
  #pager = make("p", "pager");
  #first = 0;
  #current = -1;

  /**
   * @param {string} label
   * @param {Rows} rows
   * @param {(row: number) => void} [onChoose]
   */
  constructor(label, rows, onChoose) {
    this.rows = rows;
    this.failing = new Set(rows.failing);
    const headings = rows.headings.map((text, column) => make("th", this.#alignment(column), text));
    const table = make("table", onChoose ? "rows linked" : "rows", make("thead", "", make("tr", "", ...headings)), this.#body);
    table.ariaLabel = label;
    this.viewport = make("div", "rows-viewport", table);
    this.viewport.tabIndex = 0;
    this.element = make("div", "rows-frame", this.viewport, this.#pager);
    this.#drawPage(0);
    if (!onChoose) return;
    this.#body.addEventListener("click", ({ target }) => {
      const row = target instanceof Element && target.closest("tr");
      if (row) onChoose(this.#first + row.sectionRowIndex);
    });
    this.viewport.addEventListener("keydown", (event) => {
      const to = { ArrowUp: this.#current - 1, ArrowDown: this.#current + 1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      onChoose(to);
    });
  }

  /**
   * Marks a row, if there is such a row, and scrolls the table alone to it.
   * @param {number} index
   */
  highlight(index) {
    this.#current = index;
    const first = index - (index % PAGE_ROWS);
    if (first !== this.#first && index < this.rows.rows.length) this.#drawPage(first);
    const row = this.#mark();
    if (!row) return;
    const { scrollTop, clientHeight } = this.viewport;
    const [top, height] = [row.offsetTop, row.offsetHeight];
    this.viewport.scrollTop = Math.min(top - 2 * height, Math.max(scrollTop, top + 2 * height - clientHeight));
  }

  /** Marks each cell that differs from the one on its left, as the sets of a round do. */
  markChanges() {
    this.marksChanges = true;
    this.#drawPage(this.#first);
  }

  #mark() {
    for (const row of this.#body.querySelectorAll("[aria-current]")) row.ariaCurrent = null;
    const row = this.#body.rows[this.#current - this.#first];
    if (row) row.ariaCurrent = "step";
    return row;
  }

  /** @param {number} first */
  #drawPage(first) {
    this.#first = first;
    const { rows } = this.rows;
    const drawn = rows.slice(first, first + PAGE_ROWS).map((cells, index) => {
      const each = cells.map((text, column) => {
        const cell = make("td", this.#alignment(column), text);
        if (this.marksChanges && column > 1 && text !== cells[column - 1]) cell.classList.add("changed");
        return cell;
      });
      return make("tr", this.failing.has(first + index) ? "failing" : "", ...each);
    });
    fill(this.#body, drawn);
    this.#mark();
    this.#pager.hidden = rows.length <= PAGE_ROWS;
    if (this.#pager.hidden) return;
    const last = rows.length - 1 - ((rows.length - 1) % PAGE_ROWS);
    /** @type {[label: string, first: number][]} */
    const pages = [
      ["First", 0],
      ["Earlier", Math.max(0, first - PAGE_ROWS)],
      ["Later", Math.min(last, first + PAGE_ROWS)],
      ["Last", last],
    ];
    const turns = pages.map(([label, to], index) => {
      const turn = () => {
        this.#drawPage(to);
        this.viewport.scrollTop = 0;
        this.#pager.querySelectorAll("button")[index].focus();
      };
      return button("quiet", turn, label);
    });
    const [from, to, total] = [first + 1, first + drawn.length, rows.length].map((n) => n.toLocaleString("en"));
    fill(this.#pager, [make("span", "aside", `Rows ${from} to ${to} of ${total}`), ...turns]);
  }

  /** @param {number} column */
  #alignment(column) {
    return this.rows.right.includes(column) ? "right" : "";
  }
}
