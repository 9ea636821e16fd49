// What the browser keeps between visits. A browser may refuse to keep anything.

/** @param {string} key */
export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(`ll1:${key}`) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 * @returns {boolean} whether it was kept
 */
export function remember(key, value) {
  try {
    localStorage.setItem(`ll1:${key}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
