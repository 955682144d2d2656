// @ts-check
// Requests to the JSON API.

const PATIENCE_MS = 10_000;
const TRIES = 4;
const PAUSE_MS = 1000;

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

/** A change was sent, and may or may not have been carried out. */
class Unanswered extends Error {
  constructor() {
    super(
      "The server did not answer, so it is not known whether this was done. It is safe to ask again.",
    );
  }
}

/**
 * Posts a change until the server says how it went. The body's request id makes that safe.
 *
 * @param {string} route @param {{request: string}} body @param {string | null | undefined} csrfToken
 * @param {() => boolean} wanted whether to ask once more @returns {Promise<any>}
 */
export async function change(route, body, csrfToken, wanted) {
  for (let tries = 1; ; tries++) {
    try {
      return await post(route, body, csrfToken);
    } catch (error) {
      if (error instanceof Refusal && error.status !== 503) throw error;
      await new Promise((resume) => setTimeout(resume, PAUSE_MS));
      if (tries === TRIES || !wanted()) throw error instanceof Refusal ? error : new Unanswered();
    }
  }
}

/** @param {unknown} error @param {number} status */
export const refusedWith = (error, status) => error instanceof Refusal && error.status === status;

/** @param {unknown} error */
export const explain = (error) =>
  error instanceof Refusal || error instanceof Unanswered
    ? error.message
    : "The server did not answer.";
