// Sheets of a real size and shape, from the file to the answer and its link.

import assert from "node:assert/strict";
import { FIRST, SCREENS, expect, scenario } from "./harness.js";
import { FOODS, LEAGUE, LEAGUE_RULES, assertAccessible, assertReadable, chosenNames, offer, reopen } from "./sheets.js";

async function openLeague(ui) {
  await expect(ui.status, /^24 solutions/);
  await offer(ui, LEAGUE, "league.csv");
  await ui.page.getByLabel("Rows to choose").fill("8");
  await ui.button("Use this table").click();
  await expect(ui.text("statement"), "The 8 of 233 rows with the highest total AvgPointsPerGame.");
}

/** On a small screen the form has to be opened for this, and is folded again afterwards. */
async function inForm({ page }, edit) {
  const isFolded = await page.getByRole("button", { name: "Edit problem" }).isVisible();
  if (isFolded) await page.locator("#fold").click();
  await edit();
  if (isFolded) await page.locator("#fold").click();
  await page.evaluate(() => scrollTo(0, 0));
}

for (const [screen, viewport] of Object.entries(SCREENS)) {
  const league = async (ui) => {
    const { page, field, status, text } = ui;
    await openLeague(ui);
    await inForm(ui, () => field("Rules").fill(LEAGUE_RULES));
    await expect(text("statement"), /under 3 rules\.$/);
    await expect(status, /^100 solutions, AvgPointsPerGame from ≈/);
    await expect(
      () => page.locator("#chosen-rows tbody td:first-child").allInnerTexts(),
      ["PG", "SG", "SF", "PF", "C", "G", "F", "UTIL"],
    );
    await assertReadable(page.locator("#statement, #card-value, #chosen-rows tbody .name"));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    await assertAccessible(page);
    await page.screenshot({ path: `screenshots/league-${screen}.png` });

    await page.locator('[data-row="2"]').scrollIntoViewIfNeeded();
    await assertReadable(page.locator('[data-row="1"] .words'));
    const changes = await page.locator("#lines .words").allInnerTexts();
    assert.equal(new Set(changes).size, changes.length);
  };
  scenario(`the best line-up of a league can be read on a ${screen}`, FIRST, league, { viewport });

  const foods = async (ui) => {
    const { page, field, button, status, text, alert } = ui;
    await expect(status, /^24 solutions/);
    await offer(ui, FOODS);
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
    await assertReadable(page.locator("#chosen-rows tbody .name"));
    await page.screenshot({ path: `screenshots/foods-${screen}.png` });
  };
  scenario(`foods with long names and gaps can be read on a ${screen}`, FIRST, foods, { viewport });
}

scenario("rules are added from templates and completed, all by keyboard", FIRST, async (ui) => {
  const { page, field, text, status } = ui;
  const rules = () => field("Rules").inputValue();
  await openLeague(ui);
  await page.locator("#add-rule-button").press("Enter");
  await expect(text("templates"), /^Limit a total/);
  await page.keyboard.press("Tab");
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await expect(rules, /^sum\(Salary\) <= \d+$/);
  await page.keyboard.type("50k");
  await page.locator("#add-rule-button").press("Enter");
  await page.getByRole("button", { name: /^Fill slots/ }).press("Enter");
  await expect(rules, /^sum\(Salary\) <= 50k\nfill (\w+, ){7}\w+ from "Roster Position"$/);

  await page.keyboard.type("\ncount <= 3 per te");
  await expect(
    () => page.getByRole("option", { selected: true, name: "TeamAbbrev" }).last().getAttribute("role"),
    "option",
  );
  await assertAccessible(page);
  await page.keyboard.press("Enter");
  await expect(rules, /per TeamAbbrev$/);
  await expect(
    text("readings"),
    /✓\s+The total Salary is at most 50.000\. \d\d.\d00\s+✓\s+The chosen rows fill[^]*For each TeamAbbrev, at most 3 rows are chosen\. \d for T\d\d/,
  );
  await field("How many").fill("20");
  await expect(status, /^20 solutions/);
});

