// The page as others host it: in a frame of another origin, under a content policy, and with a file missing.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { FIRST, expect, scenario, site } from "./harness.js";

/** A course site, on another port and so of another origin. */
let coursePage = "";
const server = createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(coursePage));
await once(server.listen(0, "127.0.0.1").unref(), "listening");
const course = `http://127.0.0.1:${server.address().port}/`;
const framed = { permissions: [], others: [course] };

/** Takes the code that the page hands out, and opens it in the course site. */
async function embed({ page, button, status }, change = (code) => code) {
  await expect(status, /^24 solutions/);
  await page.locator("#save-button").click();
  await button("Embed in a page…").click();
  coursePage = `${change(await page.locator("#hand-text").inputValue())}<textarea></textarea>`;
  await page.goto(course);
  const frame = page.frameLocator("iframe");
  await expect(() => frame.locator("#answer").innerText(), "x = 1, 2, 3, 4");
  return frame;
}

async function pasted(page) {
  await page.locator("textarea").press("ControlOrMeta+v");
  return page.locator("textarea").inputValue();
}

scenario(
  "the embedded page has no chrome, and opens in full",
  `${FIRST}&title=Week "3"`,
  async (controls) => {
    const [{ page }, frame] = [controls, await embed(controls)];
    assert.equal(await page.locator("iframe").getAttribute("title"), 'Week "3"');
    assert.match(await frame.locator("header").innerText(), /^permrank\s+Week "3"\s+Edit problem\s+Open in full$/);
    await frame.getByRole("button", { name: "Copy the solution" }).click();
    await expect(() => frame.locator("#toast").innerText(), "The solution is copied.");
    assert.equal(await pasted(page), "1\t70.6\t1\t2\t3\t4");

    const entries = await page.evaluate(() => history.length);
    await frame.getByRole("textbox", { name: "Go to" }).fill("last");
    await expect(() => frame.locator("#card-title").innerText(), "Rank 24");
    assert.equal(await page.evaluate(() => history.length), entries);
    const [full] = await Promise.all([
      page.context().waitForEvent("page"),
      frame.getByRole("link", { name: "Open in full" }).click(),
    ]);
    await expect(() => full.url(), /title=Week.*goto=last(&row=\d+)?$/);
  },
  framed,
);

for (const sandbox of ["allow-scripts", "allow-scripts allow-same-origin"]) {
  const sandboxed = (code) =>
    code.replace('allow="clipboard-write"', `sandbox="${sandbox}"`).replace("&amp;embed=1", "");
  scenario(
    `in a sandbox with ${sandbox}, copying and saving work or say that they cannot`,
    FIRST,
    async (controls) => {
      const [{ page }, frame] = [controls, await embed(controls, sandboxed)];
      const toast = () => frame.locator("#toast").innerText();
      await frame.getByRole("button", { name: "Copy link" }).click();
      await expect(toast, "The link is copied.");
      assert.ok((await pasted(page)).endsWith(FIRST));

      await frame.locator("#save-button").click();
      await frame.getByRole("button", { name: "Ranking as CSV" }).click();
      await expect(toast, /this frame cannot save/);
      await frame.getByRole("link", { name: "Open in full" }).click();
      await expect(() => frame.getByRole("dialog").innerText(), /No new tab can be opened/);
      assert.ok((await frame.locator("#hand-text").inputValue()).endsWith(FIRST));
    },
    framed,
  );
}

scenario(
  "where nothing may copy, the text is handed over whole",
  `${FIRST}&note=${"n".repeat(1500)}`,
  async ({ page, button, status }) => {
    await expect(status, /^24 solutions/);
    await page.evaluate(() => {
      navigator.clipboard.writeText = () => Promise.reject(new Error("Refused"));
      document.execCommand = () => false;
    });
    await button("Copy link").click();
    await expect(() => page.getByRole("dialog").innerText(), /Copy this yourself/);
    assert.equal(await page.locator("#hand-text").inputValue(), page.url());
  },
);

scenario(
  "the manual's content policy is enough, and a stricter one is named",
  FIRST,
  async ({ page, status, alert }) => {
    const [, stated] = /```text\n(default-src[^`]*)```/.exec(readFileSync("docs/publishing.md", "utf8"));
    const under = async (policy) => {
      const headers = { "content-type": "text/html", "content-security-policy": policy.replaceAll("\n", " ") };
      await page.route(site, (route) => route.fulfill({ path: "dist/index.html", headers }));
      await page.reload();
    };
    await under(stated);
    await expect(status, /^24 solutions/);
    await under(stated.replace("worker-src blob:", "worker-src 'none'"));
    await expect(alert, /worker-src blob:/);
    await under(stated.replace("'wasm-unsafe-eval'", ""));
    await expect(alert, /must allow 'wasm-unsafe-eval'/);
    await under(stated.replace("connect-src 'self'", ""));
    await expect(alert, /connect-src 'self'/);
  },
);

scenario("a missing wasm file is reported as such", FIRST, async ({ page, alert }) => {
  await page.route("**/*.wasm", (route) => route.fulfill({ status: 404 }));
  await page.reload();
  await expect(alert, /\.wasm is missing from the host/);
});
