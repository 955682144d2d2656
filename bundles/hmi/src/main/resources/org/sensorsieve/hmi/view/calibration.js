// @ts-check
// What comparison with the others has established: gain, lag, bias, and so what an "ok" is worth.
import { Component, h } from "./preact.module.js";
import { Chart } from "./chart.js";
import { WORDS, describe, isOk, toneOf } from "./condition.js";
import { amount, capital, duration, figure, resolved, timeScale } from "./format.js";
import { exportLink, fact, mark, note, panel, searchBox, table } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Advice, Calibration, Detail, Measure, Screen, Sensor, Trend} from "./types.js" */

/** More rows make the page slow and help nobody; the search and the export reach the rest. */
const MOST_ROWS = 200;

/** @type {Record<Advice, string>} The most urgent first. */
const ADVICE = {
  repair: "Repair",
  recalibrate: "Recalibrate",
  synchronise: "Set its clock",
  watch: "Watch",
  unknown: "Not measured",
  none: "Nothing to do",
};

/** @type {Advice[]} */
const WORK = ["repair", "recalibrate", "synchronise"];

const AS_TRAINED = { name: "As trained", at: [0] };

/** @param {Advice} advice */
const advised = (advice) =>
  h("span", { class: "event" }, WORK.includes(advice) && mark("suspect"), ADVICE[advice]);

/** @param {number} value */
const gainText = (value) => value.toFixed(3).replace("-", "−");

/** @param {number} seconds */
const milliseconds = (seconds) => figure(1000 * seconds, 2);

/** @param {number} seconds */
const lagText = (seconds) => `${milliseconds(seconds)} ms`;

/** @param {Measure | null} measure @param {(value: number) => string} text */
function interval(measure, text) {
  if (measure === null || measure.value === null) return "–";
  return `${text(measure.value)} ± ${measure.margin === null ? "?" : text(measure.margin)}`;
}

/** @param {string} kind @param {number | null} size */
function smallest(kind, size) {
  if (size === null) return "–";
  if (kind === "lag") return `${figure(size, 2)} samples`;
  const share = `${figure(100 * size, 2)}%`;
  if (kind === "stuck" || kind === "dropout") return `${share} of the samples`;
  return kind === "gain" ? share : `${share} of the signal`;
}

/** @param {NonNullable<Calibration["bias"]>} bias */
function biasText(bias) {
  const sign = (bias.value ?? 0) > 0 ? "+" : "";
  const text = interval(bias, (value) => resolved(value, bias.margin ?? 0));
  return `${/^[0.]+ /.test(text) ? "" : sign}${text} ${bias.unit}`.trim();
}

/** @param {Calibration} known @param {string} kind */
function ruledOut(known, kind) {
  const own = known.ruledOutInUnit[kind];
  return own ? amount(own, known.bias?.unit ?? "") : smallest(kind, known.ruledOut[kind] ?? null);
}

/**
 * The panel on a sensor's page.
 *
 * @param {Sensor} sensor @param {Detail} detail @param {number} tolerance
 */
export function calibration(sensor, detail, tolerance) {
  const ok = isOk(toneOf(sensor));
  const title = ok ? "What this OK is worth" : "Calibration";
  if (detail.witnessed === false) {
    const text =
      "No other sensor sees what it sees, so it is only screened: for missing, stuck, clipped and " +
      `jumping values. A wrong gain, a ${detail.slow ? "bias" : "lag"} or a slow drift would go unseen.`;
    return panel(title, null, h("p", null, text));
  }
  const { trend, gain, lag, bias } = detail;
  if (!ok && !gain && !bias && trend.gain.length + trend.bias.length === 0) return null;
  const limits = Object.keys(detail.ruledOut);
  return panel(
    title,
    null,
    ok &&
      h(
        "p",
        null,
        limits.length === 0
          ? "It is compared with other sensors, but the evidence rules out no size of fault yet."
          : `Comparison with other sensors over ${duration(detail.evidenceSeconds)} ` +
              "rules out faults from these sizes up:",
      ),
    ok &&
      limits.length > 0 &&
      h(
        "dl",
        { class: "facts", "aria-label": "Smallest faults ruled out" },
        limits.map((kind) => fact(capital(kind), ruledOut(detail, kind))),
      ),
    (gain || bias) &&
      h(
        "dl",
        { class: "facts" },
        bias && fact("Bias against the others", biasText(bias)),
        gain && fact("Gain against the others", interval(gain, gainText)),
        lag && fact("Lag behind them", interval(lag, lagText)),
        fact("Advice", advised(detail.advice)),
      ),
    h(
      "div",
      { class: "pair" },
      biasChart(detail),
      gainChart(trend, tolerance),
      trendChart(trend, "lag", "Lag in ms", milliseconds, AS_TRAINED),
    ),
  );
}

