// @ts-check
// A line chart in SVG, with a read-out under the pointer.
import { Component, h } from "./preact.module.js";
import { figure, offsetAt, resolved } from "./format.js";
import { Fitted } from "./parts.js";

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {string} style a class of the style sheet
 * @property {number[]} x ascending
 * @property {(number | null)[]} y a null breaks the line
 * @property {(number | null)[]} [margin] shades this far to each side of the line
 *
 * @typedef {object} Props
 * @property {string} label what the chart shows, for a screen reader
 * @property {Series[]} series
 * @property {number} height
 * @property {(x: number) => string} xText
 * @property {(y: number) => string} [yText]
 * @property {number} [resolution] the least difference in y that the read-out must show
 * @property {[number, number]} [yRange]
 * @property {boolean} [logarithmic] in y
 * @property {boolean} [time] whether x is in milliseconds
 * @property {number} [band] shades this far to each side of zero
 * @property {{name: string, at: number[]}} [levels] dashed lines across, which are always in view
 * @property {{name: string, at: number[]}} [events] dotted lines upright
 *
 * @typedef {{low: number, high: number, at: (value: number) => number}} Axis
 */

const LEFT = 62;
const RIGHT = 32;
const TOP = 12;
const BOTTOM = 24;
const DECADES = 8;
const TIME_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21600, 43200];

/** @extends {Component<Props, {pointer: number | null}>} */
export class Chart extends Component {
  state = { pointer: /** @type {number | null} */ (null) };

  render() {
    return h(Fitted, { draw: (width) => this.draw(width) });
  }

  /** @param {number} width */
  draw(width) {
    const { label, height, xText, logarithmic, time, band, levels, events } = this.props;
    const series = logarithmic ? this.props.series.map(decades) : this.props.series;
    const x = axis(range(series.flatMap((s) => s.x)), LEFT, width - RIGHT);
    const y = axis(this.yRange(series), height - BOTTOM, TOP);
    const { resolution = (y.high - y.low) / 20 } = this.props;
    /** @type {(value: number) => string} */
    const yText = this.props.yText ?? (logarithmic ? figure : (v) => resolved(v, resolution));
    const xStep = (time ? timeStep : roundStep)(
      (x.high - x.low) / Math.max(2, width / (time ? 140 : 90)),
    );
    const yStep = Math.max(
      logarithmic ? 1 : 0,
      roundStep((y.high - y.low) / Math.max(4.5, height / 36)),
    );
    const moments = (events?.at ?? []).filter((at) => at >= x.low && at <= x.high);
    const { pointer } = this.state;
    const picked = series.map((s) => (pointer === null ? -1 : nearest(s.x, x, pointer)));
    const cursor = series[0].x[picked[0]];
    /** @param {PointerEvent} event */
    const point = (event) => this.setState({ pointer: event.offsetX });
    return h(
      "figure",
      { class: "chart" },
      h(
        "figcaption",
        null,
        this.props.series.map((s, i) =>
          h(
            "span",
            { class: `key ${s.style}` },
            s.name,
            picked[i] >= 0 && h("b", null, mapNull(s.y[picked[i]], yText)),
          ),
        ),
        levels && h("span", { class: "key level" }, levels.name),
        moments.length > 0 && h("span", { class: "key moment" }, events?.name),
        cursor !== undefined && h("span", null, `at ${xText(cursor)}`),
      ),
      h(
        "svg",
        {
          width,
          height,
          viewBox: `0 0 ${width} ${height}`,
          role: "img",
          "aria-label": label,
          onPointerMove: point,
          onPointerDown: point,
          onMouseLeave: () => this.setState({ pointer: null }),
        },
        band !== undefined &&
          h("path", {
            class: "band",
            d: `M${LEFT} ${y.at(band)}H${width - RIGHT}V${y.at(-band)}H${LEFT}`,
          }),
        ticks(y, yStep).map((value) => [
          h("path", {
            class: "grid",
            d: `M${LEFT} ${Math.round(y.at(value)) + 0.5}H${width - RIGHT}`,
          }),
          h(
            "text",
            { x: LEFT - 8, y: y.at(value) + 4, "text-anchor": "end" },
            logarithmic ? powerOfTen(value) : (this.props.yText?.(value) ?? figure(value, 10)),
          ),
        ]),
        (time ? clockTicks : ticks)(x, xStep).map((value) =>
          h("text", { x: x.at(value), y: height - 5, "text-anchor": "middle" }, xText(value)),
        ),
        series.map((s) => s.margin && h("path", { class: "band", d: envelope(s, x, y) })),
        levels?.at.map((at) =>
          h("path", { class: "level", d: `M${LEFT} ${y.at(at)}H${width - RIGHT}` }),
        ),
        moments.map((at) =>
          h("path", { class: "moment", d: `M${x.at(at)} ${TOP}V${height - BOTTOM}` }),
        ),
        series.map((s) => h("path", { class: `line ${s.style}`, d: line(s, x, y) })),
        cursor !== undefined &&
          h("path", { class: "cursor", d: `M${x.at(cursor)} ${TOP}V${height - BOTTOM}` }),
      ),
    );
  }

