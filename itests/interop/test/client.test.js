// node-opcua as a client of the real demo.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { certificates, eventually, folder, freePorts, sieve, trustRejected, ua } from "./support.js";

const SENSORS = Array.from({ length: 18 }, (_, i) => `S${String(i + 1).padStart(2, "0")}`);
const ONLY_S11 = SENSORS.map((sensor) => sensor === "S11");
const FIELDS = ["EventId", "EventType", "SourceName", "ActiveState.Id", "AckedState.Id", "ClientUserId", "Comment", "SuppressedOrShelved"];
const ENCRYPTED = {
  securityMode: ua.MessageSecurityMode.SignAndEncrypt,
  securityPolicy: ua.SecurityPolicy.Basic256Sha256,
};

const manager = certificates("client");
const clients = [];

async function connect(port, security = {}) {
  const client = ua.OPCUAClient.create({
    clientCertificateManager: manager,
    connectionStrategy: { maxRetry: 0 },
    requestedSessionTimeout: 120_000,
    keepSessionAlive: true,
    ...security,
  });
  try {
    await client.connect(`opc.tcp://127.0.0.1:${port}`);
  } catch (error) {
    await client.disconnect();
    throw error;
  }
  clients.push(client);
  return client;
}

/** A session, and a function that makes string node ids in a namespace. */
async function enter(client, namespace, identity) {
  const session = await client.createSession(identity);
  const index = (await session.readNamespaceArray()).indexOf(namespace);
  return { session, index, id: (text) => `ns=${index};s=${text}` };
}

/** A tag's value, or its status if that is not good. */
const shown = (value) => (value.statusCode.isGood() ? value.value.value : value.statusCode.name);
const read = async ({ session, id }, tags) => (await session.read(tags.map((tag) => ({ nodeId: id(tag) })))).map(shown);

async function children(session, nodeId) {
  const description = { nodeId, referenceTypeId: "HierarchicalReferences", includeSubtypes: true, resultMask: 63 };
  const { references } = await session.browse(description);
  return new Map(references.map((reference) => [reference.browseName.name, reference]));
}

async function listen(session) {
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 50, publishingEnabled: true });
  const filter = ua.constructEventFilter([...FIELDS, "ConditionId"], ua.ofType("AlarmConditionType"));
  const events = [];
  const target = { nodeId: ua.resolveNodeId("Server"), attributeId: ua.AttributeIds.EventNotifier };
  const item = await subscription.monitor(target, { filter, queueSize: 100 }, ua.TimestampsToReturn.Both);
  item.on("changed", (values) =>
    events.push(Object.fromEntries([...FIELDS, "ConditionId"].map((field, i) => [field, values[i].value]))),
  );
  return { subscription, events };
}

