// Takes the picture in the manual.

import { fileURLToPath } from "node:url";
import { expectTexts, withBrowser, workbench } from "./harness.js";

await withBrowser(async (test, browser) => {
  const page = await workbench(test, browser, undefined, { viewport: { width: 1200, height: 820 } });
  await expectTexts(page, "#position", ["Step 1 of 17"]);
  for (let step = 1; step < 13; step++) await page.keyboard.press("ArrowRight");
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/workbench.png", import.meta.url)) });
});
