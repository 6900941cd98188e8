// Tables that are pasted or dropped: their preview, the ranking of their rows, and the dialog that edits them.

import assert from "node:assert/strict";
import { Random, list } from "../../benches/problems.js";
import { dropFile } from "./controls.js";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { assertAccessible } from "./looks.js";
import { chosenNames, reopenFromLink } from "./sheets.js";
import { FIRST_EXAMPLE } from "./site.js";

/** Pastes `text` over the contents of `target`. By default, that is outside any field. */
async function paste({ page }, text, target = page.locator("h1")) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await target.click();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+v");
}

const random = new Random("squad");
const NAMES = [
  "Atlas",
  "Bolt",
  "Comet",
  "<b>Dynamo</b>",
  "Ёж",
  "Flint",
  "Gizmo 2",
  "Halo",
  "Ion",
  "Jet",
  "Kite",
  "Lumen",
];
const SQUAD = NAMES.map((name, index) => ({
  name,
  role: ["GK", "DF", "FW"][index % 3],
  salary: 100 * random.integer(30, 75),
  // Each player has a bit of their own in the points, so no two teams tie.
  points: 4096 * random.integer(5, 30) + 2 ** index,
}));

/** The squad as a spreadsheet copies it, with a title above and an empty column to the right. */
const SQUAD_SHEET = [
  "Squad, week 7",
  "Id\tName\tRole\tSalary\tPoints\tShirt\t",
  ...SQUAD.map(({ name, role, salary, points }, index) =>
    [`7-${index}`, name, role, salary, points, index + 1, ""].join("\t"),
  ),
].join("\r\n");
const SQUAD_RULES = "sum(Salary) <= 30000\ncount(Role = GK) = 1";

const total = (team, key) => team.reduce((sum, player) => sum + player[key], 0);
const namesOf = (team) => team.map(({ name }) => name);
const without = (team, others) => team.filter((player) => !others.includes(player));

/** Finds the teams of five that meet `SQUAD_RULES` by trying every subset. Returns them with the best first. */
function rankTeams() {
  const subsets = list(2 ** SQUAD.length, (bits) => SQUAD.filter((_, index) => (bits >> index) & 1));
  return subsets
    .filter((team) => team.length === 5)
    .filter((team) => total(team, "salary") <= 30000)
    .filter((team) => team.filter(({ role }) => role === "GK").length === 1)
    .sort((a, b) => total(b, "points") - total(a, "points"));
}
const [BEST, RUNNER_UP] = rankTeams();

/** Waits until the page shows the best team, and the runner-up as an exchange of players. */
async function expectBestTeams(ui) {
  const { text, texts, row } = ui;
  const totals = async () => {
    const cells = await texts("#chosen-rows tfoot .number")();
    return cells.map((cell) => Number(cell.replace(/\s/g, "")));
  };
  await expect(totals, [total(BEST, "salary"), total(BEST, "points")]);
  await expect(chosenNames(ui), namesOf(BEST));
  await expect(text("readings"), /Exactly 1 chosen row has Role GK\. 1$/);

  const added = namesOf(without(RUNNER_UP, BEST)).join(", ");
  const dropped = namesOf(without(BEST, RUNNER_UP)).join(", ");
  await expect(async () => (await row(1)()).endsWith(` ${added} for ${dropped}`), true);
}

scenario("a line-up, from a pasted sheet to its reopened link", FIRST_EXAMPLE, async (ui) => {
  const { page, field, button, status, text, alert, selectedRow } = ui;
  await expect(status, /^24 solutions/);
  await paste(ui, SQUAD_SHEET);
  await expect(text("preview"), /12 rows and 6 columns[^]*Above the table, and left out: “Squad, week 7”/);
  await assertAccessible(page);
  await page.screenshot({ path: "screenshots/preview.png" });
  assert.equal(await page.getByLabel("What should the rows be ranked by?").locator(":checked").innerText(), "Points");
  await button("Use this table").click();
  await expect(status, /^100 solutions.* 792 in all/);

  await field("Rules").fill("sum(Salary) <= 30000\ncount(Role = GL) = 1");
  await expect(alert, /^Line 2: .*The nearest is GK/);
  await field("Rules").fill(SQUAD_RULES);
  await expectBestTeams(ui);

  await reopenFromLink(ui);
  await expectBestTeams(ui);
  assert.equal(await field("Rules").inputValue(), SQUAD_RULES);
  await button("Edit table").click();
  await expect(() => field("Name, row 4").inputValue(), "<b>Dynamo</b>");
  await button("Done").click();
  await field("Go to").fill(namesOf(RUNNER_UP).join(", "));
  await expect(selectedRow, /^2 /);
});

