// @ts-check
// What a sensor or a monitor looks like: a tone, which the style sheet turns into a shape and a
// colour, and always words as well.
import { capital } from "./format.js";
/** @import {Alarm, Monitor, Sensor, Summary} from "./types.js" */

/** @typedef {"faulty" | "suspect" | "unknown" | "out" | "screened" | "ok"} Tone */

/** @type {Record<Tone, string>} The tones, worst first. */
export const WORDS = {
  faulty: "Faulty",
  suspect: "Suspect",
  unknown: "Unknown",
  out: "Out of service",
  screened: "Screened",
  ok: "OK",
};
export const TONES = /** @type {Tone[]} */ (Object.keys(WORDS));

/** The state of a monitor that the page can no longer reach. */
export const UNREACHABLE = "unreachable";

/** The state in which the structure has changed. Sensors may still have verdicts. */
export const MISFIT = "model no longer fits";

/** @type {Record<string, [Tone, string]>} */
const STATES = {
  waiting: ["unknown", "Waiting: no verdict yet"],
  collecting: ["unknown", "Collecting healthy data"],
  training: ["unknown", "Learning the structure"],
  [MISFIT]: ["faulty", "The model no longer fits the structure"],
  "link lost": ["faulty", "No data from the plant"],
  misconfigured: ["faulty", "The configuration is wrong"],
  stopped: ["unknown", "The monitor is stopped"],
  [UNREACHABLE]: ["unknown", "Nothing is known of the sensors"],
};

/** @param {Sensor} sensor @returns {Tone} */
export function toneOf({ outOfService, status, witnessed }) {
  if (outOfService) return "out";
  return status === "ok" && !witnessed ? "screened" : status;
}

/** @param {Tone} tone */
export const isOk = (tone) => tone === "ok" || tone === "screened";

/**
 * Such as "Faulty: spike".
 *
 *
 * @param {Sensor} sensor
 */
export function describe(sensor) {
  const word = WORDS[toneOf(sensor)];
  if (sensor.outOfService) return word;
  if (toneOf(sensor) === "screened") return "OK, only screened";
  if (sensor.lastKnown === "faulty") return `${word}, was faulty`;
  return sensor.fault ? `${word}: ${sensor.fault.kind}` : word;
}

/** @param {Alarm | undefined} alarm */
export const waits = (alarm) => alarm !== undefined && !alarm.acknowledged && !alarm.shelved;

/** @param {Alarm} alarm */
export const alarmName = ({ subject, sensor }) =>
  ({ link: "Link to the plant", model: "Model", sensor })[subject];

/** @param {Monitor} monitor */
export const alarmsBySensor = (monitor) =>
  new Map(monitor.alarms.filter((a) => a.subject === "sensor").map((a) => [a.sensor, a]));

/**
 * Equals keep the monitor's order, so that nothing moves without cause.
 *
 *
 * @param {Monitor} monitor
 */
export function worstFirst(monitor) {
  const alarms = alarmsBySensor(monitor);
  /** @param {Sensor} sensor */
  const rank = (sensor) =>
    4 * TONES.indexOf(toneOf(sensor)) +
    (sensor.lastKnown === "faulty" ? 0 : 2) +
    (waits(alarms.get(sensor.name)) ? 0 : 1);
  return [...monitor.sensors].sort((a, b) => rank(a) - rank(b));
}

/** @param {Summary["counts"]} counts */
const total = ({ ok, suspect, faulty, unknown }) => ok + suspect + faulty + unknown;

/**
 * The answer to "can I trust my sensors?".
 *
 * @param {Summary & {sensors?: Sensor[]}} monitor
 * @returns {[Tone, string]}
 */
export function headline({ state, counts, screened, sensors }) {
  const all = total(counts);
  const many = all.toLocaleString("en");
  /** @param {number} count */
  const some = (count) =>
    `${count.toLocaleString("en")} of ${many} sensors ${count === 1 ? "is" : "are"}`;
  if (state === MISFIT && counts.faulty) {
    return ["faulty", `The model no longer fits, and ${some(counts.faulty)} faulty`];
  }
  if (state !== "monitoring") return STATES[state] ?? ["unknown", capital(state)];
  if (counts.faulty) return ["faulty", `${some(counts.faulty)} faulty`];
  if (counts.suspect) return ["suspect", `${some(counts.suspect)} suspect`];
  if (counts.unknown === 0 && all > 0) {
    return screened
      ? ["screened", `No fault found, but ${some(screened)} only screened`]
      : ["ok", `All ${many} sensors are healthy`];
  }
  return counts.unknown > 0 && sensors?.filter((s) => s.outOfService).length === counts.unknown
    ? ["out", `${some(counts.unknown)} out of service`]
    : ["unknown", `${some(counts.unknown)} not judged`];
}

/** @type {WeakMap<Summary, Summary>} An answer that has not changed must stay the same object. */
const sifted = new WeakMap();

/**
 * A monitor without its counters, setpoints and inputs, which are not waiting for a verdict.
 *
 * @template {Summary & {sensors?: Sensor[]}} T @param {T} monitor @returns {T}
 */
export function onlySensors(monitor) {
  const others = new Set(monitor.otherTags);
  if (others.size === 0) return monitor;
  const known = sifted.get(monitor) ?? {
    ...monitor,
    counts: { ...monitor.counts, unknown: monitor.counts.unknown - others.size },
    sensors: monitor.sensors?.filter((sensor) => !others.has(sensor.name)),
    others: monitor.sensors?.filter((sensor) => others.has(sensor.name)),
  };
  sifted.set(monitor, known);
  return /** @type {T} */ (known);
}

/** @param {Summary} summary @param {string} reason @returns {Summary} */
export const unreachable = (summary, reason) => ({
  ...summary,
  state: UNREACHABLE,
  reason,
  counts: { ok: 0, suspect: 0, faulty: 0, unknown: total(summary.counts) },
  screened: 0,
  waitingVersion: null,
});

/**
 * The monitor as it must be shown when its verdicts are stale.
 *
 * @param {Monitor} monitor @param {string} reason @returns {Monitor}
 */
export function withoutEvidence(monitor, reason) {
  return {
    ...monitor,
    ...unreachable(monitor, reason),
    sensors: monitor.sensors.map((sensor) => ({
      ...sensor,
      status: "unknown",
      probability: null,
      fault: null,
      within: null,
      reason,
      lastKnown: sensor.status === "unknown" ? sensor.lastKnown : sensor.status,
    })),
    alarms: [],
    commonFaults: [],
    retraining: null,
    training: null,
  };
}
