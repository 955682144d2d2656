// @ts-check
// Numbers, times and faults in words.
/** @import {Fault} from "./types.js" */

const YEAR_MS = 365 * 86_400_000;
let utc = false;

/** A report keeps the recording's clock, wherever it is opened. */
export function keepRecordedTime() {
  utc = true;
}

/**
 * A recording without dates counts from the epoch.
 *
 *
 * @param {string | number} time
 */
const undated = (time) => Math.abs(new Date(time).getTime()) < YEAR_MS;

/** @param {string | number} time */
function stamp(time) {
  const date = new Date(time);
  const shift = utc ? 0 : date.getTimezoneOffset() * 60_000;
  return new Date(date.getTime() - shift).toISOString().slice(0, 19).replace("T", " ");
}

/** @param {string | number} time */
export function dateTime(time) {
  return undated(time) ? `${Math.round(new Date(time).getTime() / 100) / 10} s` : stamp(time);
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
  const today = !utc && stamp(time).slice(0, 10) === stamp(Date.now()).slice(0, 10);
  return today ? timeOfDay(time) : dateTime(time);
}

/** @param {number | null} value */
export function figure(value, digits = 3) {
  if (value === null) return "–";
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(digits));
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : `${rounded}`;
  return text.replace(/^-/, "−");
}

/** @param {number | null} share */
export const percent = (share, decimals = 0) =>
  share === null ? "–" : `${(100 * share).toFixed(decimals)}%`;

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

/** @param {Fault} fault */
export function faultSize({ size, sizeUnit }) {
  if (size === null) return "not known";
  if (sizeUnit === "factor") return `${figure(size, 2)} × the true signal`;
  if (sizeUnit === "share of samples") return `${percent(size)} of the samples`;
  if (sizeUnit === "sigma") return `${figure(size, 2)} × the signal's RMS`;
  return `${figure(size, 2)} ${sizeUnit}`;
}
