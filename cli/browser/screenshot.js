// Takes the picture in the README.

import { fileURLToPath } from "node:url";
import { expectTexts, launch, serve } from "./harness.js";

const cleanUps = [];
const browser = await launch();
try {
  const options = { viewport: { width: 1280, height: 800 } };
  const { page } = await serve({ after: (it) => cleanUps.push(it) }, browser, undefined, options);
  await expectTexts(page, "#position", ["Step 17 of 17"]);
  for (let step = 17; step > 11; step--) await page.keyboard.press("ArrowLeft");
  await page.screenshot({ path: fileURLToPath(new URL("../../docs/workbench.png", import.meta.url)) });
} finally {
  for (const cleanUp of cleanUps) await cleanUp();
  await browser.close();
}
