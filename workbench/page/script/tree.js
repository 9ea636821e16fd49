// A tree as a picture. It is laid out once, whole, so that no node moves as it grows, and only the
// nodes in view are drawn.

import { button, fill, make, makeSvg, rem } from "./dom.js";
import { download } from "./export.js";
import { columns } from "./symbols.js";

// In the picture's own units, of which 16 make 1rem at full size.
const CHARACTER_WIDTH = 8.5;
const NODE_HEIGHT = 24;
const NODE_GAP = 10;
const LEVEL_HEIGHT = 42;
const TREE_MARGIN = 12;

const MAX_LABEL_LENGTH = 24;
/** Edges to nodes out of view. A long list has thousands, which merge into one band. */
const MAX_PASSING_EDGES = 200;
const SMALLEST_FIT = 0.62;
const LARGEST_FIT = 1.25;

/**
 * How far a tree has grown.
 * @typedef {object} Growth
 * @property {(node: number) => "hidden" | "pending" | "done"} state
 * @property {number} current the node to highlight and keep in view, or -1
 */

/** @type {Growth} */
const FULLY_GROWN = { state: () => "done", current: -1 };

export class TreePicture {
  #svg = makeSvg("svg", { role: "img", "aria-label": "Parse tree" });
  #canvas = make("div", "tree-canvas", this.#svg);
  #viewport = make("div", "tree-viewport", this.#canvas);
  #layout = layOut([]);
  #growth = FULLY_GROWN;
  #zoom = 1;