scenario("a newer version of a table keeps the rules, and a pasted column fills its cells", FIRST, async (ui) => {
  const { page, field, button, text } = ui;
  await openLeague(ui);
  await field("Rules").pressSequentially("sum(sal");
  await page.getByRole("option", { name: "Salary", selected: true }).last().waitFor();
  await page.keyboard.press("Enter");
  await page.keyboard.press("Control+z");
  await expect(() => field("Rules").inputValue(), "sum(sal");
  await field("Rules").fill('fill PG, SG from "Roster Position"');
  await expect(text("readings"), /It has 2 slots, but you pick 8 rows/);

  await field("Rules").fill(LEAGUE_RULES);
  await offer(ui, LEAGUE, "league-2.csv");
  await expect(() => page.getByLabel("Keep the rules").isChecked(), true);
  await button("Use this table").click();
  await expect(text("form"), /league-2\.csv/);
  await expect(text("statement"), "The 8 of 233 rows with the highest total AvgPointsPerGame, under 3 rules.");

  await button("Edit table").click();
  await page.getByLabel("Salary, row 2", { exact: true }).evaluate((cell) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", "110\n120\n");
    cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  });
  const salary = (row) => page.getByLabel(`Salary, row ${row}`, { exact: true }).inputValue();
  await expect(async () => [await salary(2), await salary(3)], ["110", "120"]);
});

scenario(
  "an error waits while its line is typed, and is then underlined in place",
  `${FIRST}&constraints=x1 < x2`,
  async ({ page, field, status, alert }) => {
    await page.clock.install();
    await expect(status, /12 solutions/);
    await field("Constraints").press("Control+End");
    await page.clock.pauseAt(Date.now() + 60_000);
    await page.keyboard.type("\nx3 <= abs(x4)");
    // Each reading lets one frame be drawn, but stays short of the pause after which the error shows.
    for (let frames = 0; !/^Waiting/.test(await status()); frames++) {
      assert.ok(frames < 80);
      await page.waitForTimeout(100);
      await page.clock.runFor(17);
    }
    assert.equal(await page.getByRole("alert").count(), 0);
    await page.clock.resume();
    await expect(alert, /^Line 2: “abs” cannot be used here/);
    assert.equal(await page.locator("#constraints-underline mark").innerText(), "abs");
    const [mark, box] = await Promise.all(
      [page.locator("#constraints-underline mark"), field("Constraints")].map((part) => part.boundingBox()),
    );
    assert.ok(mark.x > box.x + 30 && mark.y > box.y + 20 && mark.y + mark.height < box.y + box.height);
  },
);

scenario("a long link is compressed, and leaves out unused columns unless asked", FIRST, async (ui) => {
  const { page, field, button, text, clipboard, status } = ui;
  await openLeague(ui);
  await field("Rules").fill(LEAGUE_RULES);
  await expect(text("chosen-rows"), /^Slot/);
  const best = await chosenNames(ui)();
  await button("Copy link").click();
  await expect(text("toast"), "The link is copied, without 3 unused columns.");
  await button("Include them").click();
  await expect(text("toast"), /^The link is copied\./);
  const whole = await clipboard();

  const short = await reopen(ui);
  assert.ok(short.includes("#v=2&packed=") && short.length < 8000 && short.length < whole.length);
  await expect(chosenNames(ui), best);
  assert.match(await text("table-heading")(), /^league.csv 233 rows/);
  await page.goto(whole);
  await button("Edit table").click();
  await expect(text("grid-size"), "233 rows and 8 columns");
  await assertAccessible(page);
  await page.keyboard.press("Escape");

  await page.goto(short.slice(0, 2000));
  await expect(ui.alert, /damaged or cut off/);
  await expect(status, /^Nothing is ranked/);
});

scenario("the menus of a table stand for its coefficients and its elements", FIRST, async (ui) => {
  const { page, field, text } = ui;
  await openLeague(ui);
  await page.getByLabel("Rank by", { exact: true }).selectOption("Salary");
  await page.locator("#best-is").selectOption("lowest");
  await page.getByLabel("Rows to pick").fill("2");
  await expect(text("statement"), "The 2 of 233 rows with the lowest total Salary.");
  // The last two rows cost 3 300 each.
  await expect(text("card-value"), "6600");
  await page.getByLabel("Rank by", { exact: true }).selectOption("a formula…");
  await field("Coefficients").fill("sum(Salary) - sum(ID)");
  await page.getByLabel("Pick", { exact: true }).selectOption("any number of rows");
  await expect(text("statement"), "Any of the 233 rows, for the lowest sum(Salary) - sum(ID).");
});

const tapped = async (ui) => {
  const { page, text } = ui;
  await openLeague(ui);
  await page.locator('[data-row="3"]').tap();
  await expect(text("card-title"), "Rank 4");
  await assertReadable(
    page.locator('#card-title, #chosen-rows tbody tr:first-child .name, [data-row="3"] td:first-child'),
  );
};
scenario("on a phone, a tapped solution shows beside the finger", FIRST, tapped, {
  viewport: SCREENS.phone,
  hasTouch: true,
});
