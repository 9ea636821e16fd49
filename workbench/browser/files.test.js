// Edits, reloads and the file on disk.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { after, test } from "node:test";
import { FILE_ONLY, PAGE, SERVER_ONLY, analysed, downloaded, expectTexts, launch, open, press, serve, setGrammar, showTab, workbench } from "./harness.js";

const RELEASE_1 = new URL("../../tests/release1/drafts/", import.meta.url);

const browser = await launch();
after(() => browser.close());

test("an edit survives a reload, and reaches the disk only on a save", SERVER_ONLY, async (t) => {
  const { page, path } = await serve(t, browser, "S -> a\r\n");
  await setGrammar(page, "S -> a T\nT -> b\n");
  await page.fill("#input", "a b");
  await page.reload();
  await expectTexts(page, "#outcome b", ["Accepted"]);
  await expectTexts(page, "#file-state", ["edited"]);
  assert.equal(readFileSync(path, "utf8"), "S -> a\r\n");
  await page.keyboard.press("Control+S");
  await expectTexts(page, "#file-state", [""]);
  assert.equal(readFileSync(path, "utf8"), "S -> a T\r\nT -> b\r\n");
});

test("a change on disk is never overwritten unasked, even after a reload", SERVER_ONLY, async (t) => {
  const { page, path } = await serve(t, browser, "S -> a\n");
  await setGrammar(page, "S -> mine\n");
  writeFileSync(path, "S -> theirs\n");
  await page.reload();
  await expectTexts(page, ".notice span", /changed on disk/);
  await press(page, "Save");
  await expectTexts(page, ".notice span", /Not saved/);
  assert.equal(readFileSync(path, "utf8"), "S -> theirs\n");
  await press(page, "Overwrite it");
  await expectTexts(page, "#toast", /Saved/);
  assert.equal(readFileSync(path, "utf8"), "S -> mine\n");
});

test("a classic replaces the named file only when that is confirmed", SERVER_ONLY, async (t) => {
  const { page, path } = await serve(t, browser, "S -> mine\n");
  await page.click("#classics-button");
  await page.click("#classics button");
  await page.keyboard.press("Control+S");
  await expectTexts(page, ".notice span", /did not come from grammar.txt/);
  assert.equal(readFileSync(path, "utf8"), "S -> mine\n");
  await press(page, "Replace grammar.txt");
  await expectTexts(page, "#toast", /Saved/);
  assert.equal(readFileSync(path, "utf8"), await page.inputValue("#grammar"));
});

test("with no edits, the page follows the file", SERVER_ONLY, async (t) => {
  const { page, path } = await serve(t, browser, "S -> a\n");
  writeFileSync(path, "S -> a | a b\n");
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
});

test("files in legacy encodings are opened, and downloaded again in UTF-8", async (t) => {
  const page = await workbench(t, browser);
  for (const [name, buffer, text] of [
    ["utf-16.txt", Buffer.from("\ufeffS → a S | ε\r\n", "utf16le"), "S → a S | ε\n"],
    ["gbk.txt", Buffer.from("b1eda1fa6120b1ed7ca6c50d0a", "hex"), "表→a 表|ε\n"],
    ["shift-jis.txt", Buffer.from("8eae81a861208eae7c83c30d0a", "hex"), "式→a 式|ε\n"],
  ]) {
    await page.setInputFiles("#picker", { name, mimeType: "text/plain", buffer });
    await expectTexts(page, "#toast", new RegExp(`Loaded ${name}`));
    assert.deepEqual(await downloaded(page, () => press(page, "Download")), { name, text });
  }
});

test("a guess at the encoding is told, and can be overruled", async (t) => {
  const page = await workbench(t, browser);
  const buffer = Buffer.from("S -> caf\xe9 | th\xe9\n", "latin1");
  await page.setInputFiles("#picker", { name: "course.txt", mimeType: "text/plain", buffer });
  await expectTexts(page, ".notice span", /not UTF-8, so it is read as/);
  await press(page, "Choose another encoding");
  await press(page, "windows-1251");
  await expectTexts(page, "#paint div:first-child", ["S -> cafй | thй"]);
});

