// @ts-check
// Numbers, times and faults in words.
/** @import {Fault} from "./types.js" */

const DAY_MS = 86_400_000;
const FIRST_DATE_MS = Date.UTC(1980, 0);

/** @typedef {{name: string, offsets: {from: number, seconds: number}[]}} Clock a time zone */

/** @type {Clock | null} Null for the browser's. */
let clock = null;

/** A report keeps the recording's clock, wherever it is opened. @param {Clock} recorded */
export function keepClock(recorded) {
  clock = recorded;
}

/** Milliseconds that the clock is ahead of UTC. @param {number} time */
export function offsetAt(time) {
  if (!clock) return -60_000 * new Date(time).getTimezoneOffset();
  return 1000 * clock.offsets.reduce((last, next) => (next.from <= time ? next : last)).seconds;
}

/**
 * A recording without dates counts from the epoch.
 *
 *
 * @param {string | number} time
 */
export const undated = (time) => Math.abs(new Date(time).getTime()) < FIRST_DATE_MS;

/** @param {string | number} time */
function stamp(time) {
  const instant = new Date(time).getTime();
  return new Date(instant + offsetAt(instant)).toISOString().slice(0, 19).replace("T", " ");
}

/** @param {string | number} time */
export function dateTime(time) {
  return undated(time) ? elapsed(new Date(time).getTime() / 1000) : stamp(time);
}

/** @param {number} seconds since a recording began */
function elapsed(seconds) {
  if (seconds < 7200) return `${Math.round(10 * seconds) / 10} s`;
  const minutes = Math.round(seconds / 60);
  const parts = {
    d: Math.floor(minutes / 1440),
    h: Math.floor(minutes / 60) % 24,
    min: minutes % 60,
  };
  return Object.entries(parts)
    .filter(([, count]) => count > 0)
    .map(([unit, count]) => `${count} ${unit}`)
    .join(" ");
}

/** @param {string | number} time */
export const timeOfDay = (time) => (undated(time) ? dateTime(time) : stamp(time).slice(11));

/**
 * The time, with the date unless it is today's.
 *
 *
 * @param {string | number} time
 */
export function moment(time) {
  const today = !clock && stamp(time).slice(0, 10) === stamp(Date.now()).slice(0, 10);
  return today ? timeOfDay(time) : dateTime(time);
}

/**
 * Labels a time axis as finely as its span needs.
 *
 * @param {number[]} times ascending @returns {(time: number) => string}
 */
export function timeScale(times) {
  const span = times[times.length - 1] - times[0];
  if (undated(times[0]) || !(span > DAY_MS / 2)) return timeOfDay;
  return (time) => (span > 14 * DAY_MS ? stamp(time).slice(0, 10) : stamp(time).slice(5, 16));
}

/** @param {number} seconds */
export function duration(seconds) {
  if (seconds < 120) return `${figure(seconds, 2)} s`;
  if (seconds < 7200) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${figure(seconds / 3600, 2)} h`
    : `${seconds < 864_000 ? figure(seconds / 86_400, 2) : Math.round(seconds / 86_400)} days`;
}

/** @param {number | null} value */
export function figure(value, digits = 3) {
  if (value === null) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : `${rounded}`;
  return text.replace(/^-/, "−");
}

/**
 * A value to the place of a resolution's second digit, so that a difference of that size shows.
 *
 * @param {number} value @param {number} resolution
 */
export function resolved(value, resolution) {
  if (!(resolution > 0 && resolution < Infinity)) return figure(value);
  const place = Math.floor(Math.log10(resolution)) - 1;
  const rounded = Math.round(value / 10 ** place) * 10 ** place + 0;
  if (place < -7 || place > 6) return figure(rounded, 12);
  return rounded.toFixed(Math.max(0, -place)).replace("-", "−");
}

/** @param {number | null} share */
export const percent = (share, decimals = 0) =>
  share === null ? "–" : `${(100 * share).toFixed(decimals)}%`;

/** @param {number} share */
export function signedPercent(share) {
  const size = percent(Math.abs(share), 1);
  return size === "0.0%" ? size : `${share < 0 ? "−" : "+"}${size}`;
}

/**
 * Never rounds to certainty.
 *
 *
 * @param {number | null} probability
 */
export function chance(probability) {
  if (probability === null) return "not known";
  if (probability > 0.999) return "above 99.9%";
  return probability < 0.001 ? "below 0.1%" : percent(probability, 1);
}

/** @param {number} count @param {string} noun */
export const counted = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @param {string} text */
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {number | null} value @param {string | null} unit */
export const amount = (value, unit, digits = 2) => `${figure(value, digits)} ${unit ?? ""}`.trim();

/** @param {Fault} fault */
export function faultSize({ size, sizeUnit, sizeInUnit, sign, unit }) {
  if (size === null) return "not known";
  if (sizeInUnit !== null) {
    return `${["−", "", "+"][sign + 1]}${amount(sizeInUnit, unit, 3)} (${figure(size, 2)} σ)`;
  }
  if (sizeUnit === "factor") return `${figure(size, 2)} × the true signal`;
  if (sizeUnit === "share of samples") return `${percent(size)} of the samples`;
  if (sizeUnit === "sigma") return `${figure(size, 2)} × the signal's RMS`;
  return `${figure(size, 2)} ${sizeUnit}`;
}
