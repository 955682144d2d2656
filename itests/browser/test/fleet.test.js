// @ts-check
// Forty monitors, as Fleet sets them up, and actions that meet with trouble.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { test } from "node:test";
import {
  alter,
  answer,
  headline,
  inspect,
  inspectThemes,
  liveTexts,
  logIn,
  setting,
  visit,
} from "./browser.js";
/** @import {Page} from "playwright-core" */

const PHONE = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

/** @param {number} monitor */
const at = (monitor, place = "") => `${setting("PAGE")}#monitor=m${monitor}${place}`;

/** @param {Page} page @param {string} name */
const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** @param {Page} page @param {string} name */
const open = (page, name) => page.getByRole("link", { name, exact: true }).click();

/** @param {Page} page @param {string | RegExp} text */
const told = (page, text) => page.getByRole("status").getByText(text).waitFor();

/** @param {Page} page @param {string | RegExp} text */
const refused = (page, text) =>
  page.getByRole("dialog").getByRole("alert").getByText(text).waitFor();

/** @param {number} monitor @param {string} event @returns {Promise<string[]>} the details */
async function journal(monitor, event) {
  const response = await fetch(`${setting("PAGE")}api/v1/journal?monitor=m${monitor}`);
  /** @type {{entries: {event: string, detail: string}[]}} */
  const { entries } = await response.json();
  return entries.filter((entry) => entry.event === event).map((entry) => entry.detail);
}

test("all monitors are one view, the worst first, with one list of alarms", () =>
  visit(setting("PAGE"), async (page) => {
    await headline(page, "9 of 40 monitors need attention");
    assert.equal(await page.title(), "(9) 9 of 40 monitors need attention · SensorSieve");
    const names = await liveTexts(page, "tbody .name");
    assert.deepEqual(
      [names.length, names[0], names[8], names[9]],
      [40, "Bridge 30", "Bridge 9", "Bridge 3"],
    );
    assert.deepEqual(await liveTexts(page, "tbody tr:first-child .number"), [
      "4 faulty",
      "2 unknown",
      "0",
      "2 alarms",
    ]);
    await inspectThemes(page, "fleet");

    await page.getByRole("listitem").filter({ hasText: "Bridge 21" }).getByRole("button").click();
    await logIn(page);
    await page.getByRole("dialog", { name: "Bridge 21 Acknowledge S1" }).waitFor();
    await answer(page, "Acknowledge", { Comment: "From the list" });
    await told(page, "Bridge 21: You have acknowledged S1.");
    assert.deepEqual(await journal(21, "acknowledged"), ["From the list"]);
    assert.match(await page.title(), /^\(8\)/);

    await page.route("**/api/**", (request) => request.abort());
    await headline(page, "40 of 40 monitors need attention");
    assert.equal(await page.locator("main .ok").count(), 0);
  }));

test("a shared fault is one item, and so are two accounts; the dialog lists what it covers", () =>
  visit(at(30), async (page) => {
    await headline(page, "4 of 26 sensors are faulty");
    assert.deepEqual(await liveTexts(page, ".rows .what"), [
      "3 sensorsFaulty together",
      "S9Faulty: spike",
      "2 sensorsUnknown",
    ]);
    assert.deepEqual(await liveTexts(page, ".rows .members"), ["S1S2S3", "S5S6"]);
    await told(page, "Version 2 of the model waits to be activated.");
    assert.equal(await page.locator(".monitors a").count(), 1);
    await inspectThemes(page, "shared");
    await press(page, "Acknowledge all 2");
    await logIn(page);
    await page.getByRole("dialog").getByText("S9, raised").waitFor();
    await inspectThemes(page, "acknowledge-all");
    await page.keyboard.press("Escape");
    await page.locator("button:focus", { hasText: "Acknowledge all 2" }).waitFor();
  }));

test("no false state shows between monitors, and Back closes a dialog", () =>
  visit(at(0), async (page) => {
    await headline(page, "healthy");
    await page.evaluate(() =>
      new MutationObserver(() => {
        if (/not running/.test(document.body.innerText + document.title))
          throw new Error("Not running");
      }).observe(document.body, { childList: true, subtree: true }),
    );
    await page.goto(at(22));
    await press(page, "Acknowledge");
    await logIn(page);
    await page.getByRole("dialog", { name: "Bridge 22" }).waitFor();
    await page.goBack();
    await headline(page, "healthy");
    assert.equal(await page.getByRole("dialog").count(), 0);
  }));

test("an alarm that rose again is refused and shown, and the focus stays in its row", () =>
  visit(at(23), async (page) => {
    await alter(page, "status", ({ alarms }) =>
      Object.assign(alarms[0], { raised: "2026-01-01T00:00:00Z", message: "The old one." }),
    );
    await page.reload();
    await press(page, "Acknowledge");
    await logIn(page);
    await page.getByRole("dialog").getByText("The old one.").waitFor();
    await page.unrouteAll({ behavior: "wait" });
    await answer(page, "Acknowledge", { Comment: "Cable" });
    await refused(page, "risen again");
    await page.getByRole("dialog").getByText("S1 has spikes").waitFor();
    assert.deepEqual(await journal(23, "acknowledged"), []);
    await answer(page, "Acknowledge");
    await page.locator(".rows li:focus").getByText("Acknowledged by demo").waitFor();
    assert.deepEqual(await journal(23, "acknowledged"), ["Cable"]);
  }));

