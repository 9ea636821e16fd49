// The JSON that tools/src/workbench sends. Offsets count UTF-16 units, as JavaScript's strings do.

type Span = [start: number, end: number];
type Tone = "good" | "warning" | "bad";

/** A token's number, or the complement (`~`) of a rule's. */
type GrammarSymbol = number;

/** How the text is read; the names are those of the command's flags, and `file` for its name. */
type Settings = Record<string, string>;

/** What the page starts from. */
interface Boot {
  file: DiskFile | null;
  settings: Settings;
  /** Each reading setting, with the values it takes: none if any text, and "on" alone if a switch. */
  choices: [name: string, label: string, unset: string, values: string[]][];
  classics: Classic[];
  /** In a report, every answer that a server would be asked for. */
  answers: Answers | null;
  /** In the one file, the analysis: gzipped WebAssembly in base64. It gives `choices` and `classics`. */
  module?: string;
}

/** What a link carries. */
interface Shared {
  text: string;
  settings: Settings;
  input: string | null;
  tab: string;
  /** The view within the tab; empty for its default. */
  view: string;
}

interface DiskFile {
  name: string;
  /** Tells this file's draft from others'. */
  key: string;
  text: string;
  /** Changes when the bytes on disk do; null if the text did not come from a file. */
  version: string | null;
  /** A note on the encoding, if that was a guess. */
  guess: string | null;
}

interface Classic {
  title: string;
  note: string;
  text: string;
  input: string;
}

interface Answers {
  view: View;
  traces: { input: string; trace: Trace }[];
  /** Chains of reasons, which share their tails. */
  why: {
    reasons: Reason[];
    links: [reason: number, next: number | null][];
    /** The first link of each member, under "set subject token". */
    members: Record<string, number | null>;
  };
  /** Rows or text, under `[name, format, input]` in JSON. */
  tables: Record<string, Rows | string | Refusal>;
  rewritten: Rewritten | Refusal;
  diagrams: Diagram[] | Refusal;
  rust: string | Refusal;
}

interface Refusal {
  error: string;
}

interface View {
  verdict: { tone: Tone; title: string; detail: string };
  problems: Problem[];
  /** The notation and the size of what was read. */
  reading?: string;
  names: [start: number, end: number, kind: "rule" | "token"][];
  /** Null if the text cannot be read. */
  grammar: Grammar | null;
}

interface Grammar {
  start: number;
  /** The end of input is last. */
  tokens: string[];
  rules: Rule[];
  productions: Production[];
  /** A conflict with a winner is settled by a preference. */
  clashes: { rule: number; token: number; winner: number | null }[];
  /** Whether precedence or rewriting made these rules from the written ones. */
  derived: boolean;
  /** Whether it is in a text notation, and not in the macro's token form. */
  textbook: boolean;
}

interface Cell {
  rule: number;
  token: number;
}

interface Rule {
  name: string;
  /** Whether it is a group or repetition within a written rule. */
  part: boolean;
  nullable: boolean;
  first: number[];
  follow: number[];
  productions: number[];
}

interface Production {
  rule: number;
  symbols: GrammarSymbol[];
  select: number[];
  span: Span | null;
}

/** One option. The value of a switch is empty. */
interface Setting {
  name: string;
  value: string;
}

interface Problem {
  tone: Tone;
  message: string;
  /** The primary span first. A span is null if it lies in an included file. */
  places: { span: Span | null; position: string; excerpt: string; label: string }[];
  paragraphs: { text: string; example: { before: string; after: string; choice: string }[] }[];
  advice: { text: string; listing: string[] }[];
  /** The cells of the table that it stands for. */
  cells: [rule: number, token: number][];
  /** The options that settle it with no edit. */
  settings: Setting[];
  /** The tokens of a sentence that following the advice would lose. */
  rejects: string[] | null;
  trees: { caption: string; nodes: TreeNode[] }[];
  /** Whether its fix can be written only in the macro's token form. */
  needsTokens: boolean;
  /** In order, and without overlap. */
  fix: [start: number, end: number, text: string][];
}

/** In pre-order. The root's parent is -1. */
type TreeNode = [label: string, kind: "rule" | "token" | "empty", parent: number];

interface Trace {
  tokens: [token: number, text: string][];
  /** The start of any text after `tokens`. */
  unread: string | null;
  /** A production to predict, or -1 to match a token. */
  steps: number[];
  outcome: Outcome;
  /** The tree of the rules as written, if the parser's rules differ from them. */
  written: TreeNode[] | null;
}

interface Outcome {
  kind: "accepted" | "rejected" | "clash" | "limit";
  message: string;
}

interface WantedTable {
  name:
    | "sets" | "select" | "nullable-rounds" | "first-rounds" | "follow-rounds"
    | "predict" | "numbered" | "productions"
    | "derivation" | "steps" | "descent" | "backtrack" | "breadth";
  input?: string;
  memo?: boolean;
  /** Whether the top of the stack is written on the right. */
  right?: boolean;
}

type ExportFormat = "markdown" | "csv" | "latex";

interface Rows {
  headings: string[];
  rows: string[][];
  /** The rows that hold an error or a dead end. */
  failing: number[];
  /** The columns that line up on the right. */
  right: number[];
  notes: string[];
  outcome?: Outcome;
}

/** The subject is a production for SELECT, and otherwise a rule. ε in FIRST is "nullable". */
interface Member {
  set: "nullable" | "first" | "follow" | "select";
  subject: number;
  token: number;
}

interface Reason {
  text: string;
  span: Span | null;
}

interface Rewritten {
  tone: Tone;
  summary: string;
  notes: string[];
  /** The grammar's rules, before and after, printed alike. */
  before: string;
  after: string;
  /** The whole new text for the editor; null if nothing changes. */
  text: string | null;
  steps: [what: string, rules: string][];
}

interface Diagram {
  name: string;
  svg: string;
}

/** Where the analysis runs: in the server, or in a worker. A refusal is thrown. */
interface Service {
  ask(request: { text: string; settings: Settings; question: string | object }): Promise<any>;
  decode(file: Blob): Promise<Pick<DiskFile, "text" | "guess">>;
}

/** The answers about one grammar: from a service, or from the data in a report. */
interface Backend {
  view(): Promise<View>;
  trace(input: string): Promise<Trace>;
  table(wanted: WantedTable): Promise<Rows>;
  export(wanted: WantedTable, format: ExportFormat): Promise<string>;
  why(member: Member): Promise<Reason[]>;
  sample(seed: number): Promise<string>;
  rewritten(): Promise<Rewritten>;
  diagrams(): Promise<Diagram[]>;
  rust(): Promise<string>;
}

/** What a tab draws from, and what it may do to the text. */
interface Context {
  view: View;
  backend: Backend;
  /** False once the text has changed, so that a late answer is dropped. */
  isCurrent(): boolean;
  point(spans: (Span | null)[]): void;
  /** Replaces spans of the text as one step of undo. Null in a report. */
  edit: ((edits: Problem["fix"], message: string) => void) | null;
  /** Replaces the whole text likewise. */
  replace: ((text: string, message: string) => void) | null;
  /** Sets options likewise. */
  setOptions: ((options: Setting[]) => void) | null;
}

/** A tab's content. */
interface Panel {
  /** Draws it for a grammar that it has not shown yet. */
  show(context: Context): unknown;
  /** Called in place of `show` when it comes back into view. */
  reveal?(): void;
  views?: import("./switch.js").ViewSwitch;
}
