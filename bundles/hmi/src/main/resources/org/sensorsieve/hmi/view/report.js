// @ts-check
// The entry point of a report: the page's views over data that lies in the file itself.
import { h, render } from "./preact.module.js";
import { keepRecordedTime } from "./format.js";
import { currentRoute, onNavigation } from "./route.js";
import { pageTitle, topBar, view } from "./shell.js";
/** @import {Detail, Entry, Model, Monitor, Screen, Structure} from "./types.js" */

/** @type {{status: Monitor, details: Detail[], journal: {entries: Entry[]}, model: Model,
 *   structure?: Structure}} */
const data = JSON.parse(document.getElementById("data")?.textContent ?? "");

function draw() {
  const route = { ...currentRoute(), monitor: data.status.name };
  /** @type {Screen} */
  const screen = {
    route,
    report: true,
    monitor: data.status,
    detail: data.details.find((detail) => detail.name === route.sensor) ?? null,
    journal: data.journal.entries.filter((entry) => !route.sensor || entry.sensor === route.sensor),
    model: data.model,
    structure: data.structure ?? null,
    calibration: data.details,
    actions: null,
  };
  document.title = pageTitle(screen);
  render(
    [
      topBar(route, data.status.title, "Report on a recording, not live"),
      h("main", { tabIndex: -1 }, view(screen)),
    ],
    /** @type {HTMLElement} */ (document.getElementById("app")),
  );
}

keepRecordedTime();
onNavigation(draw);
draw();
