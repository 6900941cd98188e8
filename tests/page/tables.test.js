import assert from "node:assert/strict";
import axe from "axe-core";
import { Random, list } from "../../benches/problems.js";
import { FIRST, SELECTED, expect, scenario } from "./harness.js";
import { chosenNames, reopen } from "./sheets.js";

async function paste({ page }, text, target = page.locator("h1")) {
  await page.evaluate((text) => navigator.clipboard.writeText(text), text);
  await target.click();
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+v");
}

const random = new Random("squad");
const SQUAD = list(12, (index) => ({
  name: ["Atlas", "Bolt", "Comet", "<b>Dynamo</b>", "Ёж", "Flint", "Gizmo 2", "Halo", "Ion", "Jet", "Kite", "Lumen"][
    index
  ],
  role: ["GK", "DF", "FW"][index % 3],
  salary: 100 * random.integer(30, 75),
  points: 4096 * random.integer(5, 30) + 2 ** index,
}));
const SHEET = ["Squad, week 7", "Id\tName\tRole\tSalary\tPoints\tShirt\t"]
  .concat(
    SQUAD.map(
      ({ name, role, salary, points }, index) => `7-${index}\t${name}\t${role}\t${salary}\t${points}\t${index + 1}\t`,
    ),
  )
  .join("\r\n");

const total = (team, key) => team.reduce((sum, member) => sum + member[key], 0);
const names = (team) => team.map(({ name }) => name).join(", ");
const [BEST, RUNNER_UP] = list(2 ** 12, (bits) => SQUAD.filter((_, index) => (bits >> index) & 1))
  .filter(
    (team) =>
      team.length === 5 && total(team, "salary") <= 30000 && team.filter(({ role }) => role === "GK").length === 1,
  )
  .sort((a, b) => total(b, "points") - total(a, "points"));

scenario("a line-up, from a pasted sheet to its reopened link", FIRST, async (ui) => {
  const { page, field, button, status, text, rows, alert } = ui;
  await expect(status, /^24 solutions/);
  await paste(ui, SHEET);
  await expect(text("preview"), /12 rows and 6 columns[^]*Above the table, and left out: “Squad, week 7”/);
  await page.evaluate(axe.source);
  assert.deepEqual((await page.evaluate(() => window.axe.run())).violations, []);
  await page.screenshot({ path: "screenshots/preview.png" });
  assert.equal(await page.getByLabel("What should the rows be ranked by?").locator(":checked").innerText(), "Points");
  await button("Use this table").click();
  await expect(status, /^100 solutions.* 792 in all/);

  await field("Rules").fill("sum(Salary) <= 30000\ncount(Role = GL) = 1");
  await expect(alert, /^Line 2: .*The nearest is GK/);
  await field("Rules").fill("sum(Salary) <= 30000\ncount(Role = GK) = 1");
  const exchange = `${names(RUNNER_UP.filter((one) => !BEST.includes(one)))} for ${names(BEST.filter((one) => !RUNNER_UP.includes(one)))}`;
  const totals = async () =>
    (await page.locator("#chosen-rows tfoot .number").allInnerTexts()).map((cell) => Number(cell.replace(/\s/g, "")));
  for (const again of [true, false]) {
    await expect(totals, [total(BEST, "salary"), total(BEST, "points")]);
    assert.equal((await chosenNames(ui)()).join(", "), names(BEST));
    await expect(text("readings"), /Exactly 1 chosen row has Role GK\. 1$/);
    await expect(async () => (await rows()())[1].endsWith(` ${exchange}`), true);
    if (again) await reopen(ui);
  }
  assert.equal(await field("Rules").inputValue(), "sum(Salary) <= 30000\ncount(Role = GK) = 1");
  await button("Edit table").click();
  assert.equal(await field("Name, row 4").inputValue(), "<b>Dynamo</b>");
  await button("Done").click();
  await field("Go to").fill(names(RUNNER_UP));
  await expect(async () => (await rows(SELECTED)())[0], /^2 /);
});

// The weights fall along the chain, and each other job weighs less still, so the best order is the table's.
const JOBS = ["design", "dig", "pour", "frame", "roof", "wire", "plumb", "plaster", "paint", "tile", "fence", "plant"];

