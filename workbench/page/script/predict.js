// The predict table. A large one is drawn only where it is in view, between blank spacers.

import { fill, lastAtMost, make, rem } from "./dom.js";
import { columns, drawProduction, drawSymbol, symbolName } from "./symbols.js";

// In rem; the style sheet's sizes for `.predict` must agree.
const COLUMN_UNIT = 0.5;
const CELL_LINE = 1.25;
const CELL_PADDING = 0.625;

const MAX_CELL_COLUMNS = 32;
const MAX_CELL_LINES = 4;
/** If any rule has a longer name, cells leave the name to the heading of their row. */
const MAX_REPEATED_NAME = 5;
const MAX_CELLS_DRAWN_WHOLE = 1200;

export class PredictTable {
  #table = make("table");
  /** @type {ReturnType<typeof measureTable> | null} */ #shape = null;
  /** @type {{ rule: number, token: number } | null} */ #current = null;
  /** @type {{ shape: object, part: string } | null} */ #drawn = null;

  /** @param {HTMLElement} viewport */
  constructor(viewport) {
    this.viewport = viewport;
    viewport.classList.add("predict");
    viewport.tabIndex = 0;
    viewport.append(this.#table);
    this.#table.ariaLabel = "Predict table";
    viewport.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.highlight(this.#current)).observe(viewport);
  }

  /** @param {Grammar} grammar */
  setGrammar(grammar) {
    if (this.#shape?.grammar !== grammar) this.#shape = measureTable(grammar);
    this.highlight(null);
  }

  /**
   * Marks a cell, and scrolls to it if it is out of view.
   * @param {{ rule: number, token: number } | null} cell
   */
  highlight(cell) {
    this.#current = cell;
    // The table must have its size before it can be scrolled.
    if (this.#drawn?.shape !== this.#shape) this.#draw();
    if (cell && this.#shape) {
      const { rules, lefts, tops } = this.#shape;
      const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.viewport;
      this.viewport.scrollTo(
        scrollToShow(lefts, cell.token, scrollLeft, clientWidth),
        scrollToShow(tops, rules.indexOf(cell.rule), scrollTop, clientHeight),
      );
    }
    this.#draw();
  }

  #draw() {
    if (!this.#shape) return;
    const { grammar, rules, lefts, tops, isSmall } = this.#shape;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.viewport;
    const tokens = inView(lefts, scrollLeft, isSmall ? Infinity : clientWidth);
    const rows = inView(tops, scrollTop, isSmall ? Infinity : clientHeight);
    const part = JSON.stringify([tokens.indices, rows.indices, this.#current]);
    if (this.#drawn?.shape === this.#shape && this.#drawn.part === part) return;
    this.#drawn = { shape: this.#shape, part };
    const widths = [lefts[0], tokens.before, ...tokens.sizes, tokens.after];
    const columnGroup = make("colgroup");
    for (const width of widths) columnGroup.appendChild(make("col")).style.width = `${width}rem`;
    const heads = tokens.indices.map((token) =>
      heading("col", drawSymbol(grammar, token), token === this.#current?.token),
    );
    const body = rows.indices.map((row, index) => {
      const rule = rules[row];
      const cells = tokens.indices.map((token) => this.#cell(row, token));
      const head = heading("row", drawSymbol(grammar, ~rule), rule === this.#current?.rule);
      return tableRow(rows.sizes[index], head, spacer(), ...cells, spacer());
    });
    this.#table.style.width = `${lefts.at(-1)}rem`;
    fill(this.#table, [
      columnGroup,
      make("thead", "", tableRow(tops[0], make("td", "corner"), spacer(), ...heads, spacer())),
      make("tbody", "", tableRow(rows.before, spacer()), ...body, tableRow(rows.after, spacer())),
    ]);
  }

  /**
   * @param {number} row
   * @param {number} token
   */
  #cell(row, token) {
    const cell = make("td");
    if (!this.#shape) return cell;
    const { grammar, rules, cells, winners, named } = this.#shape;
    const productions = cells[row].get(token) ?? [];
    const winner = winners.get(`${rules[row]} ${token}`);
    const lines = productions.map((production) => {
      const lost = typeof winner === "number" && winner !== production;
      return make(lost ? "s" : "div", "", drawProduction(grammar, production, named));
    });
    cell.title = lines.map((line) => line.textContent).join("\n");
    if (lines.length > MAX_CELL_LINES) {
      const more = make("div", "", `and ${lines.length - MAX_CELL_LINES + 1} more`);
      lines.splice(MAX_CELL_LINES - 1, Infinity, more);
    }
    fill(cell, lines);
    if (winner !== undefined) cell.className = winner === null ? "clash" : "settled";
    if (rules[row] === this.#current?.rule && token === this.#current.token) {
      cell.classList.add("current");
    }
    return cell;
  }
}

/**
 * The cells of each row, and the edges of the rows and columns. The first edge ends the headings.
 * @param {Grammar} grammar
 */
function measureTable(grammar) {
  const rules = grammar.rules.flatMap((rule, index) => (rule.productions.length ? [index] : []));
  const widest = grammar.tokens.map(columns);
  const tops = [CELL_LINE + CELL_PADDING];
  const widestName = rules.reduce((most, it) => Math.max(most, columns(grammar.rules[it].name)), 1);
  const named = widestName <= MAX_REPEATED_NAME;
  const cells = rules.map((rule, row) => {
    /** @type {Map<number, number[]>} */
    const byToken = new Map();
    let lines = 1;
    const { name, productions } = grammar.rules[rule];
    for (const production of productions) {
      const { symbols, select } = grammar.productions[production];
      const right = symbols.map((symbol) => symbolName(grammar, symbol)).join(" ");
      const width = columns(`${named ? `${name} ` : ""}→ ${right || "ε"}`);
      for (const token of select) {
        const cell = byToken.get(token) ?? [];
        byToken.set(token, cell);
        lines = Math.max(lines, cell.push(production));
        widest[token] = Math.max(widest[token], width);
      }
    }
    tops.push(tops[row] + Math.min(lines, MAX_CELL_LINES) * CELL_LINE + CELL_PADDING);
    return byToken;
  });
  /** @param {number} count */
  const width = (count) => Math.min(count, MAX_CELL_COLUMNS) * COLUMN_UNIT + 1.25;
  const lefts = [width(Math.min(widestName, MAX_CELL_COLUMNS / 2))];
  widest.forEach((count, token) => lefts.push(lefts[token] + width(count)));
  const winners = new Map(grammar.clashes.map((it) => [`${it.rule} ${it.token}`, it.winner]));
  const isSmall = rules.length * widest.length <= MAX_CELLS_DRAWN_WHOLE;
  return { grammar, rules, cells, winners, lefts, tops, isSmall, named };
}

/**
 * The rows or columns in view, with the room that the others take on each side.
 * @param {number[]} edges
 * @param {number} scroll
 * @param {number} extent
 */
function inView(edges, scroll, extent) {
  const count = edges.length - 1;
  const first = Math.max(0, lastAtMost(edges, (scroll - extent / 4) / rem()));
  const end = Math.min(count, lastAtMost(edges, (scroll + extent * 1.25) / rem()) + 1);
  const indices = Array.from({ length: end - first }, (_, index) => first + index);
  return {
    indices,
    sizes: indices.map((index) => edges[index + 1] - edges[index]),
    before: edges[first] - edges[0],
    after: edges[count] - edges[end],
  };
}

/**
 * @param {number[]} edges
 * @param {number} index
 * @param {number} scroll
 * @param {number} extent
 */
function scrollToShow(edges, index, scroll, extent) {
  const latest = (edges[index] - edges[0]) * rem();
  const earliest = edges[index + 1] * rem() - extent;
  if (scroll >= earliest) return Math.min(latest, scroll);
  // Stopping at an edge keeps the headings from cutting through a row or column.
  const edge = edges[lastAtMost(edges, (earliest - 1) / rem() + edges[0]) + 1];
  return Math.min(latest, (edge - edges[0]) * rem());
}

/**
 * @param {string} scope
 * @param {HTMLElement} name
 * @param {boolean} isCurrent
 */
function heading(scope, name, isCurrent) {
  const cell = make("th", isCurrent ? "current" : "", name);
  cell.scope = scope;
  cell.title = name.textContent;
  return cell;
}

/**
 * @param {number} height
 * @param {HTMLElement[]} cells
 */
function tableRow(height, ...cells) {
  const row = make("tr", "", ...cells);
  row.style.height = `${height}rem`;
  return row;
}

function spacer() {
  const cell = make("td", "spacer");
  cell.ariaHidden = "true";
  return cell;
}
