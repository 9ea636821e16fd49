// What the page says of a grammar.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { EXPRESSIONS, LEFT_RECURSIVE, analysed, expectTexts, launch, press, setGrammar, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

test("the verdict and the marks follow the typing", async (t) => {
  const page = await workbench(t, browser, "S -> a S | b");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  await page.focus("#grammar");
  await page.keyboard.press("Control+End");
  await page.keyboard.type(" | a c");
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
  await expectTexts(page, "#paint .marked", ["a", " ", "S", "a", " ", "c"]);
});

test("marks and fixes fall right after characters of several bytes and CRLF", async (t) => {
  const page = await workbench(t, browser, "表 → 😀 B\r\nB → x y | x z\r\n");
  await expectTexts(page, "#paint .marked", ["x", " ", "y", "x", " ", "z"]);
  await press(page, "Apply fix");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  assert.match(await page.inputValue("#grammar"), /^表 → 😀 B\nB +→ x B'\nB' → y \| z\n$/);
});

test("a fix is applied, undone and redone", async (t) => {
  const page = await workbench(t, browser, LEFT_RECURSIVE);
  await expectTexts(page, ".problem h2", /Left recursion/);
  await expectTexts(page, ".problem mark", ["•", "•"]);
  await press(page, "Apply fix");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  await page.click("#undo");
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
  assert.equal(await page.inputValue("#grammar"), LEFT_RECURSIVE);
  await page.keyboard.press("Control+Shift+Z");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
});

test("an ambiguous sentence has two different trees with the same leaves", async (t) => {
  const page = await workbench(t, browser, "S -> if c S E | x\nE -> else S | ε\n");
  const sentence = "if c if c x else x".split(" ");
  await expectTexts(page, ".problem .node.token", [...sentence, ...sentence]);
  const [one, other] = await page.locator(".problem figure svg").allTextContents();
  assert.notEqual(one, other);
  await expectTexts(page, ".problem .node.current", ["E", "E"]);
});

test("the dangling else is settled by a preference, and the text stays as it was", async (t) => {
  const text = "S -> if c S E | x\nE -> else S | ε\n";
  const page = await workbench(t, browser, text);
  await press(page, "Prefer E → else S");
  await expectTexts(page, "#verdict strong", ["Deterministic"]);
  assert.equal(await page.inputValue("#grammar"), text);
  await showTab(page, "Table");
  await expectTexts(page, "#predict .settled s", ["E → ε"]);
  await press(page, "Unset Prefer");
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
});

test("a guess about the notation offers each reading as a button", async (t) => {
  const page = await workbench(t, browser, "S -> a S | #\n");
  await page.click("#summary button");
  await expectTexts(page, ".offers button", ["Read # as ε", "Read it as a terminal"]);
  assert.doesNotMatch(await page.innerText("#problems"), /--epsilon/);
  await press(page, "Read it as a terminal");
  await expectTexts(page, "#summary li", []);
  await showTab(page, "Sets");
  await expectTexts(page, "[aria-label$='FIRST(S)']", ["a", "#"]);
});

test("undo goes back 200 steps", async (t) => {
  const page = await workbench(t, browser, "S -> a\n");
  const undone = await page.evaluate(() => {
    for (let step = 0; step < 205; step++) document.querySelector("#classics button").click();
    const undo = document.querySelector("#undo");
    let count = 0;
    for (; !undo.disabled; count++) undo.click();
    return count;
  });
  assert.equal(undone, 200);
});

test("a member of a set is explained, by mouse or by keyboard", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await showTab(page, "Sets");
  await expectTexts(page, "[aria-label$='FOLLOW(F)']", ["+", "*", ")", "$"]);
  await expectTexts(page, `[aria-label$="SELECT(T' → ε)"]`, ["+", ")", "$"]);
  await press(page, ") ∈ FOLLOW(T)");
  await expectTexts(page, "#why li", /T can end E.*\n.*F → \( E \)$/);
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await expectTexts(page, "#why .claim", ["$ ∈ FOLLOW(T)"]);
});

test("the table marks just the cells with a conflict", async (t) => {
  const page = await workbench(t, browser, "S -> a S | a | c\n");
  await showTab(page, "Table");
  await expectTexts(page, "#predict td.conflict div", ["S → a S", "S → a"]);
  await expectTexts(page, "#predict td:not(.conflict) div", ["S → c"]);
  await press(page, "Next conflict");
  await expectTexts(page, "#cell-why .held", ["1 S → a S", "2 S → a"]);
});

test("the rewritten grammar stands beside the original, and can replace it", async (t) => {
  const page = await workbench(t, browser, LEFT_RECURSIVE);
  await showTab(page, "Rewritten");
  await expectTexts(page, ".listing .removed", /^E +-> E \+ T \| T$/);
  await expectTexts(page, ".listing .added", /^E +-> T E'\nE' -> \+ T E' \| ε$/);
  await press(page, "Use this grammar");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
});

test("each rule has a railroad diagram", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await showTab(page, "Diagrams");
  await expectTexts(page, ".diagram figcaption", ["E", "E'", "T", "T'", "F"]);
  await expectTexts(page, ".diagram:last-child .terminal", /^\s*\(\s*\)\s*id\s*$/);
  await page.click(".diagram:last-child .nonterminal");
  await expectTexts(page, ".diagram:focus figcaption", ["E"]);
});

