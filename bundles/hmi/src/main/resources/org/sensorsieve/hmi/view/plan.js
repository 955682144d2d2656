// @ts-check
// The sensors at their configured coordinates, x to the right and y up.
import { h } from "./preact.module.js";
import { describe, toneOf } from "./condition.js";
import { Fitted, mark } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Monitor, Plan, Point} from "./types.js" */

const MARGIN = 36;
const LOWEST = 80;
const HIGHEST = 360;
const MOST_LABELS = 60;

/** @param {Monitor} monitor @param {Plan} plan */
export const planView = (monitor, plan) =>
  h(Fitted, { draw: (width) => draw(monitor, plan, width) });

/** @param {number[]} values */
function extent(values) {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  return { middle: (low + high) / 2, span: high - low };
}

/**
 * True to scale, but a long and thin structure is widened until its rows stand apart.
 *
 *
 * @param {Plan} plan
 *
 * @param {number} width
 */
function projection(plan, width) {
  const points = [...plan.positions, ...plan.outline.flat()];
  const x = extent(points.map((p) => p.x));
  const y = extent(points.map((p) => p.y));
  const scale = x.span || y.span ? Math.min((width - 2 * MARGIN) / x.span, HIGHEST / y.span) : 1;
  const across = x.span ? Math.max(scale, LOWEST / x.span) : 0;
  const up = y.span ? Math.max(scale, LOWEST / y.span) : 0;
  const height = y.span * up + 2 * MARGIN;
  /** @param {Point} p */
  const place = (p) => [width / 2 + (p.x - x.middle) * across, height / 2 - (p.y - y.middle) * up];
  return { height, place };
}

/** @param {Monitor} monitor @param {Plan} plan @param {number} width */
function draw(monitor, plan, width) {
  const { height, place } = projection(plan, width);
  const byName = new Map(monitor.sensors.map((sensor) => [sensor.name, sensor]));
  const dense = plan.positions.length > MOST_LABELS;
  const markers = plan.positions.map((position) => {
    const sensor = byName.get(position.sensor);
    if (!sensor) return null;
    const [left, top] = place(position);
    const tone = toneOf(sensor);
    const words = `${sensor.name}: ${describe(sensor)}`;
    return h(
      "a",
      {
        key: sensor.name,
        class: tone,
        href: sensorLink(monitor.name, sensor.name),
        style: { left: `${left}px`, top: `${top}px` },
        title: words,
        "aria-label": words,
        // The list of sensors serves the keyboard, in a useful order.
        tabIndex: -1,
      },
      mark(tone),
      (!dense || sensor.fault) && h("span", { class: "name" }, sensor.name),
    );
  });
  return h(
    "div",
    { class: dense ? "plan dense" : "plan" },
    h(
      "svg",
      { width, height, "aria-hidden": true },
      plan.outline.map((line) => h("polyline", { points: line.map(place).join(" ") })),
    ),
    markers,
  );
}
