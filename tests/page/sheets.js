// Made-up sheets with the shapes of real ones, and the steps that the tests of tables share.

import assert from "node:assert/strict";
import axe from "axe-core";
import { Random, list } from "../../benches/problems.js";
import { expect } from "./harness.js";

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

/** An export of a fantasy league: identifiers, long headers, long decimals, and many rows that score nothing. */
export const LEAGUE = ["Name + ID,Name,ID,Roster Position,Salary,Game Info,TeamAbbrev,AvgPointsPerGame"]
  .concat(
    list(233, (row) => {
      const name = `${COLOURS[row % 15]} ${MACHINES[Math.floor(row / 15)]}`;
      const [id, salary, team] = [
        11742977 + 3 * row,
        11500 - 100 * Math.floor(row / 2.8),
        `T${random.integer(10, 23)}`,
      ];
      const points = row > 200 ? 0 : Math.fround((salary / 200) * (0.8 + random.fraction() / 3));
      return [`${name} (${id})`, name, id, pick(SLOTS), salary, `${team}@HOME 12/03 08:00PM`, team, points].join(",");
    }),
  )
  .join("\r\n");

export const LEAGUE_RULES =
  'sum(Salary) <= 50k\nfill PG, SG, SF, PF, C, G, F, UTIL from "Roster Position"\ncount <= 3 per TeamAbbrev';

/** A table of foods: long names with commas, long labels, a row of units, and gaps. */
export const FOODS = ["id;name;category;energy[kcal];sugars[g];protein[g]", ";;;kcal;g;g"]
  .concat(
    list(60, (row) => {
      const name = `${COLOURS[row % 15]} ${pick(["beans", "grain", "cheese"])}, ${pick(["dried", "boiled", "roasted"])} (without added fat or salt), no. ${row}`;
      const sugars = row % 7 === 0 ? "traces" : String(random.integer(0, 90) / 10).replace(".", ",");
      return [
        900 + 7 * row,
        name,
        `Stored goods and preserves/Shelf ${row % 9}`,
        random.integer(50, 400),
        sugars,
        random.integer(1, 45),
      ].join(";");
    }),
  )
  .join("\n");

/** Opens a file and waits for its dialog. */
export async function offer({ page, button }, text, name = "sheet.csv") {
  await page.locator("#file").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
  await button("Use this table").waitFor();
}

/** The texts of some elements, with ordinary spaces in place of those that do not break. */
export const textsOf = async (locator) => (await locator.allInnerTexts()).map((text) => text.replaceAll("\u00a0", " "));

export const chosenNames =
  ({ page }) =>
  () =>
    textsOf(page.locator("#chosen-rows tbody .name"));

/** Fails unless every line of the text of each element is on the screen, and not clipped or covered. */
export async function assertReadable(locator) {
  const hidden = await locator.evaluateAll((elements) =>
    elements.flatMap((element) => {
      const range = document.createRange();
      range.selectNodeContents(element);
      const isShown = ({ left, right, top, bottom }) =>
        [left + 1, right - 1].every((x) =>
          [top + 3, bottom - 3].every((y) => element.contains(document.elementFromPoint(x, y))),
        );
      const lines = [...range.getClientRects()].filter(({ width }) => width > 2);
      return lines.length > 0 && lines.every(isShown) ? [] : [element.textContent];
    }),
  );
  assert.deepEqual(hidden, []);
  assert.ok((await locator.count()) > 0);
}

export async function assertAccessible(page) {
  // Results that are being replaced fade, so their contrast is checked once the new ones have come.
  await page.waitForFunction(
    () =>
      !document.querySelector(".waiting, [aria-busy=true]")?.checkVisibility() && document.getAnimations().length === 0,
  );
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id} at ${nodes[0].target}`),
    [],
  );
}

export async function reopen({ page, button, clipboard, text }) {
  await button("Copy link").click();
  await expect(text("toast"), /^The link is copied/);
  const link = await clipboard();
  await page.goto("about:blank");
  await page.goto(link);
  return link;
}
