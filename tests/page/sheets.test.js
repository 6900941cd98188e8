// Sheets of a real size and shape, from the file to the answer and its link, and the help in typing their rules.

import assert from "node:assert/strict";
import { paste } from "./controls.js";
import { expect, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { assertAccessible, assertFitsWidth, assertReadable } from "./looks.js";
import { FOODS, LEAGUE, LEAGUE_RULES, chosenNames, previewFile, reopenFromLink } from "./sheets.js";
import { FIRST_EXAMPLE, SCREENS } from "./site.js";

/** Opens the league's sheet, and asks for the best 8 players. */
async function openLeague(ui) {
  const { page, button, status, text } = ui;
  await expect(status, /^24 solutions/);
  await previewFile(ui, LEAGUE, "league.csv");
  await page.getByLabel("Rows to choose").fill("8");
  await button("Use this table").click();
  await expect(text("statement"), "The 8 of 233 rows with the highest total AvgPointsPerGame.");
  // Another worker reads the columns. The templates and the completions of rules need them.
  await expect(() => page.locator("#templates").textContent(), /sum\(Salary\)/);
}

/** Runs `edit` with the form in view. On a small screen the form is opened for this, and folded again afterwards. */
async function inForm({ page, button }, edit) {
  const isFolded = await button("Edit problem").isVisible();
  if (isFolded) await page.locator("#fold").click();
  await edit();
  if (isFolded) await page.locator("#fold").click();
  await settle(page);
  await page.evaluate(() => scrollTo(0, 0));
}

/** The completion that Enter would accept, if it is the one called `name`. */
const activeCompletion = (page, name) => page.locator("#completions").getByRole("option", { name, selected: true });

for (const [screen, viewport] of Object.entries(SCREENS)) {
  scenario(
    `the best line-up of a league can be read on a ${screen}`,
    { address: FIRST_EXAMPLE, viewport },
    async (ui) => {
      const { page, field, status, text, texts } = ui;
      await openLeague(ui);
      await inForm(ui, () => field("Rules").fill(LEAGUE_RULES));
      await expect(text("statement"), /under 3 rules\.$/);
      await expect(status, /^100 solutions, AvgPointsPerGame from ≈/);
      await expect(texts("#chosen-rows tbody td:first-child"), ["PG", "SG", "SF", "PF", "C", "G", "F", "UTIL"]);
      await assertReadable(page, "#statement, #card-value, #chosen-rows tbody .name");
      await assertFitsWidth(page);
      await assertAccessible(page);
      await page.screenshot({ path: `screenshots/league-${screen}.png` });

      await page.locator('[data-row="2"]').scrollIntoViewIfNeeded();
      await assertReadable(page, '[data-row="1"] .words');
      const changesFromBest = await texts("#lines .words")();
      assert.equal(new Set(changesFromBest).size, changesFromBest.length);
    },
  );

  scenario(
    `foods with long names and gaps can be read on a ${screen}`,
    { address: FIRST_EXAMPLE, viewport },
    async (ui) => {
      const { page, field, button, status, text, alert } = ui;
      await expect(status, /^24 solutions/);
      await previewFile(ui, FOODS);
      await expect(text("gaps"), /1 row has no number to rank by: line 2 has “g”/);
      await assertAccessible(page);
      await button("Use this table").click();
      await expect(text("statement"), "The 5 of 60 rows with the highest total protein[g].");

      await inForm(ui, async () => {
        await field("Rules").fill('sum("sugars[g]") <= 12\ncount <= 1 per category');
        await expect(alert, /“sugars\[g\]” has 9 cells that are not numbers/);
        await button("Leave those rows out").click();
        await expect(text("readings"), /The 9 rows with no number in sugars\[g\] are left out/);
      });
      await expect(text("chosen-rows"), /sugars/);
      await assertReadable(page, "#chosen-rows tbody .name");
      await page.screenshot({ path: `screenshots/foods-${screen}.png` });
    },
  );
}

scenario("rules are added from templates and completed, all by keyboard", FIRST_EXAMPLE, async (ui) => {
  const { page, field, text, status } = ui;
  const rules = () => field("Rules").inputValue();
  await openLeague(ui);
  await page.locator("#add-rule-button").press("Enter");
  await expect(text("templates"), /^Limit a total/);
  await page.keyboard.press("Tab");
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await expect(rules, /^sum\(Salary\) <= \d+$/);

  // The template leaves its bound selected, so typing replaces it.
  await page.keyboard.type("50k");
  await page.locator("#add-rule-button").press("Enter");
  await page.getByRole("button", { name: /^Fill slots/ }).press("Enter");
  await expect(rules, /^sum\(Salary\) <= 50k\nfill (\w+, ){7}\w+ from "Roster Position"$/);

  await page.keyboard.type("\ncount <= 3 per te");
  await activeCompletion(page, "TeamAbbrev").waitFor();
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await expect(rules, /per TeamAbbrev$/);
  const readings = text("readings");
  await expect(readings, /The chosen rows fill[^]*For each TeamAbbrev, at most 3 rows are chosen\. \d for T\d\d/);
  await expect(readings, /✓\s+The total Salary is at most 50.000\. \d\d.\d00\s+✓\s+The chosen rows fill/);
  await field("How many").fill("20");
  await expect(status, /^20 solutions/);
});

scenario(
  "a newer version of a table keeps the rules, and a pasted column fills its cells",
  FIRST_EXAMPLE,
  async (ui) => {
    const { page, field, button, text } = ui;
    await openLeague(ui);
    await field("Rules").pressSequentially("sum(sal");
    await activeCompletion(page, "Salary").waitFor();
    await page.keyboard.press("Enter");
    await page.keyboard.press("Control+z");
    await expect(() => field("Rules").inputValue(), "sum(sal");
    await field("Rules").fill('fill PG, SG from "Roster Position"');
    await expect(text("readings"), /It has 2 slots, but you pick 8 rows/);

    await field("Rules").fill(LEAGUE_RULES);
    await previewFile(ui, LEAGUE, "league-2.csv");
    await expect(() => page.getByLabel("Keep the rules").isChecked(), true);
    await button("Use this table").click();
    await expect(text("form"), /league-2\.csv/);
    await expect(text("statement"), "The 8 of 233 rows with the highest total AvgPointsPerGame, under 3 rules.");

    const salary = (row) => page.getByLabel(`Salary, row ${row}`, { exact: true });
    await button("Edit table").click();
    await paste(salary(2), "110\n120\n");
    await expect(() => salary(2).inputValue(), "110");
    await expect(() => salary(3).inputValue(), "120");
  },
);

/** An error shows after a pause in typing of more than a second. Here that pause lasts until the scenario ends it. */
const ENDLESS_PAUSE = { address: `${FIRST_EXAMPLE}&constraints=x1 < x2`, holdTimersFrom: 1400 };

scenario("an error waits while its line is typed, and is then underlined in place", ENDLESS_PAUSE, async (ui) => {
  const { page, field, status, alert } = ui;
  await expect(status, /12 solutions/);
  await field("Constraints").press("Control+End");
  await page.keyboard.type("\nx3 <= abs(x4)");
  await expect(status, /^Waiting/);
  assert.equal(await page.getByRole("alert").count(), 0);

  await page.evaluate(() => window.releaseTimers());
  await expect(alert, /^Line 2: “abs” cannot be used here/);
  const underline = page.locator("#constraints-underline mark");
  await expect(() => underline.innerText(), "abs");
  const mark = await underline.boundingBox();
  const textArea = await field("Constraints").boundingBox();
  assert.ok(mark.x > textArea.x + 30, "the mark is not at the start of its line");
  assert.ok(mark.y > textArea.y + 20, "the mark is below the first line");
  assert.ok(mark.y + mark.height < textArea.y + textArea.height, "the mark is within the field");
});

scenario("a long link is compressed, and leaves out unused columns unless asked", FIRST_EXAMPLE, async (ui) => {
  const { page, field, button, text, status, alert, copyWith } = ui;
  await openLeague(ui);
  await field("Rules").fill(LEAGUE_RULES);
  await expect(text("chosen-rows"), /^Slot/);
  await settle(page);
  const bestNames = await chosenNames(ui)();
  await button("Copy link").click();
  await expect(text("toast"), "The link is copied, without 3 unused columns.");
  const wholeLink = await copyWith("Include them");
  await expect(text("toast"), /^The link is copied\./);

  const shortLink = await reopenFromLink(ui);
  assert.match(shortLink, /#v=2&packed=/);
  assert.ok(shortLink.length < 8000);
  assert.ok(shortLink.length < wholeLink.length);
  await expect(chosenNames(ui), bestNames);
  await expect(text("table-heading"), /^league.csv 233 rows/);

  await page.goto(wholeLink);
  await button("Edit table").click();
  await expect(text("grid-size"), "233 rows and 8 columns");
  await assertAccessible(page);
  await page.keyboard.press("Escape");

  await page.goto(shortLink.slice(0, 2000));
  await expect(alert, /damaged or cut off/);
  await expect(status, /^Nothing is ranked/);
});

scenario("the menus of a table stand for its coefficients and its elements", FIRST_EXAMPLE, async (ui) => {
  const { page, field, text } = ui;
  const menu = (label) => page.getByLabel(label, { exact: true });
  await openLeague(ui);
  await menu("Rank by").selectOption("Salary");
  await page.locator("#best-is").selectOption("lowest");
  await page.getByLabel("Rows to pick").fill("2");
  await expect(text("statement"), "The 2 of 233 rows with the lowest total Salary.");
  // The last two rows cost 3 300 each.
  await expect(text("card-value"), "6600");

  await menu("Rank by").selectOption("a formula…");
  await field("Coefficients").fill("sum(Salary) - sum(ID)");
  await menu("Pick").selectOption("any number of rows");
  await expect(text("statement"), "Any of the 233 rows, for the lowest sum(Salary) - sum(ID).");
});

const ON_A_PHONE = { address: FIRST_EXAMPLE, viewport: SCREENS.phone, hasTouch: true };

scenario("on a phone, a tapped solution shows beside the finger", ON_A_PHONE, async (ui) => {
  const { page, text } = ui;
  await openLeague(ui);
  await settle(page);
  await page.locator('[data-row="3"]').tap();
  await expect(text("card-title"), "Rank 4");
  await assertReadable(page, '#card-title, #chosen-rows tbody tr:first-child .name, [data-row="3"] td:first-child');
});
