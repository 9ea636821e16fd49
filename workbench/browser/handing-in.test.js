// The tables and trees that a course hands in. The command is the judge of what they hold.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { EXPRESSIONS, LEFT_RECURSIVE, command, downloaded, expectTexts, launch, loadClassic, press, setGrammar, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

async function exported(page, title, format) {
  await press(page, `Export ${title}`);
  return (await downloaded(page, () => press(page, `Download as ${format}`))).text;
}

/** The page says "Nonterminal" where the command says "Rule", so the padding differs too. */
function plain(text) {
  return text.replace("Nonterminal", "Rule").replace(/ +/g, " ").replace(/-{3,}/g, "---");
}

test("every table is downloaded as the command prints it", async (t) => {
  const page = await workbench(t, browser);
  const expectPrinted = async (title, format, ...words) => {
    const [text, printed] = [await exported(page, title, format), command(t, EXPRESSIONS, ...words, "--format", format)];
    assert.ok(text.split("\n").length > 5 && plain(printed).includes(plain(text).replace("\ufeff", "")), `${text}\n${printed}`);
  };
  await expectPrinted("the derivation", "LaTeX", "trace", "id + id * id");
  await press(page, "All steps");
  await expectPrinted("the trace", "CSV", "trace", "id + id * id");
  await showTab(page, "Sets");
  await expectPrinted("the sets", "Markdown", "sets");
  await expectPrinted("the SELECT sets", "LaTeX", "sets");
  await press(page, "Rounds");
  for (const set of ["Nullable", "FIRST", "FOLLOW"]) await expectPrinted(`the rounds of ${set}`, "Markdown", "sets", "--steps");
  await showTab(page, "Table");
  await expectPrinted("the predict table", "CSV", "table");
  await press(page, "Numbers");
  await expectPrinted("the predict table", "LaTeX", "table", "--numbers");
  await expectPrinted("the productions", "Markdown", "table", "--numbers");
});

test("a table is copied without the mark that a CSV file starts with", async (t) => {
  const page = await workbench(t, browser, "S -> a S | ε", { permissions: ["clipboard-read", "clipboard-write"] });
  await showTab(page, "Table");
  await press(page, "Export the predict table");
  await press(page, "Copy as CSV");
  await expectTexts(page, "#toast", /Copied the predict table as CSV/);
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "Nonterminal,a,$\nS,S -> a S,S -> ε\n");
});

test("the rounds of FIRST grow as they do on paper", async (t) => {
  const page = await workbench(t, browser);
  await showTab(page, "Sets");
  await press(page, "Rounds");
  const first = "[aria-label='Rounds of FIRST'] tbody";
  await expectTexts(page, `${first} tr:first-child td`, ["E", "{ }", "{ }", "{ (, id }", "{ (, id }"]);
  assert.equal(await page.locator(`${first} .changed`).count(), 2);
});

test("each trace has the command's steps, and a search takes a grammar that is not LL(1)", async (t) => {
  const page = await workbench(t, browser, LEFT_RECURSIVE);
  const expectTrace = async (grammar, ...flags) => {
    const { steps, dead_ends } = JSON.parse(command(t, grammar, "trace", "id + id", "--json", ...flags));
    await expectTexts(page, "#trace td:first-child", steps.map(({ step }) => `${step}`));
    await expectTexts(page, "#outcome", new RegExp(`^Accepted.*in ${steps.length} steps`));
    assert.equal(await page.locator("#trace .failing").count(), dead_ends ?? 0);
  };
  await showTab(page, "Parse");
  await page.fill("#input", "id + id");
  await press(page, "Breadth-first");
  await expectTrace(LEFT_RECURSIVE, "--method", "breadth");
  await press(page, "Backtracking");
  await expectTrace(LEFT_RECURSIVE, "--method", "backtrack");
  await page.getByLabel("memoise").check();
  await expectTrace(LEFT_RECURSIVE, "--method", "backtrack", "--memo");
  await setGrammar(page, EXPRESSIONS);
  await press(page, "Descent");
  await expectTrace(EXPRESSIONS, "--method", "descent");
  await expectTexts(page, "#trace tr:nth-child(3) td:last-child", ["    F(): F -> id"]);
});

test("a tree is downloaded whole, as SVG that stands alone", async (t) => {
  const page = await workbench(t, browser, 'S -> "<" T "&";\nT -> ;');
  const labels = async () => {
    const { text } = await downloaded(page, () => press(page, "Download the whole tree as SVG"));
    return page.evaluate((svg) => {
      const { documentElement: root } = new DOMParser().parseFromString(svg, "image/svg+xml");
      return [root.namespaceURI, ...Array.from(root.querySelectorAll("text"), (label) => label.textContent)];
    }, text);
  };
  await expectTexts(page, "#tape span", ["<", "&", "$"]);
  assert.deepEqual(await labels(), ["http://www.w3.org/2000/svg", "S", "<", "T", "ε", "&"]);
  await setGrammar(page, "E -> E + E | x");
  await showTab(page, "Problems");
  assert.equal((await labels()).slice(1).filter((label) => label !== "E").join(""), "x+x+x");
});

test("PL/0's table and its productions are in view at 1366 by 768, and no two rows look alike", async (t) => {
  const page = await workbench(t, browser);
  await loadClassic(page, "PL/0");
  await showTab(page, "Table");
  await expectTexts(page, "#table-key li:nth-child(8)", ["8Statement → if Test then Statement"]);
  const cut = await page.evaluate(() =>
    [...document.querySelectorAll("#predict, #predict :is(th, td > *)")]
      .filter((part) => part.scrollWidth > part.clientWidth || part.scrollHeight > part.clientHeight + 1)
      .map((part) => part.textContent),
  );
  assert.deepEqual(cut, []);
  assert.equal(await page.locator("#predict thead th").count(), 30);
  const box = await page.locator("#table-key li:nth-child(8)").boundingBox();
  assert.ok(box.y + box.height < 768);

  const [one, other] = ["a", "b"].map((middle) => `${"X".repeat(30)}${middle}${"X".repeat(30)}`);
  await setGrammar(page, `S -> ${one} ${other}\n${one} -> a\n${other} -> b\n`);
  await expectTexts(page, "#predict tbody th", /^S\nX+…X+ \(2\)\nX+…X+ \(3\)$/);
});

test("a cell says why it holds what it does, by mouse or by keyboard", async (t) => {
  const page = await workbench(t, browser);
  await showTab(page, "Table");
  await page.locator("#predict").getByText("E' → ε").first().click();
  await expectTexts(page, "#cell-why .claim", ["Row E', column )"]);
  await expectTexts(page, "#cell-why li", /^E' can be empty.*\nE' can end E.*\n.*F → \( E \)$/);
  await page.keyboard.press("ArrowRight");
  await expectTexts(page, "#cell-why li", [
    "in E' → + T E', the right side starts with +, not id",
    "in E' → ε, the right side is empty, so it is chosen only on FOLLOW(E'), which lacks id",
  ]);
});
