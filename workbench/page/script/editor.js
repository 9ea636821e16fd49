// The grammar's text. A plain textarea takes the keys; the lines in view are painted behind it,
// with names coloured and problems marked.

import { byId, control, fill, lastAtMost, make } from "./dom.js";

/** @typedef {{ start: number, end: number, kind: string }} Mark */

export class Editor {
  field = control("grammar", HTMLTextAreaElement);
  #text = "";
  #lineStarts = [0];
  /** @type {Mark[]} */ #marks = [];
  /** @type {Mark[]} */ #pointed = [];

  constructor() {
    this.field.addEventListener("scroll", () => this.paint());
    new ResizeObserver(() => this.paint()).observe(this.field);
  }

  /**
   * Shows `text`. Marks outside the changed part move with it until new ones come.
   * @param {string} text
   */
  setText(text) {
    const { start, oldEnd, newEnd } = difference(this.#text, text);
    if (this.field.value !== text) {
      this.field.value = text;
      const caret = this.#text ? newEnd : 0;
      this.field.setSelectionRange(caret, caret);
    }
    const shift = newEnd - oldEnd;
    this.#marks = this.#marks.flatMap((mark) => {
      if (mark.end <= start) return [mark];
      if (mark.start < oldEnd) return [];
      return [{ ...mark, start: mark.start + shift, end: mark.end + shift }];
    });
    this.#pointed = [];
    this.#text = text;
    this.#lineStarts = [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
    this.paint();
  }

  /** @param {View} view */
  mark(view) {
    const names = view.names.map(([start, end, kind]) => ({ start, end, kind }));
    const problems = view.problems.flatMap(({ places, tone }) =>
      places.flatMap(({ span }) => (span ? [this.#visible(span, `marked ${tone}`)] : [])),
    );
    this.#marks = [...names, ...problems];
    this.paint();
  }

  /**
   * Highlights `spans`, and scrolls to the first.
   * @param {(Span | null)[]} spans
   */
  point(spans) {
    this.#pointed = spans.flatMap((span) => (span ? [this.#visible(span, "pointed")] : []));
    if (this.#pointed.length > 0) {
      const height = this.#lineHeight();
      const top = lastAtMost(this.#lineStarts, this.#pointed[0].start) * height;
      const { scrollTop, clientHeight } = this.field;
      if (top < scrollTop || top + 2 * height > scrollTop + clientHeight) {
        this.field.scrollTop = top - clientHeight / 3;
      }
    }
    this.paint();
    const left = byId("paint").querySelector(".pointed")?.getBoundingClientRect().left;
    const frame = this.field.getBoundingClientRect();
    if (left !== undefined && (left < frame.left || left > frame.right - 2 * this.#lineHeight())) {
      this.field.scrollLeft += left - frame.left - frame.width / 2;
    }
  }

  paint() {
    const { scrollTop, scrollLeft, clientHeight } = this.field;
    const height = this.#lineHeight();
    const first = Math.max(0, Math.floor(scrollTop / height) - 1);
    const last = Math.min(this.#lineStarts.length, first + Math.ceil(clientHeight / height) + 2);
    const [from, to] = [this.#lineStarts[first], this.#lineStarts[last] ?? Infinity];
    const marks = [...this.#marks, ...this.#pointed].filter((mark) => mark.start < to && mark.end > from);
    const lines = [];
    const numbers = [];
    for (let line = first; line < last; line++) {
      const start = this.#lineStarts[line];
      const end = (this.#lineStarts[line + 1] ?? this.#text.length + 1) - 1;
      const here = marks.filter((mark) => mark.start < end && mark.end > start);
      const tone = ["bad", "warning"].find((name) => here.some(({ kind }) => kind.endsWith(name)));
      lines.push(make("div", "", ...markedText(this.#text, start, end, here)));
      numbers.push(make("div", tone, `${line + 1}`));
    }
    const top = first * height - scrollTop;
    fill(byId("paint"), lines);
    fill(byId("gutter"), numbers);
    byId("paint").style.translate = `${-scrollLeft}px ${top}px`;
    byId("gutter").style.translate = `0 ${top}px`;
  }

  #lineHeight() {
    return parseFloat(getComputedStyle(this.field).lineHeight);
  }

  /**
   * A mark on `span`. One with nothing to show takes in the last character before it.
   * @param {Span} span
   * @param {string} kind
   */
  #visible([start, end], kind) {
    if (this.#text.slice(start, end).trim()) return { start, end, kind };
    const before = this.#text.slice(0, start).trimEnd();
    const width = [...before.slice(-2)].pop()?.length ?? 0;
    return { start: before.length - width, end: Math.max(before.length, 1), kind };
  }
}

/**
 * The text from `start` to `end`, cut wherever a mark begins or ends.
 * @param {string} text
 * @param {number} start
 * @param {number} end
 * @param {Mark[]} marks
 */
function markedText(text, start, end, marks) {
  const inner = marks.flatMap((mark) => [Math.max(mark.start, start), Math.min(mark.end, end)]);
  const cuts = [...new Set([start, end, ...inner])].sort((a, b) => a - b);
  const kinds = cuts.map(() => new Set());
  for (const mark of marks) {
    for (let cut = lastAtMost(cuts, mark.start); cuts[cut] < Math.min(mark.end, end); cut++) {
      kinds[cut].add(mark.kind);
    }
  }
  return cuts
    .slice(1)
    .map((cut, index) => make("span", [...kinds[index]].join(" "), text.slice(cuts[index], cut)));
}

/**
 * The one stretch in which two texts differ.
 * @param {string} before
 * @param {string} after
 */
function difference(before, after) {
  let [start, oldEnd, newEnd] = [0, before.length, after.length];
  while (start < Math.min(oldEnd, newEnd) && before[start] === after[start]) start++;
  while (start < Math.min(oldEnd, newEnd) && before[oldEnd - 1] === after[newEnd - 1]) {
    oldEnd--;
    newEnd--;
  }
  return { start, oldEnd, newEnd };
}