test("a file that is no grammar's text is refused, and the grammar stays", async (t) => {
  const page = await workbench(t, browser, "S -> a\n");
  for (const [buffer, message] of [
    [Buffer.from("%PDF-1.7"), /a PDF document/],
    [Buffer.alloc((1 << 20) + 1, "a"), /larger than the 1 MiB/],
  ]) {
    await page.setInputFiles("#picker", { name: "other", mimeType: "text/plain", buffer });
    await expectTexts(page, ".notice span", message);
  }
  assert.equal(await page.inputValue("#grammar"), "S -> a\n");
});

/** Gives the page the storage that release 1 left, with its file at `path`, and reloads it. */
async function restoreRelease1(page, path = "") {
  const entries = Object.entries(JSON.parse(readFileSync(new URL("local-storage.json", RELEASE_1), "utf8")));
  const stored = Object.fromEntries(entries.map(([key, value]) => [key.replace("{path}", path || "{path}"), value]));
  await page.evaluate((stored) => Object.assign(localStorage, stored) && null, stored);
  await page.reload();
  await analysed(page);
  return JSON.parse(stored[`ll1:draft:${path}`]);
}

test("a draft that release 1 stored opens whole", async (t) => {
  const page = await workbench(t, browser);
  await expectTexts(page, "#outcome b", ["Accepted"]);
  const draft = await restoreRelease1(page);
  assert.equal(await page.inputValue("#grammar"), draft.text);
  assert.equal(await page.inputValue("#input"), draft.input);
  assert.deepEqual(await page.evaluate(() => JSON.parse(localStorage["ll1:draft:"]).settings), draft.settings);
  assert.equal(await page.locator("#options li").count(), Object.keys(draft.settings).length);
});

test("so do its edits to a file", SERVER_ONLY, async (t) => {
  const contents = readFileSync(new URL("expressions.txt", RELEASE_1));
  const { page, path } = await serve(t, browser, contents, undefined, "expressions.txt");
  await expectTexts(page, "#outcome b", /./);
  const draft = await restoreRelease1(page, path);
  assert.equal(await page.inputValue("#grammar"), draft.text);
  assert.equal(await page.inputValue("#input"), draft.input);
  await expectTexts(page, "#file-state, .notice", ["edited"]);
});

test("work is given up at the time limit, while typing goes on", FILE_ONLY, async (t) => {
  const page = await workbench(t, browser);
  await expectTexts(page, "#outcome b", ["Accepted"]);
  // The next question is withheld from the worker, which to the page is work that never ends.
  await page.clock.install();
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = () => (Worker.prototype.postMessage = postMessage);
  });
  const [stuck] = page.workers();
  await page.fill("#grammar", "S -> a");
  await expectTexts(page, "#paint", ["S -> a"]);
  await Promise.all([stuck.waitForEvent("close"), page.clock.fastForward(10_000)]);
  await expectTexts(page, "#verdict p", /given up after 10 s/);
  await page.fill("#grammar", "S -> a | a b");
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
});

test("the deepest nesting that is read does not overflow a worker's stack", FILE_ONLY, async (t) => {
  const nested = (depth) => `S -> ${'( "a" '.repeat(depth)}${") ".repeat(depth)};`;
  const page = await workbench(t, browser, nested(60));
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  await showTab(page, "Diagrams");
  await expectTexts(page, ".diagram figcaption", ["S"]);
  await setGrammar(page, `#![notation = "ebnf"]\n${nested(5000)}`);
  await expectTexts(page, "#summary", /nest/);
});

test("the one file works from a static host, which it asks for nothing else", FILE_ONLY, async (t) => {
  const asked = [];
  const host = createServer((request, response) => {
    asked.push(request.url);
    response.setHeader("Content-Type", "text/html").end(readFileSync(new URL(PAGE)));
  }).listen(0, "127.0.0.1");
  await once(host, "listening");
  t.after(() => host.close().closeAllConnections());
  const page = await open(t, browser, `http://127.0.0.1:${host.address().port}/course/ll1.html`);
  await expectTexts(page, "#outcome b", ["Accepted"]);
  assert.deepEqual(asked, ["/course/ll1.html"]);
});

test("a server that has gone is reported, and the edit stays", SERVER_ONLY, async (t) => {
  const { page, server } = await serve(t, browser, "S -> a\n");
  server.kill();
  await once(server, "exit");
  await setGrammar(page, "S -> b\n");
  await expectTexts(page, "#verdict p", /server does not answer/);
  assert.equal(await page.inputValue("#grammar"), "S -> b\n");
});
