// The predict table. A large one is drawn only where it is in view, between blank spacers.

import { fill, lastAtMost, make, rem } from "./dom.js";
import { columns, drawProduction, drawSymbol, liveRules, productionText, symbolName } from "./symbols.js";

// In rem; the style sheet's sizes for `.predict` must agree. `unit` is the width of a character.
const FULL_SIZES = { unit: 0.5, line: 1.25, above: 0.625, beside: 1.25 };
const NUMBERED_SIZES = { unit: 0.455, line: 1, above: 0.0625, beside: 0.4 };

/** In a table of numbers, a longer heading is turned on its side. */
const MAX_LEVEL_HEADING = 2;
const MAX_TURNED_HEADING = 12;
const MAX_CELL_COLUMNS = 32;
const MAX_CELL_LINES = 4;
/** If any rule has a longer name, cells leave the name to the heading of their row. */
const MAX_REPEATED_NAME = 5;
const MAX_CELLS_DRAWN_WHOLE = 1200;

export class PredictTable {
  #table = make("table");
  /** @type {ReturnType<typeof measureTable> | null} */ #shape = null;
  /** @type {Cell | null} */ #current = null;
  /** @type {{ shape: object, part: string } | null} */ #drawn = null;

  /**
   * @param {HTMLElement} viewport
   * @param {(cell: Cell) => void} [onChoose] called for a click on a cell, or an arrow key
   */
  constructor(viewport, onChoose) {
    this.viewport = viewport;
    viewport.classList.add("predict");
    viewport.tabIndex = 0;
    viewport.append(this.#table);
    this.#table.ariaLabel = "Predict table";
    viewport.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.highlight(this.#current)).observe(viewport);
    if (!onChoose) return;
    viewport.addEventListener("click", ({ target }) => {
      const { rule, token } = (target instanceof Element && target.closest("td")?.dataset) || {};
      if (rule) onChoose({ rule: Number(rule), token: Number(token) });
    });
    viewport.addEventListener("keydown", (event) => {
      const move = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] }[event.key];
      if (!move || !this.#shape) return;
      event.preventDefault();
      const { rules, grammar } = this.#shape;
      const from = this.#current;
      const [rule, token] = from ? [rules[rules.indexOf(from.rule) + move[0]], from.token + move[1]] : [rules[0], 0];
      if (rule !== undefined && token in grammar.tokens) onChoose({ rule, token });
    });
  }

  /**
   * @param {Grammar} grammar
   * @param {boolean} [isNumbered] whether cells hold the numbers of their productions
   */
  setGrammar(grammar, isNumbered = false) {
    if (this.#shape?.grammar !== grammar || this.#shape.isNumbered !== isNumbered) {
      this.#shape = measureTable(grammar, isNumbered);
    }
    this.viewport.classList.toggle("numbers", isNumbered);
    this.highlight(null);
  }

  /**
   * Marks a cell, and scrolls to it if it is out of view.
   * @param {Cell | null} cell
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
    const { grammar, rules, names, lefts, tops, isSmall, isNumbered } = this.#shape;
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.viewport;
    const tokens = inView(lefts, scrollLeft, isSmall ? Infinity : clientWidth);
    const rows = inView(tops, scrollTop, isSmall ? Infinity : clientHeight);
    const part = JSON.stringify([tokens.indices, rows.indices, this.#current]);
    if (this.#drawn?.shape === this.#shape && this.#drawn.part === part) return;
    this.#drawn = { shape: this.#shape, part };
    const widths = [lefts[0], tokens.before, ...tokens.sizes, tokens.after];
    const columnGroup = make("colgroup");
    for (const width of widths) columnGroup.appendChild(make("col")).style.width = `${width}rem`;
    const heads = tokens.indices.map((token) => {
      const name = drawSymbol(grammar, token);
      if (isNumbered && columns(grammar.tokens[token]) > MAX_LEVEL_HEADING) name.classList.add("turned");
      return heading("col", name, grammar.tokens[token], token === this.#current?.token);
    });
    const body = rows.indices.map((row, index) => {
      const rule = rules[row];
      const cells = tokens.indices.map((token) => this.#cell(row, token));
      const head = heading("row", make("span", "rule", names[row]), grammar.rules[rule].name, rule === this.#current?.rule);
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
    const { grammar, rules, cells, winners, named, isNumbered } = this.#shape;
    Object.assign(cell.dataset, { rule: rules[row], token });
    const productions = cells[row].get(token) ?? [];
    const winner = winners.get(`${rules[row]} ${token}`);
    const lines = productions.map((production) => {
      const lost = typeof winner === "number" && winner !== production;
      return make(lost ? "s" : "div", "", isNumbered ? `${production + 1}` : drawProduction(grammar, production, named));
    });
    cell.title = productions.map((production) => productionText(grammar, production)).join("\n");
    if (lines.length > MAX_CELL_LINES) {
      const more = make("div", "", isNumbered ? "…" : `and ${lines.length - MAX_CELL_LINES + 1} more`);
      lines.splice(MAX_CELL_LINES - 1, Infinity, more);
    }
    fill(cell, lines);
    if (winner !== undefined) cell.className = winner === null ? "conflict" : "settled";
    if (rules[row] === this.#current?.rule && token === this.#current.token) {
      cell.classList.add("current");
    }
    return cell;
  }
}

/**
 * The width in rem of the table with whole productions in its cells.
 * @param {Grammar} grammar
 */
export function widthInFull(grammar) {
  return measureTable(grammar, false).lefts[grammar.tokens.length];
}

/**
 * The cells of each row, and the edges of the rows and columns. The first edge ends the headings.
 * @param {Grammar} grammar
 * @param {boolean} isNumbered
 */
function measureTable(grammar, isNumbered) {
  const { unit, line, above, beside } = isNumbered ? NUMBERED_SIZES : FULL_SIZES;
  const rules = liveRules(grammar);
  const names = rowNames(grammar, rules);
  const widestName = names.reduce((most, name) => Math.max(most, columns(name)), 1);
  const named = widestName <= MAX_REPEATED_NAME;
  const widest = grammar.tokens.map((name) => (isNumbered ? MAX_LEVEL_HEADING : columns(name)));
  const tallest = grammar.tokens.reduce((most, name) => Math.max(most, columns(name)), 0);
  const tops = [isNumbered ? Math.max(line, Math.min(tallest, MAX_TURNED_HEADING) * unit) + beside : line + above];
  const cells = rules.map((rule, row) => {
    /** @type {Map<number, number[]>} */
    const byToken = new Map();
    let lines = 1;
    const { name, productions } = grammar.rules[rule];
    for (const production of productions) {
      const { symbols, select } = grammar.productions[production];
      const right = symbols.map((symbol) => symbolName(grammar, symbol)).join(" ");
      const width = columns(isNumbered ? `${production + 1}` : `${named ? `${name} ` : ""}→ ${right || "ε"}`);
      for (const token of select) {
        const cell = byToken.get(token) ?? [];
        byToken.set(token, cell);
        lines = Math.max(lines, cell.push(production));
        widest[token] = Math.max(widest[token], width);
      }
    }
    tops.push(tops[row] + Math.min(lines, MAX_CELL_LINES) * line + above);
    return byToken;
  });
  const lefts = [widestName * unit + FULL_SIZES.beside];
  widest.forEach((count, token) => lefts.push(lefts[token] + Math.min(count, MAX_CELL_COLUMNS) * unit + beside));
  const winners = new Map(grammar.clashes.map(({ rule, token, winner }) => [`${rule} ${token}`, winner]));
  const isSmall = rules.length * widest.length <= MAX_CELLS_DRAWN_WHOLE;
  return { grammar, rules, names, cells, winners, lefts, tops, isSmall, named, isNumbered };
}

/**
 * A distinct heading for each row. A long name loses its middle, since `(a b)*` and `(a b)+` differ
 * only at the end; if two are still alike, each gets the number of its first production.
 * @param {Grammar} grammar
 * @param {number[]} rules
 */
function rowNames(grammar, rules) {
  const half = MAX_CELL_COLUMNS / 2;
  const names = rules.map((rule) => {
    const letters = [...grammar.rules[rule].name];
    if (letters.length > 2 * half) letters.splice(half, letters.length - 2 * half + 1, "…");
    return letters.join("");
  });
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const name of names) uses.set(name, (uses.get(name) ?? 0) + 1);
  return names.map((name, row) =>
    uses.get(name) === 1 ? name : `${name} (${grammar.rules[rules[row]].productions[0] + 1})`,
  );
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
 * @param {string} title
 * @param {boolean} isCurrent
 */
function heading(scope, name, title, isCurrent) {
  const cell = make("th", isCurrent ? "current" : "", name);
  cell.scope = scope;
  cell.title = title;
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
