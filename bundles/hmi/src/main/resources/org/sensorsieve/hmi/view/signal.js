// @ts-check
// One sensor's latest window beside what the trusted sensors say it should be.
import { Component, h } from "./preact.module.js";
import { Chart } from "./chart.js";
import { figure, moment, timeScale } from "./format.js";
import { note, panel } from "./parts.js";
/** @import {Series} from "./chart.js" */
/** @import {Detail, Trace} from "./types.js" */

const ZOOMS = [1, 4, 16];
const NAMES = { measured: "Measured", estimate: "Reconstructed from trusted sensors" };

/** @typedef {{detail: Detail, measured: Trace, unit: string}} Props */

/** @extends {Component<Props, {zoom: number, position: number}>} */
export class Signal extends Component {
  state = { zoom: 1, position: 0 };

  render() {
    const { detail, measured, unit } = this.props;
    const { estimate } = detail;
    const series = [this.cut("measured", measured.values)];
    const time = detail.slow;
    const xText = time ? timeScale(series[0].x) : (/** @type {number} */ x) => `${figure(x, 5)} s`;
    if (estimate) series.push(this.cut("estimate", aligned(estimate, measured)));
    const band = 2 * (estimate?.uncertainty ?? 0);
    return panel(
      unit ? `Signal, in ${unit}` : "Signal",
      !detail.slow && this.tools(),
      h(Chart, {
        label: "The signal over time",
        series,
        height: 220,
        xText,
        time,
        resolution: band || undefined,
      }),
      estimate &&
        h(Chart, {
          label: "Measured minus reconstructed",
          series: [difference(series[0], series[1])],
          height: 130,
          xText,
          time,
          band,
        }),
      note([
        `The ${detail.slow ? "rows from" : "window that began at"} ${moment(measured.start)}. `,
        estimate
          ? `A healthy sensor's difference stays mostly in the shaded band, ±${figure(band, 2)} ${unit}`.trim() +
            "."
          : "There is no reconstruction for it.",
      ]),
    );
  }

  tools() {
    const { zoom, position } = this.state;
    const { values, rate } = this.props.measured;
    return [
      zoom > 1 &&
        h("input", {
          type: "range",
          min: 0,
          max: 1,
          step: 0.005,
          value: position,
          "aria-label": "Place in the window",
          onInput: (/** @type {Event} */ event) =>
            this.setState({
              position: /** @type {HTMLInputElement} */ (event.target).valueAsNumber,
            }),
        }),
      h(
        "div",
        { class: "choice", role: "group", "aria-label": "Time shown" },
        ZOOMS.map((each) =>
          h(
            "button",
            {
              type: "button",
              "aria-pressed": each === zoom,
              onClick: () => this.setState({ zoom: each }),
            },
            `${figure(values.length / rate / each, 2)} s`,
          ),
        ),
      ),
    ];
  }

  /**
   * The part that the zoom shows.
   *
   *
   * @param {keyof NAMES} style
   *
   * @param {(number | null)[]} values
   *
   * @returns {Series}
   */
  cut(style, values) {
    const length = Math.ceil(values.length / this.state.zoom);
    const from = Math.round(this.state.position * (values.length - length));
    const y = values.slice(from, from + length);
    const { detail, measured } = this.props;
    const seconds = y.map((_, i) => (from + i) / measured.rate);
    return {
      name: NAMES[style],
      style: detail.slow ? `${style} bold` : style,
      x: detail.slow ? seconds.map((s) => Date.parse(measured.start) + 1000 * s) : seconds,
      y,
    };
  }
}

/**
 * A trace's values at the times of another.
 *
 *
 * @param {Trace} trace
 *
 * @param {Trace} to
 */
function aligned(trace, to) {
  const shift = Math.round(((Date.parse(to.start) - Date.parse(trace.start)) * to.rate) / 1000);
  return to.values.map((_, i) => trace.values[i + shift] ?? null);
}

/** @param {Series} measured @param {Series} estimate @returns {Series} */
function difference(measured, estimate) {
  const y = measured.y.map((value, i) => {
    const other = estimate.y[i];
    return value === null || other === null ? null : value - other;
  });
  return { name: "Measured minus reconstructed", style: "measured", x: measured.x, y };
}

/** @param {Detail} detail @param {string} unit */
export function spectra(detail, unit) {
  const series = /** @type {const} */ (["measured", "estimate"]).flatMap((style) => {
    const spectrum = detail[style]?.spectrum;
    if (!spectrum) return [];
    // The line at zero says nothing, since the mean is taken out.
    const y = spectrum.density.slice(1);
    const name = style === "estimate" ? "Reconstructed" : NAMES[style];
    return [{ name, style, x: y.map((_, k) => (k + 1) * spectrum.step), y }];
  });
  return panel(
    unit ? `Spectrum, in (${unit})²/Hz` : "Spectrum",
    null,
    series.length === 0
      ? note("There is no stretch of data without gaps that is long enough.")
      : h(Chart, {
          label: "Power spectral density over frequency",
          series,
          height: 200,
          logarithmic: true,
          xText: (x) => `${figure(x)} Hz`,
        }),
  );
}
