// The Link dialog, and following a link in the address bar.

import { byId, control } from "./dom.js";
import { copy } from "./export.js";
import { readLink, writeLink } from "./link.js";
import { describe, dismiss, notify } from "./messages.js";

/** @param {() => Shared} current what the page shows now */
export function setUpLinkDialog(current) {
  const dialog = control("link-dialog", HTMLDialogElement);
  const field = control("link-text", HTMLInputElement);
  const practice = control("link-practice", HTMLInputElement);
  const isLocal = location.protocol === "file:" || ["127.0.0.1", "localhost"].includes(location.hostname);
  byId("link-local").hidden = !isLocal;
  const update = async () => {
    const shared = current();
    const differs = practice.checked !== (shared.tab === "practice");
    const opening = differs && { tab: practice.checked ? "practice" : "parse", view: "" };
    field.value = location.href.split("#")[0] + (await writeLink({ ...shared, ...opening }));
  };
  byId("link").addEventListener("click", async () => {
    practice.checked = current().tab === "practice";
    try {
      await update();
    } catch (error) {
      notify("link", `No link was made. ${describe(error)}`);
      return;
    }
    dialog.showModal();
    field.select();
    field.scrollLeft = 0;
  });
  practice.addEventListener("change", () => update().catch((error) => (field.value = describe(error))));
  byId("link-copy").addEventListener("click", () => copy(field.value, "the link"));
}

/**
 * Hands on the link in the address bar, if there is one, or says what is wrong with it.
 * @param {Boot["choices"]} choices
 * @param {(shared: Shared) => void} open
 */
export async function followLink(choices, open) {
  const fragment = location.hash;
  if (!fragment) return;
  dismiss("link");
  try {
    const shared = await readLink(fragment, choices);
    if (location.hash === fragment) open(shared);
  } catch (error) {
    notify("link", `The link was not opened. ${describe(error)}`);
  }
}

/** Takes the link out of the address bar, where a reload would lay it over later edits. */
export function forgetLink() {
  history.replaceState(null, "", location.href.split("#")[0]);
}
