// @ts-check
// A report's picture of sensors against time, with each fault's span and the gains that moved.
import { Component, h } from "./preact.module.js";
import { biasChart, gainChart } from "./calibration.js";
import { timeTicks } from "./chart.js";
import { capital, dateTime, duration, faultSize, timeScale } from "./format.js";
import { Fitted, button, mark, note, panel, table } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Content, Detail, Fault, Monitor} from "./types.js" */

/**
 * @typedef {{from: number, to: number}} Span in milliseconds
 * @typedef {Span & {fault: Fault | null, seconds: number}} Flagged with the seconds that had data
 * @typedef {{sensor: string, faulty: Flagged[], suspect: Span[], unknown: Span[]}} Lane
 * @typedef {{judged: Span[], misfit: Span[], lanes: Lane[]}} History
 * @typedef {{monitor: Monitor, history: History, details: Detail[]}} Props
 * @typedef {(time: number) => number} Scale from a time to a pixel
 */

const FIRST_LANES = 40;
const MOST_SPANS = 50;
const MOST_TRENDS = 6;
const HEIGHT = 18;

/** A minute within a year must still be seen. */
const LEAST_PIXELS = 3;

/** Each status has a height of its own, so that colour is not all that tells them apart. */
const LAYERS = {
  judged: { words: "OK", height: 4 },
  unknown: { words: "Unknown", height: 8 },
  suspect: { words: "Suspect", height: 12 },
  faulty: { words: "Faulty, from the onset", height: HEIGHT },
};

/** @extends {Component<Props, {all: boolean}>} */
export class Timeline extends Component {
  state = { all: false };

  render() {
    const { monitor, history, details } = this.props;
    if (history.judged.length === 0) return null;
    const { all } = this.state;
    const { lanes } = history;
    const shown = all || lanes.length <= FIRST_LANES ? lanes : worst(lanes);
    return [
      panel(
        "Sensors against time",
        lanes.length > FIRST_LANES &&
          button(all ? `Show the worst ${FIRST_LANES}` : `Show all ${lanes.length}`, () =>
            this.setState({ all: !all }),
          ),
        legend(),
        picture(monitor, history, shown),
        faults(monitor, lanes),
      ),
      biases(monitor, details),
      trends(monitor, details),
    ];
  }
}

/** @param {Lane[]} lanes */
function worst(lanes) {
  /** @param {Lane} lane */
  const rank = (lane) => [lane.faulty, lane.suspect, lane.unknown, [0]].findIndex((s) => s.length);
  return [...lanes].sort((a, b) => rank(a) - rank(b)).slice(0, FIRST_LANES);
}

const legend = () =>
  h(
    "ul",
    { class: "legend" },
    Object.keys(LAYERS).map((key) => {
      const name = /** @type {keyof LAYERS} */ (key);
      const sample = layer(name, [{ from: 0, to: 22 }], (time) => time);
      return h("li", null, h("svg", { width: 22, height: HEIGHT }, sample), LAYERS[name].words);
    }),
    h("li", null, "Blank: no data"),
  );

/** @param {Monitor} monitor @param {History} history @param {Lane[]} lanes */
function picture(monitor, { judged, misfit }, lanes) {
  /** @type {[number, number]} */
  const range = [judged[0].from, judged[judged.length - 1].to];
  /** @param {string} label @param {(x: Scale, width: number) => Content} draw */
  const strip = (label, draw) =>
    h(Fitted, {
      draw: (width) =>
        h(
          "svg",
          { width, height: HEIGHT, role: "img", "aria-label": label },
          draw((t) => ((t - range[0]) / (range[1] - range[0])) * (width - LEAST_PIXELS), width),
        ),
    });
  const xText = timeScale(range);
  return h(
    "div",
    { class: "timeline" },
    misfit.length > 0 && [
      h("strong", null, "Model did not fit"),
      strip(`From ${dateTime(misfit[0].from)}`, (x) => layer("suspect", misfit, x)),
    ],
    lanes.map((lane) => [
      link(monitor, lane.sensor),
      strip(`${lane.sensor}: ${lane.faulty.length || "no"} faulty spans`, (x) => [
        layer("judged", judged, x),
        layer("unknown", lane.unknown, x),
        layer("suspect", lane.suspect, x),
        layer("faulty", lane.faulty, x),
      ]),
    ]),
    h("span", null),
    strip(`From ${dateTime(range[0])} to ${dateTime(range[1])}`, (x, width) =>
      timeTicks(range, width).map((time) => {
        const left = x(time) > width - 90;
        return [
          h("path", { class: "tick", d: `M${x(time)} 0V${HEIGHT}` }),
          h(
            "text",
            { x: x(time) + (left ? -4 : 4), y: 14, "text-anchor": left ? "end" : "start" },
            xText(time),
          ),
        ];
      }),
    ),
  );
}

