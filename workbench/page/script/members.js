// A table whose cells hold the members of sets, each a button. It is one stop for the Tab key, and
// the arrow keys move within it.

import { appendLazily, make } from "./dom.js";

/**
 * @param {import("./dom.js").Child[][]} headings
 * @param {number[]} subjects
 * @param {(subject: number) => HTMLElement[]} cells
 * @param {number} [batch] how many rows are drawn at a time
 */
export function memberTable(headings, subjects, cells, batch = 20) {
  const body = make("tbody");
  appendLazily(body, subjects, (subject) => make("tr", "", ...cells(subject)), batch);
  body.addEventListener("keydown", moveAmongMembers);
  const first = body.querySelector("button");
  if (first) first.tabIndex = 0;
  const head = make("thead", "", make("tr", "", ...headings.map((parts) => make("th", "", ...parts))));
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
