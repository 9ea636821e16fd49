// Questions about a grammar in; the answers of the server, or those stored in a report, out.

/** A request that the server turned down, or that never reached it (status 0). */
export class Refused extends Error {
  /**
   * @param {string} message
   * @param {number} status
   */
  constructor(message, status) {
    super(message);
    this.status = status;
  }
}

/**
 * Gets `path`, or posts `body` to it: a file as it is, anything else as JSON.
 * @param {string} path
 * @param {object} [body]
 */
export async function request(path, body) {
  const isFile = body instanceof Blob;
  const post = {
    method: "POST",
    headers: { "Content-Type": isFile ? "application/octet-stream" : "application/json" },
    body: isFile ? body : JSON.stringify(body, wellFormed),
  };
  const response = await fetch(path, body && post).catch(() => {
    throw new Refused("the server does not answer; is `ll1 serve` still running", 0);
  });
  const answer = await response.json();
  if (!response.ok) throw new Refused(answer.error, response.status);
  return answer;
}

/**
 * @param {string} text
 * @param {Settings} settings
 * @returns {Backend}
 */
export function serverBackend(text, settings) {
  /** @param {string | object} question */
  const ask = (question) => request("/api/ask", { text, settings, question });
  return {
    view: () => ask("view"),
    trace: (input) => ask({ trace: input }),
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
  return {
    view: () => stored(answers.view),
    trace: (input) => stored(answers.traces.find((it) => it.input === input)?.trace ?? noInput),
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

/**
 * Half a surrogate pair is not Unicode. Its replacement is as long, so offsets still hold.
 * @param {string} _key
 * @param {unknown} value
 */
function wellFormed(_key, value) {
  return typeof value === "string" ? value.toWellFormed() : value;
}
