// Making elements. Strings only ever become text nodes, so no grammar or input is read as markup.

/** @typedef {Node | string | null | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {Child[]} children
 */
export function make(tag, className = "", ...children) {
  const element = document.createElement(tag);
  if (className) element.className = className;
  fill(element, children);
  return element;
}

/**
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, children) {
  const fragment = document.createDocumentFragment();
  for (const child of children) if (child) fragment.append(child);
  element.replaceChildren(fragment);
}

/**
 * As `fill`, but children that are there already stay in place, and need no new layout.
 * @param {Element} element
 * @param {Element[]} children
 */
export function refill(element, children) {
  const wanted = new Set(children);
  for (const child of [...element.children]) if (!wanted.has(child)) child.remove();
  let next = element.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else element.insertBefore(child, next);
  }
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
export function makeSvg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  return element;
}

/**
 * @param {string} className
 * @param {() => void} onClick
 * @param {Child[]} children
 */
export function button(className, onClick, ...children) {
  const element = make("button", className, ...children);
  element.type = "button";
  element.addEventListener("click", onClick);
  return element;
}

/** @param {string} id */
export function byId(id) {
  return control(id, HTMLElement);
}

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function control(id, type) {
  const element = document.getElementById(id);
  if (element instanceof type) return element;
  throw new Error(`the page has no ${type.name} #${id}`);
}

/** The size of `1rem`, in pixels. */
export function rem() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/**
 * Appends an element for each item, a batch at a time as the last one scrolls into view.
 * @template T
 * @param {HTMLElement} parent
 * @param {T[]} items
 * @param {(item: T, index: number) => HTMLElement} draw
 * @returns {(index: number) => HTMLElement} gives an item's element, drawing up to it if need be
 */
export function appendLazily(parent, items, draw, batch = 30) {
  /** @type {HTMLElement[]} */
  const drawn = [];
  const observer = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) drawUpTo(drawn.length + batch);
  });
  /** @param {number} count */
  function drawUpTo(count) {
    observer.disconnect();
    while (drawn.length < Math.min(count, items.length)) {
      drawn.push(parent.appendChild(draw(items[drawn.length], drawn.length)));
    }
    if (drawn.length < items.length) drawn.slice(-3).forEach((last) => observer.observe(last));
  }
  drawUpTo(batch);
  return (index) => {
    drawUpTo(index + 1);
    return drawn[index];
  };
}

/**
 * The index of the last of the ascending `values` that is at most `target`, or else 0.
 * @param {ArrayLike<number>} values
 * @param {number} target
 */
export function lastAtMost(values, target) {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= target) low = middle;
    else high = middle - 1;
  }
  return low;
}
