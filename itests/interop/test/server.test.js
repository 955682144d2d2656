// node-opcua as the host's server: the source of a real monitor, and the target of its flags.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { SENSORS, structure } from "./plant.js";
import { certificates, eventually, folder, freePorts, sieve, trustRejected, ua } from "./support.js";

const BLOCK = 100;
const BLOCK_MS = 1000;
const PASSWORD = "correct horse";

/** A server that takes encrypted channels and one user. Its flag tags start as 9. */
async function host(port, earlierNamespace) {
  const server = new ua.OPCUAServer({
    port,
    host: "127.0.0.1",
    hostname: "127.0.0.1",
    securityModes: [ua.MessageSecurityMode.SignAndEncrypt],
    securityPolicies: [ua.SecurityPolicy.Basic256Sha256],
    allowAnonymous: false,
    userManager: { isValidUser: (user, password) => user === "sieve" && password === PASSWORD },
    serverCertificateManager: certificates("server"),
    userCertificateManager: certificates("users"),
    serverCapabilities: {
      minSupportedSampleRate: 0,
      operationLimits: { maxNodesPerRead: 5, maxNodesPerWrite: 5, maxMonitoredItemsPerCall: 5 },
    },
  });
  await server.initialize();
  const space = server.engine.addressSpace;
  if (earlierNamespace) space.registerNamespace(earlierNamespace);
  const namespace = space.registerNamespace("urn:test:deck");
  const add = (name) => namespace.addFolder(space.rootFolder.objects, { browseName: name, nodeId: `s=${name}` });
  const [deck, flagFolder] = [add("Deck"), add("Flags")];
  const tags = SENSORS.map((browseName) =>
    namespace.addVariable({ organizedBy: deck, browseName, dataType: "Float", valueRank: -2, minimumSamplingInterval: 0 }),
  );
  const flag = (browseName, dataType) => {
    const tag = namespace.addVariable({ organizedBy: flagFolder, browseName, nodeId: `s=Flags/${browseName}`, dataType });
    tag.setValueFromSource({ dataType, value: 9 });
    return () => tag.readValue().value.value;
  };
  const flags = SENSORS.map((name, s) => flag(name, s % 2 ? "Int16" : "UInt16"));
  const heartbeat = flag("Heartbeat", "UInt32");
  await server.start();
  return { server, tags, heartbeat, flags: () => flags.map((value) => value()).join("") };
}

/** Sends a second of samples: as one array on the first four tags, one by one on the others. */
function send(tags, rows, start) {
  tags.forEach((tag, s) => {
    const set = (value, time) => tag.setValueFromSource({ dataType: "Float", ...value }, ua.StatusCodes.Good, new Date(time));
    if (s < 4) {
      set({ arrayType: ua.VariantArrayType.Array, value: Float32Array.from(rows, (row) => row[s]) }, start);
    } else {
      rows.forEach((row, i) => set({ value: row[s] }, start + (i * BLOCK_MS) / BLOCK));
    }
  });
}

test("a node-opcua server feeds a monitor and gets its flags, also after a restart", async (context) => {
  const [port] = await freePorts(1);
  const config = path.join(folder, "config");
  const write = (name, ...lines) => fs.writeFileSync(path.join(config, name), lines.join("\n"));
  fs.mkdirSync(config);
  write("password", PASSWORD);
  write("org.sensorsieve.runtime.cfg", `data.directory = ${folder}/data`);
  write(
    "org.sensorsieve.monitor-deck.cfg",
    `opcua.endpoint = opc.tcp://127.0.0.1:${port}`,
    "opcua.folder = nsu=urn:test:deck;s=Deck",
    "opcua.user = sieve",
    `opcua.password = file:${config}/password`,
    "opcua.flags = nsu=urn:test:deck;s=Flags/{sensor}",
    "opcua.heartbeat = Objects/Flags/Heartbeat",
    "training.seconds = 120",
  );
  sieve(context, "run", config, "--work", path.join(folder, "felix"), "--no-shell");
  let plant = await host(port);

  // The plant's clock runs ten times as fast as ours.
  const next = structure();
  let time = Date.UTC(2026, 0, 1);
  let gain = 1;
  const clock = setInterval(() => {
    const rows = Array.from({ length: BLOCK }, () => next().map((value, s) => (s === 5 ? gain * value : value)));
    if (plant) send(plant.tags, rows, time);
    time += BLOCK_MS;
  }, BLOCK_MS / 10);
  context.after(() => (clearInterval(clock), plant?.server.shutdown(0)));

  await eventually("the server's certificate", () => trustRejected(path.join(folder, "data/pki/client"), "trusted"));
  await eventually("eight cleared flags", () => plant.flags() === "00000000");
  gain = -1;
  await eventually("a raised flag", () => plant.flags().includes("1"));
  assert.equal(plant.flags(), "00000100");

  const stopping = plant.server;
  plant = undefined;
  await stopping.shutdown(0);
  plant = await host(port, "urn:test:other");
  await eventually("the flags to be written again", () => !plant.flags().includes("9"));
  assert.equal(plant.flags(), "00000100");
  const beat = plant.heartbeat();
  await eventually("the heartbeat", () => plant.heartbeat() !== beat);

  const logs = path.join(folder, "felix/log");
  const log = fs.readdirSync(logs).map((name) => fs.readFileSync(path.join(logs, name), "utf8")).join("");
  assert.ok(log.length > 0 && !log.includes(PASSWORD));
});
