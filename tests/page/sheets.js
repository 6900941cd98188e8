// Made-up sheets with the shapes of real ones, and the steps that the tests of tables share.

import { Random, list } from "../../benches/problems.js";
import { expect } from "./expect.js";

const random = new Random("sheets");
const pick = (choices) => choices[random.integer(0, choices.length - 1)];

const COLOURS = [
  "Amber",
  "Azure",
  "Bronze",
  "Cobalt",
  "Crimson",
  "Emerald",
  "Golden",
  "Indigo",
  "Ivory",
  "Lilac",
  "Maroon",
  "Ochre",
  "Russet",
  "Scarlet",
  "Silver",
];
const MACHINES = [
  "Automaton",
  "Dynamo",
  "Engine",
  "Gadget",
  "Gearbox",
  "Gizmo",
  "Magneto",
  "Piston",
  "Pulley",
  "Ratchet",
  "Rotor",
  "Spindle",
  "Sprocket",
  "Turbine",
  "Widget",
  "Winch",
];
const SLOTS = [
  "PG/G/UTIL",
  "SG/G/UTIL",
  "PG/SG/G/UTIL",
  "SF/F/UTIL",
  "PF/F/UTIL",
  "SF/PF/F/UTIL",
  "C/UTIL",
  "PF/C/F/UTIL",
];

function playerLine(row) {
  const name = `${COLOURS[row % COLOURS.length]} ${MACHINES[Math.floor(row / COLOURS.length)]}`;
  const id = 11742977 + 3 * row;
  const salary = 11500 - 100 * Math.floor(row / 2.8);
  const team = `T${random.integer(10, 23)}`;
  const points = row > 200 ? 0 : Math.fround((salary / 200) * (0.8 + random.fraction() / 3));
  const game = `${team}@HOME 12/03 08:00PM`;
  return [`${name} (${id})`, name, id, pick(SLOTS), salary, game, team, points].join(",");
}

/** An export of a fantasy league: identifiers, long headers, long decimals, and many rows that score nothing. */
export const LEAGUE = [
  "Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame",
  ...list(233, playerLine),
].join("\r\n");

export const LEAGUE_RULES = [
  "sum(Salary) <= 50k",
  'fill PG, SG, SF, PF, C, G, F, UTIL from "Roster Position"',
  "count <= 3 per TeamAbbrev",
].join("\n");

function foodLine(row) {
  const id = 900 + 7 * row;
  const food = `${COLOURS[row % COLOURS.length]} ${pick(["beans", "grain", "cheese"])}`;
  const name = `${food}, ${pick(["dried", "boiled", "roasted"])} (without added fat or salt), no. ${row}`;
  const category = `Stored goods and preserves/Shelf ${row % 9}`;
  const sugars = row % 7 === 0 ? "traces" : String(random.integer(0, 90) / 10).replace(".", ",");
  const energy = random.integer(50, 400);
  const protein = random.integer(1, 45);
  return [id, name, category, energy, sugars, protein].join(";");
}

/** A table of foods: long names with commas, long labels, a row of units, and cells that are not numbers. */
export const FOODS = ["id;name;category;energy[kcal];sugars[g];protein[g]", ";;;kcal;g;g", ...list(60, foodLine)].join(
  "\n",
);

/** Opens a file that holds a table, and waits for the dialog that previews it. */
export async function previewFile({ page, button }, text, name = "sheet.csv") {
  await page.locator("#file").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  await button("Use this table").waitFor();
}

/** Returns a reader of the texts of some elements, with ordinary spaces in place of those that do not break. */
export function plainTexts({ texts }, selector) {
  const read = texts(selector);
  return async () => (await read()).map((text) => text.replaceAll("\u00a0", " "));
}

/** Returns a reader of the names of the rows that the shown solution chooses. */
export const chosenNames = (ui) => plainTexts(ui, "#chosen-rows tbody .name");

/** Copies the link, leaves the page, and opens the link. Returns the link. */
export async function reopenFromLink({ page, copyWith, text }) {
  const link = await copyWith("Copy link");
  await expect(text("toast"), /^The link is copied/);
  await page.goto("about:blank");
  await page.goto(link);
  return link;
}
