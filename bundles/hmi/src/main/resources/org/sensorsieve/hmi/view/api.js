// @ts-check
// Requests to the JSON API.

const PATIENCE_MS = 10_000;

/** The server answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @type {Map<string, {text: string, value: unknown}>} The last answer of each route. */
const answers = new Map();

/** @param {string} address @param {RequestInit} options */
async function send(address, options) {
  const response = await fetch(`api/v1/${address}`, {
    ...options,
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  const text = await response.text();
  if (!response.headers.get("Content-Type")?.startsWith("application/json")) {
    throw new Error(`Something other than SensorSieve answered, with status ${response.status}.`);
  }
  if (!response.ok) throw new Refusal(response.status, JSON.parse(text).error);
  return text;
}

/**
 * An unchanged answer is the very same object as before, so that views can skip their work.
 *
 * @param {string} route @param {Record<string, string>} query @returns {Promise<any>}
 */
export async function get(route, query = {}) {
  const text = await send(`${route}?${new URLSearchParams(query)}`, { cache: "no-cache" });
  if (answers.get(route)?.text !== text) answers.set(route, { text, value: JSON.parse(text) });
  return answers.get(route)?.value;
}

/**
 * @param {string} route
 *
 * @param {object} body
 *
 * @param {string | null} csrfToken
 *
 * @returns {Promise<any>}
 */
export async function post(route, body, csrfToken = null) {
  const headers = { "Content-Type": "application/json", "X-CSRF-Token": csrfToken ?? "" };
  return JSON.parse(await send(route, { method: "POST", headers, body: JSON.stringify(body) }));
}

/** @param {unknown} error */
export const explain = (error) =>
  error instanceof Refusal ? error.message : "The server did not answer.";