  /** @param {Series[]} series @returns {[number, number]} */
  yRange(series) {
    const { yRange, band, levels, logarithmic } = this.props;
    if (yRange) return yRange;
    const [low, high] = range([
      ...series.flatMap((s) => [...s.y, ...usualReach(s)]),
      ...(band ? [-band, band] : []),
      ...(levels?.at ?? []),
    ]);
    if (logarithmic) return [Math.max(Math.floor(low), Math.ceil(high) - DECADES), Math.ceil(high)];
    return [low - 0.05 * (high - low), high + 0.05 * (high - low)];
  }
}

/**
 * The first intervals of an estimate are wide, and must not flatten all the later ones.
 *
 * @param {Series} series
 */
function usualReach({ y, margin }) {
  if (!margin) return [];
  const sorted = margin.filter((each) => each !== null).sort((a, b) => a - b);
  const usual = sorted[sorted.length >> 1] ?? 0;
  return range(y).map((end, upper) => (upper ? end + usual : end - usual));
}

/** @param {Series} series @param {Axis} x @param {Axis} y */
function envelope(series, x, y) {
  /** @param {number} side */
  const edge = (side) =>
    series.y.flatMap((value, i) => {
      if (value === null) return [];
      const end = value + side * (series.margin?.[i] ?? Infinity);
      const shown = Math.min(y.high, Math.max(y.low, end));
      return `${x.at(series.x[i]).toFixed(1)} ${y.at(shown).toFixed(1)}`;
    });
  const outline = [...edge(1), ...edge(-1).reverse()];
  return outline.length > 0 ? `M${outline.join("L")}Z` : "";
}

/** @param {number | null} value @param {(value: number) => string} text */
const mapNull = (value, text) => (value === null ? "missing" : text(value));

/** @param {number} exponent */
const powerOfTen = (exponent) => ["10", h("tspan", { dy: -5, "font-size": 10 }, figure(exponent))];

/** @param {Series} series @returns {Series} */
const decades = (series) => ({ ...series, y: series.y.map((v) => (v ? Math.log10(v) : null)) });

/**
 * Never empty, so that a constant signal has an axis too.
 *
 *
 * @param {(number | null)[]} values
 *
 * @returns {[number, number]}
 */
function range(values) {
  let low = Infinity;
  let high = -Infinity;
  for (const value of values) {
    if (value === null) continue;
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  if (low > high) return [0, 1];
  const room = Math.abs(low) * 1e-9;
  return high - low > room ? [low, high] : [low - (room * 1e6 || 1), high + (room * 1e6 || 1)];
}

/** @param {[number, number]} range @param {number} from @param {number} to @returns {Axis} */
const axis = ([low, high], from, to) => ({
  low,
  high,
  at: (value) => from + ((value - low) / (high - low)) * (to - from),
});

/**
 * 1, 2 or 5 times a power of ten.
 *
 *
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/** @param {number} least */
const timeStep = (least) =>
  1000 * (TIME_STEPS.find((s) => 1000 * s >= least) ?? 86_400 * Math.ceil(least / 86_400_000));

/** @param {[number, number]} range in milliseconds @param {number} width in pixels */
export const timeTicks = (range, width) =>
  clockTicks(axis(range, 0, width), timeStep((range[1] - range[0]) / Math.max(2, width / 200)));

/** At round times of the clock that labels them. @param {Axis} axis @param {number} step */
function clockTicks({ low, high, at }, step) {
  const local = { low: low + offsetAt(low), high: high + offsetAt(high), at };
  return ticks(local, step).map((time) => time - offsetAt(time - offsetAt(low)));
}

/** @param {Axis} axis @param {number} step */
function ticks({ low, high }, step) {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Math.max(0, count) }, (_, i) => (first + i) * step + 0);
}

/** @param {number[]} values @param {Axis} x @param {number} pixel */
const nearest = (values, x, pixel) =>
  values.reduce(
    (best, v, i) => (Math.abs(x.at(v) - pixel) < Math.abs(x.at(values[best]) - pixel) ? i : best),
    0,
  );

/**
 * Every sample is drawn, so that no spike is lost; one between two gaps shows as a dot.
 *
 *
 * @param {Series} series
 *
 * @param {Axis} x
 *
 * @param {Axis} y
 */
function line(series, x, y) {
  let path = "";
  let drawing = false;
  series.y.forEach((value, i) => {
    const shown = value !== null && value >= y.low;
    if (shown) {
      const point = `${x.at(series.x[i]).toFixed(1)} ${y.at(value).toFixed(1)}`;
      path += drawing ? `L${point}` : `M${point}h0`;
    }
    drawing = shown;
  });
  return path;
}