/** @param {Detail} detail */
export const biasChart = ({ trend, unit }) =>
  trendChart(trend, "bias", unit ? `Bias in ${unit}` : "Bias", figure, AS_TRAINED);

/** @param {Trend} trend @param {number} tolerance */
export const gainChart = (trend, tolerance) =>
  trendChart(trend, "gain", "Gain", gainText, {
    name: `Tolerance, ±${figure(100 * tolerance)}%`,
    at: [1 - tolerance, 1 + tolerance],
  });

/**
 * @param {Trend} trend @param {"gain" | "lag" | "bias"} what @param {string} name
 * @param {(value: number) => string} yText @param {{name: string, at: number[]}} levels
 */
function trendChart(trend, what, name, yText, levels) {
  if (trend[what].length < 2) return null;
  // A new baseline is no trend, so the line breaks there.
  const points = [
    ...trend[what],
    ...trend.replacements.map((time) => ({ time, value: null, margin: null })),
  ].sort((a, b) => Date.parse(a.time) - Date.parse(b.time));
  const x = points.map((point) => Date.parse(point.time));
  return h(Chart, {
    label: `The ${what} over time, with its 95% interval`,
    series: [
      {
        name: `${name}, with its 95% interval`,
        style: "estimate bold",
        x,
        y: points.map((point) => point.value),
        margin: points.map((point) => point.margin),
      },
    ],
    levels,
    events: { name: "Replaced", at: trend.replacements.map(Date.parse) },
    height: 200,
    time: true,
    xText: timeScale(x),
    yText,
  });
}

/**
 * The view of all sensors.
 *
 * @extends {Component<{screen: Screen}, {search: string}>}
 */
export class CalibrationList extends Component {
  state = { search: "" };

  render() {
    const { monitor, calibration, report } = this.props.screen;
    const slow = (calibration ?? []).some((each) => each.bias);
    const urgency = Object.keys(ADVICE);
    /** @param {Calibration} each */
    const deviation = (each) => Math.abs((each.gain?.value ?? 1) - 1);
    const found = (calibration ?? [])
      .filter((c) => !monitor.otherTags.includes(c.name))
      .filter((c) => `${c.name} ${ADVICE[c.advice]}`.toLowerCase().includes(this.state.search))
      .sort(
        (a, b) =>
          urgency.indexOf(a.advice) - urgency.indexOf(b.advice) || deviation(b) - deviation(a),
      );
    return [
      h("h1", { class: "unseen" }, "Calibration"),
      panel(
        "Calibration, most urgent first",
        [
          searchBox("Find a name or advice", (search) => this.setState({ search })),
          !report && exportLink("calibration.csv", monitor.name),
        ],
        note(
          "Gain and lag are against the other sensors, with their 95% intervals. Only a flagged " +
            "sensor calls for work. Watch: it is measurably off or suspect, but not flagged. " +
            `A gain may be ${figure(100 * monitor.gainTolerance)}% off without a flag.`,
        ),
        found.length > 0
          ? this.rows(found.slice(0, MOST_ROWS), slow)
          : note(calibration ? "No sensor matches." : "Loading…"),
        found.length > MOST_ROWS && note(`The first ${MOST_ROWS} of ${found.length} are shown.`),
      ),
    ];
  }

  /** @param {Calibration[]} shown @param {boolean} slow whether any sensor has a bias */
  rows(shown, slow) {
    const { monitor } = this.props.screen;
    const sensors = new Map(monitor.sensors.map((sensor) => [sensor.name, sensor]));
    return table(
      "Calibration of each sensor",
      [
        ["Sensor"],
        ["Status"],
        ["Advice"],
        ["Gain", "number"],
        [slow ? "Lag or bias" : "Lag", "number"],
        [slow ? "Gain error or bias ruled out" : "Gain error ruled out", "number"],
      ],
      shown.map((each) => {
        const sensor = sensors.get(each.name);
        const tone = sensor ? toneOf(sensor) : "unknown";
        return [
          h("a", { class: "name", href: sensorLink(monitor.name, each.name) }, each.name),
          h("span", { class: "event" }, mark(tone), sensor ? describe(sensor) : WORDS[tone]),
          advised(each.advice),
          interval(each.gain, gainText),
          each.bias ? biasText(each.bias) : interval(each.lag, lagText),
          isOk(tone) ? ruledOut(each, each.bias ? "offset" : "gain") : "–",
        ];
      }),
    );
  }
}