/** @param {keyof LAYERS} name @param {Span[]} spans @param {Scale} x */
function layer(name, spans, x) {
  const { height } = LAYERS[name];
  const boxes = spans.map(({ from, to }) => {
    const width = Math.max(LEAST_PIXELS, x(to) - x(from)).toFixed(1);
    return `M${x(from).toFixed(1)} ${(HEIGHT - height) / 2}h${width}v${height}h-${width}Z`;
  });
  return boxes.length > 0 && h("path", { class: `span ${name}`, d: boxes.join("") });
}

/** @param {Monitor} monitor @param {string} sensor */
const link = (monitor, sensor) =>
  h("a", { class: "name", href: sensorLink(monitor.name, sensor), title: sensor }, sensor);

/** @param {Monitor} monitor @param {Lane[]} lanes */
function faults(monitor, lanes) {
  const spans = lanes
    .flatMap(({ sensor, faulty }) => faulty.map((span) => ({ ...span, sensor })))
    .sort((a, b) => b.to - a.to || a.from - b.from);
  if (spans.length === 0) return null;
  return [
    table(
      "Spans of faults, the latest first",
      [["Sensor"], ["Fault"], ["Size"], ["Onset"], ["Flagged until"], ["Length of data", "number"]],
      spans
        .slice(0, MOST_SPANS)
        .map(({ sensor, fault, from, to, seconds }) => [
          link(monitor, sensor),
          h("span", { class: "event" }, mark("faulty"), capital(fault?.kind ?? "other")),
          fault ? faultSize(fault) : "–",
          dateTime(from),
          dateTime(to),
          duration(seconds),
        ]),
    ),
    spans.length > MOST_SPANS &&
      note(`The latest ${MOST_SPANS} of ${spans.length} are listed. --spans exports them all.`),
  ];
}

/** @param {Monitor} monitor @param {Detail[]} details */
function biases(monitor, details) {
  /** @param {Detail} detail how far its bias was off at the most, in its own margins */
  const reach = ({ trend }) =>
    Math.max(...trend.bias.map((p) => Math.abs(p.value ?? 0) / (p.margin || Infinity)));
  const measured = details.filter((detail) => detail.trend.bias.length > 1);
  const moved = measured.sort((a, b) => reach(b) - reach(a)).slice(0, MOST_TRENDS);
  if (moved.length === 0) return null;
  return panel(
    "Biases that moved most",
    null,
    h(
      "div",
      { class: "multiples" },
      moved.map((detail) => h("div", null, link(monitor, detail.name), biasChart(detail))),
    ),
  );
}

/** @param {Monitor} monitor @param {Detail[]} details */
function trends(monitor, details) {
  /** @param {Detail} detail how far its gain was certainly off, at the most */
  const reach = ({ trend }) =>
    Math.max(...trend.gain.map((p) => Math.abs((p.value ?? 1) - 1) - (p.margin ?? Infinity)));
  const measured = details.filter((detail) => !detail.slow && detail.trend.gain.length > 1);
  const moved = measured.sort((a, b) => reach(b) - reach(a)).slice(0, MOST_TRENDS);
  if (moved.length === 0) return null;
  return panel(
    "Gains that moved most",
    null,
    h(
      "div",
      { class: "multiples" },
      moved.map(({ name, trend }) =>
        h("div", null, link(monitor, name), gainChart(trend, monitor.gainTolerance)),
      ),
    ),
    note("Each sensor's page has its own gain and lag over time."),
  );
}
