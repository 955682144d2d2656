// @ts-check
// The page on monitors whose verdicts OperatorPageIT sets, and the report of one of them.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import {
  answer,
  exported,
  headline,
  inspect,
  liveTexts,
  logIn,
  setting,
  visit,
} from "./browser.js";

/** @param {string} monitor */
const overview = (monitor) => `${setting("PAGE")}#monitor=${monitor}`;
const TABLET = { viewport: { width: 800, height: 1100 }, hasTouch: true, isMobile: true };

/** @param {import("playwright-core").Page} page @param {string} prefix of the pictures' names */
async function namesStayText(page, prefix) {
  /** @param {string} view */
  const check = async (view) => {
    assert.match(await page.locator("main").innerText(), /<b>x<\/b>/);
    assert.equal(await page.locator("b", { hasText: /^x$/ }).count(), 0);
    await inspect(page, `${prefix}-${view}`);
  };
  await headline(page, "2 of 5 sensors are faulty");
  assert.deepEqual(await liveTexts(page, ".tiles .name"), [
    "<b>x</b>",
    "=1+1",
    "</script>",
    "plain",
    "Deck/Ö 5% & #2",
  ]);
  await check("overview");

  await page.locator(".tiles").getByText("Deck/Ö 5% & #2").click();
  await headline(page, "Deck/Ö 5% & #2 OK");
  await page.getByRole("link", { name: "<b>x</b>", exact: true }).click();
  await page.getByRole("heading", { name: "Pools that convicted it" }).waitFor();
  assert.equal(await page.locator(".chart .line").count(), 8);
  await check("sensor");

  await page.getByRole("link", { name: "Model", exact: true }).click();
  await page.getByRole("cell", { name: "2.50 Hz" }).waitFor();
  await page.getByRole("row", { name: /^plain Stuck .* It stood still/ }).waitFor();
  await check("model");
  await page.getByRole("link", { name: "Calibration" }).click();
  await headline(page, "Calibration");
  await page.getByRole("cell", { name: "=1+1", exact: true }).waitFor();
  await check("calibration");
  await page.getByRole("link", { name: "Journal" }).click();
  await headline(page, "Journal");
  await page.getByRole("cell", { name: "=1+1", exact: true }).waitFor();
  await check("journal");
}

test("names stay text in every view and in the export", () =>
  visit(overview("odd"), async (page) => {
    await namesStayText(page, "odd");
    const csv = await exported(page, "Journal");
    assert.match(csv, /,"<b>x<\/b>","faulty",/);
    assert.match(csv, /,"'=1\+1","faulty",/);
  }));

test("the report shows the same views from a file, with nothing to change", () =>
  visit(
    setting("REPORT"),
    async (page) => {
      await headline(page, "faulty");
      assert.equal(await page.getByRole("button", { name: /Acknowledge|Log in/ }).count(), 0);
      await page.getByText("Times are in Europe/Berlin").waitFor();
      // The fault began at 11:59:20 UTC.
      await page.getByRole("cell", { name: "2026-03-01 12:59:20" }).first().waitFor();
      assert.match(await page.title(), /odd, checked with fake.model/);
      await namesStayText(page, "report");
    },
    { colorScheme: "dark", timezoneId: "America/Denver" },
  ));

test("a small report without new data does not blame its size for a missing signal", () => {
  const html = readFileSync(new URL(setting("REPORT")), "utf8");
  const json = /id="data">(.*?)<\/script>/s.exec(html)?.[1] ?? assert.fail("no data");
  const data = JSON.parse(json);
  for (const detail of data.details)
    Object.assign(detail, { measured: null, estimate: null, history: [], pools: [] });
  const idle = new URL("idle.html", setting("REPORT"));
  writeFileSync(
    idle,
    html.replace(json, () => JSON.stringify(data).replaceAll("<", "\\u003c")),
  );
  return visit(`${idle}#sensor=plain`, (page) =>
    page.getByText("This run had no new data of this sensor.").waitFor(),
  );
});

test("a thousand sensors fit a tablet, the worst first, and can be searched", () =>
  visit(
    overview("viaduct"),
    async (page) => {
      await headline(page, "10 of 1,000 sensors are faulty");
      const states = await liveTexts(page, ".tiles .state");
      assert.equal(states.length, 1000);
      assert.deepEqual(states.slice(9, 13), ["Faulty", "Suspect", "Unknown", "OK"]);
      assert.equal(await page.locator(".plan a").count(), 1000);
      await inspect(page, "viaduct");

      await page.getByRole("button", { name: "Acknowledge all 10" }).tap();
      await logIn(page);
      await answer(page, "Acknowledge", { Comment: "One logger" });
      await page.getByRole("button", { name: /Acknowledge all/ }).waitFor({ state: "detached" });
      assert.equal(await page.getByText("Acknowledged by demo").count(), 5);

      await page.getByRole("searchbox").fill("v0777");
      await page.locator(".tiles li:only-child").tap();
      await headline(page, "V0777 OK");
      await page.getByRole("button", { name: "2.6 s" }).tap();
      await inspect(page, "tablet-sensor");

      await page.getByRole("link", { name: "Model", exact: true }).tap();
      await page.getByText("The weakest 500 of 1,000 sensors are shown.").waitFor();
      const coverage = page.getByRole("region", { name: "Coverage, weakest first" });
      assert.equal(await coverage.locator("tbody a.name").count(), 500);
    },
    TABLET,
  ));

