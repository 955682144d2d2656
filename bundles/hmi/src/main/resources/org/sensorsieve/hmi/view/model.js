// @ts-check
// The model: its versions, the modes it found, and how well it covers each sensor.
import { h } from "./preact.module.js";
import { acceptAsNormal, activate, retrain } from "./actions.js";
import { amount, capital, counted, dateTime, figure, percent, undated } from "./format.js";
import { actionButton, mark, note, notices, panel, table } from "./parts.js";
import { sensorLink } from "./route.js";
import { ModeHistory } from "./structure.js";
import { trainingState } from "./training.js";
/** @import {BadSpan, Coverage, Mode, Model, Monitor, Learnt, Screen} from "./types.js" */

/** More make the page slow. */
const MOST_ROWS = 500;

/** @param {Screen} screen */
export function modelView(screen) {
  const { model, monitor, report } = screen;
  const title = h("h1", { class: "unseen" }, "Model");
  if (!model) return [title, note("Loading…")];
  return [
    title,
    !report && versions(screen, model),
    screen.structure &&
      model.active?.modes.length !== 0 &&
      h(ModeHistory, { monitor, structure: screen.structure }),
    model.active && training(monitor, model.active),
  ];
}

/** @param {Screen} screen @param {Model} model */
function versions({ monitor, run }, model) {
  return panel(
    "Versions",
    !monitor.retraining && [
      model.active && actionButton(run, "This is normal too", () => acceptAsNormal(monitor)),
      actionButton(run, "Retrain", () => retrain(monitor)),
    ],
    trainingState(monitor, run),
    model.versions.length === 0
      ? note(
          model.active
            ? "The model comes from a file."
            : `There is no model yet. ${monitor.reason}`,
        )
      : table(
          "Stored models",
          [
            ["Version", "tight"],
            ["Created", "tight"],
            ["Note", "prose"],
            ["State", "tight end"],
          ],
          [...model.versions]
            .sort((a, b) => b.version - a.version)
            .map(({ version, created, active, note }) => [
              [h("span", { class: "phone" }, "Version "), version],
              dateTime(created),
              note,
              active
                ? h("strong", null, "In use")
                : actionButton(
                    run,
                    "Activate",
                    () => activate(monitor, version),
                    version === monitor.waitingVersion ? "primary" : "",
                  ),
            ]),
        ),
  );
}

/** @param {Monitor} monitor @param {Learnt} model */
const training = (monitor, model) => [
  notices("Notes from training", [
    ...model.warnings,
    ...model.leftOut.map(({ sensor, reason }) => `${sensor} is left out: ${reason}`),
  ]),
  model.badSpans.length > 0 && badSpans(monitor, model.badSpans),
  model.modes.length === 0
    ? coverage(monitor, model.coverage)
    : h("div", { class: "pair uneven" }, modes(model), coverage(monitor, model.coverage)),
];

/** @param {Monitor} monitor @param {BadSpan[]} spans */
const badSpans = (monitor, spans) =>
  panel(
    "Left out of training",
    null,
    note("At these times a sensor looked wrong, so the model did not learn from it."),
    table(
      "Spans left out of training",
      [
        ["Sensor", "tight"],
        ["Fault", "tight"],
        ["From", "tight"],
        ["Until", "tight"],
        ["Evidence", "prose"],
      ],
      spans
        .slice(0, MOST_ROWS)
        .map(({ sensor, recording, from, to, kind, reason }) => [
          h("a", { class: "name", href: sensorLink(monitor.name, sensor) }, sensor),
          capital(kind),
          dateTime(from),
          [h("span", { class: "phone" }, "to "), dateTime(to)],
          undated(from) ? `${reason} In ${recording}.` : reason,
        ]),
    ),
    spans.length > MOST_ROWS && note(`The first ${MOST_ROWS} of ${spans.length} are shown.`),
  );

/** @param {number | null} share of the bar's length @param {string} text */
const meter = (share, text) =>
  h("span", { class: "meter", style: { "--share": percent(Math.max(0, share ?? 0), 1) } }, text);

/** @param {Learnt} model */
function modes({ modes, samples }) {
  const zoned = modes.some((mode) => mode.zone !== modes[0].zone);
  const largest = modes.reduce((most, mode) => Math.max(most, mode.share ?? 0), 1e-9);
  /** @type {[string, string][]} */
  const columns = [
    ["Zone", "tight"],
    ["Frequency", "number"],
    ["Damping", "number"],
    ["Share of signal", "number"],
  ];
  /** @param {Mode} mode */
  const row = ({ zone, frequency, damping, share }) => [
    zone + 1,
    `${frequency !== null && frequency >= 0.1 ? frequency.toFixed(2) : figure(frequency)} Hz`,
    percent(damping, 1),
    meter((share ?? 0) / largest, percent(share, 1)),
  ];
  const first = zoned ? 0 : 1;
  return panel(
    "Modes",
    null,
    note(
      `${counted(modes.length, "mode")}, learnt from ${counted(samples, "sample")} of each sensor.`,
    ),
    table(
      "Modes of vibration",
      columns.slice(first),
      modes.slice(0, MOST_ROWS).map((mode) => row(mode).slice(first)),
    ),
    modes.length > MOST_ROWS && note(`The first ${MOST_ROWS} are shown.`),
  );
}

/** @param {Monitor} monitor @param {Coverage[]} sensors */
function coverage(monitor, sensors) {
  /** @param {number | null} size @param {Partial<Coverage>} sensor */
  function smallest(size, { sigma, unit } = {}) {
    if (size === null) return "not seen";
    return sigma ? amount(size * sigma, unit ?? null) : `${figure(100 * size, 2)}%`;
  }
  return panel(
    "Coverage, weakest first",
    null,
    note(
      "Fit is the share of a sensor's signal that the others explain. Gain loss, noise and drift are " +
        "the smallest such faults expected to be seen, relative to the signal's standard deviation. " +
        "A slow sensor's are in its own unit, and its drift is a bias.",
    ),
    table(
      "Coverage of each sensor",
      [
        ["Sensor"],
        ["Fit", "number"],
        ["Gain loss", "number"],
        ["Noise", "number"],
        ["Drift", "number"],
        ["Redundancy", "tight"],
      ],
      [...sensors]
        .sort((a, b) => Number(a.redundant) - Number(b.redundant) || (a.fit ?? 0) - (b.fit ?? 0))
        .slice(0, MOST_ROWS)
        .map((each) => [
          h("a", { class: "name", href: sensorLink(monitor.name, each.sensor) }, each.sensor),
          meter(each.fit, percent(each.fit, 1)),
          smallest(each.smallestGain),
          smallest(each.smallestNoise, each),
          smallest(each.smallestDrift, each),
          each.redundant ? "Enough" : h("span", { class: "event" }, mark("suspect"), "Too little"),
        ]),
    ),
    sensors.length > MOST_ROWS &&
      note(`The weakest ${MOST_ROWS} of ${counted(sensors.length, "sensor")} are shown.`),
  );
}
