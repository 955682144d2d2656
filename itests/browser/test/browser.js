// @ts-check
// Headless Chromium, and the checks that every view must pass.
import assert from "node:assert/strict";
import { after } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";
/** @import {BrowserContextOptions, Page} from "playwright-core" */

/** @param {string} name */
export const setting = (name) => process.env[name] ?? assert.fail(`Set ${name}.`);

const browser = await chromium.launch({
  executablePath: setting("CHROMIUM"),
  args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
});
after(() => browser.close());

/**
 * Runs steps in a fresh browser profile. Fails on a script error, on a breach of the content
 * security policy, and on a request to anywhere but the page's own server.
 *
 * @param {string} address @param {(page: Page) => Promise<void>} steps
 * @param {BrowserContextOptions} options
 */
export async function visit(address, steps, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1360, height: 900 }, ...options });
  page.setDefaultTimeout(60_000);
  /** @type {string[]} */
  const problems = [];
  const home = address.startsWith("file:") ? "file:" : new URL(address).origin;
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (line) => {
    const failedRequest = line.text().startsWith("Failed to load resource");
    if (line.type() === "error" && !failedRequest) problems.push(line.text());
  });
  page.on("request", (request) => {
    if (![home, "data:"].some((start) => request.url().startsWith(start)))
      problems.push(request.url());
  });
  try {
    await page.goto(address);
    await steps(page);
  } finally {
    await page.close();
    assert.deepEqual(problems, []);
  }
}

/**
 * Checks the view against axe's accessibility rules and the window's width. With SCREENSHOTS set to
 * a folder, leaves a picture there.
 *
 * @param {Page} page @param {string} name
 */
export async function inspect(page, name) {
  if (process.env.SCREENSHOTS) {
    // A taller window, not a scrolled picture, leaves the demo's bar at the foot.
    const size = page.viewportSize() ?? assert.fail("no viewport");
    const height = await page.evaluate(() => document.documentElement.scrollHeight);
    await page.setViewportSize({ ...size, height });
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/${name}.png` });
    await page.setViewportSize(size);
  }
  await page.evaluate(axe.source);
  /** @type {axe.AxeResults} */
  const { violations } = await page.evaluate(
    // The items of a long list are all alike, and axe is slow.
    `axe.run({exclude: [".tiles li:nth-child(n+30)", ".plan.dense"]}, {preload: false})`,
  );
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html}`),
    [],
  );
  const fits = await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);
  assert.ok(fits, `${name} is wider than the window`);
}

/** The same in the light and the dark theme. @param {Page} page @param {string} name */
export async function inspectThemes(page, name) {
  for (const colorScheme of /** @type {const} */ (["dark", "light"])) {
    await page.emulateMedia({ colorScheme });
    await inspect(page, `${name}-${colorScheme}`);
  }
}

/**
 * Changes what a route of the API answers.
 *
 * @param {Page} page @param {string} route @param {(json: any) => void} edit
 */
export const alter = (page, route, edit) =>
  page.route(`**/api/v1/${route}?*`, async (request) => {
    // A poll may be under way when the page closes.
    const json = await request
      .fetch({ headers: {} })
      .then((answer) => answer.json())
      .catch(() => null);
    if (json) edit(json);
    await request.fulfill({ json }).catch(() => {});
  });

/**
 * Answers the dialog that is open.
 *
 *
 * @param {Page} page
 *
 * @param {string} button
 *
 * @param {Record<string, string>} fields
 */
export async function answer(page, button, fields = {}) {
  const dialog = page.getByRole("dialog");
  for (const [label, text] of Object.entries(fields)) await dialog.getByLabel(label).fill(text);
  await dialog.getByRole("button", { name: button }).click();
}

/** @param {Page} page */
export const logIn = (page) => answer(page, "Log in", { Name: "demo", Password: "demo" });

/**
 * Waits for the view's headline.
 *
 *
 * @param {Page} page
 *
 * @param {string | RegExp} name
 */
export const headline = (page, name, timeout = 60_000) =>
  page.getByRole("heading", { level: 1, name }).waitFor({ timeout });

/**
 * The texts of elements, all at one moment at which the page hears its server.
 *
 * @param {Page} page @param {string} selector @returns {Promise<(string | null)[]>}
 */
export async function liveTexts(page, selector) {
  const texts = await page.waitForFunction(
    (all) =>
      !document.body.classList.contains("stale") &&
      [...document.querySelectorAll(all)].map((element) => element.textContent),
    selector,
  );
  return (await texts.jsonValue()) || [];
}

/**
 * The text of a view's export.
 *
 *
 * @param {Page} page @param {string} view
 */
export async function exported(page, view) {
  await page.getByRole("link", { name: view, exact: true }).click();
  await headline(page, view);
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "Export CSV" }).click();
  return Buffer.concat(await (await (await download).createReadStream()).toArray()).toString();
}
