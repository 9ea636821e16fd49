// Stepping through a parse, in the workbench and in a report.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { EXPRESSIONS, LONG_CHAIN, SERVER_ONLY, downloaded, expectTexts, launch, press, report, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

/** The textbook's moves on `id + id * id`: the stack, the remaining input and the action. */
const MOVES = [
  ["E $", "id + id * id $", "E → T E'"],
  ["T E' $", "id + id * id $", "T → F T'"],
  ["F T' E' $", "id + id * id $", "F → id"],
  ["id T' E' $", "id + id * id $", "id"],
  ["T' E' $", "+ id * id $", "T' → ε"],
  ["E' $", "+ id * id $", "E' → + T E'"],
  ["+ T E' $", "+ id * id $", "+"],
  ["T E' $", "id * id $", "T → F T'"],
  ["F T' E' $", "id * id $", "F → id"],
  ["id T' E' $", "id * id $", "id"],
  ["T' E' $", "* id $", "T' → * F T'"],
  ["* F T' E' $", "* id $", "*"],
  ["F T' E' $", "id $", "F → id"],
  ["id T' E' $", "id $", "id"],
  ["T' E' $", "$", "T' → ε"],
  ["E' $", "$", "E' → ε"],
];

async function expectMove(page, [stack, input, action]) {
  await expectTexts(page, "#stack li", stack.split(" "));
  await expectTexts(page, "#tape span", input.split(" "));
  await expectTexts(page, "#action .production", [action]);
  await expectTexts(page, "#cell td.current", action.includes("→") ? [action] : []);
}

async function stepThereAndBack(page) {
  for (const move of MOVES) {
    await expectMove(page, move);
    await page.keyboard.press("ArrowRight");
  }
  await expectTexts(page, "#action .verb", ["Accept"]);
  await expectTexts(page, "#derivation li:last-child", ["⇒ id + id * id"]);
  await expectTexts(page, "#tree .node.token", ["id", "+", "id", "*", "id"]);
  for (const move of MOVES.slice(-3).reverse()) {
    await press(page, "Step back");
    await expectMove(page, move);
  }
  await page.keyboard.press("Home");
  await expectTexts(page, "#tree .node", ["E"]);
  await press(page, "Step forward");
  await expectTexts(page, "#tree .node", ["E", "T", "E'"]);
  await expectTexts(page, "#derivation li", ["E", "⇒ T E'"]);
}

test("the workbench makes the textbook's moves", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await page.fill("#input", "id + id * id");
  await expectTexts(page, "#position", ["Step 1 of 17"]);
  await page.keyboard.press("Enter");
  await stepThereAndBack(page);
});

test("a report makes them with no server, and holds every tab", SERVER_ONLY, async (t) => {
  const page = await report(t, browser, EXPRESSIONS, "id + id * id", "id +");
  await stepThereAndBack(page);
  await page.selectOption("#inputs", "id +");
  await expectTexts(page, "#outcome b", ["Rejected"]);
  await showTab(page, "Sets");
  await press(page, ") ∈ FOLLOW(T)");
  await expectTexts(page, "#why li", /T can end E.*\n.*F → \( E \)$/);
  await showTab(page, "Diagrams");
  await expectTexts(page, ".diagram figcaption", ["E", "E'", "T", "T'", "F"]);
  await showTab(page, "Parse");
  await press(page, "Backtracking");
  await expectTexts(page, "#outcome", /^Rejectedafter \d+ steps, with \d+ dead ends/);
  await press(page, "Export the trace");
  assert.match((await downloaded(page, () => press(page, "Download as LaTeX"))).text, /^\\begin\{tabular\}/);
  assert.equal(await page.isEditable("#grammar"), false);
  assert.equal(await page.isVisible("#save"), false);
});

test("the table of all steps has the textbook's moves, and follows and drives the stepper", async (t) => {
  const page = await workbench(t, browser);
  await press(page, "All steps");
  await expectTexts(page, "#trace td:nth-child(3)", [...MOVES.map(([stack]) => stack), "$"]);
  await expectTexts(page, "#trace td:nth-child(4)", [...MOVES.map(([, input]) => input), "$"]);
  await page.click("#trace tbody tr:nth-child(6)");
  await page.keyboard.press("ArrowDown");
  await press(page, "Step forward");
  await expectTexts(page, "#trace [aria-current] td:first-child", ["8"]);
  await page.getByLabel("top on the right").check();
  await expectTexts(page, "#trace [aria-current] td:nth-child(3)", ["$ E' T"]);
  await press(page, "Stepper");
  await expectMove(page, MOVES[7]);
});

test("a rejected input stops at the empty cell", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await page.fill("#input", "id + * id");
  await expectTexts(page, "#outcome", /Rejected1:6: expected \( or id, found \*/);
  await press(page, "Go to the error");
  await expectTexts(page, "#tape .current.bad", ["*"]);
  await expectTexts(page, "#cell th.current", ["*", "T"]);
  await page.fill("#input", "id 😀 id");
  await expectTexts(page, "#outcome", /1:4/);
  await press(page, "Go to the error");
  await expectTexts(page, "#tape .current.bad", ["😀 id"]);
});

