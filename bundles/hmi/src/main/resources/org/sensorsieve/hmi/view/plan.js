// @ts-check
// The sensors at their configured coordinates, x to the right and y up.
import { h } from "./preact.module.js";
import { describe, toneOf } from "./condition.js";
import { Fitted, mark, note } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Monitor, Plan, Point} from "./types.js" */

const MARGIN = 36;
const LOWEST = 80;
const HIGHEST = 360;
const MOST_LABELS = 60;
/** The side of a labelled marker, as in the style sheet: room for a finger. */
const CELL = 40;
/** A plan too crowded for a narrow screen is drawn up to so wide, and scrolls. */
const WIDEST = 1200;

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

/**
 * The place nearest to a marker's own at which it covers no other.
 *
 * @param {number[]} own @param {number[][]} taken @param {number} width
 */
function freeSpot([left, top], taken, width) {
  /** @param {number[]} spot */
  const distance = ([x, y]) => Math.hypot(x - left, y - top);
  /** @param {number[]} spot */
  const free = ([x, y]) =>
    taken.every(([a, b]) => Math.max(Math.abs(a - x), Math.abs(b - y)) > CELL - 1);
  if (free([left, top])) return [left, top];
  const beside = taken.flatMap(([x, y]) => [
    [x - CELL, top],
    [x + CELL, top],
    [left, y + CELL],
  ]);
  return (
    beside
      .filter(([x]) => x >= CELL / 2 && x <= width - CELL / 2)
      .sort((a, b) => distance(a) - distance(b))
      .find(free) ?? [left, top]
  );
}

/** Also counts the markers that stand well off their place. @param {Plan} plan @param {number} width */
function layout(plan, width) {
  const { height, place } = projection(plan, width);
  const own = plan.positions.map(place);
  /** @type {number[][]} */
  const spots = [];
  for (const spot of own)
    spots.push(own.length > MOST_LABELS ? spot : freeSpot(spot, spots, width));
  const moved = spots.filter(
    ([x, y], i) => Math.hypot(x - own[i][0], y - own[i][1]) > CELL / 2,
  ).length;
  const bottom = spots.reduce((most, [, y]) => Math.max(most, y + MARGIN), height);
  return { width, height: bottom, place, spots, moved };
}

/** The narrowest layout that moves the fewest markers. @param {Plan} plan @param {number} room */
function bestLayout(plan, room) {
  let best = layout(plan, room);
  for (
    let width = room + CELL;
    best.moved > 0 && width <= Math.min(WIDEST, 4 * room);
    width += CELL
  ) {
    const wider = layout(plan, width);
    if (wider.moved < best.moved) best = wider;
  }
  return best;
}

/** @param {Monitor} monitor @param {Plan} plan @param {number} room */
function draw(monitor, plan, room) {
  const { width, height, place, spots } = bestLayout(plan, room);
  const byName = new Map(monitor.sensors.map((sensor) => [sensor.name, sensor]));
  const dense = plan.positions.length > MOST_LABELS;
  const markers = plan.positions.map((position, index) => {
    const sensor = byName.get(position.sensor);
    if (!sensor) return null;
    const [left, top] = spots[index];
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
  const drawing = h(
    "div",
    {
      class: dense ? "plan dense" : "plan",
      tabIndex: width > room ? 0 : undefined,
      role: "group",
      "aria-label": "Sensors at their places",
    },
    h(
      "svg",
      { width, height, "aria-hidden": true },
      plan.outline.map((line) => h("polyline", { points: line.map(place).join(" ") })),
    ),
    markers,
  );
  return [drawing, width > room && note("Scroll sideways for the rest.")];
}
