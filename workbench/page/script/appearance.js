// Light or dark, and the size of the text. Every length in the page follows the root font size.

import { byId } from "./dom.js";
import { recall, remember } from "./storage.js";

const TEXT_SIZES = [81.25, 87.5, 100, 112.5, 125, 150, 175, 200];

/** The event on the window after the size of the text has changed. */
export const TEXT_RESIZED = "textresized";

export function setUpAppearance() {
  const root = document.documentElement;
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  let size = recall("size") ?? TEXT_SIZES.indexOf(100);
  let theme = recall("theme");
  const apply = () => {
    root.style.fontSize = `${TEXT_SIZES[size]}%`;
    root.dataset.theme = theme ?? (prefersDark.matches ? "dark" : "light");
  };
  /** @param {number} change */
  const resize = (change) => {
    size = Math.max(0, Math.min(TEXT_SIZES.length - 1, size + change));
    remember("size", size);
    apply();
    dispatchEvent(new Event(TEXT_RESIZED));
  };
  byId("smaller").addEventListener("click", () => resize(-1));
  byId("larger").addEventListener("click", () => resize(1));
  byId("theme").addEventListener("click", () => {
    theme = root.dataset.theme === "dark" ? "light" : "dark";
    remember("theme", theme);
    apply();
  });
  prefersDark.addEventListener("change", apply);
  apply();
}
