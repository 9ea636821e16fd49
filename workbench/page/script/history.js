// Undo and redo. The browser's own history is lost whenever a script sets the text, as a fix does.

const MAX_UNDO_STEPS = 200;
const TYPING_PAUSE_MILLISECONDS = 700;

/** @typedef {{ text: string, settings: Settings }} Snapshot */

export class UndoHistory {
  /** @type {Snapshot[]} */ past = [];
  /** @type {Snapshot[]} */ future = [];
  #typedAt = -Infinity;

  /** @param {Snapshot} present */
  constructor(present) {
    this.present = present;
  }

  /**
   * @param {Snapshot} snapshot
   * @param {boolean} typed whether it may join the keystrokes just before it in one step
   */
  record(snapshot, typed) {
    const now = performance.now();
    if (!typed || now - this.#typedAt > TYPING_PAUSE_MILLISECONDS) this.past.push(this.present);
    if (this.past.length > MAX_UNDO_STEPS) this.past.shift();
    this.#typedAt = typed ? now : -Infinity;
    this.present = snapshot;
    this.future = [];
  }

  undo() {
    this.#move(this.past, this.future);
  }

  redo() {
    this.#move(this.future, this.past);
  }

  /**
   * @param {Snapshot[]} from
   * @param {Snapshot[]} to
   */
  #move(from, to) {
    const snapshot = from.pop();
    if (!snapshot) return;
    to.push(this.present);
    this.present = snapshot;
    this.#typedAt = -Infinity;
  }
}
