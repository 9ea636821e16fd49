// The Diagrams tab: a railroad diagram for each rule. Choosing a rule's box goes to its diagram.

import { appendLazily, byId, fill, make } from "./dom.js";
import { finder, isSought, noneFound } from "./find.js";
import { describe, placeholder } from "./messages.js";

export class DiagramsTab {
  /** @param {Context} context */
  async show({ backend, isCurrent }) {
    const diagrams = await backend.diagrams().catch(describe);
    if (!isCurrent()) return;
    if (typeof diagrams === "string") {
      fill(byId("diagrams"), [placeholder("No diagrams", diagrams)]);
      return;
    }
    const shown = diagrams.filter(({ name }) => isSought(name));
    const list = make("div", "diagram-list");
    fill(byId("diagrams"), [shown.length > 0 ? list : noneFound()]);
    const card = appendLazily(list, shown, drawDiagram, 16);
    list.addEventListener("click", ({ target }) => {
      const box = target instanceof Element && target.closest(".nonterminal")?.textContent.trim();
      if (!box || !diagrams.some(({ name }) => name === box)) return;
      if (isSought(box)) {
        card(shown.findIndex(({ name }) => name === box)).focus();
      } else {
        finder.value = box;
        finder.dispatchEvent(new Event("input"));
      }
    });
  }
}

/** @param {Diagram} diagram */
function drawDiagram({ name, svg }) {
  // The only markup that the page parses. The `railroad` crate has escaped the names in it.
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  const [, , width] = (picture.getAttribute("viewBox") ?? "").split(" ").map(Number);
  picture.style.width = `${width / 16}rem`;
  picture.role = "img";
  picture.ariaLabel = `Railroad diagram of ${name}`;
  const card = make("figure", "card diagram", make("figcaption", "rule", name), picture);
  card.tabIndex = -1;
  return card;
}
