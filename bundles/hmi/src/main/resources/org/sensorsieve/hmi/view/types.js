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
 *   witnessed: boolean | null, advice: Advice,
 *   within: {kind: string, size: number, unit: string} | null}} Sensor
 * @typedef {{subject: "sensor" | "link" | "model", sensor: string, active: boolean,
 *   acknowledged: boolean, shelved: boolean, changed: string, raised?: string, message: string,
 *   user: string, comment: string}} Alarm
 * @typedef {{x: number, y: number}} Point
 * @typedef {{positions: (Point & {sensor: string})[], outline: Point[][]}} Plan
 * @typedef {{name: string, title: string}} Named
 * @typedef {Named & {state: string, reason: string,
 *   lastDiagnosis: string | null, counts: Record<Status, number>, screened: number,
 *   otherTags: string[], openAlarms: number, unacknowledged: number,
 *   waitingVersion: number | null}} Summary
 * @typedef {{phase: "running" | "done" | "failed" | "cancelled", message: string, began: string,
 *   user: string}} Training
 * @typedef {{onset: string, sensors: string[]}} CommonFault
 * @typedef {Summary & {unit: string, sensors: Sensor[], alarms: Alarm[], warnings: string[],
 *   retraining: string | null, training: Training | null, commonFaults: CommonFault[],
 *   outsideModel: string[], plan: Plan | null, gainTolerance: number, others?: Sensor[]}} Monitor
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
 *   smallestNoise: number | null, smallestDrift: number | null, redundant: boolean,
 *   sigma: number | null, unit: string | null}} Coverage
 * @typedef {{sensor: string, recording: string, from: string, to: string, kind: string,
 *   reason: string}} BadSpan
 * @typedef {{samples: number, modes: Mode[], coverage: Coverage[],
 *   leftOut: {sensor: string, reason: string}[], warnings: string[],
 *   badSpans: BadSpan[]}} Learnt
 * @typedef {{version: number, created: string, active: boolean, note: string}} Version
 * @typedef {{active: Learnt | null, versions: Version[]}} Model
 *
 * @typedef {{user: string | null, csrfToken: string | null, loginPossible: boolean,
 *   loginToRead: boolean, mayChange: boolean, demoLogin: boolean}} Session
 * @typedef {{kinds: string[], injected: {sensor: string, kind: string}[]}} Demo
 */

/**
 * @typedef {object} Route
 * @property {string} view "all", "overview", "sensor", "calibration", "journal" or "model"
 * @property {string} monitor
 * @property {string} sensor
 * @property {string} zone whose modes are plotted, or empty text for the first
 */

/**
 * One thing that an operator may ask of one monitor.
 *
 * @typedef {object} Action
 * @property {Named} monitor
 * @property {string} route
 * @property {object} [body]
 * @property {string} title
 * @property {string} text
 * @property {[heading: string, text: string][]} [items]
 * @property {import("./dialog.js").Field[]} [fields] which join the body
 * @property {string} confirm
 * @property {string} done the result in words
 * @property {(answer: any, typed: Record<string, string>) => string} [caveat] a result that must be read, or empty text
 * @property {() => Promise<Action>} [renewed] the same on things as they are now, after a refusal
 *
 * @typedef {((action: Action) => void) | null} Run null where nothing can be changed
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
 * @property {Run} run
 */

/** @typedef {import("./preact.module.js").ComponentChildren} Content */

export {};
