// Telling the user something: a passing toast, or a notice that stays until it is dealt with.

import { button, byId, fill, make } from "./dom.js";
import { prose } from "./symbols.js";

/** @typedef {[label: string, run: () => void]} Choice */

const TOAST_MILLISECONDS = 6000;
let toastTimer = 0;

/**
 * @param {string} text
 * @param {Choice[]} choices
 */
export function toast(text, ...choices) {
  const element = byId("toast");
  const hide = () => element.replaceChildren();
  fill(element, [make("span", "", ...prose(text)), ...choiceButtons(choices, hide)]);
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hide, TOAST_MILLISECONDS);
}

/**
 * Shows a notice in place of any other on the same topic.
 * @param {string} topic
 * @param {string} text
 * @param {Choice[]} choices
 */
export function notify(topic, text, ...choices) {
  requireChoice(topic, text, ...choices, ["Dismiss", () => {}]);
}

/**
 * Shows a notice that goes only when one of `choices` is made.
 * @param {string} topic
 * @param {string} text
 * @param {Choice[]} choices
 */
export function requireChoice(topic, text, ...choices) {
  dismiss(topic);
  const buttons = choiceButtons(choices, () => dismiss(topic));
  const notice = make("div", "notice", make("span", "", ...prose(text)), ...buttons);
  notice.id = `notice-${topic}`;
  notice.role = "alert";
  byId("notices").append(notice);
}

/** @param {string} topic */
export function dismiss(topic) {
  document.getElementById(`notice-${topic}`)?.remove();
}

/**
 * The message of something thrown, as a sentence.
 * @param {unknown} error
 */
export function describe(error) {
  const text = error instanceof Error ? error.message : String(error);
  return `${capitalised(text)}.`;
}

/**
 * The command's messages begin in lower case, as a compiler's do.
 * @param {string} text
 */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/**
 * What a tab shows when it has nothing to draw.
 * @param {string} title
 * @param {string} detail
 */
export function placeholder(title, detail) {
  return make("div", "placeholder", make("strong", "", title), make("p", "", ...prose(detail)));
}

/**
 * @param {Choice[]} choices
 * @param {() => void} close
 */
function choiceButtons(choices, close) {
  return choices.map(([label, run]) => {
    const choose = () => {
      close();
      run();
    };
    return button("", choose, label);
  });
}
