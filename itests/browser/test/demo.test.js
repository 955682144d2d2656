// @ts-check
// The page on the real demo: Felix, OPC UA, the simulated plant and the learnt model.
import assert from "node:assert/strict";
import { test } from "node:test";
import { answer, exported, headline, inspect, liveTexts, logIn, visit } from "./browser.js";
import { SLOW_MS, freePorts, serve } from "./sieve.js";

test("a fault injected in the demo appears, is explained and is acknowledged", async (context) => {
  const [opc, plant, http] = await freePorts(3);
  const options = ["--port", opc, "--plant-port", plant, "--http-port", http, "--seconds", "840"];
  const { address, stop } = await serve(context, ["demo", ...options], http);

  await visit(address, async (page) => {
    const sensors = page.getByRole("region", { name: "Sensors, worst first" });
    await sensors.getByRole("link", { name: "S04 OK" }).waitFor({ timeout: SLOW_MS });
    await page.getByLabel("Sensor to break").selectOption("S04");
    await page.getByLabel("Kind of fault").selectOption("gain");
    await page.getByRole("button", { name: "Inject fault" }).click();
    await inspect(page, "healthy");

    // The demo breaks S11 and T3 by itself.
    await headline(page, "3 of 26 sensors are faulty", SLOW_MS);
    const faulty = await liveTexts(page, ".tiles .faulty .name");
    assert.deepEqual(faulty.sort(), ["S04", "S11", "T3"]);
    await inspect(page, "overview");

    await sensors.getByRole("link", { name: "S04 Faulty" }).click();
    await page.getByRole("heading", { name: "Pools that convicted it" }).waitFor();
    const signal = page.getByRole("region", { name: "Signal" });
    // A busy monitor sends the reading first, and its reconstruction with a later answer.
    await signal.locator(".line").nth(2).waitFor({ state: "attached", timeout: SLOW_MS });
    await inspect(page, "sensor");

    await page.getByRole("button", { name: "Acknowledge" }).click();
    await logIn(page);
    await answer(page, "Acknowledge", { Comment: "=1+1 <b>x</b>" });
    await page.getByText("Acknowledged by demo").waitFor();
    await page.getByRole("cell", { name: "=1+1 <b>x</b>" }).waitFor();
    assert.match(await exported(page, "Journal"), /"S04","acknowledged","demo","'=1\+1 <b>x<\/b>"/);
    await inspect(page, "journal");

    await page.getByRole("link", { name: "Model", exact: true }).click();
    await page.getByRole("heading", { name: "Modes" }).waitFor();
    await page.getByRole("img", { name: "The frequency over time" }).first().waitFor();
    await inspect(page, "model");
    const clear = page.getByRole("button", { name: "Clear gain on S04" });
    await clear.click();
    await clear.waitFor({ state: "detached" });

    await page.getByRole("link", { name: "Overview" }).click();
    await sensors.getByRole("link", { name: "T3 Faulty" }).click();
    await page.getByRole("img", { name: "The bias over time" }).waitFor();
    await page.getByRole("region", { name: "Signal, in °C" }).waitFor();
    assert.equal(await page.getByRole("region", { name: "Spectrum" }).count(), 0);
    await inspect(page, "slow");
    const metrics = await (await fetch(`${address}metrics`)).text();
    assert.match(metrics, /^sensorsieve_sensor_bias\{monitor="bridge",sensor="T3",unit="°C"\} \d/m);

    await page.getByRole("link", { name: "Overview" }).click();
    await stop();
    await page.getByRole("alert").getByText("No connection to the server").waitFor();
    assert.equal(await page.locator(".tiles .ok").count(), 0);
  });
});
