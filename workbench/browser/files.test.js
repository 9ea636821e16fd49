// Edits, reloads and the file on disk.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { analysed, expectTexts, launch, press, serve, setGrammar } from "./harness.js";

const browser = await launch();
after(() => browser.close());

test("an edit survives a reload, and reaches the disk only on a save", async (t) => {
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

test("a change on disk is never overwritten unasked, even after a reload", async (t) => {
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

test("a classic replaces the named file only when that is confirmed", async (t) => {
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

test("with no edits, the page follows the file", async (t) => {
  const { page, path } = await serve(t, browser, "S -> a\n");
  writeFileSync(path, "S -> a | a b\n");
  await page.evaluate(() => dispatchEvent(new Event("focus")));
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
});

test("a file in UTF-16 is opened from the browser, and downloaded again", async (t) => {
  const { page } = await serve(t, browser);
  const buffer = Buffer.from("\ufeffS → a S | ε\r\n", "utf16le");
  await page.setInputFiles("#picker", { name: "course.txt", mimeType: "text/plain", buffer });
  await expectTexts(page, "#toast", /Loaded course.txt/);
  await analysed(page);
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download")]);
  assert.equal(readFileSync(await download.path(), "utf8"), "S → a S | ε\n");
});

test("a server that has gone is reported, and the edit stays", async (t) => {
  const { page, server } = await serve(t, browser, "S -> a\n");
  server.kill();
  await once(server, "exit");
  await setGrammar(page, "S -> b\n");
  await expectTexts(page, "#verdict p", /server does not answer/);
  assert.equal(await page.inputValue("#grammar"), "S -> b\n");
});
