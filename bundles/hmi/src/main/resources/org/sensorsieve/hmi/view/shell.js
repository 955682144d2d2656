// @ts-check
// The frame around the views, shared by the live page and the report.
import { h } from "./preact.module.js";
import { CalibrationList } from "./calibration.js";
import { headline } from "./condition.js";
import { Journal } from "./journal.js";
import { modelView } from "./model.js";
import { Overview } from "./overview.js";
import { viewLink } from "./route.js";
import { sensorView } from "./sensor.js";
/** @import {Content, Route, Screen} from "./types.js" */

const TABS = {
  overview: "Overview",
  calibration: "Calibration",
  journal: "Journal",
  model: "Model",
};

/** @param {Route} route @param {string} title @param {Content[]} corner */
export function topBar(route, title, ...corner) {
  const current = route.view === "sensor" ? "overview" : route.view;
  return h(
    "header",
    { class: "bar" },
    h("div", { class: "brand" }, h("span", null, "SensorSieve"), h("strong", null, title)),
    route.monitor &&
      h(
        "nav",
        { "aria-label": "Views" },
        Object.entries(TABS).map(([view, label]) =>
          h(
            "a",
            { href: viewLink(route.monitor, view), "aria-current": view === current && "page" },
            label,
          ),
        ),
      ),
    h("div", { class: "corner" }, ...corner),
  );
}

/** @param {Screen} screen @returns {Content} */
export function view(screen) {
  const key = screen.monitor.name;
  switch (screen.route.view) {
    case "sensor":
      return sensorView(screen);
    case "calibration":
      return h(CalibrationList, { key, screen });
    case "journal":
      return h(Journal, { key, screen });
    case "model":
      return modelView(screen);
    default:
      return h(Overview, { key, monitor: screen.monitor, run: screen.run });
  }
}

/**
 * The tab's title carries the verdict, for a page in the background.
 *
 *
 * @param {Screen} screen
 */
export const pageTitle = ({ monitor }) =>
  `${headline(monitor)[1]} · ${monitor.title} · SensorSieve`;
