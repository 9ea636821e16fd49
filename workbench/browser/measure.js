// Prints how long the page takes from an action to the frame that shows its result.

import { LONG_CHAIN, expectTexts, showTab, withBrowser, workbench } from "./harness.js";

const RUNS = 11;
const TABS = ["sets", "table", "rewritten", "diagrams"];

const levels = Array.from({ length: 200 }, (_, n) => `E${n} -> E${n} op${n} E${n + 1} | E${n + 1}\n`);
const RECURSIVE_LEVELS = `${levels.join("")}E200 -> ( E0 ) | id\n`;

/** Runs in the page: acts on an element, and waits for a change in `watched` to be drawn. */
function timeInPage({ id, append, watched }) {
  const element = document.getElementById(id);
  return new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error(`#${watched} did not change`)), 30_000);
    const observer = new MutationObserver(() => {
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    observer.observe(document.getElementById(watched), { childList: true, subtree: true });
    const start = performance.now();
    if (append === undefined) return element.click();
    element.value += append;
    element.dispatchEvent(new Event("input"));
  });
}

async function measure(page, name, action, prepare = async () => {}) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    await prepare();
    await page.waitForSelector("body[aria-busy=false]");
    await page.waitForTimeout(200);
    times.push(await page.evaluate(timeInPage, action));
  }
  times.sort((a, b) => a - b);
  console.log(`  ${name}: median ${times[RUNS >> 1].toFixed()} ms, most ${times.at(-1).toFixed()} ms`);
}

async function measureEditing(page) {
  const edit = { id: "grammar", append: " " };
  await measure(page, "a key, to its echo", { ...edit, watched: "paint" });
  await measure(page, "a key, to the verdict", { ...edit, watched: "verdict" });
  for (const tab of TABS) {
    await showTab(page, tab);
    await measure(page, `a key, to the ${tab} tab`, { ...edit, watched: tab });
  }
}

await withBrowser(async (test, browser) => {
  console.log("201 rules, LL(1)");
  const page = await workbench(test, browser, LONG_CHAIN);
  await page.fill("#input", "last ".repeat(50));
  await expectTexts(page, "#position", ["Step 1 of 10,102"]);
  await measure(page, "a key in the input, to 10,102 steps", { id: "input", append: " ", watched: "outcome" });
  await page.locator("#slider").fill("5000");
  await measure(page, "one step", { id: "forward", watched: "position" });
  await measure(page, "first step to last", { id: "last", watched: "position" }, () => page.keyboard.press("Home"));
  await measureEditing(page);
});
await withBrowser(async (test, browser) => {
  console.log("201 rules, 200 of them left recursive");
  await measureEditing(await workbench(test, browser, RECURSIVE_LEVELS));
});
