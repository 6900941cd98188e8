// Cost matrices in the page: from a table or nested brackets to assignments by name.

import assert from "node:assert/strict";
import { FIRST, SCREENS, expect, scenario } from "./harness.js";
import { assertAccessible, assertReadable, chosenNames, offer, reopen, textsOf } from "./sheets.js";

// The four assignments cost 12, 17, 17 and 22, since Ash cannot take Wed.
const ROTA = ",Mon,Tue,Wed\nAsh,4,9,\nBay,7,2,5\nElm,3,8,6";

async function open(ui, table) {
  await expect(ui.status, /^24 solutions/);
  await offer(ui, table);
  await ui.button("Use this table").click();
}

const runnersUp =
  ({ page }) =>
  () =>
    textsOf(page.locator("#lines .words"));

for (const [screen, viewport] of Object.entries(SCREENS)) {
  const rota = async (ui) => {
    const { page, status } = ui;
    await open(ui, ROTA);
    await expect(status, /^4 solutions.* 12 to 22/);
    await expect(chosenNames(ui), ["Ash → Mon", "Bay → Tue", "Elm → Wed"]);
    assert.deepEqual(await page.locator("#chosen-rows mark").allInnerTexts(), ["4", "2", "6"]);
    await assertReadable(page.locator("#statement, #card-value, #chosen-rows tbody .name, #chosen-rows mark"));
    await assertAccessible(page);
    await page.screenshot({ path: `screenshots/rota-${screen}.png` });
  };
  scenario(`a table that looks like a matrix is assigned on a ${screen}`, FIRST, rota, { viewport });
}

scenario("a runner-up shows the pairs that change, and placements go by name", FIRST, async (ui) => {
  const { field, text, status } = ui;
  await open(ui, ROTA);
  await expect(async () => (await runnersUp(ui)())[1], "Bay → Wed, Elm → Tue");
  await field("Rules").fill("Ash != Mon");
  await expect(status, /^2 solutions.* 17 to 22/);
  await expect(chosenNames(ui), ["Ash → Tue", "Bay → Wed", "Elm → Mon"]);
  await reopen(ui);
  await expect(chosenNames(ui), ["Ash → Tue", "Bay → Wed", "Elm → Mon"]);

  await field("Rules").fill("Ash != Mon\nBay in (Tue)");
  await expect(text("summary"), /Ash and Bay may only have Tue: that is 1 place for 2 rows\./);
});

scenario("the columns and their capacities are picked in the dialog", FIRST, async (ui) => {
  const { page, button, status, alert } = ui;
  await expect(status, /^24 solutions/);
  await offer(ui, ROTA);
  const dialog = page.getByRole("dialog");
  await dialog.getByRole("checkbox", { name: "Wed" }).uncheck();
  await dialog.getByLabel("How many rows may each take?").fill("2");
  await assertAccessible(page);
  await button("Use this table").click();
  // Two days for three people give 8 ways, less the 2 that have everyone on one day.
  await expect(status, /^6 solutions.* 9 to 24/);
  await expect(chosenNames(ui), ["Ash → Mon", "Bay → Tue", "Elm → Mon"]);

  await page.locator("#capacities").fill("1.5");
  await expect(alert, /“1.5” is not a number of rows/);
});

scenario("nested brackets offer an assignment, which has no steps", FIRST, async (ui) => {
  const { page, field, button, status, text } = ui;
  await field("Coefficients").fill("[[4, 9], [7, 2]]");
  await button("Assign rows to columns…").click();
  await button("Use this table").click();
  await expect(status, /^2 solutions.* 6 to 16/);
  await page.getByRole("tab", { name: "Step by step" }).click();
  await expect(text("steps"), /^The paper’s method needs each cost to be a product/);
});
