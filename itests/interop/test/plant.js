// A plant behind node-opcua. The server is an ordinary one; a quirk edits what it sends.
import { once } from "node:events";
import net from "node:net";
import path from "node:path";
import { certificates, folder, freePorts, ua } from "./support.js";

export const SENSORS = ["A", "B", "C", "D", "E", "F", "G", "H"];
export const STEP_MS = 10;
/** How a server says that it has no time. */
export const NO_TIME = new Date(Date.UTC(1601, 0, 1));

/** Seeded random numbers. */
export function dice(seed) {
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()) };
}

/** Eight temperatures that follow a daily round and the weather. */
export function levels(seed) {
  const { normal } = dice(seed);
  let [row, weather] = [0, 0];
  return () => {
    const day = Math.sin((2 * Math.PI * row++) / 144);
    weather = 0.95 * weather + 0.06 * normal();
    return SENSORS.map((_, s) => 15 + s + (1 + s / 8) * day + Math.cos(s) * weather + 0.02 * normal());
  };
}

/** A seeded structure with three modes, which eight sensors see with a little noise. */
export function structure(seed = 1) {
  const { normal } = dice(seed);
  const modes = [0.3, 0.7, 1.3].map((angle) => ({ feedback: 2 * 0.97 * Math.cos(angle), now: 0, before: 0 }));
  return () => {
    for (const mode of modes) {
      [mode.now, mode.before] = [mode.feedback * mode.now - 0.97 ** 2 * mode.before + normal(), mode.now];
    }
    return SENSORS.map((_, s) =>
      modes.reduce((sum, mode, m) => sum + mode.now * Math.sin(((m + 1) * (s + 1) * Math.PI) / 9), 0.2 * normal()),
    );
  };
}

export const fault = (status) => new ua.ServiceFault({ responseHeader: { serviceResult: ua.StatusCodes[status] } });

/** Options for a server that only encrypts, with a certificate that ended yesterday. */
export async function expiredCertificate(applicationUri) {
  const serverCertificateManager = certificates("expired");
  const certificateFile = path.join(folder, "expired.pem");
  await serverCertificateManager.initialize();
  await serverCertificateManager.createSelfSignedCertificate({
    applicationUri,
    dns: ["localhost"],
    subject: "CN=Old plant",
    startDate: new Date(Date.now() - 3 * 86_400_000),
    validity: 2,
    outputFile: certificateFile,
  });
  return {
    serverCertificateManager,
    certificateFile,
    serverInfo: { applicationUri },
    securityModes: [ua.MessageSecurityMode.SignAndEncrypt],
    securityPolicies: [ua.SecurityPolicy.Basic256Sha256],
  };
}

export class Plant {
  /** Functions of (request, response) that may edit the response, or return one in its place. */
  editors = [];
  /** The tags by path. */
  tags = new Map();
  /** The number of Write requests. */
  writes = 0;
  #items = new WeakMap();
  #sockets = new Set();

