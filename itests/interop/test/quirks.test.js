// The quirks of real servers, all at once: one container runs a monitor for each.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { NO_TIME, Plant, SENSORS, STEP_MS, expiredCertificate, fault, structure } from "./plant.js";
import { command, eventually, folder, freePorts, sieve, ua } from "./support.js";

const WATCHED = SENSORS.slice(0, 6);
const BLOCK = 25;
const START = Date.now();
const cut = (tick) => (time) => Array(2).fill(Math.floor(time / tick) * tick);

/** What a client sees as the source and the server timestamp of a value taken at some time. */
const STAMPS = {
  "zero-time": (time) => [NO_TIME, time],
  "zero-both": () => [NO_TIME, NO_TIME],
  "frozen-time": (time) => [START, time],
  "whole-seconds": cut(1000),
  "coarse-clock": cut(15.625),
  duplicates: (time) => Array(2).fill(Math.floor(time / STEP_MS) % 50 ? time : time - STEP_MS),
};

const config = path.join(folder, "config");
const model = path.join(folder, "deck.model");
const write = (name, ...lines) => fs.writeFileSync(path.join(config, name), lines.join("\n"));
const log = () => fs.readFileSync(path.join(folder, "felix/log/sieve.log"), "utf8");

function train() {
  const next = structure(2);
  const rows = Array.from({ length: 12_000 }, (_, n) => [(n * STEP_MS) / 1000, ...next().slice(0, WATCHED.length)]);
  const file = path.join(folder, "healthy.csv");
  fs.writeFileSync(file, [["time", ...WATCHED], ...rows].join("\n"));
  return command("train", file, "--out", model);
}

/** A server with one session free, a short queue for publish requests and a small buffer. */
async function crowdedPlant() {
  const plant = await Plant.create();
  let publishes = 0;
  plant.refuse("CreateSessionRequest", "BadTooManySessions", () => plant.server.currentSessionCount > 0);
  plant.refuse("PublishRequest", "BadTooManyPublishRequests", () => ++publishes % 40 === 0);
  plant.editors.push((request) => (request.nodesToRead?.length > 4 ? fault("BadResponseTooLarge") : undefined));
  plant.editors.push((request, response) =>
    request.nodesToBrowse?.forEach(({ nodeId }, i) => {
      if (nodeId.value !== "locked-folder/Locked") return;
      response.results[i] = new ua.BrowseResult({ statusCode: ua.StatusCodes.BadUserAccessDenied });
    }),
  );
  plant.sessions = 0;
  plant.server.on("create_session", () => plant.sessions++);
  plant.publishes = () => publishes;
  return plant;
}

/** A server whose certificate has expired and holds another URI, and whose folder is a jumble. */
async function oldPlant() {
  const plant = await Plant.create(await expiredCertificate("urn:Plant PC:Deck Server 1"));
  plant.editors.push((_, response) =>
    response.endpoints?.forEach((endpoint) => {
      endpoint.server = new ua.ApplicationDescription({ ...endpoint.server, applicationUri: "urn:renamed" });
    }),
  );
  Object.entries({ sound: undefined, ...STAMPS }).forEach(([name, stamp], s) => plant.add(`Brücke/${name}`, { read: (row) => row[s], stamp }));
  plant.add("Brücke/Cycles", { dataType: "UInt32", read: (_, count) => count });
  plant.add("Brücke/Air", { read: (row, count) => (count % 100 ? undefined : row[0]) });
  plant.add("Brücke/Note", { dataType: "String", read: (_, count) => (count ? undefined : "painted") });
  plant.add("Brücke/Dead", { read: (_, count) => (count ? undefined : 0) }).status = "BadSensorFailure";
  plant.addFlag("Brücke/Flags/sound");
  return plant;
}

