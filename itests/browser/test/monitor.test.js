// @ts-check
// What an operator does over the years, on a real monitor of a mast that is sampled fast.
import assert from "node:assert/strict";
import { renameSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { answer, headline, inspect, logIn, setting, visit } from "./browser.js";
import { SLOW_MS, freePorts, serve } from "./sieve.js";
/** @import {Page} from "playwright-core" */

const HEALTHY = "All 8 sensors are healthy";

/** Ten of the mast's windows. */
const SETTLING_MS = 10_240;

/** @param {string} pid @param {string[]} lines */
function configure(pid, ...lines) {
  const draft = `${setting("WORK")}/draft`;
  writeFileSync(draft, lines.join("\n"));
  renameSync(draft, `${setting("WORK")}/config/${pid}.cfg`);
}

/** @param {string[]} keys */
const mast = (...keys) =>
  configure("org.sensorsieve.monitor-mast", "source = mast", "training.seconds = 6", ...keys);

/** @param {Page} page @param {string} name */
const open = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** @param {Page} page @param {number} version */
const inUse = (page, version) =>
  page.getByRole("row", { name: new RegExp(`^${version} .* In use$`) }).waitFor();

/** @param {Page} page @param {number} version */
async function activate(page, version) {
  const row = page.getByRole("row", { name: new RegExp(`^${version} .* Activate$`) });
  await row.getByRole("button").click();
  await answer(page, "Activate");
  await inUse(page, version);
}

/** @param {Page} page @param {string | RegExp} words */
async function overviewSays(page, words) {
  await open(page, "Overview");
  await headline(page, words, SLOW_MS);
}

test("retrain, activate, roll back, accept a condition, replace a sensor and bring it back", async (context) => {
  const [port] = await freePorts(1);
  configure("org.apache.felix.http", `org.osgi.service.http.port = ${port}`);
  configure("org.sensorsieve.hmi", "demo.login = true");
  configure("org.sensorsieve.runtime", "cpu.cores = 2");
  mast();
  const { address } = await serve(context, ["run", "config", "--no-shell"], port, setting("WORK"));

  await visit(address, async (page) => {
    page.setDefaultTimeout(SLOW_MS);
    await overviewSays(page, HEALTHY);
    await open(page, "Model");
    await page.getByRole("button", { name: "Retrain" }).click();
    await logIn(page);
    await answer(page, "Retrain");
    await activate(page, 2);
    await activate(page, 1);
    await overviewSays(page, HEALTHY);

    // A fall is sudden only against earlier windows, and an activated model starts with none.
    await page.waitForTimeout(SETTLING_MS);
    const softer = "mast.upper.modes = 0.9";
    mast(softer);
    await headline(page, "The model no longer fits the structure", SLOW_MS);
    await inspect(page, "mast-changed");
    await open(page, "Model");
    await page.getByRole("button", { name: "This is normal too" }).click();
    await answer(page, "Add to the model");
    await inUse(page, 3);
    await page.getByRole("img", { name: "The frequency over time" }).first().waitFor();
    await inspect(page, "mast-model");
    await overviewSays(page, HEALTHY);

    mast(softer, "mast.reversed = M3");
    await headline(page, "1 of 8 sensors is faulty", SLOW_MS);
    await page.locator(".tiles").getByRole("link", { name: "M3 Faulty" }).click();
    await page.getByRole("button", { name: "This sensor was replaced" }).click();
    await answer(page, "Learn its new baseline");
    await headline(page, "M3 OK", SLOW_MS);
    const worth = page.getByRole("region", { name: "What this OK is worth" });
    await worth.getByText("Replaced").first().waitFor();
    await inspect(page, "mast-replaced");

    // The earlier condition is still normal, and a later fault of the new sensor is found.
    mast("mast.reversed = M3", "mast.noisy = M3");
    await headline(page, "M3 Faulty: noise", SLOW_MS);
    await overviewSays(page, /^1 of 8 sensors is faulty$/);
    await open(page, "Journal");
    await page.getByRole("row", { name: /M3 Replaced demo/ }).waitFor();
    assert.equal(await page.getByRole("row", { name: /M[^3] Faulty/ }).count(), 0);

    // A model that is learnt meanwhile lacks it, and one action brings it back.
    await open(page, "Model");
    await page.getByRole("button", { name: "Retrain" }).click();
    await answer(page, "Retrain");
    await activate(page, 4);
    mast("mast.reversed = M3");
    await open(page, "Overview");
    await page.locator(".tiles").getByRole("link", { name: "M3 Unknown" }).click();
    await page.getByText("mark it as replaced").first().waitFor();
    await page.getByRole("button", { name: "This sensor was replaced" }).click();
    await answer(page, "Bring it back");
    await page.getByRole("button", { name: "Cancel training" }).waitFor();
    await inspect(page, "mast-returning");
    await headline(page, "M3 OK", SLOW_MS);
  });
});
