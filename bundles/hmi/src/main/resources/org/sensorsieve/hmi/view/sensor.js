// @ts-check
// The view of one sensor: the verdict in words, then the evidence.
import { h } from "./preact.module.js";
import { replaced, setOutOfService } from "./actions.js";
import { calibration } from "./calibration.js";
import { Chart } from "./chart.js";
import { WORDS, describe, toneOf } from "./condition.js";
import { capital, chance, faultSize, figure, moment, percent, timeScale } from "./format.js";
import { entries } from "./journal.js";
import {
  acknowledgement,
  actionButton,
  banner,
  fact,
  note,
  panel,
  sensorLinks,
  table,
} from "./parts.js";
import { viewLink } from "./route.js";
import { Signal, spectra } from "./signal.js";
import { trainingState } from "./training.js";
/** @import {Detail, Monitor, Pool, Screen, Sensor} from "./types.js" */

/** @param {Screen} screen */
export function sensorView(screen) {
  const { monitor, route, detail, journal } = screen;
  const sensor = monitor.sensors.find((s) => s.name === route.sensor);
  const back = h("a", { class: "back", href: viewLink(monitor.name, "overview") }, "‹ All sensors");
  if (!sensor) {
    return [
      back,
      h("h1", null, "No such sensor"),
      note(`${monitor.title} has no sensor “${route.sensor}” now.`),
    ];
  }
  return [
    back,
    summary(screen, sensor),
    monitor.outsideModel.includes(sensor.name) && trainingState(monitor, screen.run),
    detail ? evidence(screen, sensor, detail) : note("Loading the evidence…"),
    journal &&
      journal.length > 0 &&
      panel("Journal of this sensor", null, entries(monitor, journal)),
  ];
}

/** @param {Screen} screen @param {Sensor} sensor */
function summary({ monitor, run }, sensor) {
  const tone = toneOf(sensor);
  const { fault, outOfService, lastKnown } = sensor;
  const sharing = monitor.commonFaults.find((each) => each.sensors.includes(sensor.name))
    ?.sensors ?? [sensor.name];
  const others = sharing.filter((name) => name !== sensor.name);
  const alarms = monitor.alarms.filter((each) => sharing.includes(each.sensor));
  const comment = alarms.find((each) => each.acknowledged && each.comment)?.comment;
  return banner(
    tone,
    [
      h(
        "h1",
        null,
        h("span", { class: "name" }, sensor.name),
        " ",
        h("span", { class: "state" }, describe(sensor)),
      ),
      h("p", { class: "evidence" }, sensor.reason),
      h(
        "dl",
        { class: "facts" },
        fact("Probability of a fault", chance(sensor.probability)),
        fault && fact("Kind", capital(fault.kind)),
        fault && fact("Size", faultSize(fault)),
        fault && fact("Onset", moment(fault.onset)),
        lastKnown && fact("Last known", WORDS[lastKnown]),
        others.length > 0 &&
          fact(
            "Faulty together with",
            h("span", { class: "members" }, sensorLinks(monitor.name, others)),
          ),
        comment && fact("Comment", comment),
      ),
    ],
    h(
      "div",
      { class: "tools" },
      acknowledgement(monitor, alarms, run),
      actionButton(run, outOfService ? "Return to service" : "Take out of service", () =>
        setOutOfService(monitor, sensor.name, !outOfService),
      ),
      actionButton(run, "This sensor was replaced", () => replaced(monitor, sensor.name)),
    ),
  );
}

/** @param {Screen} screen @param {Sensor} sensor @param {Detail} detail */
function evidence({ monitor, noSignal }, sensor, detail) {
  const { measured, slow } = detail;
  const unit = slow ? (detail.unit ?? "") : monitor.unit;
  const calibrated = calibration(sensor, detail, monitor.gainTolerance);
  if (!measured && detail.history.length + detail.pools.length === 0) {
    return [calibrated, panel("Signal", null, note(noSignal))];
  }
  return [
    calibrated,
    measured
      ? h(Signal, { key: detail.name, detail, measured, unit })
      : panel("Signal", null, note(noSignal)),
    slow
      ? history(detail)
      : h("div", { class: "pair" }, measured && spectra(detail, unit), history(detail)),
    pools(monitor, detail),
  ];
}

/** @param {Detail} detail */
function history({ history }) {
  const x = history.map((point) => Date.parse(point.time));
  const y = history.map((point) => point.probability);
  return panel(
    "Probability of a fault",
    null,
    history.length < 2
      ? note("The chart begins with the second window.")
      : h(Chart, {
          label: "The probability of a fault over time",
          series: [{ name: "After each window", style: "measured bold", x, y }],
          height: 200,
          yRange: [0, 1],
          time: true,
          xText: timeScale(x),
          yText: percent,
        }),
  );
}

/** @param {Monitor} monitor @param {Detail} detail */
function pools(monitor, detail) {
  if (detail.pools.length === 0) {
    return panel("Pools", null, note("This sensor was in no pool in the round shown."));
  }
  const failed = detail.pools.some((pool) => pool.positive);
  return panel(
    detail.status === "faulty" && failed ? "Pools that convicted it" : "Pools it was tested in",
    null,
    note(
      "A pool is a group of sensors tested together. It fails, with a score above 1, when they " +
        `disagree about ${detail.slow ? "each other's levels" : "how the structure moves"}. ` +
        "A pool that passes without it is listed too.",
    ),
    table(
      "Group tests",
      [["Outcome", "tight"], ["Score", "number tight"], ["Purpose", "tight"], ["Sensors"]],
      detail.pools.map((pool) => [
        h(
          "span",
          { class: pool.positive ? "failed" : "" },
          pool.positive ? "✕ Failed" : "✓ Passed",
        ),
        figure(pool.score),
        pool.confirmation ? "Confirmation" : "Search",
        members(monitor, pool, detail.name),
      ]),
    ),
  );
}

/** @param {Monitor} monitor @param {Pool} pool @param {string} own */
function members(monitor, pool, own) {
  const others = pool.sensors.filter((name) => name !== own);
  return h(
    "div",
    { class: "members" },
    others.length < pool.sensors.length && h("strong", { class: "name" }, own),
    sensorLinks(monitor.name, others),
  );
}