test("a conflict stops the parse at its cell", async (t) => {
  const page = await workbench(t, browser, "S -> x A\nA -> a b | a c\n");
  await showTab(page, "Parse");
  await page.fill("#input", "x a c");
  await expectTexts(page, "#tape span", ["x", "a", "c", "$"]);
  await press(page, "Last step");
  await expectTexts(page, "#cell td.current.conflict div", ["A → a b", "A → a c"]);
  await expectTexts(page, "#outcome b", ["Undecided"]);
  await press(page, "All steps");
  await expectTexts(page, "#trace td:last-child", ["S -> x A", "match x"]);
});

test("with precedence, the tree is that of the rules as written", async (t) => {
  const grammar = 'precedence { left "-"; }\nE -> E "-" E | n;';
  const page = await workbench(t, browser, grammar);
  await page.fill("#input", "n - n - n");
  await expectTexts(page, "#tape span", "n - n - n $".split(" "));
  await press(page, "Last step");
  await expectTexts(page, "#tree .node", "E E E n - E n - E n".split(" "));
});

test("EOF in a rule takes no token, and a token with no text shows its name", async (t) => {
  const grammar = `token W = "[a-z]";
layout { newline NL; indent IN; dedent OUT; }
S -> W NL IN W NL OUT EOF EOF;`;
  const page = await workbench(t, browser, grammar);
  await page.fill("#input", "a\n  b");
  await expectTexts(page, "#tape span", "a NL IN b NL OUT $".split(" "));
  await press(page, "Last step");
  await expectTexts(page, "#tree .node", "S a NL IN b NL OUT $ $".split(" "));
  await expectTexts(page, "#tape span", ["$"]);
});

test("playing goes from the first step to the last, and stops", async (t) => {
  const page = await workbench(t, browser, "S -> a\n");
  await expectTexts(page, "#position", ["Step 1 of 3"]);
  await press(page, "Last step");
  const first = await page.evaluate(() => {
    document.querySelector("#play").click();
    return document.querySelector("#position").textContent;
  });
  assert.equal(first, "Step 1 of 3");
  await expectTexts(page, "#position, #play", ["Play", "Step 3 of 3"]);
});

test("a file opens with an example, and the button gives more", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await expectTexts(page, "#outcome b", ["Accepted"]);
  await page.fill("#input", "");
  await expectTexts(page, "#outcome b", ["Rejected"]);
  await press(page, "Example");
  await expectTexts(page, "#outcome b", ["Accepted"]);
});

test("markup in a grammar or an input stays text", async (t) => {
  const words = ["</script>", "<img/src=x/onerror=alert(1)>", "<!--", "{{script}}", "&amp;"];
  const grammar = `S -> ${words.map((word) => `"${word}"`).join(" ")};\n`;
  const input = words.join(" ");
  const live = await workbench(t, browser, grammar);
  await live.fill("#input", input);
  for (const page of [live, await report(t, browser, grammar, input)]) {
    assert.equal(await page.inputValue("#grammar"), grammar);
    await expectTexts(page, "#tape span", [...words, "$"]);
    await showTab(page, "Table");
    await expectTexts(page, "#predict thead th", [...words, "$"]);
    await showTab(page, "Diagrams");
    await page.waitForSelector(".terminal");
    const labels = await page.locator(".terminal").allTextContents();
    assert.deepEqual(labels.map((label) => label.trim()), words);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.locator("script").count(), 2);
  }
});

test("200 rules and 10,000 steps are drawn only where they are in view", async (t) => {
  const page = await workbench(t, browser, LONG_CHAIN);
  const expectSmallPage = async () =>
    assert.ok((await page.evaluate(() => document.querySelectorAll("*").length)) < 12_000);
  await page.fill("#input", "last ".repeat(50));
  await expectTexts(page, "#position", ["Step 1 of 10,102"]);
  await page.keyboard.press("Enter");
  await page.locator("#slider").fill("10098");
  await expectTexts(page, "#cell td.current", ["R199 → last"]);
  await expectTexts(page, "#tree .node.current", ["R199"]);
  await expectSmallPage();
  await press(page, "All steps");
  await page.locator("#slider").fill("9000");
  await expectTexts(page, "#trace [aria-current] td:first-child", ["9001"]);
  await expectSmallPage();
  await showTab(page, "Table");
  await press(page, "Productions");
  await page.locator("#predict").evaluate((table) => table.scrollTo(1e6, 1e6));
  await expectTexts(page, "#predict td div", /R199 → last/);
  await showTab(page, "Sets");
  await expectSmallPage();
  await page.fill("#find", "r198");
  await expectTexts(page, ".set-table tbody th", ["R198", "R198 → t198 u198", "R198 → R199"]);
  await showTab(page, "Diagrams");
  await expectTexts(page, ".diagram figcaption", ["R198"]);
  await page.click(".nonterminal");
  await expectTexts(page, ".diagram figcaption", ["R199"]);
});
