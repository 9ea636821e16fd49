// Takes the picture in the README.

import { fileURLToPath } from "node:url";
import { expectTexts, serve, withBrowser } from "./harness.js";

await withBrowser(async (test, browser) => {
  const { page } = await serve(test, browser, undefined, { viewport: { width: 1200, height: 820 } });
  await expectTexts(page, "#position", ["Step 17 of 17"]);
  for (let step = 17; step > 13; step--) await page.keyboard.press("ArrowLeft");
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/workbench.png", import.meta.url)) });
});
