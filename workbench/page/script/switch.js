// A row of buttons of which one is pressed. It chooses among the views of a tab.

import { button, fill } from "./dom.js";

export class ViewSwitch {
  /** @type {Map<string, HTMLElement>} */ #buttons = new Map();
  /** Whether the user, or a link, has made a choice. */
  isChosen = false;

  /**
   * @param {HTMLElement} parent
   * @param {Record<string, string>} labels of each view; the first is the default
   * @param {() => void} onChange
   */
  constructor(parent, labels, onChange) {
    for (const [view, label] of Object.entries(labels)) {
      const choose = () => {
        this.choose(view);
        onChange();
      };
      this.#buttons.set(view, button("", choose, label));
    }
    parent.role = "group";
    parent.classList.add("group", "switch");
    fill(parent, [...this.#buttons.values()]);
    this.view = Object.keys(labels)[0];
    this.suggest(this.view);
  }

  /** @param {string} view one that it lacks gives the default */
  choose(view) {
    this.isChosen = false;
    this.suggest(this.#buttons.has(view) ? view : [...this.#buttons.keys()][0]);
    this.isChosen = this.#buttons.has(view);
  }

  /** @param {string} view the one to show unless a choice has been made */
  suggest(view) {
    if (this.isChosen) return;
    this.view = view;
    for (const [name, element] of this.#buttons) element.ariaPressed = `${name === view}`;
  }
}
