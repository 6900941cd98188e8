// What a reader gets from an author: a link with a title and a note, its first screen on a small device, and saved
// pictures.

import assert from "node:assert/strict";
import { expect, settle } from "./expect.js";
import { scenario } from "./harness.js";
import { FIRST_EXAMPLE, SCREENS, SITE } from "./site.js";

const MARKUP = '<img src=x onerror=alert(1)> & <b>"bold"</b>';
const LINE_UP =
  "#coefficients=sum(Points)&elements=choose 2&sense=max&names=Atlas,Bolt,Comet&columns=Points:7,6,9&title=Pick two";

/** Runs in the page. Returns the first text of an SVG picture, or the parser's complaint if that comes first. */
function firstTextOfSvg(svg) {
  const picture = new DOMParser().parseFromString(svg, "image/svg+xml");
  return picture.querySelector("text, parsererror").textContent.trim();
}

/** Runs in the page. Returns the size of a PNG picture, and whether its corner is light or dark. */
async function describePng(base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const image = await createImageBitmap(new Blob([bytes]));
  const corner = new OffscreenCanvas(1, 1).getContext("2d");
  corner.drawImage(image, 0, 0);
  const [red] = corner.getImageData(0, 0, 1, 1).data;
  return { width: image.width, height: image.height, scheme: red > 200 ? "light" : "dark" };
}

/** Fails unless the elements that match the `selectors` lie between the top and the bottom of the screen. */
async function assertInSight({ page, box }, ...selectors) {
  await settle(page);
  for (const selector of selectors) {
    const { y, height } = await box(selector);
    assert.ok(y >= 0 && y + height <= page.viewportSize().height, selector);
  }
}

scenario(
  "a title and a note travel in the link, as text",
  FIRST_EXAMPLE,
  async ({ page, field, status, text, save }) => {
    const note = `<script>alert(2)</script>\n${MARKUP}`;
    await expect(status, /^24 solutions/);
    await page.getByText("Add a title and a note").click();
    await field("Title").fill(MARKUP);
    await field("Note").fill(note);
    await expect(() => page.url(), /note=.*%0A/);

    await page.reload();
    await expect(text("shown-title"), MARKUP);
    assert.equal(await text("shown-note")(), note);
    assert.equal(await page.title(), `${MARKUP} – permrank`);
    assert.equal(await page.locator("img, #brief :is(b, script)").count(), 0);

    await expect(status, /^24 solutions/);
    assert.equal(await page.evaluate(firstTextOfSvg, String(await save("Curve as SVG"))), MARKUP);
  },
);

for (const screen of ["phone", "frame"]) {
  const setting = { address: LINE_UP, viewport: SCREENS[screen], hasTouch: true };

  scenario(`the first screen of a ${screen} has the title and the result`, setting, async (ui) => {
    const { page, button, text } = ui;
    await expect(text("chosen-rows"), /Atlas[^]*Comet/);
    await assertInSight(ui, "#shown-title", "#fold", "#statement", "#chosen-rows");

    await button("Edit problem").tap();
    await expect(() => button("Hide form").count(), 1);
    await assertInSight(ui, "#examples");
    await expect(() => page.getByLabel("Rows to pick").inputValue(), "2");

    await page.goto("about:blank");
    await page.goto(`${SITE}${FIRST_EXAMPLE}&title=Week 3&note=${"Read on. ".repeat(99)}&tab=steps&step=5`);
    await expect(text("step-count"), "Step 5 of 24");
    await assertInSight(ui, "#shown-title", "#fold", "#statement", "#polytope");
  });
}

scenario("the form folds away for a projector", FIRST_EXAMPLE, async ({ button, status, box }) => {
  await expect(status, /^24 solutions/);
  await button("Hide form").click();
  await expect(async () => (await box(".work")).width, SCREENS.projector.width);
});

scenario(
  "an error opens the folded form",
  { address: `${FIRST_EXAMPLE}&names=a,b`, viewport: SCREENS.phone },
  async (ui) => {
    const topOfAlert = async () => (await ui.page.getByRole("alert").boundingBox()).y;
    await expect(ui.alert, /^Names/);
    await expect(async () => (await topOfAlert()) < SCREENS.phone.height - 40, true);
  },
);

const ON_A_PHONE = { address: `${FIRST_EXAMPLE}&names=north,east,south,west`, viewport: SCREENS.phone, hasTouch: true };

scenario("a tapped row stays under the finger", ON_A_PHONE, async ({ page, status, text }) => {
  await expect(status, /^24 solutions/);
  const row = page.locator('[data-row="3"]');
  await row.scrollIntoViewIfNeeded();
  await settle(page);
  const before = await row.boundingBox();
  await row.tap();
  await expect(text("card-title"), "Rank 4");
  const after = await row.boundingBox();
  assert.ok(Math.abs(after.y - before.y) <= 1);
});

scenario(
  "saved pictures are light unless asked otherwise",
  FIRST_EXAMPLE,
  async ({ page, tab, status, text, save }) => {
    const savePicture = async (item) => page.evaluate(describePng, (await save(item)).toString("base64"));
    await page.emulateMedia({ colorScheme: "dark" });
    await expect(status, /^24 solutions/);
    assert.deepEqual(await savePicture("Curve as PNG"), { width: 1920, height: 1080, scheme: "light" });

    await tab("Step by step").click();
    await expect(text("shape"), /octahedron/);
    await page.locator("#save-button").click();
    await page.getByLabel("Dark pictures").check();
    await page.keyboard.press("Escape");
    assert.deepEqual(await savePicture("Polytope as PNG"), { width: 1920, height: 1080, scheme: "dark" });
  },
);