  /**
   * @param {HTMLElement} parent
   * @param {number} [largest] how far a small tree is enlarged to fill its room
   */
  constructor(parent, largest = LARGEST_FIT) {
    this.largest = largest;
    const zoomOut = button("", () => this.#zoomBy(0.8), "−");
    const zoomIn = button("", () => this.#zoomBy(1.25), "+");
    zoomOut.title = zoomOut.ariaLabel = "Zoom out";
    zoomIn.title = zoomIn.ariaLabel = "Zoom in";
    const save = button("save", () => download("tree.svg", this.#file()), "SVG");
    save.title = save.ariaLabel = "Download the whole tree as SVG";
    this.#viewport.role = "group";
    this.#viewport.ariaLabel = "Tree";
    parent.classList.add("tree");
    parent.append(this.#viewport, make("span", "group zoom", zoomOut, zoomIn, save));
    this.#viewport.tabIndex = 0;
    this.#viewport.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.grow(this.#growth)).observe(this.#viewport);
  }

  /**
   * @param {TreeNode[]} nodes
   * @returns {{ width: number, height: number }} its full size, in rem
   */
  setNodes(nodes) {
    this.#layout = layOut(nodes);
    this.#growth = FULLY_GROWN;
    return { width: this.#layout.width / 16, height: this.#layout.height / 16 };
  }

  /** @param {Growth} growth */
  grow(growth) {
    this.#growth = growth;
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = this.#viewport;
    const { width, height, xs, ys } = this.#layout;
    const scale = this.#scale();
    this.#canvas.style.width = `${Math.floor(width * scale)}px`;
    this.#canvas.style.height = `${Math.floor(height * scale)}px`;
    const node = Math.max(growth.current, 0);
    const [x, y] = [xs[node] * scale, ys[node] * scale];
    const edge = LEVEL_HEIGHT * scale;
    if (x < scrollLeft + edge || x > scrollLeft + clientWidth - edge) {
      this.#viewport.scrollLeft = x - clientWidth / 2;
    }
    if (y < scrollTop + edge / 2 || y > scrollTop + clientHeight - edge) {
      this.#viewport.scrollTop = y - clientHeight / 2;
    }
    this.#draw();
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    this.#zoom = Math.max(0.25, Math.min(4, this.#zoom * factor));
    this.grow(this.#growth);
  }

  /** Pixels to a unit: the whole tree fits, unless that would make it hard to read. */
  #scale() {
    const { offsetWidth, offsetHeight } = this.#viewport;
    const unit = rem() / 16;
    const fit = Math.min(
      (offsetWidth - 1) / this.#layout.width,
      (offsetHeight - 1) / this.#layout.height,
    );
    const scale = fit < SMALLEST_FIT * unit ? 0.8 * unit : Math.min(fit, this.largest * unit);
    return scale * this.#zoom;
  }

  #draw() {
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = this.#viewport;
    const { nodes, widths, xs, ys, width, height } = this.#layout;
    const scale = this.#scale();
    const [left, top] = [scrollLeft / scale, scrollTop / scale];
    const across = Math.min(clientWidth / scale, width);
    const down = Math.min(clientHeight / scale, height);
    this.#svg.setAttribute("viewBox", `0 0 ${across} ${down}`);
    this.#svg.setAttribute("width", `${Math.floor(across * scale)}`);
    this.#svg.setAttribute("height", `${Math.floor(down * scale)}`);
    let edges = "";
    let spare = MAX_PASSING_EDGES;
    const shapes = [];
    for (let node = 0; node < nodes.length; node++) {
      // Coordinates are taken from the corner of the view: SVG's own lose precision in a large tree.
      const [x, y] = [xs[node] - left, ys[node] - top];
      if (y < -NODE_HEIGHT || y > down + LEVEL_HEIGHT) continue;
      const state = this.#growth.state(node);
      if (state === "hidden") continue;
      const inView = x > -widths[node] && x < across + widths[node];
      const parent = nodes[node][2];
      const parentX = xs[parent] - left;
      const crosses = Math.min(x, parentX) < across && Math.max(x, parentX) > 0;
      if (parent >= 0 && (inView || (crosses && spare-- > 0))) {
        edges += edgeTo(parentX, x, y);
      }
      if (inView) shapes.push(this.#shape(node, x, y, state));
    }
    fill(this.#svg, [makeSvg("path", { class: "edges", d: edges }), ...shapes]);
  }

  /** The whole tree, black on white, in a file that needs no style sheet. */
  #file() {
    const { nodes, xs, ys, width, height } = this.#layout;
    const svg = makeSvg("svg", {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      "font-family": "DejaVu Sans Mono, Menlo, Consolas, monospace",
      "font-size": 14,
      "text-anchor": "middle",
    });
    const edges = nodes.map(([, , parent], node) => (parent < 0 ? "" : edgeTo(xs[parent], xs[node], ys[node])));
    svg.append(makeSvg("rect", { width, height, fill: "white" }));
    svg.append(makeSvg("path", { d: edges.join(""), fill: "none", stroke: "black" }));
    nodes.forEach(([, kind], node) => {
      const shape = this.#shape(node, xs[node], ys[node], "done");
      const [box, text] = shape.children;
      box.setAttribute("fill", kind === "token" ? "#eeeeee" : "white");
      box.setAttribute("stroke", kind === "empty" ? "none" : "black");
      // Office programs ignore `dominant-baseline`.
      text.setAttribute("y", "5");
      svg.append(shape);
    });
    return `<?xml version="1.0" encoding="UTF-8"?>\n${new XMLSerializer().serializeToString(svg)}\n`;
  }

  /**
   * @param {number} node
   * @param {number} x
   * @param {number} y
   * @param {string} state
   */
  #shape(node, x, y, state) {
    const [label, kind] = this.#layout.nodes[node];
    const width = this.#layout.widths[node];
    const current = node === this.#growth.current ? " current" : "";
    const shape = makeSvg("g", {
      class: `node ${kind} ${state}${current}`,
      transform: `translate(${x} ${y})`,
    });
    const rx = kind === "rule" ? 5 : NODE_HEIGHT / 2;
    const text = makeSvg("text", {});
    text.textContent = shortLabel(label);
    shape.append(
      makeSvg("rect", { x: -width / 2, y: -NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx }),
      text,
    );
    return shape;
  }
}

/**
 * The path from a parent to its child at `x` and `y`.
 * @param {number} parentX
 * @param {number} x
 * @param {number} y
 */
function edgeTo(parentX, x, y) {
  return `M${parentX} ${y - LEVEL_HEIGHT + NODE_HEIGHT / 2}L${x} ${y - NODE_HEIGHT / 2}`;
}

/** @param {string} text */
function shortLabel(text) {
  // XML has no way to write a control character.
  const label = text.replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
  if (label.length <= MAX_LABEL_LENGTH) return label;
  return `${label.slice(0, MAX_LABEL_LENGTH - 1).toWellFormed()}…`;
}

/**
 * Gives each subtree a strip of its own, and sets each parent midway over its outer children.
 * Nodes come in pre-order, so loops do the work of recursion and depth costs no stack.
 * @param {TreeNode[]} nodes
 */
function layOut(nodes) {
  const numbers = () => new Float64Array(nodes.length);
  const widths = nodes.map(([label]) =>
    Math.max(NODE_HEIGHT + 2, columns(shortLabel(label)) * CHARACTER_WIDTH + 14),
  );
  const [strips, below, lefts, free, xs, ys, firsts, lasts] = Array.from({ length: 8 }, numbers);
  for (let node = nodes.length - 1; node >= 0; node--) {
    strips[node] = Math.max(widths[node] + NODE_GAP, below[node]);
    const parent = nodes[node][2];
    if (parent < 0) continue;
    below[parent] += strips[node];
    firsts[parent] = node;
    lasts[parent] ||= node;
  }
  let bottom = 0;
  nodes.forEach(([, , parent], node) => {
    lefts[node] = parent < 0 ? TREE_MARGIN : free[parent];
    if (parent >= 0) free[parent] += strips[node];
    free[node] = lefts[node] + (strips[node] - below[node]) / 2;
    ys[node] = parent < 0 ? TREE_MARGIN + NODE_HEIGHT / 2 : ys[parent] + LEVEL_HEIGHT;
    bottom = Math.max(bottom, ys[node]);
  });
  for (let node = nodes.length - 1; node >= 0; node--) {
    const half = (widths[node] + NODE_GAP) / 2;
    const [left, right] = [lefts[node] + half, lefts[node] + strips[node] - half];
    const middle = firsts[node] ? (xs[firsts[node]] + xs[lasts[node]]) / 2 : left;
    xs[node] = Math.max(left, Math.min(right, middle));
  }
  const width = (strips[0] ?? 0) + 2 * TREE_MARGIN;
  return { nodes, widths, xs, ys, width, height: bottom + NODE_HEIGHT / 2 + TREE_MARGIN };
}
