import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { FIRST, SCREENS, expect, scenario, site } from "./harness.js";

const MARKUP = '<img src=x onerror=alert(1)> & <b>"bold"</b>';
const LINE_UP =
  "#coefficients=sum(Points)&elements=choose 2&sense=max&names=Atlas,Bolt,Comet&columns=Points:7,6,9&title=Pick two";

async function saved(page, choice) {
  await page.locator("#save-button").click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("button", { name: choice }).click(),
  ]);
  return readFileSync(await download.path());
}

scenario("a title and a note travel in the link, as text", FIRST, async ({ page, field, status, text }) => {
  await expect(status, /^24 solutions/);
  await page.getByText("Add a title and a note").click();
  await field("Title").fill(MARKUP);
  await field("Note").fill(`<script>alert(2)</script>\n${MARKUP}`);
  await expect(() => page.url(), /note=.*%0A/);
  await page.reload();
  await expect(text("shown-title"), MARKUP);
  assert.equal(await text("shown-note")(), `<script>alert(2)</script>\n${MARKUP}`);
  assert.equal(await page.title(), `${MARKUP} – permrank`);
  assert.equal(await page.locator("img, #brief :is(b, script)").count(), 0);

  await expect(status, /^24 solutions/);
  const read = (svg) =>
    [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text, parsererror")].map((part) =>
      part.textContent.trim(),
    );
  assert.equal((await page.evaluate(read, String(await saved(page, "Curve as SVG"))))[0], MARKUP);
});

for (const screen of ["phone", "frame"]) {
  const viewport = SCREENS[screen];
  const body = async ({ page, button, text }) => {
    const inSight = async (...parts) => {
      for (const part of parts) {
        const { y, height } = await page.locator(part).boundingBox();
        assert.ok(y >= 0 && y + height <= viewport.height, part);
      }
    };
    await expect(text("chosen-rows"), /Atlas[^]*Comet/);
    await inSight("#shown-title", "#fold", "#statement", "#chosen-rows");
    await button("Edit problem").tap();
    await expect(() => button("Hide form").count(), 1);
    await inSight("#examples");
    assert.equal(await page.getByLabel("Rows to pick").inputValue(), "2");

    await page.goto(`${site}${FIRST}&title=Week 3&note=${"Read on. ".repeat(99)}&tab=steps&step=5`);
    await page.reload();
    await expect(text("step-count"), "Step 5 of 24");
    await inSight("#shown-title", "#fold", "#statement", "#polytope");
  };
  scenario(`the first screen of a ${screen} has the title and the result`, LINE_UP, body, { viewport, hasTouch: true });
}

scenario("the form folds away for a projector", FIRST, async ({ page, button, status }) => {
  await expect(status, /^24 solutions/);
  await button("Hide form").click();
  await expect(async () => (await page.locator(".work").boundingBox()).width, SCREENS.projector.width);
});

scenario(
  "an error opens the folded form",
  `${FIRST}&names=a,b`,
  async ({ page, alert }) => {
    await expect(alert, /^Names/);
    await expect(async () => (await page.getByRole("alert").boundingBox()).y < SCREENS.phone.height - 40, true);
  },
  { viewport: SCREENS.phone },
);

const stillTable = async ({ page, status, text }) => {
  await expect(status, /^24 solutions/);
  const row = page.locator('[data-row="3"]');
  await row.scrollIntoViewIfNeeded();
  const before = await row.boundingBox();
  await row.tap();
  await expect(text("card-title"), "Rank 4");
  assert.ok(Math.abs((await row.boundingBox()).y - before.y) <= 1);
};
scenario("a tapped row stays under the finger", `${FIRST}&names=north,east,south,west`, stillTable, {
  viewport: SCREENS.phone,
  hasTouch: true,
});

const pictures = async ({ page, status, text }) => {
  const corner = (png) =>
    page.evaluate(
      async (bytes) => {
        const [image, canvas] = [
          await createImageBitmap(new Blob([new Uint8Array(bytes)])),
          new OffscreenCanvas(1, 1).getContext("2d"),
        ];
        canvas.drawImage(image, 0, 0);
        return [image.width, image.height, canvas.getImageData(0, 0, 1, 1).data[0] > 200 ? "light" : "dark"];
      },
      [...png],
    );
  await expect(status, /^24 solutions/);
  assert.deepEqual(await corner(await saved(page, "Curve as PNG")), [1920, 1080, "light"]);
  await page.getByRole("tab", { name: "Step by step" }).click();
  await expect(text("shape"), /octahedron/);
  await page.locator("#save-button").click();
  await page.getByLabel("Dark pictures").check();
  await page.keyboard.press("Escape");
  assert.deepEqual(await corner(await saved(page, "Polytope as PNG")), [1920, 1080, "dark"]);
};
scenario("saved pictures are light unless asked otherwise", FIRST, pictures, { colorScheme: "dark" });
