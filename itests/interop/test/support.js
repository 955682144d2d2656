import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Everything that a test writes, node-opcua's default certificate store included. */
export const folder = fs.mkdtempSync(path.join(tmpdir(), "sensorsieve-interop-"));
process.env.XDG_CONFIG_HOME = folder;
process.on("exit", () => fs.rmSync(folder, { recursive: true, force: true }));

export const ua = (await import("node-opcua")).default;

export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Starts the launcher, and stops it when the test ends. */
export function sieve(context, ...words) {
  const child = spawn(process.env.SIEVE ?? "../../sieve", words.map(String), {
    stdio: ["ignore", "inherit", "inherit"],
    env: { ...process.env, JAVA_OPTS: `-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=${folder}` },
  });
  const ended = once(child, "exit");
  context.after(() => (child.kill(), ended));
}

/** Repeats a probe until it gives a truthy value. The limit leaves room for a busy machine. */
export async function eventually(what, probe) {
  let failure;
  for (const end = Date.now() + 400_000; Date.now() < end; await sleep(200)) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Waited in vain for ${what}`, { cause: failure });
}

/** Does what an integrator does with the rejected certificates of a SensorSieve directory. */
export function trustRejected(pki, target) {
  const rejected = fs.readdirSync(path.join(pki, "rejected")).filter((name) => name.endsWith(".der"));
  fs.mkdirSync(path.join(pki, target), { recursive: true });
  for (const name of rejected) {
    fs.renameSync(path.join(pki, "rejected", name), path.join(pki, target, name));
  }
  return rejected.length;
}

export function certificates(name) {
  return new ua.OPCUACertificateManager({
    rootFolder: path.join(folder, name),
    automaticallyAcceptUnknownCertificate: true,
  });
}
