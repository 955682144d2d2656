// @ts-check
// The place in the page is kept in the address's fragment, so that it also works from a file.
/** @import {Route} from "./types.js" */

const VIEWS = ["calibration", "journal", "model"];

/** @returns {Route} */
export function currentRoute() {
  const parts = new URLSearchParams(location.hash.slice(1));
  const sensor = parts.get("sensor") ?? "";
  const view = parts.get("view") ?? "";
  if (view === "all") return { view, monitor: "", sensor: "", zone: "" };
  return {
    view: sensor ? "sensor" : VIEWS.includes(view) ? view : "overview",
    monitor: parts.get("monitor") ?? "",
    sensor,
    zone: parts.get("zone") ?? "",
  };
}

export const ALL_LINK = "#view=all";

/**
 * Completes an address that names no monitor, so that Back leads to what was shown: all monitors if
 * there are several, or else the only one.
 *
 * @param {string[]} monitors
 */
export function settleRoute(monitors) {
  const parts = new URLSearchParams(location.hash.slice(1));
  const all = `${parts}` === "" && monitors.length > 1;
  parts.set("monitor", monitors[0]);
  history.replaceState(null, "", all ? ALL_LINK : `#${parts}`);
  return currentRoute();
}

/** @param {string} monitor @param {string} view */
export const viewLink = (monitor, view) => "#" + new URLSearchParams({ monitor, view });

/** @param {string} monitor @param {string} sensor */
export const sensorLink = (monitor, sensor) => "#" + new URLSearchParams({ monitor, sensor });

/** @param {string} monitor @param {string} zone */
export const zoneLink = (monitor, zone) =>
  "#" + new URLSearchParams({ monitor, view: "model", zone });

/**
 * Redraws when the place changes, and starts the eye and the keyboard at the top of the new view.
 *
 * @param {() => void} redraw
 */
export function onNavigation(redraw) {
  addEventListener("hashchange", () => {
    redraw();
    scrollTo(0, 0);
    document.querySelector("main")?.focus({ preventScroll: true });
  });
}