  static async create(options = {}) {
    const plant = new Plant();
    const [port, entrance] = await freePorts(2);
    plant.url = `opc.tcp://127.0.0.1:${entrance}`;
    plant.server = new ua.OPCUAServer({
      port,
      host: "127.0.0.1",
      hostname: "127.0.0.1",
      securityModes: [ua.MessageSecurityMode.None],
      securityPolicies: [ua.SecurityPolicy.None],
      serverCertificateManager: options.serverCertificateManager ?? certificates("plant"),
      userCertificateManager: certificates(`users-${port}`),
      serverCapabilities: { minSupportedSampleRate: 0, maxSubscriptionsPerSession: 50 },
      ...options,
    });
    await plant.server.initialize();
    plant.namespace = plant.server.engine.addressSpace.registerNamespace("urn:test:plant");
    plant.server.on("newChannel", (channel) => plant.#intercept(channel));
    plant.relay = net.createServer((near) => plant.#relay(near, port));
    plant.start = () => plant.server.start().then(() => once(plant.relay.listen(entrance, "127.0.0.1"), "listening"));
    return plant;
  }

  /** The object at a path below Objects, which is made if need be. */
  object(at) {
    const space = this.server.engine.addressSpace;
    if (at === ".") return space.rootFolder.objects;
    return (
      this.namespace.findNode(`s=${at}`) ??
      this.namespace.addObject({ organizedBy: this.object(path.posix.dirname(at)), browseName: path.posix.basename(at), nodeId: `s=${at}` })
    );
  }

  /**
   * Adds a tag. `read(row, count)` gives its value for each row of the structure, or undefined to
   * leave it; `stamp(time)` gives the source and the server timestamp that a client is to see.
   */
  add(at, { dataType = "Double", valueRank = -1, read, stamp }) {
    const componentOf = this.object(path.posix.dirname(at));
    const browseName = path.posix.basename(at);
    const node = this.namespace.addVariable({ componentOf, browseName, nodeId: `s=${at}`, dataType, valueRank, minimumSamplingInterval: 0 });
    const tag = { node, read, stamp, status: "Good", items: new Set(), dataType: dataType === "BaseDataType" ? "Double" : dataType };
    tag.arrayType = valueRank < 0 ? ua.VariantArrayType.Scalar : ua.VariantArrayType.Array;
    this.tags.set(at, tag);
    return tag;
  }

  /** Adds a tag that a client writes to, and gives a function that reads it. It starts as 9. */
  addFlag(at) {
    const { node } = this.add(at, { dataType: "Int16" });
    node.setValueFromSource({ dataType: "Int16", value: 9 });
    return () => node.readValue().value.value;
  }

  under(prefix) {
    return [...this.tags].filter(([at, tag]) => at.startsWith(`${prefix}/`) && tag.read).map(([, tag]) => tag);
  }

  /** Gives the tags their first values, and later sets those that a client has listened to. */
  take(row, count, time) {
    for (const tag of this.tags.values()) {
      const value = tag.read?.(row, count);
      if (value === undefined || (tag.items.size === 0 && count > 0)) continue;
      const { dataType, arrayType } = tag;
      tag.node.setValueFromSource({ dataType, arrayType, value }, ua.StatusCodes[tag.status], new Date(time));
    }
  }

  /** Ends the present items of some tags as a program download does, with a last status or without. */
  endItems(tags, status) {
    for (const item of tags.flatMap((tag) => [...tag.items])) Object.assign(item, { ended: true, status });
  }

  /** Answers some requests of a kind with a fault, before the server has seen them. */
  refuse(kind, status, when) {
    const serve = this.server[`_on_${kind}`].bind(this.server);
    this.server[`_on_${kind}`] = (message, channel) =>
      when(message.request) ? channel.send_response("MSG", fault(status), message) : serve(message, channel);
  }

  /** Breaks every connection with a TCP reset. */
  reset() {
    this.#sockets.forEach((socket) => socket.resetAndDestroy());
  }

  stop() {
    this.reset();
    this.relay.close();
    return this.server.shutdown(0);
  }

  #relay(near, port) {
    const far = net.connect(port, "127.0.0.1");
    this.#sockets.add(near);
    for (const [from, to] of [[near, far], [far, near]]) {
      from.setNoDelay().on("error", () => {}).pipe(to);
      from.on("close", () => (this.#sockets.delete(near), to.destroy()));
    }
  }

  #intercept(channel) {
    const send = channel.send_response.bind(channel);
    this.#items.set(channel, new Map());
    channel.send_response = (type, response, message, ...rest) => {
      this.#follow(message.request, response, this.#items.get(channel));
      const edited = this.editors.reduce((last, edit) => edit(message.request, last) ?? last, response);
      return send(type, edited, message, ...rest);
    };
  }

  #follow(request, response, items) {
    if (request instanceof ua.WriteRequest) this.writes++;
    if (response instanceof ua.CreateMonitoredItemsResponse) {
      for (const { itemToMonitor, requestedParameters } of request.itemsToCreate) {
        const item = { tag: this.tags.get(itemToMonitor.nodeId.value) };
        item.tag.items.add(item);
        items.set(`${request.subscriptionId} ${requestedParameters.clientHandle}`, item);
      }
    }
    if (response instanceof ua.PublishResponse) {
      for (const data of response.notificationMessage.notificationData) {
        data.monitoredItems &&= data.monitoredItems.filter((sent) =>
          this.#distort(sent, items.get(`${response.subscriptionId} ${sent.clientHandle}`)),
        );
      }
    }
  }

  /** Says whether the value is still to be sent. */
  #distort(sent, item) {
    const { value, statusCode, sourceTimestamp } = sent.value;
    if (item?.ended) {
      const { status } = item;
      if (status) sent.value = new ua.DataValue({ statusCode: ua.StatusCodes[status], sourceTimestamp });
      item.status = undefined;
      return Boolean(status);
    }
    if (item?.tag.stamp) {
      const [source, server] = item.tag.stamp(sourceTimestamp?.getTime()).map((time) => new Date(time));
      sent.value = new ua.DataValue({ value, statusCode, sourceTimestamp: source, serverTimestamp: server });
    }
    return true;
  }
}
