// Slow tags and mixed folders, as a SCADA host has them: one container runs a monitor for each folder.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Plant, SENSORS, dice, levels, structure } from "./plant.js";
import { command, eventually, folder, freePorts, sieve, ua } from "./support.js";

const HOUR = 3_600_000;
const WATCHED = SENSORS.slice(0, 6);
const BLOCK = 25;
/** Source seconds in one of ours. */
const SPEED = 30;

/**
 * A server with a month of values, ten minutes apart, that ends seven hours ago. It has more values
 * of a counter than are wanted, and refuses the history of one tag.
 */
async function historian() {
  const plant = await Plant.create();
  const next = levels(3);
  const nodes = [...WATCHED, "Parts", "Secret"].map((name) => plant.add(`history/${name}`, {}).node);
  const store = (node, value, time) => node.setValueFromSource({ dataType: "Double", value }, ua.StatusCodes.Good, new Date(time));
  nodes.forEach((node) => node.addressSpace.installHistoricalDataNode(node, { maxOnlineValues: 30_000 }));
  for (const propertyOf of nodes.slice(0, WATCHED.length)) {
    const value = { dataType: "ExtensionObject", value: ua.standardUnits.degree_celsius };
    plant.namespace.addVariable({ propertyOf, browseName: { name: "EngineeringUnits", namespaceIndex: 0 }, dataType: "EUInformation", value });
  }
  plant.end = Math.floor((6 * Date.now()) / HOUR) * (HOUR / 6) - 727 * HOUR;
  plant.log = (hours) => {
    for (let n = 0; n < 6 * hours; n++) {
      plant.end += HOUR / 6;
      next().slice(0, WATCHED.length).forEach((value, s) => store(nodes[s], value, plant.end));
    }
  };
  plant.log(720);
  for (let n = 0; n < 25_000; n++) store(nodes[WATCHED.length], n % 1000, plant.end + (n - 25_000) * 1000);
  plant.continued = 0;
  plant.editors.push((request, response) => {
    if (!(request instanceof ua.HistoryReadRequest)) return;
    const [{ nodeId, continuationPoint }] = request.nodesToRead;
    plant.continued += continuationPoint?.length ? 1 : 0;
    if (nodeId.value.endsWith("Secret")) response.results = [new ua.HistoryReadResult({ statusCode: ua.StatusCodes.BadUserAccessDenied })];
  });
  return plant;
}

/** The live folders. Their sensor C turns noisy, or sticks, once `failed` has the folder's name. */
function addLive(plant, failed) {
  const { uniform, normal } = dice(9);
  const reading = (name, s, value, noise) => value + (failed.has(name) && s === 2 ? noise * normal() : 0);
  const deck = (name, options) => WATCHED.forEach((sensor, s) => plant.add(`${name}/${sensor}`, options(s)));
  for (const name of ["on-change", "on-change-stuck"]) {
    deck(name, (s) => {
      let last;
      const read = (row) => {
        const value = Math.round(reading(name, s, row.now[s], 0.5) * 15) / 15;
        return value === last || (name.endsWith("stuck") && failed.has(name) && s === 2) ? undefined : (last = value);
      };
      return { read };
    });
  }
  deck("jitter", (s) => ({ read: (row) => reading("jitter", s, row.now[s], 0.5), stamp: (time) => Array(2).fill(time + 800 * (uniform() - 0.5)) }));
  deck("jitter-sampled", (s) => {
    const early = new Map();
    const read = (row) => {
      const share = 0.4 * uniform();
      early.set(row.time, share).delete(row.time - 1_000_000);
      return reading("jitter-sampled", s, row.now[s] + share * (row.before[s] - row.now[s]), 0.5);
    };
    return { read, stamp: (time) => Array(2).fill(time - 1000 * (early.get(time) ?? 0)) };
  });

  // Vibration at 25 Hz in blocks, beside temperatures and what is no sensor.
  deck("mixed", (s) => ({ valueRank: 1, read: (row) => Float64Array.from(row.block, (sample) => reading("mixed", s, sample[s], 5)) }));
  [0, 1, 2, 3, 4].forEach((s) => plant.add(`mixed/Temp${s}`, { read: (row) => row.now[s] }));
  plant.add("mixed/Cycles", { dataType: "UInt32", valueRank: 1, read: (_, n) => Uint32Array.from({ length: BLOCK }, (_, i) => (n * BLOCK + i) % 4096) });
  plant.add("mixed/Parts", { dataType: "UInt32", read: (_, n) => (n % 7 ? undefined : n / 7) });
  plant.add("mixed/Heartbeat", { dataType: "Int16", read: (_, n) => n % 2 });
  plant.add("mixed/Setpoint", { read: (_, n) => (n ? undefined : 42) });
}