test("each classic is what its note says, and its input is a sentence", async (t) => {
  const page = await workbench(t, browser);
  const notes = await page.locator("#classics .aside").allTextContents();
  assert.ok(notes.length >= 10);
  for (const [index, note] of notes.entries()) {
    await page.click("#classics-button");
    await page.locator("#classics button").nth(index).click();
    await analysed(page);
    const hasConflicts = note.startsWith("Not LL(1)");
    assert.equal(await page.locator("#verdict.bad").count(), Number(hasConflicts), note);
    assert.equal(await page.locator("#summary .warning").count(), 0, note);
    await showTab(page, "Parse");
    await expectTexts(page, "#outcome b", hasConflicts ? /Undecided|Accepted/ : ["Accepted"]);
  }
});

test("copy as Rust puts a macro call on the clipboard", async (t) => {
  const permissions = ["clipboard-read", "clipboard-write"];
  const page = await workbench(t, browser, EXPRESSIONS, { permissions });
  await press(page, "Copy as Rust");
  await expectTexts(page, "#toast", /Copied/);
  const code = await page.evaluate(() => navigator.clipboard.readText());
  assert.match(code, /ll1::ll1_grammar! \{[^]*"\(" E "\)"/);
});

test("unreadable text is marked, and the page recovers", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await setGrammar(page, 'token A = "(";\nS -> A;');
  await expectTexts(page, "#verdict strong", ["Cannot be read"]);
  await expectTexts(page, "#summary .line-column", /^1:/);
  assert.ok(await page.isVisible("#waiting"));
  await setGrammar(page, "");
  await expectTexts(page, "#verdict strong", ["No grammar yet"]);
  await setGrammar(page, "S -> a");
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  assert.ok(await page.isHidden("#waiting"));
});

test("a reading setting overrides the guess", async (t) => {
  const page = await workbench(t, browser, "S -> a S | e\n");
  await press(page, "Options");
  await page.getByLabel("--epsilon").fill("e");
  await page.keyboard.press("Escape");
  await showTab(page, "Sets");
  await expectTexts(page, "[aria-label$='FIRST(S)']", ["a", "ε"]);
  await setGrammar(page, LEFT_RECURSIVE);
  await press(page, "Options");
  await page.getByLabel("--rewrite").check();
  await expectTexts(page, "#verdict strong", ["Deterministic"]);
  await page.getByLabel("--rewrite").uncheck();
  await expectTexts(page, "#verdict strong", ["Not LL(1)"]);
});

test("errors, warnings and cells are each counted by name", async (t) => {
  const page = await workbench(t, browser, "S -> A x | A y\nA -> a | b | c\nUnused -> u\n");
  await expectTexts(page, "#problem-count span", ["1 error", "1 warning"]);
  await expectTexts(page, "#verdict p", /has 1 error\. Conflicts leave more than one production in 3 cells/);
  await showTab(page, "Table");
  await expectTexts(page, "#legend .conflict", ["3 cells with a conflict"]);
  for (const token of ["a", "b", "c"]) {
    await press(page, "Next conflict");
    await expectTexts(page, "#cell-why :is(.claim, .cause)", new RegExp(`column ${token}\\nUnder Problems: FIRST/FIRST`));
  }
});

test("a textbook grammar has nonterminals and terminals, and a macro has rules and tokens", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS);
  await showTab(page, "Table");
  await expectTexts(page, "#cell-why p", /row of a nonterminal and the column of the next terminal/);
  await setGrammar(page, 'token N = "[0-9]+";\nS -> N;');
  await expectTexts(page, "#cell-why p", /row of a rule and the column of the next token/);
});

test("ε is typed with a button", async (t) => {
  const page = await workbench(t, browser, "S -> a S |\nT -> b");
  await page.focus("#grammar");
  await page.keyboard.press("Control+Home");
  await page.keyboard.press("End");
  await press(page, "Type ε");
  await page.keyboard.type(" | T");
  assert.equal(await page.inputValue("#grammar"), "S -> a S | ε | T\nT -> b");
});

test("the help's examples are read as it says", async (t) => {
  const page = await workbench(t, browser);
  await press(page, "Help");
  const codes = (row) => page.locator(`#notation dt:text-is("${row}") + dd code`).allTextContents();
  const expectRead = async (text, counts) => {
    await setGrammar(page, text);
    await expectTexts(page, "#verdict small", new RegExp(counts.replaceAll(" ", "\\s")));
    await expectTexts(page, "#summary li", []);
  };
  await expectRead(await page.textContent("#notation pre"), "3 nonterminals, 4 terminals");
  for (const arrow of await codes("Arrow")) await expectRead(`S ${arrow} a S | b`, "2 terminals");
  for (const empty of await codes("Empty string")) await expectRead(`S -> a S | ${empty}`, "1 terminal,");
  for (const name of await codes("Names")) await expectRead(`${name} -> a ${name} | b`, "1 nonterminal, 2 terminals");
  for (const terminal of await codes("Terminals")) await expectRead(`S -> ${terminal} S | b`, "2 terminals");
  for (const comment of await codes("Comments")) await expectRead(`${comment}\nS -> a`, "1 terminal,");
  for (const rule of await codes("EBNF")) await expectRead(rule, "1 nonterminal, 2 terminals");
  await expectRead((await codes("No spaces"))[0], "2 terminals");
  await expectRead((await codes("Patterns")).join("\n"), "1 nonterminal, 2 terminals");
});
