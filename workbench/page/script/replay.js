// Gives the stack, the input position and the tree at any step of a trace.
//
// Every symbol ever pushed is one entry, which links to the entry under it. The stack before a step
// is the chain from that step's top entry, so going to any step costs nothing.

import { symbolName } from "./symbols.js";

/**
 * @typedef {object} Entry
 * @property {GrammarSymbol} symbol
 * @property {Entry | null} under
 * @property {Entry[]} children
 * @property {number} pushed the first step at which it is on the stack
 * @property {number} popped the step that takes it off
 * @property {number} token how many tokens were matched before it
 */

export class Replay {
  /** @type {(Entry | null)[]} */ tops = [];
  /** How many tokens are matched before each step. @type {number[]} */ matched = [];
  /** How many entries are on the stack before each step. @type {number[]} */ depths = [];
  /** The steps that predict. @type {number[]} */ predictions = [];

  /**
   * @param {Grammar} grammar
   * @param {Trace} trace
   */
  constructor(grammar, trace) {
    this.grammar = grammar;
    this.trace = trace;
    this.root = stackEntry(~grammar.start, null, 0);
    /** @type {Entry | null} */
    let top = this.root;
    let [matched, depth] = [0, 1];
    for (let step = 0; ; step++) {
      this.tops.push(top);
      this.matched.push(matched);
      this.depths.push(depth);
      if (step === trace.steps.length || !top) break;
      /** @type {Entry} */
      const entry = top;
      [entry.popped, entry.token] = [step, matched];
      top = entry.under;
      depth--;
      if (trace.steps[step] < 0) {
        // `EOF` in a rule matches the end of input, and takes no token.
        if (entry.symbol !== grammar.tokens.length - 1) matched++;
        continue;
      }
      this.predictions.push(step);
      for (const symbol of grammar.productions[trace.steps[step]].symbols.toReversed()) {
        top = stackEntry(symbol, top, step + 1);
        entry.children.push(top);
        depth++;
      }
      entry.children.reverse();
    }
  }

  /** The step that shows the outcome. */
  get last() {
    return this.tops.length - 1;
  }

  /**
   * The topmost `limit` symbols before `step`.
   * @param {number} step
   * @param {number} limit
   */
  stack(step, limit) {
    const symbols = [];
    for (let entry = this.tops[step]; entry && symbols.length < limit; entry = entry.under) {
      symbols.push(entry.symbol);
    }
    return symbols;
  }

  /**
   * The next token before `step`; null where the text is no token.
   * @param {number} step
   */
  lookahead(step) {
    const end = this.trace.unread === null ? this.grammar.tokens.length - 1 : null;
    return this.trace.tokens[this.matched[step]]?.[0] ?? end;
  }

  /** The derivation as a tree. A group or repetition has no node: its rule takes its children. */
  derivationTree() {
    /** @type {TreeNode[]} */
    const nodes = [];
    /** @type {{ pushed: number, popped: number }[]} */
    const times = [];
    /** @type {Map<Entry | null, number>} */
    const parents = new Map();
    const pending = [{ entry: this.root, parent: -1 }];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const { entry } = next;
      const { symbol, children, popped } = entry;
      const isPart = symbol < 0 && this.grammar.rules[~symbol].part;
      const parent = isPart ? next.parent : nodes.length;
      parents.set(entry, parent);
      for (const child of children.toReversed()) pending.push({ entry: child, parent });
      if (isPart) continue;
      const isDone = popped !== Infinity;
      const text = symbol >= 0 && isDone ? this.trace.tokens[entry.token]?.[1] : undefined;
      const label = text ?? symbolName(this.grammar, symbol);
      nodes.push([label, symbol < 0 ? "rule" : "token", next.parent]);
      times.push(entry);
      if (symbol < 0 && isDone && children.length === 0) {
        nodes.push(["ε", "empty", parent]);
        times.push({ pushed: popped + 1, popped });
      }
    }
    /** @type {(step: number) => import("./tree.js").Growth} */
    const at = (step) => ({
      current: parents.get(this.tops[step]) ?? -1,
      state(node) {
        if (times[node].pushed > step) return "hidden";
        return times[node].popped < step ? "done" : "pending";
      },
    });
    return { nodes, at };
  }

  /**
   * The tree of the rules as written. The parser has other rules, so it grows token by token.
   * @param {TreeNode[]} nodes
   */
  writtenTree(nodes) {
    /** @type {number[]} */
    const leaves = [];
    const tokensBefore = nodes.map(([, kind], node) =>
      kind === "token" ? leaves.push(node) - 1 : leaves.length,
    );
    /** @type {(step: number) => import("./tree.js").Growth} */
    const at = (step) => ({
      current: leaves[this.matched[step]] ?? -1,
      state: (node) => {
        if (tokensBefore[node] > this.matched[step]) return "hidden";
        return tokensBefore[node] < this.matched[step] || step === this.last ? "done" : "pending";
      },
    });
    return { nodes, at };
  }
}

/**
 * @param {GrammarSymbol} symbol
 * @param {Entry | null} under
 * @param {number} pushed
 * @returns {Entry}
 */
function stackEntry(symbol, under, pushed) {
  return { symbol, under, children: [], pushed, popped: Infinity, token: 0 };
}
