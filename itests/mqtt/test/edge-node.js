// An edge node with one device. It takes "data VALUE", "death" and "birth" from its input, and ends
// with that input, without a farewell: the broker then publishes its will.
import { createInterface } from "node:readline";
import sparkplug from "sparkplug-client";

const TIME = 1718000000000;
const client = sparkplug.newClient({
  serverUrl: process.argv[2],
  username: "node",
  password: "node",
  groupId: "plant",
  edgeNode: "pier",
  clientId: "pier",
  version: "spBv1.0",
});

const deviceBirth = () =>
  client.publishDeviceBirth("deck", {
    timestamp: TIME,
    metrics: [
      {
        name: "T1",
        alias: 10,
        type: "Float",
        value: 20.5,
        properties: { engUnit: { type: "String", value: "°C" } },
      },
      { name: "Tilt", alias: 11, type: "Int16", value: -7 },
      { name: "Firmware", alias: 12, type: "String", value: "1.2" },
    ],
  });

const birth = () => {
  client.publishNodeBirth({
    timestamp: TIME,
    metrics: [
      { name: "Node Control/Rebirth", type: "Boolean", value: false },
      { name: "Battery", alias: 1, type: "Double", value: 3.6 },
    ],
  });
  deviceBirth();
  console.log("born");
};

client.on("birth", birth);
client.on("ncmd", ({ metrics }) => {
  if (metrics.some(({ name, value }) => name === "Node Control/Rebirth" && value)) birth();
});

createInterface({ input: process.stdin })
  .on("line", (line) => {
    const [command, value] = line.split(" ");
    if (command === "birth") deviceBirth();
    if (command === "death") client.publishDeviceDeath("deck", { timestamp: TIME });
    if (command === "data") {
      client.publishDeviceData("deck", {
        timestamp: TIME + 1000,
        metrics: [{ alias: 10, type: "Float", value: Number(value) }],
      });
    }
  })
  .on("close", () => process.exit(0));