// Heavier jobs go first. A rule fixes the order of the first three, and the rest already fall in weight.
// So under that rule the best order is the table's own.
const JOBS = ["design", "dig", "pour", "frame", "roof", "wire", "plumb", "plaster", "paint", "tile", "fence", "plant"];
const JOB_WEIGHTS = [20, 30, 40, 9, 8, 7, 6, 5, 4, 3, 2, 1];
const JOB_LINES = JOBS.map((job, index) => `| ${job} | ${JOB_WEIGHTS[index]} |`);
const JOBS_IN_MARKDOWN = ["| Job | Weight |", "|---|---|", ...JOB_LINES].join("\n");

scenario("twelve jobs, from a pasted table to their order and its reopened link", FIRST_EXAMPLE, async (ui) => {
  const { page, field, button, status, text, row } = ui;
  await expect(status, /^24 solutions/);
  await paste(ui, JOBS_IN_MARKDOWN, field("Coefficients"));
  await button("Use this table").click();
  await expect(text("answer"), /^pour → dig → design → frame/);
  await field("Rules").fill("design < dig < pour");
  await expect(text("answer"), JOBS.join(" → "));

  await reopenFromLink(ui);
  await expect(text("answer"), JOBS.join(" → "));
  await expect(text("readings"), /design comes before dig and dig comes before pour/);
  await page.getByLabel("Show x as numbers").check();
  await expect(row(0), / 1 2 3 4 5 6 7 8 9 10 11 12$/);
});

scenario("a paste of two columns asks, and Cancel changes nothing", FIRST_EXAMPLE, async (ui) => {
  const { field, button, status, text } = ui;
  const pasteTwoColumns = () => paste(ui, "5\t1\n3\t7\n2\t9", field("Coefficients"));
  await expect(status, /^24 solutions/);
  await pasteTwoColumns();
  await expect(text("preview-title"), "Is this a table?");
  await button("Cancel").click();
  assert.equal(await field("Coefficients").inputValue(), "9,8.4,7,5.95");

  await pasteTwoColumns();
  await button("No, paste it as one list").click();
  await expect(status, /^720 solutions/);

  await pasteTwoColumns();
  await button("Use this table").click();
  await expect(status, /^6 solutions, L from 44 to 68/);
});

scenario("a dropped file asks about its numbers, and shows that its totals are left out", FIRST_EXAMPLE, async (ui) => {
  const { page, button, status, text } = ui;
  await expect(status, /^24 solutions/);
  await dropFile(page, "prices.csv", "name;coefficient\na;950\nb;1.250\nc;12.000\nTotal;14.200");
  await expect(text("preview"), /3 rows[^]*What does “1.250” mean[^]*Leave out “Total, 14.200”/);
  assert.ok(await button("Use this table").isDisabled());
  await page.getByLabel("1250 (decimal comma)").check();
  await button("Use this table").click();
  await expect(text("card-value"), "17\u202f350");
});

/** Chooses the row with the highest gain. The rows are called n1 to n1000, and their gains are 0 to 999. */
const THOUSAND_ROWS =
  "#coefficients=sum(Gain)&elements=choose 1&sense=max" +
  `&names=${list(1000, (row) => `n${row + 1}`)}&columns=Gain:${list(1000, (row) => row)}`;

scenario("a table of a thousand rows is edited in its dialog", THOUSAND_ROWS, async (ui) => {
  const { page, field, button, text } = ui;
  const chosen = () => page.locator("#chosen-rows tbody .name").allTextContents();
  const focusedCell = () => page.evaluate(() => document.activeElement.ariaLabel);
  await expect(chosen, ["n1000"]);
  await button("Edit table").click();
  await field("Gain, row 1").click();
  for (let row = 2; row <= 30; row++) {
    await page.keyboard.press("ArrowDown");
    await expect(focusedCell, `Gain, row ${row}`);
  }

  await page.keyboard.type("x");
  await expect(text("grid-error"), /“Gain” has 1 cell that is not a number. It is “x”, in row 30/);
  await field("Gain, row 30").fill("1000,5");
  await expect(chosen, ["n30"]);
  await field("Name, row 30").fill("a, b");
  await expect(chosen, ["a, b"]);
  await button("Remove row 30").click();
  await expect(chosen, ["n1000"]);

  // The new row takes the focus at once, so nothing that is typed is lost.
  await button("Add a row").click();
  await page.keyboard.type("new");
  await field("Gain, row 1000").fill("2000");
  await expect(chosen, ["new"]);
  assert.ok((await page.locator("#grid-lines tr").count()) < 40, "only the rows near the view exist");

  await button("Done").click();
  await reopenFromLink(ui);
  await expect(chosen, ["new"]);
});
