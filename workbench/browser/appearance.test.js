// Light and dark, large and small, and the keyboard alone.

import assert from "node:assert/strict";
import { after, test } from "node:test";
import { EXPRESSIONS, LEFT_RECURSIVE, expectTexts, launch, loadClassic, press, showTab, workbench } from "./harness.js";

const browser = await launch();
after(() => browser.close());

const TABS = ["Parse", "Problems", "Sets", "Table", "Rewritten", "Diagrams", "Practice"];

async function tabTo(page, selector, key = "Tab") {
  for (let presses = 0; presses < 40; presses++) {
    if (await page.locator(`${selector}:focus`).count()) return;
    await page.keyboard.press(key);
  }
  assert.fail(`the keyboard does not reach ${selector}`);
}

/** Runs in the page: the texts in view whose contrast is below WCAG's 4.5 to 1. */
function faintTexts() {
  const channels = (colour) => colour.match(/[\d.]+/g).map(Number);
  const linear = (channel) => (channel <= 10 ? channel / 3295 : ((channel + 14) / 269) ** 2.4);
  const luminance = ([red, green, blue]) =>
    0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05;
  const ground = (element) => {
    const colour = channels(getComputedStyle(element).backgroundColor);
    return colour[3] === 0 ? ground(element.parentElement) : colour;
  };
  const hasText = (element) => [...element.childNodes].some((node) => node.data?.trim());
  const elements = [...document.querySelectorAll("body :not(textarea, :disabled, svg *)")];
  return elements
    .filter((element) => hasText(element) && element.checkVisibility())
    .filter((element) => {
      const pair = [channels(getComputedStyle(element).color), ground(element)].map(luminance);
      return Math.max(...pair) / Math.min(...pair) < 4.5;
    })
    .map((element) => element.outerHTML);
}

test("the theme follows the system until one is chosen", async (t) => {
  const page = await workbench(t, browser, EXPRESSIONS, { colorScheme: "dark" });
  const red = () =>
    page.evaluate(() => Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)));
  assert.ok((await red()) < 40);
  await page.click("#theme");
  await page.reload();
  assert.ok((await red()) > 220);
});

test("all text has enough contrast, in light and in dark", async (t) => {
  const page = await workbench(t, browser, `S -> x E\n${LEFT_RECURSIVE}`);
  const expectContrast = async (where) => {
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      await page.waitForSelector(`html[data-theme=${colorScheme}]`);
      assert.deepEqual(await page.evaluate(faintTexts), [], `${where}, ${colorScheme}`);
    }
  };
  for (const tab of TABS) {
    await showTab(page, tab);
    await page.waitForSelector(".panel:visible :is(.predict th, .card) >> visible=true");
    await expectContrast(tab);
  }
  for (const [tab, buttons, drawn] of [
    ["Practice", ["FIRST", "+ ∈ FIRST(S)", "x ∈ FIRST(S)", "Check"], ".mistake"],
    ["Parse", ["Backtracking"], ".failing"],
    ["Parse", ["All steps"], "[aria-current]"],
    ["Sets", ["Rounds"], ".changed"],
    ["Table", ["Numbers", "Next conflict"], ".numbered .current"],
    ["Table", ["Help"], "#notation"],
    ["Table", ["Link"], "#link-dialog"],
  ]) {
    await page.keyboard.press("Escape");
    await showTab(page, tab);
    for (const name of buttons) await press(page, name);
    await page.waitForSelector(drawn);
    await expectContrast(buttons.join());
  }
});

test("nothing sticks out of a phone, or of a projector at the largest size", async (t) => {
  const page = await workbench(t, browser, LEFT_RECURSIVE);
  const expectFit = async (width, height) => {
    await page.setViewportSize({ width, height });
    for (const tab of TABS) {
      await showTab(page, tab);
      const outside = await page.evaluate(() => {
        const parts = [...document.querySelectorAll("html, .panel, .tabs, .controls")];
        return parts.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className);
      });
      assert.deepEqual(outside, [], `${tab} at ${width}`);
    }
  };
  await expectFit(360, 740);
  for (let size = 0; size < 5; size++) await page.click("#larger");
  await expectFit(1024, 768);
  await expectFit(1920, 1080);
});

test("on a projector, the cell in use is on the screen at every size of text", async (t) => {
  const page = await workbench(t, browser, undefined, { viewport: { width: 1024, height: 768 } });
  const isOnScreen = (selector) =>
    page.locator(selector).evaluate((element) => {
      const { x, y, width, height } = element.getBoundingClientRect();
      return [y + 2, y + height - 2].every((at) => element.contains(document.elementFromPoint(x + width / 2, at)));
    });
  for (const size of [100, 112, 125, 150, 175, 200]) {
    await expectTexts(page, "#position", ["Step 1 of 17"]);
    if (size <= 150) assert.ok(await isOnScreen("#cell td.current"), `at first, ${size}%`);
    await press(page, "Step forward");
    await page.keyboard.press("PageDown");
    await expectTexts(page, "#cell td.current", ["F → id"]);
    for (const part of ["#cell td.current", "#action .verb", "#forward"]) assert.ok(await isOnScreen(part), `${part}, ${size}%`);
    await page.keyboard.press("Home");
    await page.click("#larger");
  }
});

test("a toast covers no part of the results", async (t) => {
  const page = await workbench(t, browser, undefined, { viewport: { width: 1024, height: 768 } });
  await loadClassic(page, "Left-recursive expressions");
  const [toast, results] = await Promise.all(["#toast", ".results"].map((part) => page.locator(part).boundingBox()));
  assert.ok(toast.height > 0 && toast.x + toast.width <= results.x);
});

test("on a phone, typing in the grammar does not scroll the page", async (t) => {
  const page = await workbench(t, browser, "S -> a", { viewport: { width: 360, height: 480 } });
  await expectTexts(page, "#outcome b", ["Accepted"]);
  await page.focus("#grammar");
  await page.keyboard.press("End");
  await page.keyboard.type(" b");
  await expectTexts(page, "#outcome b", ["Rejected"]);
  assert.equal(await page.evaluate(() => scrollY), 0);
});

test("a classic is loaded, fixed and stepped through by keyboard alone", async (t) => {
  const page = await workbench(t, browser);
  await tabTo(page, "#classics-button");
  await page.keyboard.press("Enter");
  await page.waitForSelector("#classics button:focus");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  for (const count of [2, 1]) {
    await expectTexts(page, ".problem .primary", Array(count).fill("Apply fix"));
    await tabTo(page, ".problem .primary");
    await page.keyboard.press("Enter");
    await expectTexts(page, "[role=tab]:focus", /Problems/);
  }
  await expectTexts(page, "#verdict strong", ["LL(1)"]);
  await page.keyboard.press("Alt+1");
  await expectTexts(page, "#outcome b", ["Accepted"]);
  await tabTo(page, "#input");
  await page.keyboard.press("Enter");
  await page.keyboard.press("PageDown");
  await expectTexts(page, "#stack li", ["T", "E'", "$"]);
});

test("the tree can take the room of the table and the derivation", async (t) => {
  const page = await workbench(t, browser);
  const area = async () => {
    const { width, height } = await page.locator("#tree").boundingBox();
    return width * height;
  };
  await expectTexts(page, "#outcome b", ["Accepted"]);
  const before = await area();
  await page.click("#enlarge");
  assert.ok((await area()) > 2 * before);
});
