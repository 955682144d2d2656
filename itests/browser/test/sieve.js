// @ts-check
// A real container for a test.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { setting } from "./browser.js";

/** Training takes seconds; this leaves room for a busy machine. */
export const SLOW_MS = 240_000;

/** In a JVM that lives for a minute, the optimising compiler costs more than it saves. */
const JAVA_OPTS = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Dexample.sink=sink.txt";

/** @param {number} count */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map(
    (s) => `${/** @type {import("node:net").AddressInfo} */ (s.address()).port}`,
  );
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * Starts the launcher, waits for its page, and stops it when the test ends.
 *
 * @param {import("node:test").TestContext} context @param {string[]} words @param {string} port
 */
export async function serve(context, words, port, cwd = ".") {
  const sieve = spawn(setting("SIEVE"), words, {
    cwd,
    env: { ...process.env, JAVA_OPTS },
    stdio: ["ignore", "inherit", "inherit"],
  });
  const ended = once(sieve, "exit");
  const stop = () => (sieve.kill(), ended);
  context.after(stop);
  const address = `http://127.0.0.1:${port}/sensorsieve/`;
  const served = () =>
    fetch(address).then(
      ({ ok }) => ok,
      () => false,
    );
  while (!(await served())) {
    assert.equal(sieve.exitCode, null, "the container ended before it served the page");
    await sleep(300);
  }
  return { address, stop };
}
