// Links: what they carry, and what they must not do.

import assert from "node:assert/strict";
import { randomBytes } from "node:crypto";
import { after, test } from "node:test";
import { deflateSync } from "node:zlib";
import { LEFT_RECURSIVE, analysed, expectTexts, launch, press, setGrammar, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

/** The format that the manual states. */
function fragmentOf(work) {
  return `#v1.${deflateSync(JSON.stringify(work)).toString("base64url")}`;
}

/** Loads the page afresh with this fragment. */
async function follow(page, fragment) {
  const address = page.url().split("#")[0];
  await page.goto("about:blank");
  await page.goto(address + fragment);
  await analysed(page);
}

function storedDraft(page) {
  return page.evaluate(() => localStorage["ll1:draft:"]);
}

test("a link carries the grammar, the options, the input and the tab to another browser", async (t) => {
  const teacher = await workbench(t, browser, LEFT_RECURSIVE);
  await press(teacher, "Options");
  await teacher.getByLabel("--end").fill("#");
  await teacher.keyboard.press("Escape");
  await showTab(teacher, "Parse");
  await teacher.fill("#input", "id + id");
  await press(teacher, "Backtracking");
  await press(teacher, "Link");
  await teacher.waitForSelector("#link-dialog[open]");
  const link = await teacher.inputValue("#link-text");

  const student = await workbench(t, browser);
  await follow(student, new URL(link).hash);
  assert.equal(await student.inputValue("#grammar"), LEFT_RECURSIVE);
  await expectTexts(student, "#trace tbody tr:first-child td", ["1", "", "E #", "id + id #", "try E -> E + T"]);
  await expectTexts(student, ".notice", []);
  await setGrammar(student, "S -> edited");
  await student.reload();
  await analysed(student);
  assert.equal(await student.inputValue("#grammar"), "S -> edited");

  await teacher.getByLabel("Open in Practice").check();
  await teacher.waitForFunction((old) => document.querySelector("#link-text").value !== old, link);
  await follow(student, new URL(await teacher.inputValue("#link-text")).hash);
  await expectTexts(student, "[role=tab][aria-selected=true]", ["Practice"]);
  assert.ok(await student.isHidden("#verdict"));
});

test("a link that was written once keeps opening", async (t) => {
  const page = await workbench(t, browser);
  await follow(page, "#v1.eJyrVipJrShRslIKVtC1U0hUCFZIUqhROLdVSUepOLWkJDMvvVjJqlopNS8FqEZZqVZHKTOvoBSkIVEhCaioJDEJyC4oSkwuyUxOBQqUZaaWA0XS8nNy8suVagGRhR3v");
  assert.equal(await page.inputValue("#grammar"), "S -> a S b | ε");
  await expectTexts(page, "#stages [aria-pressed=true], #options code", ["#", "FOLLOW"]);
});

test("a stored draft is replaced only when that is chosen", async (t) => {
  const page = await workbench(t, browser);
  await setGrammar(page, "S -> mine");
  await page.fill("#input", "mine");
  const mine = await storedDraft(page);
  const fragment = fragmentOf({ text: "S -> theirs", input: "theirs" });
  await follow(page, fragment);
  await setGrammar(page, "S -> theirs | more");
  await showTab(page, "Practice");
  assert.equal(await storedDraft(page), mine);
  await press(page, "Back to my draft");
  assert.deepEqual([await page.inputValue("#grammar"), await storedDraft(page)], ["S -> mine", mine]);

  await page.evaluate((hash) => (location.hash = hash), fragment);
  await expectTexts(page, "#paint", ["S -> theirs"]);
  assert.equal(await storedDraft(page), mine);
  await press(page, "Replace my draft");
  await page.reload();
  await expectTexts(page, "#paint, .notice", ["S -> theirs"]);
});

test("a damaged or oversized link is explained, and changes nothing", async (t) => {
  const page = await workbench(t, browser);
  await setGrammar(page, "S -> mine");
  const whole = fragmentOf({ text: "S -> a b c" });
  for (const [fragment, message] of [
    [whole.slice(0, -3), /damaged/],
    [`#v1.${"A".repeat(70_000)}`, /longer than the 64,000 characters/],
    [`${whole.slice(0, 20)}x${whole.slice(21)}`, /damaged/],
    [fragmentOf({ text: "a".repeat(3 << 20) }), /more than 2 MiB/],
    ["#v1.%E0%A4", /damaged/],
    [whole.replace("v1", "v2"), /newer workbench/],
    [fragmentOf({ text: 7 }), /damaged/],
    [fragmentOf({ text: "S -> a", settings: { colour: "red" } }), /option “colour”/],
    [fragmentOf(null), /damaged/],
  ]) {
    await page.evaluate((hash) => (location.hash = hash), fragment);
    await expectTexts(page, ".notice span", message);
    assert.equal(await page.inputValue("#grammar"), "S -> mine");
  }
  await page.fill("#input", randomBytes(60_000).toString("base64"));
  await press(page, "Link");
  await expectTexts(page, ".notice span", /too large for a link/);
});

test("markup in a link stays text", async (t) => {
  const page = await workbench(t, browser);
  const markup = "<img/src=x>";
  await follow(page, fragmentOf({ text: `S -> "${markup}";`, input: markup, settings: { end: markup + markup }, tab: "constructor", view: markup }));
  await expectTexts(page, "#tape span", [markup, markup + markup]);
  await expectTexts(page, "#options code", [markup + markup]);
  assert.equal(await page.locator("img").count(), 0);
});
