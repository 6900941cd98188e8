// Cost matrices in the page: from a table or nested brackets to assignments by name.

import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { assertAccessible, assertReadable } from "./looks.js";
import { chosenNames, plainTexts, previewFile, reopenFromLink } from "./sheets.js";
import { FIRST_EXAMPLE, SCREENS } from "./site.js";

/** The cost of each person on each day. Ash cannot take Wed, so there are four assignments, at 12, 17, 17 and 22. */
const ROTA = ",Mon,Tue,Wed\nAsh,4,9,\nBay,7,2,5\nElm,3,8,6";

async function openRota(ui) {
  await expect(ui.status, /^24 solutions/);
  await previewFile(ui, ROTA);
  await ui.button("Use this table").click();
}

for (const [screen, viewport] of Object.entries(SCREENS)) {
  scenario(
    `a table that looks like a matrix is assigned on a ${screen}`,
    { address: FIRST_EXAMPLE, viewport },
    async (ui) => {
      const { page, status, texts } = ui;
      await openRota(ui);
      await expect(status, /^4 solutions.* 12 to 22/);
      await expect(chosenNames(ui), ["Ash → Mon", "Bay → Tue", "Elm → Wed"]);
      await expect(texts("#chosen-rows mark"), ["4", "2", "6"]);
      await assertReadable(page, "#statement, #card-value, #chosen-rows tbody .name, #chosen-rows mark");
      await assertAccessible(page);
      await page.screenshot({ path: `screenshots/rota-${screen}.png` });
    },
  );
}

scenario("a runner-up shows the pairs that change, and placements go by name", FIRST_EXAMPLE, async (ui) => {
  const { field, text, status } = ui;
  const changesFromBest = plainTexts(ui, "#lines .words");
  await openRota(ui);
  await expect(async () => (await changesFromBest())[1], "Bay → Wed, Elm → Tue");

  await field("Rules").fill("Ash != Mon");
  await expect(status, /^2 solutions.* 17 to 22/);
  await expect(chosenNames(ui), ["Ash → Tue", "Bay → Wed", "Elm → Mon"]);
  await reopenFromLink(ui);
  await expect(chosenNames(ui), ["Ash → Tue", "Bay → Wed", "Elm → Mon"]);

  await field("Rules").fill("Ash != Mon\nBay in (Tue)");
  await expect(text("summary"), /Ash and Bay may only have Tue: that is 1 place for 2 rows\./);
});

scenario("the columns and their capacities are picked in the dialog", FIRST_EXAMPLE, async (ui) => {
  const { page, button, status, alert } = ui;
  await expect(status, /^24 solutions/);
  await previewFile(ui, ROTA);
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("checkbox", { name: "Wed" }).uncheck();
  await dialog.getByLabel("How many rows may each take?").fill("2");
  await assertAccessible(page);
  await button("Use this table").click();
  // Three people can take two days in 8 ways. The 2 that have everyone on one day are not allowed.
  await expect(status, /^6 solutions.* 9 to 24/);
  await expect(chosenNames(ui), ["Ash → Mon", "Bay → Tue", "Elm → Mon"]);

  await page.locator("#capacities").fill("1.5");
  await expect(alert, /“1.5” is not a number of rows/);
});

scenario("nested brackets offer an assignment, which has no steps", FIRST_EXAMPLE, async (ui) => {
  const { field, button, tab, status, text } = ui;
  await field("Coefficients").fill("[[4, 9], [7, 2]]");
  await button("Assign rows to columns…").click();
  await button("Use this table").click();
  await expect(status, /^2 solutions.* 6 to 16/);
  await tab("Step by step").click();
  await expect(text("steps"), /^The paper’s method needs each cost to be a product/);
});
