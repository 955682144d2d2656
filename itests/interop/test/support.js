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

function launch(words, output) {
  return spawn(process.env.SIEVE ?? "../../sieve", words.map(String), {
    stdio: ["ignore", output, output],
    env: { ...process.env, JAVA_OPTS: `-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Djava.io.tmpdir=${folder}` },
  });
}

/** Runs a command to its end, and gives its exit status and all that it printed. */
export async function command(...words) {
  const child = launch(words, "pipe");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8").on("data", (text) => (output += text));
  const [status] = await once(child, "close");
  return { status, output };
}

/** Starts the launcher, and stops it when the test ends. */
export function sieve(context, ...words) {
  const child = launch(words, "inherit");
  const ended = once(child, "exit");
  context.after(() => (child.kill(), ended));
}

/** Leaves room for a busy machine. */
const PATIENCE_MS = Number(process.env.PATIENCE_MS ?? 400_000);

/** Repeats a probe until it gives a truthy value. */
export async function eventually(what, probe) {
  let failure;
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await sleep(200)) {
    try {
      const value = await probe();
      if (value) return value;
    } catch (error) {
      failure = error;
    }
  }
  throw new Error(`Waited in vain for ${what}. ${failure?.message ?? ""}`, { cause: failure });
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
