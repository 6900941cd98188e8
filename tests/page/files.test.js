// Opening a problem from a file, and saving the ranking, the curve, the problem and the app as files.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { cases } from "../../benches/problems.js";
import { dropFile } from "./controls.js";
import { expect } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SECOND_EXAMPLE } from "./site.js";

const [{ listing: FIRST_LISTING }] = cases("listing");

async function openFile({ page, button }, buffer) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button("Open file").click()]);
  await chooser.setFiles({ name: "mine.csv", mimeType: "text/csv", buffer });
}

/** Shows a column for each position, and waits until their headings are the `names`. */
async function expectPositionNames({ page, texts }, names) {
  const headings = async () => {
    // Opening a file clears this box, and the file may still be on its way.
    await page.getByLabel("Show x as numbers").check();
    const [, , , ...afterRankValueAndGap] = await texts("#table th")();
    return afterRankValueAndGap;
  };
  await expect(headings, names);
}

scenario("files open by button and by drop, and a failed one changes nothing", FIRST_EXAMPLE, async (ui) => {
  const { page, field, status, alert } = ui;
  await expect(status, /^24 solutions/);
  await openFile(ui, Buffer.from('coefficient\n1\n"2\n3'));
  await expect(alert, /^mine.csv was not opened. File, line 3: A quotation mark/);
  assert.equal(await field("Coefficients").inputValue(), "9,8.4,7,5.95");

  await openFile(ui, Buffer.from("\ufeffName;Coefficient\r\n<b>a</b>;1,5\r\nb;2\r\n", "utf16le"));
  await expectPositionNames(ui, ["<b>a</b>", "b"]);
  await expect(status, /^2 solutions, L from 5 to 5.5/);

  await dropFile(page, "dropped.json", '{"coefficients": [1, 2, 3], "sense": "max"}');
  await expect(status, /^6 solutions, L from 14 to 10/);
});

scenario("a file in a code page offers its readings", FIRST_EXAMPLE, async (ui) => {
  await openFile(ui, Buffer.from("coefficient;name\n1;\xc5\xe6\n2;b", "latin1"));
  await ui.button("Cyrillic: Еж").click();
  await expectPositionNames(ui, ["Еж", "b"]);
});

/** A spreadsheet would take the first two of these names for formulas, and the third is markup. */
const AWKWARD_NAMES = `${FIRST_EXAMPLE}&names==a,-b,<svg>,d`;

scenario("the ranking and the curve are saved, and a solution is copied", AWKWARD_NAMES, async (ui) => {
  const { page, status, text, save, copyWith } = ui;
  await expect(status, /^24 solutions/);
  const csvLines = String(await save("Ranking as CSV")).split("\r\n");
  assert.deepEqual(csvLines.slice(0, 3), [
    `\ufeffrank,L,gap,answer,"'=a","'-b","<svg>",d`,
    `1,70.6,0,"'=a → -b → <svg> → d",1,2,3,4`,
    `2,71.2,0.6,"'-b → =a → <svg> → d",2,1,3,4`,
  ]);

  const { rows } = JSON.parse(await save("Ranking as JSON"));
  const savedListing = rows.map(({ exact, x }) => [exact, x.map(Number)]);
  assert.deepEqual(savedListing, FIRST_LISTING);
  assert.equal(rows[1].answer, "-b → =a → <svg> → d");

  assert.equal((await save("Curve as PNG")).toString("latin1", 1, 4), "PNG");
  assert.match(String(await save("Curve as SVG")), /^<svg[^]*Rank[^]*<polyline/);

  await page.locator('[data-row="3"]').click();
  await expect(text("card-title"), "Rank 4");
  assert.equal(await copyWith("Copy the solution"), "4\t72\t'=a → <svg> → -b → d");
});

scenario("a saved problem opens again, and the app saves itself", AWKWARD_NAMES, async (ui) => {
  const { page, field, status, text, save } = ui;
  await expect(status, /^24 solutions/);
  await page.getByText("Add a title and a note").click();
  await field("Title").fill("Week 3");
  const problem = await save("Problem as JSON");

  await field("Title").fill("");
  await field("Coefficients").fill("1");
  await openFile(ui, problem);
  await expect(() => field("Coefficients").inputValue(), "9, 8.4, 7, 5.95");
  await expect(text("shown-title"), "Week 3");
  await expectPositionNames(ui, ["=a", "-b", "<svg>", "d"]);

  assert.ok((await save("Download this app as one file")).equals(readFileSync("dist/permrank.html")));
});

const IN_GERMAN = { address: "#coefficients=2.5,1/3", locale: "de-DE" };

scenario("a spreadsheet gets the decimal mark of the browser's language", IN_GERMAN, async ({ status, save }) => {
  await expect(status, /^2 solutions/);
  const lines = String(await save("Ranking for a spreadsheet")).split("\r\n");
  assert.deepEqual(lines.slice(0, 2), ["rank;L;gap;x1;x2;rounded from", '1;3,16666666666667E0;0;1;2;"L = 19/6"']);
});

/** Runs in the page. From then on, `window.notices` collects the text of every notice, however briefly it shows. */
function recordNotices() {
  const toast = document.getElementById("toast");
  window.notices = [];
  const observer = new MutationObserver(() => window.notices.push(toast.textContent));
  observer.observe(toast, { childList: true, characterData: true, subtree: true });
}

scenario("a large export has every solution, and shows its progress", `${SECOND_EXAMPLE}&count=100000`, async (ui) => {
  const { page, status, save } = ui;
  await expect(status, /^[\d\s]+ solutions/);
  await page.evaluate(recordNotices);
  const csv = String(await save("Ranking as CSV"));
  assert.match(await page.evaluate(() => window.notices[0]), /^Saving: .* solutions/);

  const [, ...solutions] = csv.trimEnd().split("\r\n");
  assert.equal(solutions.length, 100_000);
  // This value comes from a separate exhaustive search.
  assert.match(solutions.at(-1), /^100000,7330.52,10.63,/);
});