test("the demo", async (context) => {
  const [port, plantPort, httpPort] = await freePorts(3);
  const started = Date.now();
  context.after(() => Promise.all(clients.map((client) => client.disconnect())).then(() => manager.dispose()));
  sieve(context, "demo", "--port", port, "--plant-port", plantPort, "--http-port", httpPort, "--seconds", 840);
  const plain = await enter(await eventually("the server", () => connect(port)), "urn:sensorsieve");
  const demo = fs.readdirSync(folder).find((name) => name.startsWith("sensorsieve-demo"));
  const pki = path.join(folder, demo, "data", "pki", "server");
  const flags = SENSORS.map((sensor) => `bridge/${sensor}/Fault`);

  // Watched from the start, so that no state goes by unseen while other steps run.
  const history = [];
  let raised;
  const watching = eventually("a raised flag", async () => {
    const values = await read(plain, flags);
    if (values.every((value) => typeof value === "boolean")) history.push(values);
    raised = Date.now();
    return values.includes(true);
  });

  let client, secure, alarms;
  await context.test("refuses a client until its certificate is trusted", async () => {
    await assert.rejects(connect(port, ENCRYPTED));
    assert.equal(trustRejected(pki, "trusted"), 1);
    client = await connect(port, ENCRYPTED);
    secure = await enter(client, "urn:sensorsieve");
    alarms = await listen(secure.session);
  });

  await context.test("shows 18 flags false and then that of S11 alone true, also on the plant", async () => {
    await watching;
    console.log(`Measured: S11 was flagged ${Math.round((raised - started) / 1000)} s after the demo's start`);
    assert.deepEqual(history[0], Array(18).fill(false));
    assert.deepEqual(history.at(-1), ONLY_S11);
    const plant = await enter(await connect(plantPort), "urn:sensorsieve:plant");
    const written = SENSORS.map((sensor) => `Flags/${sensor}`);
    await eventually("the plant's flag", async () => (await read(plant, written)).includes(true));
    assert.deepEqual(await read(plant, written), ONLY_S11);
    const [beat] = await read(plant, ["Flags/Heartbeat"]);
    await eventually("the heartbeat", async () => (await read(plant, ["Flags/Heartbeat"]))[0] > beat);
  });

  await context.test("can be browsed and subscribed to", async () => {
    let node = { nodeId: "ObjectsFolder" };
    for (const name of ["SensorSieve", "bridge", "S11"]) {
      node = (await children(secure.session, node.nodeId)).get(name);
    }
    assert.equal(node.typeDefinition.toString(), `ns=${secure.index};i=2000`);
    const members = await children(secure.session, node.nodeId);
    assert.equal(members.get("Alarm").typeDefinition.toString(), "ns=0;i=18347");
    const seen = {};
    for (const name of ["Fault", "Kind", "DeviceHealth", "Estimate", "Probability"]) {
      const target = { nodeId: members.get(name).nodeId, attributeId: ua.AttributeIds.Value };
      const item = ua.ClientMonitoredItem.create(alarms.subscription, target, { queueSize: 5 }, ua.TimestampsToReturn.Both);
      item.on("changed", (value) => (seen[name] = shown(value)));
    }
    await eventually("the values", () => Object.keys(seen).length === 5);
    assert.deepEqual([seen.Fault, seen.Kind, seen.DeviceHealth], [true, "spike", 1]);
    assert.ok(seen.Probability > 0.5 && Number.isFinite(seen.Estimate), JSON.stringify(seen));
  });

  await context.test("raises an alarm, replays it, and lets a user alone acknowledge and shelve it", async () => {
    const ofS11 = (event) => event.SourceName === "bridge/S11";
    const alarm = await eventually("the alarm", () => alarms.events.find(ofS11));
    assert.deepEqual([alarm.EventType.value, alarm["ActiveState.Id"], alarm["AckedState.Id"]], [18347, true, false]);

    // The monitor goes on, so other events may come before and after the replay.
    const at = (type) => alarms.events.findIndex((event) => event.EventType.value === type);
    assert.ok((await ua.callConditionRefresh(secure.session, alarms.subscription.subscriptionId)).isGood());
    await eventually("the end of the refresh", () => at(2788) >= 0);
    assert.ok(at(2787) > 0, "the start of the refresh");
    const latest = alarms.events.slice(0, at(2787)).findLast(ofS11);
    const replayed = alarms.events.slice(at(2787), at(2788)).filter(ofS11);
    assert.deepEqual(replayed.map((event) => event.EventId), [latest.EventId]);
    alarms.events.length = 0;

    const acknowledge = (session) => ua.acknowledgeCondition(session, alarm.ConditionId, alarm.EventId, "seen");
    assert.equal((await acknowledge(secure.session)).name, "BadUserAccessDenied");
    const identity = {
      type: ua.UserTokenType.Certificate,
      certificateData: client.getCertificate(),
      privateKey: fs.readFileSync(client.privateKeyFile, "utf8"),
    };
    await assert.rejects(client.createSession(identity));
    assert.equal(trustRejected(pki, "users"), 1);
    const user = await client.createSession(identity);
    assert.equal((await acknowledge(user)).name, "Good");
    const done = await eventually("the acknowledgement", () => alarms.events.find((e) => ofS11(e) && e["AckedState.Id"]));
    assert.equal(done.Comment.text, "seen");
    assert.match(done.ClientUserId, /CN=/);

    const objectId = secure.id("bridge/S11/Alarm/ShelvingState");
    const methodId = (await children(user, objectId)).get("TimedShelve").nodeId;
    const result = await user.call({ objectId, methodId, inputArguments: [{ dataType: "Double", value: 3000 }] });
    assert.equal(result.statusCode.name, "Good");
    await eventually("the shelving", () => alarms.events.some((event) => event.SuppressedOrShelved));
    await eventually("its end", () => alarms.events.findLast(ofS11).SuppressedOrShelved === false);
  });

  await context.test("has the types that the NodeSet2 file describes", async () => {
    const space = ua.AddressSpace.create();
    await ua.generateAddressSpace(space, [ua.nodesets.standard, "../../config/SensorSieve.NodeSet2.xml"]);
    const index = space.getNamespaceIndex("urn:sensorsieve");
    const live = (node) => new ua.NodeId(node.nodeId.identifierType, node.nodeId.value, plain.index);
    const attribute = async (node, attributeId) => shown(await plain.session.read({ nodeId: live(node), attributeId }));
    for (const name of ["MonitorType", "SensorType"]) {
      const type = space.findObjectType(name, index);
      const members = await children(plain.session, live(type));
      assert.deepEqual([...members.keys()].sort(), type.getComponents().map((node) => node.browseName.name).sort());
      for (const member of type.getComponents()) {
        assert.equal(members.get(member.browseName.name).nodeId.value, member.nodeId.value);
        assert.equal((await attribute(member, ua.AttributeIds.DataType)).value, member.dataType.value);
        assert.equal((await attribute(member, ua.AttributeIds.Description)).text, member.description.text);
      }
    }
    const health = space.findDataType("DeviceHealthEnumeration", index);
    const states = (definition) => definition.fields.map((field) => field.name);
    assert.deepEqual(states(await attribute(health, ua.AttributeIds.DataTypeDefinition)), states(health.getEnumDefinition()));
    await space.shutdown();
    space.dispose();
  });
});
