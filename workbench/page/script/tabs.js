// The row of tabs. A tab is drawn only when it is shown, and again only if the grammar has changed.

import { byId } from "./dom.js";
import { finder, offerFinder } from "./find.js";

export class Tabs {
  active = "parse";
  /** @type {Context | null} */ #context = null;
  /** @type {Set<string>} */ #drawn = new Set();

  /**
   * @param {Record<string, Panel>} panels
   * @param {() => void} onSelect
   */
  constructor(panels, onSelect) {
    this.onSelect = onSelect;
    this.panels = panels;
    const names = Object.keys(panels);
    names.forEach((name, index) => {
      const tab = byId(`tab-${name}`);
      tab.title = `Alt+${index + 1}`;
      tab.addEventListener("click", (event) => {
        this.select(name);
        // After a click by mouse, the arrow keys should step the parse and not leave the tab.
        if (event.detail > 0) tab.blur();
      });
      tab.addEventListener("keydown", (event) => {
        const to = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (to !== undefined) this.#goTo(names[(to + names.length) % names.length], event);
      });
    });
    finder.addEventListener("input", () => this.redraw());
    addEventListener("keydown", (event) => {
      const name = names[Number(/^Digit(\d)$/.exec(event.code)?.[1]) - 1];
      // On some keyboards Alt with a digit types a character, such as `|` or `[`.
      const types = event.target instanceof HTMLTextAreaElement && !/^\d$/.test(event.key);
      if (name && event.altKey && !event.ctrlKey && !types) this.#goTo(name, event);
    });
  }

  /** @param {Context} context */
  setContext(context) {
    this.#context = context;
    this.#drawn.clear();
    this.select(this.active);
  }

  /** @param {string} active */
  select(active) {
    if (active !== this.active) this.#context?.point([]);
    this.active = document.body.dataset.tab = active;
    const isReadable = Boolean(this.#context?.view.grammar);
    for (const name of Object.keys(this.panels)) {
      const [tab, panel] = [byId(`tab-${name}`), byId(name)];
      tab.ariaSelected = `${name === active}`;
      tab.tabIndex = name === active ? 0 : -1;
      panel.hidden = name !== active;
      // Half-typed text is often unreadable; the last picture stays, dimmed, so nothing flickers.
      panel.inert = !isReadable && name !== "problems";
    }
    document.body.classList.toggle("unreadable", !isReadable);
    byId("waiting").hidden = !this.#context || !byId(active).inert;
    offerFinder(active, this.#context?.view.grammar);
    this.onSelect();
    if (!this.#context || byId(active).inert) return;
    if (this.#drawn.has(active)) return this.panels[active].reveal?.();
    this.#drawn.add(active);
    this.panels[active].show(this.#context);
  }

  /** The view that was chosen within the active tab, if any. */
  get view() {
    const { views } = this.panels[this.active];
    return views?.isChosen ? views.view : "";
  }

  /**
   * Makes a tab, and a view within it, the next to be shown. Unknown names give the defaults.
   * @param {string} tab
   * @param {string} view
   */
  aim(tab, view) {
    this.active = Object.hasOwn(this.panels, tab) ? tab : "parse";
    this.panels[this.active].views?.choose(view);
  }

  /** Draws every tab afresh when it is next shown. */
  redraw() {
    if (this.#context) this.setContext(this.#context);
  }

  /**
   * @param {string} name
   * @param {KeyboardEvent} event
   */
  #goTo(name, event) {
    event.preventDefault();
    this.select(name);
    byId(`tab-${name}`).focus();
  }
}