test("the second user to acknowledge is told, and one who is removed is logged out", () =>
  visit(at(24), async (page) => {
    await press(page, "Acknowledge");
    await answer(page, "Log in", { Name: "night", Password: "owl" });
    await visit(at(24), async (other) => {
      await press(other, "Acknowledge");
      await logIn(other);
      await answer(other, "Acknowledge");
      await told(other, "You have acknowledged");
    });
    await answer(page, "Acknowledge", { Comment: "Mount" });
    await told(page, "demo had already acknowledged S1. Your comment is in the journal.");
    writeFileSync(setting("USERS"), "");
    await page.getByRole("button", { name: "Log in" }).waitFor();
  }));

test("a lost answer is asked for again, an ended login keeps the text, and a failed logout shows", () =>
  visit(at(25, "&sensor=S1"), async (page) => {
    await press(page, "Acknowledge");
    await logIn(page);
    await page.getByLabel("Comment").fill("Typed at length");
    await page.context().clearCookies();
    await answer(page, "Acknowledge");
    await refused(page, "Your login has ended");
    await logIn(page);
    await answer(page, "Acknowledge");
    await page.getByRole("cell", { name: "Typed at length" }).waitFor();

    await page.route(
      "**/replaced",
      (request) => request.fetch().then(() => request.abort("timedout")),
      { times: 1 },
    );
    await press(page, "This sensor was replaced");
    await answer(page, "Learn its new baseline");
    await told(page, "The new baseline of S1 is being learnt.");
    assert.equal((await journal(25, "replaced")).length, 1);

    await page.route("**/logout", (request) => request.abort());
    await press(page, "Log out");
    await told(page, "You are not logged out.");
  }));

test("a training's refusal, failure and progress show where it was asked for, and it can be cancelled", () =>
  visit(at(7, "&view=model"), async (page) => {
    await press(page, "This is normal too");
    await logIn(page);
    await answer(page, "Add to the model");
    await refused(page, "while a sensor is faulty");
    await press(page, "Cancel");
    await press(page, "Retrain");
    await answer(page, "Retrain");
    await page
      .getByRole("region", { name: "Versions" })
      .getByText("Every channel is empty")
      .waitFor();
    await inspectThemes(page, "failed");

    await page.goto(at(8, "&view=model"));
    await page.getByRole("banner").getByText("Bridge 8").waitFor();
    await press(page, "Retrain");
    await answer(page, "Retrain");
    await press(page, "Cancel training");
    await answer(page, "Stop training");
    await told(page, "The training was cancelled.");
  }));

test("a pressure is read out finely enough to see its fault, which has a sign", () =>
  visit(at(26), async (page) => {
    await alter(page, "status", ({ sensors }) =>
      Object.assign(sensors[0].fault, { kind: "offset", sizeInUnit: 255, sign: -1, unit: "Pa" }),
    );
    await alter(page, "sensor", (detail) => {
      Object.assign(detail, {
        slow: true,
        unit: "Pa",
        bias: { value: 7.7e-5, margin: 0.18, unit: "Pa" },
      });
      detail.measured.values.fill(102_745);
      detail.estimate.values.fill(103_000);
      detail.estimate.uncertainty = 20;
    });
    await page.goto(at(26, "&sensor=S1"));
    await page.getByText("−255 Pa").waitFor();
    await page.getByText("0.00 ± 0.18 Pa", { exact: true }).waitFor();
    await page.getByRole("img", { name: "The signal over time" }).hover();
    assert.deepEqual(await liveTexts(page, ".key b"), ["102745", "103000"]);
  }));

test("on a phone a tap opens the sensor under it, and tables keep what matters in sight", () =>
  visit(
    at(30),
    async (page) => {
      await headline(page, "faulty");
      await inspect(page, "phone-shared");
      // A finger lands some pixels off the middle of a mark.
      const missed = await page.locator(".plan a").evaluateAll((links) =>
        links
          .filter((link) => {
            link.scrollIntoView({ block: "center", inline: "center" });
            const { x, y, width, height } = link.getBoundingClientRect();
            return [-15, 0, 15].some((dx) =>
              [-15, 0, 15].some(
                (dy) =>
                  document
                    .elementFromPoint(x + width / 2 + dx, y + height / 2 + dy)
                    ?.closest("a") !== link,
              ),
            );
          })
          .map((link) => link.textContent),
      );
      assert.deepEqual(missed, []);
      await page.locator(".plan").getByRole("link", { name: "S2: Faulty" }).tap();
      await headline(page, "S2 Faulty");

      await press(page, "Acknowledge");
      await logIn(page);
      await answer(page, "Acknowledge", { Comment: "x".repeat(400) });
      await page.getByRole("definition").getByText("xxxx").waitFor();
      await inspect(page, "phone-sensor");
      /** @param {string} view @param {string} cell */
      const inSight = async (view, cell) => {
        await open(page, view);
        await page.getByRole("cell", { name: cell, exact: true }).waitFor();
        const table = page.locator(".scroll").first();
        assert.ok(await table.evaluate((box) => box.scrollWidth <= box.clientWidth), view);
        await inspect(page, `phone-${view}`);
      };
      await inSight("Journal", "demo");
      await inSight("Model", "Activate");
      await page.getByRole("link", { name: "All monitors" }).tap();
      await headline(page, "monitors need attention");
      await inspect(page, "phone-fleet");
    },
    PHONE,
  ));