test("a lost link is one alarm, not one for each sensor", () =>
  visit(
    overview("cut"),
    async (page) => {
      await headline(page, "No data from the plant");
      assert.equal(await page.locator(".rows li").count(), 1);
      assert.equal(await page.locator(".tiles .unknown .name").count(), 3);
      await inspect(page, "phone-link-lost");
    },
    { viewport: { width: 390, height: 800 } },
  ));

test("a server that hangs turns every sensor unknown, until it answers again", () =>
  visit(overview("odd"), async (page) => {
    await headline(page, "faulty");
    await page.route("**/api/**", () => {});
    await page.getByRole("alert").getByText("No connection to the server").waitFor();
    assert.deepEqual(await page.locator(".tiles .state").allInnerTexts(), [
      "Unknown, was faulty",
      "Unknown, was faulty",
      "Unknown",
      "Unknown",
      "Unknown",
    ]);
    assert.match(await page.title(), /^NO CONNECTION/);
    await inspect(page, "lost");

    await page.unrouteAll();
    await headline(page, "2 of 5 sensors are faulty");
  }));

test("a browser that is busy for seconds does not take the server for lost", () =>
  visit(overview("odd"), async (page) => {
    await headline(page, "faulty");
    const lost = await page.evaluate(async () => {
      const stale = () => document.body.classList.contains("stale");
      const clock = () => document.querySelector(".corner")?.textContent;
      /** @param {number} ms */
      const rest = (ms) => new Promise((done) => setTimeout(done, ms));
      const before = clock();
      while (clock() === before || stale()) await rest(10);
      let seen = false;
      new MutationObserver(() => (seen ||= stale())).observe(document.body, { attributes: true });
      const end = Date.now() + 6000;
      while (Date.now() < end);
      await rest(1100);
      return seen;
    });
    assert.equal(lost, false);
  }));

test("an operator mistypes, logs in, takes a sensor out of service and changes the model", () =>
  visit(`${overview("odd")}&sensor=plain`, async (page) => {
    await page.getByRole("button", { name: "Take out of service" }).click();
    await answer(page, "Log in", { Name: "demo", Password: "dmeo" });
    await page.getByText("The name or the password is wrong.").waitFor();
    await inspect(page, "login");
    await logIn(page);
    await answer(page, "Take out of service");
    await headline(page, "plain Out of service");

    await page.getByRole("link", { name: "Model", exact: true }).click();
    await page.getByRole("button", { name: "Retrain" }).click();
    await answer(page, "Retrain");
    await page.getByRole("status").getByText("Collecting healthy data").waitFor();
    await page.getByRole("button", { name: "Activate" }).click();
    await answer(page, "Activate");
    await page.getByRole("row", { name: /^1 .* In use$/ }).waitFor();

    await page.getByRole("button", { name: "Log out" }).click();
    await page.getByRole("button", { name: "Log in" }).waitFor();
  }));

test("a screened OK is told from a compared one, whose gain has a trend and is exported", () =>
  visit(overview("mast"), async (page) => {
    await headline(page, "No fault found, but 1 of 4 sensors is only screened");
    await page.getByRole("row", { name: "Cycles No sensor, but a counter." }).waitFor();
    await inspect(page, "screened");
    await page.getByRole("link", { name: "Top OK, only screened" }).click();
    const worth = page.getByRole("region", { name: "What this OK is worth" });
    await worth.getByText("would go unseen").waitFor();

    assert.match(await exported(page, "Calibration"), /^.*\r\n"M2","watch","ok","true","0.97",/);
    await page.getByRole("row", { name: /^M2 OK Watch 0.970 ± 0.008/ }).waitFor();
    await inspect(page, "calibration");
    await page.getByRole("link", { name: "M2" }).click();
    await worth.getByText("10% of the signal").waitFor();
    const trend = worth.getByRole("img", { name: "The gain over time" });
    await trend.waitFor();
    const drawn = [".band", ".level", ".moment"].map((part) => trend.locator(part).count());
    assert.deepEqual(await Promise.all(drawn), [1, 2, 1]);
    await inspect(page, "trend");
  }));

test("under the model's alarm sensors keep their verdicts, and the operator can answer both", () =>
  visit(overview("frost"), async (page) => {
    await headline(page, "The model no longer fits, and 1 of 3 sensors is faulty");
    const states = await liveTexts(page, ".tiles .state");
    assert.deepEqual(states, ["Faulty: spike", "OK ±4%", "OK ±4%"]);
    await inspect(page, "misfit");
    await page.getByRole("button", { name: "This is normal too" }).click();
    await logIn(page);
    await answer(page, "Add to the model");
    await page.getByRole("status").getByText("Collecting healthy data").waitFor();

    await page.locator(".tiles .faulty").first().click();
    await page.getByRole("button", { name: "This sensor was replaced" }).click();
    await answer(page, "Learn its new baseline");
    await headline(page, "B Unknown");

    await page.getByRole("link", { name: "Model", exact: true }).click();
    const modes = page.getByRole("region", { name: "Frequencies over time" });
    await modes.getByRole("img", { name: "trained at 7.3 Hz" }).waitFor();
    assert.match(await modes.innerText(), /Followed as weather\s+\+7.0%/);
    await inspect(page, "modes");
  }));

test("a monitor that is not running is never shown as another", () =>
  visit(overview("gone"), async (page) => {
    await headline(page, "The monitor “gone” is not running");
    assert.match(await page.title(), /is not running/);
  }));