test("slow tags", { concurrency: true }, async (context) => {
  const config = path.join(folder, "config");
  const write = (name, ...lines) => fs.writeFileSync(path.join(config, name), lines.join("\n"));
  const [[httpPort], plant, failed] = [await freePorts(1), await Plant.create(), new Set()];
  const past = await historian();
  const monitor = (name, { url }, ...keys) => write(`org.sensorsieve.monitor-${name}.cfg`, `opcua.endpoint = ${url}`, `opcua.folder = Objects/${name}`, ...keys);
  addLive(plant, failed);
  fs.mkdirSync(config);
  write("org.sensorsieve.runtime.cfg", `data.directory = ${folder}/data`);
  write("org.apache.felix.http.cfg", "org.apache.felix.http.host = 127.0.0.1", `org.osgi.service.http.port = ${httpPort}`);
  write("org.sensorsieve.hmi.cfg");
  const live = ["on-change", "on-change-stuck", "jitter", "jitter-sampled", "mixed"];
  live.forEach((name) => monitor(name, plant, "training.seconds = 800"));
  await Promise.all([plant.start(), past.start()]);

  const [level, motion] = [levels(1), structure(1)];
  const origin = Math.ceil(Date.now() / 1000) * 1000;
  let [count, now] = [0, level()];
  const clock = setInterval(() => {
    for (; count * 1000 <= (Date.now() - origin) * SPEED; count++) {
      const row = { time: origin + count * 1000, before: now, now: (now = level()), block: Array.from({ length: BLOCK }, motion) };
      plant.take(row, count, row.time);
    }
  }, 50);
  sieve(context, "run", config, "--work", path.join(folder, "felix"), "--no-shell");
  context.after(() => (clearInterval(clock), Promise.all([plant.stop(), past.stop()])));

  const get = async (route) => (await fetch(`http://127.0.0.1:${httpPort}/sensorsieve/api/v1/${route}`)).json();
  const until = (name, check) =>
    eventually(`the monitor ${name}`, async () => {
      const status = await get(`status?monitor=${name}`);
      await sleep(800);
      assert.ok(check(status), JSON.stringify({ ...status, sensors: status.sensors?.map((s) => `${s.name} ${s.status} ${s.reason}`) }));
      return status;
    });
  const sensor = (status, name) => status.sensors.find((one) => one.name === name);
  const ok = (names) => (status) => names.every((name) => sensor(status, name)?.status === "ok");
  const active = (status) => status.alarms.filter((alarm) => alarm.active).map((alarm) => alarm.sensor || alarm.subject);
  const journal = (name) => {
    const files = path.join(folder, "data", name, "journal");
    return fs.readdirSync(files).flatMap((file) => fs.readFileSync(path.join(files, file), "utf8").trim().split("\n").slice(1).map(JSON.parse));
  };

  const flagsOnlyC = async (name, sensors = WATCHED) => {
    await until(name, ok(sensors));
    failed.add(name);
    const status = await until(name, (now) => sensor(now, "C").status === "faulty");
    assert.deepEqual(active(status), ["C"]);
    const entries = (kind, from = 0) => journal(name).slice(from).filter(({ event }) => event === kind).flatMap((entry) => entry.group ?? entry.sensor);
    assert.deepEqual(entries("faulty"), ["C"]);
    // One group may have its model before the other, whose sensors are unknown until then.
    const learnt = journal(name).findLastIndex(({ event }) => event === "model activated");
    assert.deepEqual(entries("unknown", learnt).filter((tag) => WATCHED.includes(tag)), []);
    assert.equal(entries("monitoring").length, 1);
    return status;
  };

  const cases = {
    "values that are sent only on change are held": () => flagsOnlyC("on-change"),
    "jittered stamps are placed on a grid": () => flagsOnlyC("jitter"),
    "so are values that were taken at uneven times": () => flagsOnlyC("jitter-sampled"),

    async "a tag that stays still while its witnesses move is stuck"() {
      assert.equal(sensor(await flagsOnlyC("on-change-stuck"), "C").fault.kind, "stuck");
    },

    async "a mixed folder is sorted into groups, and what is no sensor is named and never flagged"() {
      const status = await flagsOnlyC("mixed", [...WATCHED, "Temp0", "Temp4"]);
      const said = { Cycles: /a counter/, Parts: /a counter/, Heartbeat: /a heartbeat/, Setpoint: /constant so far: a setpoint/ };
      Object.entries(said).forEach(([name, words]) => assert.match(sensor(status, name).reason, words));
    },

    async "history that has ended gives a model and no verdict, and history that fills the outage gives verdicts in the tags' unit"() {
      await until("mixed", (status) => status.state);
      const configured = Date.now();
      monitor("history", past);
      const old = await until("history", (now) => now.state === "link lost" && journal("history").some(({ event }) => event === "model activated"));
      console.log(`Measured: the model from a month of history came ${Math.round((Date.now() - configured) / 1000)} s after the configuration.`);
      assert.match(old.reason, /is 7(\.\d+)? h old/);
      assert.deepEqual(WATCHED.map((name) => sensor(old, name).status), WATCHED.map(() => "unknown"));
      assert.match(old.warnings.join(), /history of Secret \(Bad_UserAccessDenied\) cannot be read/);
      assert.ok(past.continued > 0);

      past.reset();
      past.log(8);
      const status = await until("history", (now) => ok(WATCHED)(now) && Date.parse(now.lastDiagnosis) >= past.end && active(now).length === 0);
      assert.match(sensor(status, "Parts").reason, /a counter/);
      assert.match(JSON.stringify(await get("sensor?monitor=history&sensor=A")), /°C/);

      const { output } = await command("probe", past.url, "Objects/history", "--seconds", 1, "--pki", path.join(folder, "probe-pki"));
      assert.match(output, /^A +Double +every 10 min .* a slow sensor +\S*C +30\.3 days/m);
      assert.match(output, /^Parts .*never flagged +a counter +- +2.78 h/m);
    },
  };
  await Promise.all(Object.entries(cases).map(([name, run]) => context.test(name, run)));
});
