// @ts-check
// The documents of the JSON API (docs/http-api.md), and the state that the views draw.

/**
 * @typedef {"ok" | "suspect" | "faulty" | "unknown"} Status
 * @typedef {{kind: string, size: number | null, sizeUnit: string, sizeInUnit: number | null,
 *   sign: number, unit: string | null, onset: string}} Fault
 * @typedef {{name: string, status: Status, probability: number | null, fault: Fault | null,
 *   reason: string}} Verdict
 * @typedef {"unknown" | "none" | "watch" | "synchronise" | "recalibrate" | "repair"} Advice
 * @typedef {Verdict & {outOfService: boolean, lastKnown: Status | null,
 *   witnessed: boolean | null, advice: Advice}} Sensor
 * @typedef {{subject: "sensor" | "link" | "model", sensor: string, active: boolean,
 *   acknowledged: boolean, shelved: boolean, changed: string, message: string, user: string,
 *   comment: string}} Alarm
 * @typedef {{x: number, y: number}} Point
 * @typedef {{positions: (Point & {sensor: string})[], outline: Point[][]}} Plan
 * @typedef {{name: string, title: string, state: string, reason: string,
 *   lastDiagnosis: string | null, counts: Record<Status, number>, screened: number,
 *   otherTags: string[]}} Summary
 * @typedef {Summary & {unit: string, sensors: Sensor[], alarms: Alarm[], warnings: string[],
 *   retraining: string | null, plan: Plan | null, gainTolerance: number, others?: Sensor[]}} Monitor
 *
 * @typedef {{value: number | null, margin: number | null}} Measure
 * @typedef {{name: string, status: Status, witnessed: boolean | null, advice: Advice,
 *   gain: Measure | null, lag: Measure | null, bias: (Measure & {unit: string}) | null,
 *   ruledOut: Record<string, number | null>, ruledOutInUnit: Record<string, number | null>,
 *   evidenceSeconds: number}} Calibration
 * @typedef {{gain: (Measure & {time: string})[], lag: (Measure & {time: string})[],
 *   bias: (Measure & {time: string})[], replacements: string[]}} Trend
 * @typedef {{commissioned: number, frequency: number | null,
 *   history: {time: string, frequency: number | null}[]}} Track
 * @typedef {{followed: number | null, bound: number | null, note: string | null, zones: number[],
 *   zone: number, modes: Track[]}} Structure
 *
 * @typedef {{start: string, rate: number, values: (number | null)[],
 *   spectrum: {step: number, density: (number | null)[]} | null}} Trace
 * @typedef {{sensors: string[], positive: boolean, score: number | null,
 *   confirmation: boolean}} Pool
 * @typedef {Verdict & Calibration & {slow: boolean, unit: string | null, trend: Trend,
 *   measured: Trace | null,
 *   estimate: (Trace & {uncertainty: number | null}) | null,
 *   history: {time: string, probability: number | null}[], pools: Pool[]}} Detail
 *
 * @typedef {{sequence: number, time: string, sensor: string, event: string, user: string,
 *   detail: string}} Entry
 * @typedef {{zone: number, frequency: number | null, damping: number | null,
 *   share: number | null}} Mode
 * @typedef {{sensor: string, fit: number | null, smallestGain: number | null,
 *   smallestNoise: number | null, smallestDrift: number | null, redundant: boolean}} Coverage
 * @typedef {{samples: number, modes: Mode[], coverage: Coverage[],
 *   leftOut: {sensor: string, reason: string}[], warnings: string[]}} Training
 * @typedef {{version: number, created: string, active: boolean, note: string}} Version
 * @typedef {{active: Training | null, versions: Version[]}} Model
 *
 * @typedef {{user: string | null, csrfToken: string | null, loginPossible: boolean,
 *   loginToRead: boolean, mayChange: boolean, demoLogin: boolean}} Session
 * @typedef {{kinds: string[], injected: {sensor: string, kind: string}[]}} Demo
 */

/**
 * @typedef {object} Route
 * @property {string} view "overview", "sensor", "calibration", "journal" or "model"
 * @property {string} monitor
 * @property {string} sensor
 * @property {string} zone whose modes are plotted, or empty text for the first
 */

/**
 * What an operator may ask of the monitor on the screen.
 *
 * @typedef {object} Actions
 * @property {(alarms: Alarm[]) => void} acknowledge
 * @property {(sensor: string, out: boolean) => void} setOutOfService
 * @property {(sensor: string) => void} replaced
 * @property {() => void} acceptAsNormal
 * @property {() => void} retrain
 * @property {(version: number) => void} activate
 */

/**
 * All that a view needs. The live page and the report fill it in their own ways.
 *
 * @typedef {object} Screen
 * @property {Route} route
 * @property {boolean} report whether this is a checked file, not a running monitor
 * @property {string} noSignal why the route's sensor has no signal to show, if it has none
 * @property {Monitor} monitor
 * @property {Detail | null} detail of the route's sensor, once loaded
 * @property {Entry[] | null} journal
 * @property {Model | null} model
 * @property {Structure | null} structure
 * @property {Calibration[] | null} calibration
 * @property {Actions | null} actions null where nothing can be changed
 */

/** @typedef {import("./preact.module.js").ComponentChildren} Content */

export {};