/** Gives each quirk a folder and a monitor of its name. Returns the flags of those that write back. */
function furnish(plant) {
  const monitor = (name, ...keys) =>
    write(`org.sensorsieve.monitor-${name}.cfg`, `opcua.endpoint = ${plant.url}`, `opcua.folder = Objects/${name}`, ...keys);
  const judging = [`model = ${model}`, "window.seconds = 10.3"];
  const deck = (name, options, leaf = "") => WATCHED.map((sensor, s) => plant.add(`${name}/${sensor}${leaf}`, { read: (row) => row[s], ...options }));
  // Where single samples are not the point, blocks spare the server's one thread.
  const inBlocks = (name, stamp) =>
    WATCHED.forEach((sensor, s) => {
      const block = new Float64Array(BLOCK);
      const read = (row, count) => ((block[count % BLOCK] = row[s]), count % BLOCK === BLOCK - 1 ? block.slice() : undefined);
      plant.add(`${name}/${sensor}`, { valueRank: 1, read, stamp });
    });
  const written = {};
  for (const name of ["sensor-failure", "all-bad", "download", "silent-download"]) {
    inBlocks(name);
    const flags = WATCHED.map((sensor) => plant.addFlag(`${name}/Flags/${sensor}`));
    written[name] = { flags: () => flags.map((flag) => flag()).join(""), heartbeat: plant.addFlag(`${name}/Flags/Alive`) };
    monitor(name, ...judging, `opcua.flags = ${name}/Flags/{sensor}`, `opcua.heartbeat = ${name}/Flags/Alive`);
  }
  for (const name of ["zero-both", "frozen-time", "whole-seconds"]) {
    if (name === "frozen-time") inBlocks(name, STAMPS[name]);
    else deck(name, { stamp: STAMPS[name] });
    monitor(name, ...judging);
  }
  for (const name of ["channel-array", "channel-key", "channel-index"]) {
    const read = (row, count) => (name === "channel-index" || count % 10 === 0 ? Float64Array.from(row) : undefined);
    plant.add(`${name}/Channels`, { valueRank: 1, read });
  }
  monitor("channel-array");
  monitor("channel-key", "opcua.channels = *");
  monitor("channel-index", ...judging, ...WATCHED.map((sensor, s) => `opcua.tag.${sensor} = channel-index/Channels[${s}]`));

  const slowly = (s) => (row, count) => (count % 20 ? undefined : row[s]);
  plant.object("locked-folder/Locked");
  deck("locked-folder", {}, "/Value").forEach((tag, s) => (tag.read = slowly(s)));
  monitor("locked-folder", "opcua.pattern = */Value");
  deck("untyped-late", { dataType: "BaseDataType" }).forEach((tag, s) => (tag.read = s === 2 ? () => undefined : slowly(s)));
  plant.add("untyped-late/Note", { dataType: "String" });
  monitor("untyped-late");
  return written;
}

