import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { FIRST, SECOND, cases, expect, scenario } from "./harness.js";

async function open({ page, button }, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Open file").click()]);
  await chooser.setFiles({ name: "mine.csv", mimeType: "text/csv", buffer });
}

async function save({ page }, what) {
  await page.getByText("Save", { exact: true }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText(what, { exact: true }).click()]);
  return readFileSync(await download.path());
}

const headings = (page) => async () => {
  await page.getByLabel("Show x as numbers").check({ timeout: 1000 });
  return (await page.locator("#table th").allInnerTexts()).slice(3);
};

scenario("files open by button and by drop, and a failed one changes nothing", FIRST, async (ui) => {
  const { page, field, status, alert } = ui;
  await open(ui, Buffer.from('coefficient\n1\n"2\n3'));
  await expect(alert, /^mine.csv was not opened. File, line 3: A quotation mark/);
  assert.equal(await field("Coefficients").inputValue(), "9,8.4,7,5.95");
  await open(ui, Buffer.from("\ufeffName;Coefficient\r\n<b>a</b>;1,5\r\nb;2\r\n", "utf16le"));
  await expect(headings(page), ["<b>a</b>", "b"]);
  await expect(status, /^2 solutions, L from 5 to 5.5/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['{"coefficients": [1, 2, 3], "sense": "max"}'], "dropped.json"));
    return transfer;
  });
  await page.dispatchEvent("body", "drop", { dataTransfer });
  await expect(status, /^6 solutions, L from 14 to 10/);
});

scenario("a file in a code page offers its readings", FIRST, async (ui) => {
  await open(ui, Buffer.from("coefficient;name\n1;\xc5\xe6\n2;b", "latin1"));
  await ui.button("Cyrillic: Еж").click();
  await expect(headings(ui.page), ["Еж", "b"]);
});

scenario("exports", `${FIRST}&names==a,-b,<svg>,d`, async (ui) => {
  const { page, field, button, status, clipboard } = ui;
  await expect(status, /^24 solutions/);
  const csv = String(await save(ui, "Ranking as CSV")).split("\r\n");
  assert.deepEqual(csv.slice(0, 3), [
    `\ufeffrank,L,gap,answer,"'=a","'-b","<svg>",d`,
    `1,70.6,0,"'=a → -b → <svg> → d",1,2,3,4`,
    `2,71.2,0.6,"'-b → =a → <svg> → d",2,1,3,4`,
  ]);
  const { rows } = JSON.parse(await save(ui, "Ranking as JSON"));
  assert.deepEqual(
    rows.map(({ exact, x }) => [exact, x.map(Number)]),
    cases("listing")[0].listing,
  );
  assert.equal(rows[1].answer, "-b → =a → <svg> → d");
  assert.equal((await save(ui, "Curve as PNG")).toString("latin1", 1, 4), "PNG");
  assert.match(String(await save(ui, "Curve as SVG")), /^<svg[^]*Rank[^]*<polyline/);
  await page.locator('[data-row="3"]').click();
  await button("Copy the solution").click();
  await expect(clipboard, "4\t72\t'=a → <svg> → -b → d");

  await page.getByText("Add a title and a note").click();
  await field("Title").fill("Week 3");
  const problem = await save(ui, "Problem as JSON");
  await field("Title").fill("");
  await field("Coefficients").fill("1");
  await open(ui, problem);
  await expect(ui.text("shown-title"), "Week 3");
  await expect(() => field("Coefficients").inputValue(), "9, 8.4, 7, 5.95");
  await expect(headings(page), ["=a", "-b", "<svg>", "d"]);
  assert.deepEqual(await save(ui, "Download this app as one file"), readFileSync("dist/permrank.html"));
});

const forSpreadsheet = async (ui) => {
  await expect(ui.status, /^2 solutions/);
  const lines = String(await save(ui, "Ranking for a spreadsheet")).split("\r\n");
  assert.deepEqual(lines.slice(0, 2), ["rank;L;gap;x1;x2;rounded from", '1;3,16666666666667E0;0;1;2;"L = 19/6"']);
};
scenario("a spreadsheet gets the decimal mark of the browser's language", "#coefficients=2.5,1/3", forSpreadsheet, {
  locale: "de-DE",
});

scenario("a large export has every row, and shows its progress", `${SECOND}&count=1000000`, async (ui) => {
  const [csv] = await Promise.all([save(ui, "Ranking as CSV"), expect(ui.text("toast"), /^Saving: .* solutions/)]);
  const lines = String(csv).trimEnd().split("\r\n");
  assert.equal(lines.length, 1_000_001);
  assert.match(lines.at(-1), /^1000000,7335.95,16.06,/);
});
