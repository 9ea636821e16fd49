// Practice, with the textbook's answers for the grammar of expressions.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { analysed, expectTexts, launch, press, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

const FIRST = { E: "( id", "E'": "+ ε", T: "( id", "T'": "* ε", F: "( id" };
const FOLLOW = { E: ") $", "E'": ") $", T: "+ ) $", "T'": "+ ) $", F: "+ * ) $" };
const TABLE = {
  E: { "(": 1, id: 1 },
  "E'": { "+": 2, ")": 3, $: 3 },
  T: { "(": 4, id: 4 },
  "T'": { "+": 6, "*": 5, ")": 6, $: 6 },
  F: { "(": 7, id: 8 },
};

async function practise(t, stage, grammar) {
  const page = await workbench(t, browser, grammar);
  await showTab(page, "Practice");
  await page.locator("#stages").getByText(stage, { exact: true }).click();
  return page;
}

/** Presses the buttons with these names, in one go. */
function toggle(page, ...names) {
  return page.evaluate((labels) => {
    const chips = [...document.querySelectorAll("#exercise button")];
    for (const label of labels) chips.find((chip) => chip.ariaLabel === label).click();
  }, names);
}

function members(set, answers) {
  return Object.entries(answers).flatMap(([rule, tokens]) => tokens.split(" ").map((token) => `${token} ∈ ${set}(${rule})`));
}

async function expectFeedback(page, ...lines) {
  await press(page, "Check");
  await expectTexts(page, "#feedback :is(.score, .claim, li)", lines);
}

test("nullable is filled in by keyboard, and each mistake has its reason", async (t) => {
  const page = await practise(t, "Nullable");
  await page.getByLabel("E is nullable").focus();
  for (const key of ["Space", "ArrowDown", "Space"]) await page.keyboard.press(key);
  await expectFeedback(
    page,
    "2 mistakes",
    "Extra E is not nullable",
    "in E → T E', T is not nullable",
    "Missing T' is nullable",
    "T' can be empty, in T' → ε",
  );
  await toggle(page, "E is nullable", "T' is nullable");
  await expectFeedback(page, "All correct");
  await press(page, "Next: FIRST");
  await expectTexts(page, "#stages :focus", ["FIRST"]);
});

test("FIRST and FOLLOW are checked member by member, and the answers outlast a reload", async (t) => {
  const page = await practise(t, "FIRST");
  await toggle(page, ...members("FIRST", FIRST));
  await expectFeedback(page, "All correct");
  await toggle(page, "+ ∈ FIRST(T)", "id ∈ FIRST(T)");
  await expectFeedback(
    page,
    "2 mistakes",
    "Extra + ∉ FIRST(T)",
    "in T → F T', + is not in FIRST(F)",
    "+ can come after T, but that puts it in FOLLOW, not in FIRST",
    "Missing id ∈ FIRST(T)",
    "T can start with F, in T → F T'",
    "F can start with id, in F → id",
  );
  assert.equal(await page.locator("[aria-invalid]").count(), 2);

  await press(page, "FOLLOW");
  await toggle(page, ...members("FOLLOW", FOLLOW));
  await page.reload();
  await analysed(page);
  await expectFeedback(page, "All correct");
  await toggle(page, "* ∈ FOLLOW(T)", "ε ∈ FOLLOW(F)");
  await expectFeedback(
    page,
    "2 mistakes",
    "Extra * ∉ FOLLOW(T)",
    "in E → T E', T is followed by E', which cannot start with *; T can end E, but * is not in FOLLOW(E)",
    "in E' → + T E', T is followed by E', which cannot start with *; T can end E', but * is not in FOLLOW(E')",
    "Extra ε ∉ FOLLOW(F)",
    "FOLLOW holds what can come next in the input: a terminal, or the end marker, but never ε",
  );
  await press(page, "Start again");
  assert.equal(await page.locator("#exercise [aria-pressed=true]").count(), 0);
});

test("the table is filled in with the numbers of productions", async (t) => {
  const page = await practise(t, "Table");
  const cell = (rule, token) => page.getByLabel(`Row ${rule}, column ${token}`, { exact: true });
  for (const [rule, row] of Object.entries(TABLE)) {
    for (const [token, number] of Object.entries(row)) await cell(rule, token).fill(`${number}`);
  }
  await expectFeedback(page, "All correct");
  await cell("E'", "$").fill("2, 3 8 x");
  await expectFeedback(
    page,
    "3 mistakes",
    "Extra Row E', column $ does not hold 8",
    "production 8 is F → id, so it can stand only in row F",
    "Extra Row E', column $ does not hold x",
    "the productions are numbered from 1 to 8",
    "Extra Row E', column $ does not hold 2",
    "in E' → + T E', the right side starts with +, not $; $ is in FOLLOW(E'), but that counts only for a right side that can be empty",
  );
});

test("each step of a parse is chosen, and a wrong one does not move it on", async (t) => {
  const page = await practise(t, "Parse", "S -> a S b | ε");
  const choose = (move) => page.locator(".moves").getByRole("button", { name: move, exact: true }).click();
  const start = async (input) => {
    await page.fill("#practice-input", input);
    await expectTexts(page, ".quiz td", ["1", "S $", `${input} $`, "?"]);
  };
  await start("a b");
  for (const [wrong, reason, right] of [
    ["S → ε", /only on FOLLOW\(S\), which lacks a/, "S → a S b"],
    ["Error", /a is both on top of the stack and next in the input/, "Match"],
    ["Match", /S is a nonterminal, and only a terminal can be matched/, "S → ε"],
    ["Accept", /the stack still holds b/, "Match"],
  ]) {
    await choose(wrong);
    await expectTexts(page, "#feedback li", reason);
    await choose(right);
  }
  await choose("Accept");
  await expectTexts(page, "#feedback", ["Done: 5 steps, with 4 wrong choices"]);
  await start("b");
  await choose("S → ε");
  await choose("Error");
  await expectTexts(page, "#feedback", ["Done: 2 steps, with no wrong choice"]);
});

test("at a conflict the right answer is that the parser cannot choose", async (t) => {
  const page = await practise(t, "Parse", "S -> a b | a c");
  await page.locator(".moves").getByText("S → a b").click();
  await expectTexts(page, "#feedback li", ["this production fits, but S has 2 productions for a"]);
  await press(page, "Cannot choose");
  await expectTexts(page, "#feedback", /^Done: 1 step/);
});