scenario("twelve jobs, from a pasted table to their order and its reopened link", FIRST, async (ui) => {
  const { page, field, button, status, text, rows } = ui;
  await expect(status, /^24 solutions/);
  const weights = [20, 30, 40, 9, 8, 7, 6, 5, 4, 3, 2, 1];
  await paste(
    ui,
    `| Job | Weight |\n|---|---|\n${JOBS.map((job, index) => `| ${job} | ${weights[index]} |`).join("\n")}`,
    field("Coefficients"),
  );
  await button("Use this table").click();
  await expect(text("answer"), /^pour → dig → design → frame/);
  await field("Rules").fill("design < dig < pour");
  await expect(text("answer"), JOBS.join(" → "));
  await reopen(ui);
  await expect(text("answer"), JOBS.join(" → "));
  await expect(text("readings"), /design comes before dig and dig comes before pour/);
  await page.getByLabel("Show x as numbers").check();
  await expect(async () => (await rows()())[0], / 1 2 3 4 5 6 7 8 9 10 11 12$/);
});

scenario("a paste of two columns asks, and Cancel changes nothing", FIRST, async (ui) => {
  const { field, button, status, text } = ui;
  await expect(status, /^24 solutions/);
  await paste(ui, "5\t1\n3\t7\n2\t9", field("Coefficients"));
  await expect(text("preview-title"), "Is this a table?");
  await button("Cancel").click();
  assert.equal(await field("Coefficients").inputValue(), "9,8.4,7,5.95");
  await paste(ui, "5\t1\n3\t7\n2\t9", field("Coefficients"));
  await button("No, paste it as one list").click();
  await expect(status, /^720 solutions/);
  await paste(ui, "5\t1\n3\t7\n2\t9", field("Coefficients"));
  await button("Use this table").click();
  await expect(status, /^6 solutions, L from 44 to 68/);
});

scenario(
  "a dropped file asks about its numbers, and shows that its totals are left out",
  FIRST,
  async ({ page, button, status, text }) => {
    await expect(status, /^24 solutions/);
    const dataTransfer = await page.evaluateHandle(() => {
      const transfer = new DataTransfer();
      transfer.items.add(new File(["name;coefficient\na;950\nb;1.250\nc;12.000\nTotal;14.200"], "prices.csv"));
      return transfer;
    });
    await page.dispatchEvent("body", "drop", { dataTransfer });
    await expect(text("preview"), /3 rows[^]*What does “1.250” mean[^]*Leave out “Total, 14.200”/);
    assert.ok(await button("Use this table").isDisabled());
    await page.getByLabel("1250 (decimal comma)").check();
    await button("Use this table").click();
    await expect(text("card-value"), "17\u202f350");
  },
);

const LONG = `#coefficients=sum(Gain)&elements=choose 1&sense=max&names=${list(1000, (row) => `n${row + 1}`)}&columns=Gain:${list(1000, (row) => row)}`;

scenario("a table of a thousand rows is edited in its dialog", LONG, async (ui) => {
  const { page, field, button, text } = ui;
  const chosen = async () => (await page.locator("#chosen-rows tbody .name").allTextContents()).join();
  await expect(chosen, "n1000");
  await button("Edit table").click();
  await field("Gain, row 1").click();
  for (let row = 1; row < 30; row++) await page.keyboard.press("ArrowDown");
  await page.keyboard.type("x");
  await expect(text("grid-error"), /“Gain” has 1 cell that is not a number. It is “x”, in row 30/);
  await field("Gain, row 30").fill("1000,5");
  await expect(chosen, "n30");
  await field("Name, row 30").fill("a, b");
  await expect(chosen, "a, b");
  await button("Remove row 30").click();
  await expect(chosen, "n1000");
  await button("Add a row").click();
  await page.keyboard.type("new");
  await field("Gain, row 1000").fill("2000");
  await expect(chosen, "new");
  assert.ok((await page.locator("#grid-lines tr").count()) < 40);
  await button("Done").click();
  await reopen(ui);
  await expect(chosen, "new");
});
