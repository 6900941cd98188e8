// The page on every screen size, in both colour schemes, by keyboard, offline, and in a browser that lacks what it
// needs.
//
// This leaves a picture of each view in `screenshots/`.

import { expect, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { COLOUR_RULES, assertAccessible, assertFitsWidth } from "./looks.js";
import { FIRST_EXAMPLE, SCREENS, SECOND_EXAMPLE, SINGLE_FILE } from "./site.js";

const LINE_UP =
  "#coefficients=sum(Points)&elements=choose 2&constraints=sum(Pay) < 9" +
  "&names=Atlas,Bolt,Comet&columns=Pay:4,3,5%0APoints:7,6,9&row=2";
const EMBEDDED = `${LINE_UP}&title=Pick two&note=Within the pay.&embed=1`;

/**
 * A view is ready once the element with its `id` `shows` the given text.
 * The form starts folded on a small screen and in an embedded page. `opensForm` unfolds it.
 */
const VIEWS = {
  first: { address: FIRST_EXAMPLE, id: "summary", shows: /24 solutions/ },
  second: { address: `${SECOND_EXAMPLE}&goto=1e9&all=1&log=1`, id: "caption", shows: /Dashed/ },
  constrained: {
    address: `${FIRST_EXAMPLE}&constraints=x1+x2>=6&infeasible=1&row=14`,
    id: "card-readings",
    shows: /✓/,
  },
  table: { address: LINE_UP, id: "chosen-rows", shows: /Total/ },
  long: { address: "#coefficients=1..200&row=3", id: "summary", shows: /1000 solutions/ },
  error: { address: `${FIRST_EXAMPLE}&elements=1,two`, id: "elements-error", shows: /two/ },
  steps: {
    address: `${FIRST_EXAMPLE}&constraints=x1+x2>=4&tab=steps&step=6`,
    id: "step-count",
    shows: /Step 6/,
    opensForm: true,
  },
  graph: { address: `${SECOND_EXAMPLE}&tab=steps&step=12`, id: "step-count", shows: /Step 12/, opensForm: true },
  practice: {
    address: `${FIRST_EXAMPLE}&constraints=x1+x2>=4&step=3&practice=1`,
    id: "sentence",
    shows: /Which is solution 4/,
    opensForm: true,
  },
  embed: { address: EMBEDDED, id: "chosen-rows", shows: /Total/ },
  editing: { address: EMBEDDED, id: "chosen-rows", shows: /Total/, opensForm: true },
  about: { address: `${FIRST_EXAMPLE}&tab=about`, id: "about", shows: /Grebennik/, opensForm: true },
};

for (const [view, { address, id, shows, opensForm }] of Object.entries(VIEWS)) {
  // Each view is computed once. The screen and the colour scheme then change around it.
  scenario(`the view "${view}" passes axe and fits every screen`, { address, viewport: SCREENS.phone }, async (ui) => {
    const { page, button } = ui;
    await expect(() => page.locator(`#${id}`).textContent(), shows);
    await expect(() => page.getByRole("progressbar").count(), 0);
    if (opensForm) await button("Edit problem").click();

    for (const [screen, viewport] of Object.entries(SCREENS)) {
      await page.setViewportSize(viewport);
      for (const colorScheme of ["light", "dark"]) {
        await page.emulateMedia({ colorScheme });
        try {
          await assertAccessible(page, colorScheme === "dark" ? COLOUR_RULES : undefined);
          await assertFitsWidth(page);
        } catch (cause) {
          throw new Error(`The view fails on a ${screen}, in ${colorScheme}.`, { cause });
        }
        await page.screenshot({ path: `screenshots/${view}-${screen}-${colorScheme}.png`, fullPage: true });
      }
    }
  });
}

scenario("the canvas follows the theme", FIRST_EXAMPLE, async ({ page, status }) => {
  const redInCorner = () =>
    page.locator("#curve").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  await expect(status, /^24 solutions/);
  await expect(redInCorner, 255);
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(async () => (await redInCorner()) < 50, true);
});

scenario("the keyboard reaches the tabs and the rows", FIRST_EXAMPLE, async ({ page, tab, status, text }) => {
  await expect(status, /^24 solutions/);
  await settle(page);
  await page.locator("#curve").press("ArrowRight");
  await page.keyboard.press("ArrowRight");
  await expect(text("card-title"), "Rank 2");
  await tab("Ranking").press("ArrowRight");
  await expect(text("step-count"), "Step 1 of 24");
});

scenario("without scripts, the page says so", { address: "", javaScriptEnabled: false }, async ({ page }) => {
  await expect(() => page.locator("main").innerText(), /needs JavaScript/);
});

const WITHOUT_WASM = { address: "", beforeScripts: () => delete globalThis.WebAssembly };

scenario("without wasm, the page says so", WITHOUT_WASM, async ({ alert }) => {
  await expect(alert, /needs WebAssembly/);
});

scenario(
  "the single file runs offline from a disk",
  { address: SINGLE_FILE + SECOND_EXAMPLE, offline: true },
  async (ui) => {
    const { field, tab, status, text, hash } = ui;
    await expect(status, /^1000 solutions, L from 7319.89 to 7323.79/);
    await field("Coefficients").fill("3 2 1");
    await tab("Step by step").click();
    await expect(text("shape"), /hexagon/);
    await expect(hash, /3 2 1&tab=steps/);
  },
);