test("servers with quirks", { concurrency: true }, async (context) => {
  fs.mkdirSync(config);
  const trained = train();
  const [httpPort] = await freePorts(1);
  const [plant, old] = [await crowdedPlant(), await oldPlant()];
  const written = furnish(plant);
  write("org.sensorsieve.runtime.cfg", `data.directory = ${folder}/data`);
  write("org.apache.felix.http.cfg", "org.apache.felix.http.host = 127.0.0.1", `org.osgi.service.http.port = ${httpPort}`);
  write("users", "scraper = plain words");
  write("org.sensorsieve.hmi.cfg", `users.file = ${config}/users`, "login.to.read = true");
  await Promise.all([plant.start(), old.start()]);
  assert.equal((await trained).status, 0);

  const next = structure();
  const origin = Math.ceil(Date.now() / 1000) * 1000;
  let count = 0;
  const clock = setInterval(() => {
    for (; origin + count * STEP_MS <= Date.now(); count++) {
      const row = next();
      for (const each of [plant, old]) each.take(row, count, origin + count * STEP_MS);
    }
  }, 50);
  sieve(context, "run", config, "--work", path.join(folder, "felix"), "--no-shell");
  context.after(() => (clearInterval(clock), Promise.all([plant.stop(), old.stop()])));

  const headers = { Authorization: `Basic ${btoa("scraper:plain words")}` };
  const get = async (route) => (await fetch(`http://127.0.0.1:${httpPort}/sensorsieve/api/v1/${route}`, { headers })).json();

  /** The monitor's status, once the check passes on it. */
  const until = (name, check) =>
    eventually(`the monitor ${name}`, async () => {
      const status = await get(`status?monitor=${name}`);
      await sleep(800);
      assert.ok(check(status), JSON.stringify({ ...status, sensors: status.sensors?.map((s) => `${s.name} ${s.status} ${s.reason}`) }));
      return status;
    });
  const healthy = (status) => status.state === "monitoring" && status.counts.ok === WATCHED.length;
  const names = (status) => status.sensors.map((sensor) => sensor.name);
  const warns = (status, pattern) => status.warnings.some((warning) => pattern.test(warning));
  const active = (status) => status.alarms.filter((alarm) => alarm.active).map((alarm) => alarm.sensor || alarm.subject);
  const cleared = (name) => until(name, (status) => healthy(status) && written[name].flags() === "000000");

  const cases = {
    async "a failure that a device reports is a fault, with the server's status and its meaning"() {
      await cleared("sensor-failure");
      const tag = plant.tags.get("sensor-failure/C");
      Object.assign(tag, { status: "BadSensorFailure", read: () => ((tag.read = () => undefined), new Float64Array(BLOCK)) });
      const status = await until("sensor-failure", (now) => now.counts.faulty === 1 && active(now).join() === "C");
      assert.match(status.sensors[2].reason, /Bad_SensorFailure: .*failure in the sensor/);
      await eventually("the plant's flag", () => written["sensor-failure"].flags() === "001000");
    },

    async "a gateway that loses its device is one alarm, and the heartbeat rests"() {
      await cleared("all-bad");
      plant.under("all-bad").forEach((tag) => (tag.status = "BadNoCommunication"));
      const status = await until("all-bad", (now) => now.state === "link lost");
      assert.deepEqual(active(status), ["link"]);
      assert.match(status.reason, /Bad_NoCommunication/);
      await eventually("the heartbeat to rest", async () => {
        const beat = written["all-bad"].heartbeat();
        await sleep(3000);
        return written["all-bad"].heartbeat() === beat;
      });
    },

    async "items that the server ends, with a status or without, are made again"() {
      const recover = async (name, last) => {
        await cleared(name);
        const ended = Date.now();
        plant.endItems(plant.under(name), last);
        await until(name, (now) => healthy(now) && Date.parse(now.lastDiagnosis) > ended + 5000 && active(now).length === 0);
      };
      await Promise.all([recover("download", "BadNodeIdUnknown"), recover("silent-download")]);
    },

    async "frozen, absent and coarse timestamps give way to a usable clock, with a warning"() {
      const said = { "frozen-time": /stand still, so the server's time/, "zero-both": /timed by their arrival/, "whole-seconds": /coarser/ };
      for (const [name, warning] of Object.entries(said)) {
        assert.ok(warns(await until(name, healthy), warning), name);
      }
      plant.under("frozen-time").forEach((tag) => (tag.stamp = undefined));
      await until("frozen-time", (now) => !warns(now, /stand still/));
    },

    async "an array's elements are sensors by a key or by index, as a warning suggests"() {
      await until("channel-array", (now) => warns(now, /opcua.channels = \*/));
      await until("channel-key", (now) => names(now).join() === SENSORS.map((_, s) => `Channels[${s}]`).join());
      await until("channel-index", healthy);
    },

    async "a locked folder is skipped with a warning"() {
      const status = await until("locked-folder", (now) => now.state === "collecting");
      assert.deepEqual(names(status), WATCHED);
      assert.ok(warns(status, /Locked \(Bad_UserAccessDenied\)/));
    },

    async "a tag without a type or a value is named, and taken once it has a number"() {
      await until("untyped-late", (now) => warns(now, /Note \(text\), C \(no value yet\)/) && names(now).length === 5);
      plant.tags.get("untyped-late/C").read = (row, n) => (n % 20 ? undefined : row[2]);
      await until("untyped-late", (now) => names(now).includes("C") && !warns(now, /no value yet/));
    },

    async "the probe leads through trust to a configuration that works, and a reset is one log line"() {
      const probe = (...words) => command("probe", old.url, "--pki", path.join(folder, "probe-pki"), ...words);
      const [, thumbprint] = (await probe()).output.match(/not trusted.*--trust (\w{40})/);
      const refused = await probe("--trust", thumbprint);
      assert.equal(refused.status, 2);
      assert.ok(refused.output.includes(`opcua.allow.expired = ${thumbprint}`), refused.output);

      const clocks = { sound: "source", "zero-time": "server", "frozen-time": "server", duplicates: "source", "whole-seconds": "source, coarse", "coarse-clock": "source, coarse" };
      const rows = [
        ...Object.entries(clocks).map(([name, clock]) => new RegExp(`^${name} +Double +100 Hz +${clock} +Good +sensor`, "m")),
        /^zero-both .*sensor zero-both/m,
        /^Air +Double +1 Hz .*sensor Air/m,
        /^Cycles +UInt32 .*never flagged +a counter +- +none/m,
        /^Dead .*Bad_SensorFailure/m,
        /^Note +String +text/m,
        /^Flags\/sound .*not in the pattern/m,
      ];
      // A busy machine can keep the server silent for most of one probe.
      const output = await eventually("the probe's report", async () => {
        const run = await probe("--set", `allow.expired=${thumbprint}`, "--set", `allow.uri=${thumbprint}`);
        assert.equal(run.status, 0, run.output);
        rows.forEach((row) => assert.match(run.output, row));
        return run.output;
      });
      assert.equal(old.writes, 0);

      write("org.sensorsieve.monitor-expired.cfg", output.slice(output.indexOf("# Save as")));
      const running = await until("expired", (now) => now.state === "collecting");
      assert.deepEqual(names(running), ["sound", ...Object.keys(STAMPS), "Cycles", "Air", "Dead"]);
      assert.ok(warns(running, /only because of opcua.allow.expired.*only because of opcua.allow.uri/));

      const before = log().length;
      old.reset();
      const told = () => log().slice(before).split("\n").filter((line) => / (WARN|ERROR) .*(expired|reset)|^\s+at /.test(line));
      await eventually("the reset in the log", () => told().length > 0);
      await until("expired", (now) => now.state === "collecting");
      assert.equal(told().length, 1, told().join("\n"));
    },
  };
  await Promise.all(Object.entries(cases).map(([name, run]) => context.test(name, run)));

  await context.test("all the while, one session has served everything, though publish requests were refused", () => {
    assert.equal(plant.sessions, 1);
    assert.ok(plant.publishes() > 100);
  });

  await context.test("a plain password has drawn a warning that does not repeat it", () => {
    assert.equal(log().match(/password of scraper is kept as plain text/g).length, 1);
    assert.ok(!log().includes("plain words"));
  });
});
