// The Diagrams tab: a railroad diagram for each rule. Choosing a rule's box goes to its diagram.

import { appendLazily, byId, fill, make } from "./dom.js";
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
    const list = make("div", "diagram-list");
    fill(byId("diagrams"), [list]);
    const card = appendLazily(list, diagrams, drawDiagram, 16);
    list.addEventListener("click", ({ target }) => {
      const name = target instanceof Element && target.closest(".nonterminal")?.textContent.trim();
      const index = diagrams.findIndex((diagram) => diagram.name === name);
      if (index >= 0) card(index).focus();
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
