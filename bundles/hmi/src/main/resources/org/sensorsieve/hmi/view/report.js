// @ts-check
// The entry point of a report: the page's views over data that lies in the file itself.
import { h, render } from "./preact.module.js";
import { keepClock, undated } from "./format.js";
import { Overview } from "./overview.js";
import { notices } from "./parts.js";
import { currentRoute, onNavigation } from "./route.js";
import { pageTitle, topBar, view } from "./shell.js";
import { Timeline } from "./timeline.js";
/** @import {Clock} from "./format.js" */
/** @import {History} from "./timeline.js" */
/** @import {Detail, Entry, Model, Monitor, Screen, Structure} from "./types.js" */

/** @type {{status: Monitor, details: Detail[], journal: {entries: Entry[]}, model: Model,
 *   structures: Structure[], history: History, notes: string[], clock: Clock,
 *   mostSignals: number}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

function overview() {
  const { status: monitor, history, details, notes } = data;
  const more = [notices("Limits of this check", notes), h(Timeline, { monitor, history, details })];
  return h(Overview, { monitor, run: null, more });
}

/** The details are in order, the worst first. @param {string} sensor */
function noSignal(sensor) {
  const place = data.details.findIndex(({ name }) => name === sensor);
  return place >= data.mostSignals && data.details[place].history.length > 0
    ? `A report keeps the signals of its ${data.mostSignals} worst sensors.`
    : "This run had no new data of this sensor.";
}

function corner() {
  const dated = !undated(data.status.lastDiagnosis ?? 0);
  return `Report, not live.${dated ? ` Times are in ${data.clock.name}.` : ""}`;
}

function draw() {
  const route = { ...currentRoute(), monitor: data.status.name };
  /** @type {Screen} */
  const screen = {
    route,
    report: true,
    noSignal: noSignal(route.sensor),
    monitor: data.status,
    detail: data.details.find((detail) => detail.name === route.sensor) ?? null,
    journal: data.journal.entries.filter((entry) => !route.sensor || entry.sensor === route.sensor),
    model: data.model,
    structure: data.structures.find(({ zone }) => `${zone}` === route.zone) ?? data.structures[0],
    calibration: data.details,
    run: null,
  };
  document.title = pageTitle(screen);
  render(
    [
      topBar(route, data.status.title, corner()),
      h("main", { tabIndex: -1 }, route.view === "overview" ? overview() : view(screen)),
    ],
    /** @type {HTMLElement} */ (document.getElementById("app")),
  );
}

keepClock(data.clock);
onNavigation(draw);
draw();
