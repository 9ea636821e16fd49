// Takes things out of the page: to the clipboard, or to a file. One menu serves every table.

import { button, byId, control, fill, make } from "./dom.js";
import { describe, toast } from "./messages.js";

/** @type {[format: ExportFormat, label: string, extension: string][]} */
const EXPORT_FORMATS = [
  ["markdown", "Markdown", "md"],
  ["csv", "CSV", "csv"],
  ["latex", "LaTeX", "tex"],
];

/**
 * A button that offers a table in each format.
 * @param {string} title what the table is, as in "the predict table"
 * @param {Backend} backend
 * @param {WantedTable} wanted
 */
export function exportButton(title, backend, wanted) {
  const menu = byId("export");
  const opener = make("button", "quiet export", "Export");
  opener.ariaLabel = `Export ${title}`;
  opener.popoverTargetElement = menu;
  opener.addEventListener("click", () => {
    const rows = EXPORT_FORMATS.flatMap(([format, label, extension]) => {
      /** @type {(verb: string, take: (text: string) => unknown) => HTMLElement} */
      const choice = (verb, take) => {
        const choose = () => {
          menu.hidePopover();
          backend.export(wanted, format).then(take, (error) => toast(`Nothing was exported. ${describe(error)}`));
        };
        return Object.assign(button("", choose, verb), { ariaLabel: `${verb} as ${label}` });
      };
      return [
        make("span", "", label),
        // The byte-order mark tells a spreadsheet the encoding of a file, and is noise in a paste.
        choice("Copy", (text) => copy(text.replace(/^\ufeff/, ""), `${title} as ${label}`)),
        choice("Download", (text) => download(`${wanted.name}.${extension}`, text)),
      ];
    });
    fill(menu, rows);
    const { top, bottom, right } = opener.getBoundingClientRect();
    const side = `clamp(0px, ${document.documentElement.clientWidth - right}px, 100vw - 17rem)`;
    menu.style.inset =
      bottom < innerHeight / 2 ? `${bottom}px ${side} auto auto` : `auto ${side} ${innerHeight - top}px auto`;
  });
  return opener;
}

/**
 * Puts `text` on the clipboard or, if the browser refuses, shows it to be copied by hand.
 * @param {string} text
 * @param {string} what
 */
export async function copy(text, what) {
  try {
    await navigator.clipboard.writeText(text);
    toast(`Copied ${what}.`);
  } catch {
    const field = control("copy-text", HTMLTextAreaElement);
    field.value = text;
    control("copy-dialog", HTMLDialogElement).showModal();
    field.select();
  }
}

/**
 * @param {string} name
 * @param {string} text
 */
export function download(name, text) {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  URL.revokeObjectURL(link.href);
}
