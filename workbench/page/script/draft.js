// The text being edited, and how it stands to the file on disk. The browser keeps every edit; the
// disk changes only in `save`.

import { byId } from "./dom.js";
import { download } from "./export.js";
import { UndoHistory } from "./history.js";
import { describe, dismiss, notify, toast } from "./messages.js";
import { Refused, request } from "./service.js";
import { recall, remember } from "./storage.js";

const CHANGED_ON_DISK = 409;
const UNENCODABLE = 422;

export class Draft {
  /** Whether the browser holds the latest edit. */
  #kept = true;
  #saving = false;
  /** While the stored draft is on hold: the text of the link that is shown. @type {string | null} */
  linkedText = null;

  /**
   * @param {Boot} boot
   * @param {() => void} onChange
   */
  constructor(boot, onChange) {
    const { file, classics, settings } = boot;
    this.key = `draft:${file?.key ?? ""}`;
    this.onChange = onChange;
    /** The file as it was when the edits began. */
    this.file = file;
    this.flags = settings;
    const kept = boot.answers ? null : recall(this.key);
    const isEdited = kept?.text !== undefined && kept.text !== file?.text;
    const text = file?.text ?? classics[0].text;
    const sameFlags = JSON.stringify(kept?.flags) === JSON.stringify(settings);
    /** @type {string | null} */
    this.input = kept?.input ?? (file ? null : classics[0].input);
    /** The exercise that was open, if the page was left in the Practice tab. @type {string | null} */
    this.exercise = kept?.exercise ?? null;
    this.untouched = file ? null : { text, settings, input: classics[0].input };
    this.history = new UndoHistory({ text, settings });
    const present = {
      text: isEdited ? kept.text : text,
      settings: sameFlags ? kept.settings : settings,
    };
    if (isEdited) this.history.record(present, false);
    else this.history.present = present;
    if (file && isEdited && kept.version !== file.version) {
      this.file = { ...file, version: kept.version };
      this.#offer(file);
    }
    addEventListener("beforeunload", (event) => {
      if (!this.#kept && this.text !== (this.linkedText ?? this.file?.text)) event.preventDefault();
    });
  }

  get text() {
    return this.history.present.text;
  }

  get settings() {
    return this.history.present.settings;
  }

  /**
   * @param {string} text
   * @param {{ typed?: boolean, settings?: Settings }} [how]
   */
  change(text, { typed = false, settings = this.settings } = {}) {
    this.history.record({ text, settings }, typed);
    this.#changed();
  }

  undo() {
    this.history.undo();
    this.#changed();
  }

  redo() {
    this.history.redo();
    this.#changed();
  }

  /**
   * Whether putting `shared` in its place would lose anything of the user's.
   * @param {Shared} shared
   */
  wouldLose(shared) {
    // Another tab may have stored a draft since this one was opened.
    const stored = recall(this.key);
    const isExpendable = (/** @type {Pick<Shared, "text" | "settings" | "input">} */ work) =>
      [shared, this.untouched].some(
        (other) =>
          other?.text === work.text &&
          (other.input ?? work.input) === work.input &&
          JSON.stringify(other.settings) === JSON.stringify(work.settings),
      );
    return Boolean(this.file) || !isExpendable(this) || (stored !== null && !isExpendable(stored));
  }

  /** Has the browser keep the draft, and shows how it stands to the file. */
  keep() {
    const isEdited = this.text !== this.file?.text;
    this.#kept = this.linkedText === null && remember(this.key, {
      text: isEdited ? this.text : undefined,
      version: this.file?.version,
      input: this.input,
      exercise: this.exercise,
      settings: this.settings,
      flags: this.flags,
    });
    byId("file-state").textContent = this.file && isEdited && this.linkedText === null ? "edited" : "";
  }

  /**
   * Writes the named file or, if there is none, downloads the text.
   * @param {{ overwrite?: boolean, utf8?: boolean }} [consent]
   */
  async save(consent = {}) {
    const { file, text } = this;
    if (!file?.version) return download(this.#downloadName(), text);
    if (this.settings.file !== this.flags.file) return this.#askToReplace(file);
    if (this.#saving) return;
    this.#saving = true;
    try {
      this.file = await request("/api/save", { text, version: file.version, ...consent });
      dismiss("file");
      this.keep();
      toast(`Saved ${file.name}.`);
    } catch (error) {
      const status = error instanceof Refused ? error.status : 0;
      /** @type {import("./messages.js").Choice[]} */
      const choices = [];
      if (status === CHANGED_ON_DISK) {
        choices.push(["Overwrite it", () => this.save({ ...consent, overwrite: true })]);
        choices.push(["Load it", () => this.#load()]);
      } else if (status === UNENCODABLE) {
        choices.push(["Save as UTF-8", () => this.save({ ...consent, utf8: true })]);
      }
      notify("file", `Not saved. ${describe(error)}`, ...choices);
    } finally {
      this.#saving = false;
    }
  }

  /** Takes up a change that another program made, or offers to if there are edits here too. */
  async checkDisk() {
    const { file } = this;
    if (!file?.version || this.linkedText !== null) return;
    // A failure here is reported when the user next loads or saves.
    const latest = await request("/api/file").catch(() => null);
    if (!latest || this.#saving || this.file !== file || latest.version === file.version) return;
    if (this.text === file.text) this.#adopt(latest);
    else this.#offer(latest);
  }

  /**
   * A classic or an opened file is not an edit of the named one, so Ctrl+S alone must not wipe it.
   * @param {DiskFile} file
   */
  #askToReplace({ name }) {
    const replace = () => {
      this.change(this.text, { settings: { ...this.settings, file: this.flags.file } });
      this.save();
    };
    const question = `Not saved. This grammar did not come from ${name}.`;
    notify("file", question, [`Replace ${name}`, replace], ["Download", () => download(this.#downloadName(), this.text)]);
  }

  /** @param {DiskFile} latest */
  #offer(latest) {
    const text = `${latest.name} has changed on disk since these edits began.`;
    notify("file", text, ["Load it", () => this.#load()]);
  }

  async #load() {
    try {
      this.#adopt(await request("/api/file"));
    } catch (error) {
      notify("file", describe(error));
    }
  }

  /** @param {DiskFile} latest */
  #adopt(latest) {
    this.file = latest;
    const isSameFile = this.settings.file === this.flags.file;
    this.change(latest.text, { settings: isSameFile ? this.settings : this.flags });
    toast(`Loaded ${latest.name} from disk.`, ["Undo", () => this.undo()]);
  }

  /** The extension may tell the notation, so an opened file keeps its name. */
  #downloadName() {
    const name = this.settings.file?.split(/[/\\]/).pop() ?? "";
    return /^[^(<]/.test(name) ? name : `grammar${/\.\w+$/.exec(name)?.[0] ?? ".txt"}`;
  }

  #changed() {
    this.keep();
    this.onChange();
  }
}
