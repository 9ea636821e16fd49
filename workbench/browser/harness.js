// Runs the `ll1` binary and a headless Chromium for one test, and cleans up after it.
// `LL1` and `CHROMIUM` name the two programs if they are not in their usual places.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const LL1 = process.env.LL1 ?? fileURLToPath(new URL("../../target/debug/ll1", import.meta.url));

export const EXPRESSIONS =
  "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
export const LEFT_RECURSIVE = "E -> E + T | T\nT -> id\n";

const links = Array.from({ length: 199 }, (_, n) => `R${n} -> t${n} u${n} | R${n + 1}\n`);
/** 201 rules and 399 tokens. Each `last` in an input takes 202 steps. */
export const LONG_CHAIN = `S -> R0 S | ε\n${links.join("")}R199 -> last\n`;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = process.env.PATH.split(delimiter);
  const found = folders.flatMap((it) => names.map((name) => join(it, name))).find(existsSync);
  return process.env.CHROMIUM ?? found ?? assert.fail("install Chromium, or set CHROMIUM");
}

export function launch() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

/** Runs `task` as a test is run, for scripts that are not tests. */
export async function withBrowser(task) {
  const cleanUps = [];
  const browser = await launch();
  try {
    await task({ after: (cleanUp) => cleanUps.push(cleanUp) }, browser);
  } finally {
    await Promise.all(cleanUps.map((cleanUp) => cleanUp())).finally(() => browser.close());
  }
}

function grammarFile(test, contents) {
  const folder = mkdtempSync(join(tmpdir(), "ll1-"));
  test.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "grammar.txt");
  writeFileSync(path, contents);
  return path;
}

/** Opens `url`. The test fails if the page throws, breaks its policy or asks for anything else. */
async function open(test, browser, url, options) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) faults.push(message.text());
  });
  page.on("request", (request) => {
    if (!request.url().startsWith(url)) faults.push(`request for ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(url);
  await analysed(page);
  return page;
}

/** Runs `ll1 serve` on a file with these contents, or on none, and opens its page. */
export async function serve(test, browser, contents, options) {
  const path = contents === undefined ? null : grammarFile(test, contents);
  const words = ["serve", "--port", "0", "--no-open", "--time-limit", "120"];
  const server = spawn(LL1, path ? [...words, "grammar.txt"] : words, {
    cwd: path ? join(path, "..") : undefined,
    stdio: ["ignore", "pipe", "ignore"],
  });
  test.after(() => server.kill());
  const ended = once(server, "exit").then(([code]) => [`about:ll1-ended-with-${code}`]);
  const [url] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
  return { page: await open(test, browser, url, options), path, server };
}

/** Runs `ll1 report` and opens the file that it writes. */
export async function report(test, browser, contents, ...inputs) {
  const path = grammarFile(test, contents);
  const flags = inputs.flatMap((input) => ["--input", input]);
  const { stderr } = spawnSync(LL1, ["report", path, ...flags, "-o", `${path}.html`]);
  assert.ok(existsSync(`${path}.html`), `${stderr}`);
  return open(test, browser, pathToFileURL(`${path}.html`).href);
}

export function analysed(page) {
  return page.waitForSelector("body[aria-busy=false]");
}

export async function setGrammar(page, text) {
  await page.fill("#grammar", text);
  await analysed(page);
}

export function showTab(page, name) {
  return page.getByRole("tab", { name }).click();
}

export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).first().click();
}

/** Waits until the elements that match `selector` have just these texts. */
export async function expectTexts(page, selector, expected) {
  const deadline = Date.now() + 30_000;
  for (;;) {
    const texts = await page.locator(selector).allTextContents();
    try {
      if (expected instanceof RegExp) assert.match(texts.join("\n"), expected);
      else assert.deepEqual(texts, expected);
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await page.waitForTimeout(25);
  }
}
