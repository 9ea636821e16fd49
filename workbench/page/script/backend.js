// Puts questions about one grammar to the analysis, or looks up the answers that a report holds.

/**
 * @param {Service} service
 * @param {string} text
 * @param {Settings} settings
 * @returns {Backend}
 */
export function liveBackend(service, text, settings) {
  /** @param {string | object} question */
  const ask = (question) => service.ask({ text, settings, question });
  return {
    view: () => ask("view"),
    trace: (input) => ask({ trace: input }),
    table: (wanted) => ask({ table: wanted }),
    export: (wanted, format) => ask({ table: { ...wanted, format } }),
    why: (member) => ask({ why: member }),
    sample: (seed) => ask({ sample: seed }),
    rewritten: () => ask("rewritten"),
    diagrams: () => ask("diagrams"),
    rust: () => ask("rust"),
  };
}

/**
 * @param {Answers} answers
 * @returns {Backend}
 */
export function reportBackend(answers) {
  /**
   * @template T
   * @param {T | Refusal} answer
   * @returns {Promise<T>}
   */
  async function stored(answer) {
    if (answer instanceof Object && "error" in answer) throw new Error(answer.error);
    return answer;
  }
  const noInput = { error: "this report holds no input; `ll1 report --input TEXT` adds one" };
  const noTable = { error: "this table is too large for a report; the `ll1` command prints it" };
  /** @type {(wanted: WantedTable, format: ExportFormat | null) => Promise<any>} */
  const table = ({ name, input = "" }, format) =>
    stored(answers.tables[JSON.stringify([name, format, input])] ?? noTable);
  return {
    table: (wanted) => table(wanted, null),
    export: table,
    view: () => stored(answers.view),
    trace: (input) => stored(answers.traces.find((entry) => entry.input === input)?.trace ?? noInput),
    why: async ({ set, subject, token }) => {
      const { members, links, reasons } = answers.why;
      let link = members[`${set} ${subject} ${token}`];
      if (link === undefined) {
        throw new Error("this report is too large to hold every reason; ask `ll1 sets --why`");
      }
      const chain = [];
      for (; link !== null; link = links[link][1]) chain.push(reasons[links[link][0]]);
      return chain;
    },
    sample: () => Promise.reject(new Error("a report cannot make sentences")),
    rewritten: () => stored(answers.rewritten),
    diagrams: () => stored(answers.diagrams),
    rust: () => stored(answers.rust),
  };
}

/**
 * Wraps `task` so that one run is under way at a time, and calls made meanwhile become one more
 * run. Fast typing therefore never queues up work.
 * @param {() => Promise<void>} task
 */
export function coalesced(task) {
  let running = false;
  let wanted = false;
  return async () => {
    wanted = true;
    if (running) return;
    running = true;
    try {
      while (wanted) {
        wanted = false;
        await task();
      }
    } finally {
      running = false;
    }
  };
}
