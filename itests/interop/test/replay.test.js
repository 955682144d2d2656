// A mixed file, in which the slow tags' cells are mostly blank, over OPC UA and through the command line.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { command, eventually, folder, freePorts, sieve } from "./support.js";

const file = (name) => path.join(folder, name);
const MIXED = ["--sensors", 8, "--rate", 50, "--slow", 1, "--seconds", 480];

test("a replayed mixed file", { concurrency: true }, async (context) => {
  await command("simulate", ...MIXED, "--out", file("healthy.csv"));
  await command("simulate", ...MIXED, "--seed", 2, "--fault", "T3=bias:3", "--fault", "S03=gain:0.5", "--out", file("faulty.csv"));
  const trained = await command("train", file("healthy.csv"), "--out", file("mixed.model"));
  assert.equal(trained.status, 0, trained.output);
  const { output } = await command("check", file("faulty.csv"), "--model", file("mixed.model"), "--json");
  const checked = JSON.parse(output.slice(output.indexOf("{"), output.lastIndexOf("}") + 1));
  const names = (sensors) => sensors.map(({ name }) => name).sort();

  const [httpPort, faultyPort, healthyPort] = await freePorts(3);
  const write = (name, ...lines) => fs.writeFileSync(file(`config/${name}`), lines.join("\n"));
  const monitor = (name, port, key) => write(`org.sensorsieve.monitor-${name}.cfg`, `opcua.endpoint = opc.tcp://127.0.0.1:${port}`, "opcua.folder = Objects/Bridge", key);
  fs.mkdirSync(file("config"));
  write("org.sensorsieve.runtime.cfg", `data.directory = ${folder}/data`);
  write("org.apache.felix.http.cfg", "org.apache.felix.http.host = 127.0.0.1", `org.osgi.service.http.port = ${httpPort}`);
  write("users", "engineer = plain words");
  write("org.sensorsieve.hmi.cfg", `users.file = ${file("config/users")}`);
  monitor("given", faultyPort, `model = ${file("mixed.model")}`);
  monitor("learnt", healthyPort, "training.seconds = 240");
  const started = Date.now();
  sieve(context, "replay", file("faulty.csv"), "--port", faultyPort, "--speed", 20, "--loop");
  sieve(context, "replay", file("healthy.csv"), "--port", healthyPort, "--speed", 20, "--loop");
  sieve(context, "run", file("config"), "--work", file("felix"), "--no-shell");

  const api = (route, options) => fetch(`http://127.0.0.1:${httpPort}/sensorsieve/api/v1/${route}`, options);
  const status = async (name) => (await api(`status?monitor=${name}`)).json();
  const journal = (name) => {
    const files = file(`data/${name}/journal`);
    return fs.readdirSync(files).flatMap((one) => fs.readFileSync(path.join(files, one), "utf8").trim().split("\n").slice(1).map(JSON.parse));
  };
  const about = (name, event) => [...new Set(journal(name).filter((entry) => entry.event === event).flatMap((entry) => entry.group ?? entry.sensor))].sort();

  const cases = {
    async "gives the verdicts of check, for slow tags too"() {
      const faulty = names(checked.sensors.filter((sensor) => sensor.status === "faulty"));
      assert.deepEqual(faulty, ["S03", "T3"]);
      await eventually("both flags", () => faulty.every((name) => about("given", "faulty").includes(name)));
      await eventually("the end of the file", async () => Date.parse((await status("given")).lastDiagnosis) >= started + 470_000);
      assert.deepEqual(about("given", "faulty"), faulty);
    },

    async "commissions the groups that train finds, and retrains them"() {
      await eventually("a verdict on each sensor", async () => {
        const judged = (await status("learnt")).sensors.filter((sensor) => sensor.status !== "unknown");
        assert.deepEqual(names(judged), names(checked.sensors));
        return true;
      });
      assert.equal(journal("learnt").filter(({ event }) => event === "model activated").length, 2);

      const post = (route, body, headers) => api(route, { method: "POST", headers: { "Content-Type": "application/json", ...headers }, body: JSON.stringify(body) });
      const login = await post("login", { user: "engineer", password: "plain words" });
      const session = { Cookie: login.headers.get("set-cookie").split(";")[0], "X-CSRF-Token": (await login.json()).csrfToken };
      assert.ok((await post("retrain", { monitor: "learnt" }, session)).ok);
      const entry = await eventually("the training", () => journal("learnt").find(({ event }) => /model trained|failed/.test(event)));
      assert.match(JSON.stringify(entry), /8 sensors at 50 Hz.*8 slow sensors at 1 Hz/);
    },
  };
  await Promise.all(Object.entries(cases).map(([name, run]) => context.test(name, run)));
});
