// Runs the `ll1` binary and a headless Chromium for one test, and cleans up after it.
// `LL1` and `CHROMIUM` name the two programs if they are not in their usual places. `LL1_PAGE`
// names a file from `workbench/build`; the tests of the page then run against it, not the server.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const LL1 = process.env.LL1 ?? fileURLToPath(new URL("../../target/debug/ll1", import.meta.url));

export const PAGE = process.env.LL1_PAGE && pathToFileURL(process.env.LL1_PAGE).href;
/** Options for a test that needs the server, or the one file. Each runs in one of the two passes. */
export const SERVER_ONLY = { skip: Boolean(PAGE) };
export const FILE_ONLY = { skip: !PAGE };

export const EXPRESSIONS =
  "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> ( E ) | id\n";
export const LEFT_RECURSIVE = "E -> E + T | T\nT -> id\n";

const links = Array.from({ length: 199 }, (_, n) => `R${n} -> t${n} u${n} | R${n + 1}\n`);
/** 201 rules and 399 tokens. Each `last` in an input takes 202 steps. */
export const LONG_CHAIN = `S -> R0 S | ε\n${links.join("")}R199 -> last\n`;

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const folders = process.env.PATH.split(delimiter);
  const found = folders.flatMap((folder) => names.map((name) => join(folder, name))).find(existsSync);
  return process.env.CHROMIUM ?? found ?? assert.fail("install Chromium, or set CHROMIUM");
}

export function launch() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"] });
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

function grammarFile(test, contents, name = "grammar.txt") {
  const folder = mkdtempSync(join(tmpdir(), "ll1-"));
  test.after(() => rmSync(folder, { recursive: true }));
  const path = join(folder, name);
  writeFileSync(path, contents);
  return path;
}

/** Opens `url`. The test fails if the page throws, breaks its policy or asks for anything else. */
export async function open(test, browser, url, options) {
  const context = await browser.newContext({ viewport: { width: 1366, height: 768 }, ...options });
  const page = await context.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) errors.push(message.text());
  });
  page.on("request", (request) => {
    const isOwn = url === PAGE ? request.isNavigationRequest() : request.url().startsWith(url);
    if (!isOwn && !request.url().startsWith("blob:")) errors.push(`request for ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(errors, []);
  });
  await page.goto(url);
  await analysed(page);
  return page;
}

/** Runs `ll1 serve` on a file with these contents, or on none, and opens its page. */
export async function serve(test, browser, contents, options, name = "grammar.txt") {
  const path = contents === undefined ? null : grammarFile(test, contents, name);
  const words = ["serve", "--port", "0", "--no-open", "--time-limit", "120"];
  const server = spawn(LL1, path ? [...words, name] : words, {
    cwd: path ? join(path, "..") : undefined,
    stdio: ["ignore", "pipe", "ignore"],
  });
  test.after(() => server.kill());
  const ended = once(server, "exit").then(([code]) => [`about:ll1-ended-with-${code}`]);
  const [url] = await Promise.race([once(createInterface(server.stdout), "line"), ended]);
  return { page: await open(test, browser, url, options), path, server };
}

/** Opens the workbench under test on a file with these contents, or on none. */
export async function workbench(test, browser, contents, options) {
  if (!PAGE) return (await serve(test, browser, contents, options)).page;
  const page = await open(test, browser, PAGE, options);
  if (contents !== undefined) {
    await page.setInputFiles("#picker", grammarFile(test, contents));
    await expectTexts(page, "#toast", /Loaded grammar.txt/);
    await analysed(page);
  }
  return page;
}

/** What the command prints for a grammar with these contents. */
export function command(test, contents, name, ...words) {
  return spawnSync(LL1, [name, grammarFile(test, contents), ...words], { encoding: "utf8" }).stdout;
}

/** The name and the text of the file that `act` downloads. */
export async function downloaded(page, act) {
  const [download] = await Promise.all([page.waitForEvent("download"), act()]);
  return { name: download.suggestedFilename(), text: readFileSync(await download.path(), "utf8") };
}

export async function loadClassic(page, title) {
  await page.click("#classics-button");
  await page.locator("#classics strong").getByText(title, { exact: true }).click();
  await analysed(page);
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
