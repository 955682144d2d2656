// @ts-check
// What needs attention in one monitor, with one item for one cause.
import { Component, h } from "./preact.module.js";
import { acceptAsNormal, acknowledge } from "./actions.js";
import { MISFIT, alarmName, alarmsBySensor, describe, isOk, toneOf, waits } from "./condition.js";
import { counted, moment } from "./format.js";
import { acknowledgement, actionButton, button, mark, panel, sensorLinks } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Tone} from "./condition.js" */
/** @import {Alarm, Content, Monitor, Run, Sensor} from "./types.js" */

const FIRST_ROWS = 5;

/** @extends {Component<{monitor: Monitor, sensors: Sensor[], run: Run}, {all: boolean}>} */
export class Attention extends Component {
  state = { all: false };

  render() {
    const { monitor, sensors, run } = this.props;
    const alarms = alarmsBySensor(monitor);
    // While the monitor as a whole has no evidence, the headline says so once for all sensors.
    const judging =
      monitor.state === "monitoring" || (monitor.state === MISFIT && monitor.counts.ok > 0);
    const general = monitor.alarms.filter((alarm) => alarm.subject !== "sensor");
    const causes = byCause(
      monitor,
      sensors.filter((s) => s.fault || alarms.has(s.name) || (judging && s.status !== "ok")),
    );
    if (general.length + causes.length === 0) return null;
    const waiting = monitor.alarms.filter(waits);
    const { all } = this.state;
    /** @param {boolean} active */
    const generalRows = (active) =>
      general
        .filter((alarm) => alarm.active === active)
        .map((alarm) => generalRow(monitor, alarm, run));
    return panel(
      "Needs attention",
      [
        causes.length > FIRST_ROWS &&
          button(all ? "Show fewer" : `Show all ${causes.length}`, () =>
            this.setState({ all: !all }),
          ),
        waiting.length > 1 &&
          actionButton(run, `Acknowledge all ${waiting.length}`, () =>
            acknowledge(monitor, waiting),
          ),
      ],
      h(
        "ul",
        { class: "rows" },
        generalRows(true),
        causes.slice(0, all ? undefined : FIRST_ROWS).map((group) =>
          sensorRow(
            monitor,
            group,
            group.flatMap((s) => alarms.get(s.name) ?? []),
            run,
          ),
        ),
        generalRows(false),
      ),
    );
  }
}

/**
 * Puts together the sensors that share a fault, and those that are unknown for one reason, as when
 * two accounts fit the evidence equally well. Each group stands where its first member did.
 *
 * @param {Monitor} monitor @param {Sensor[]} sensors
 */
function byCause(monitor, sensors) {
  const shared = new Map(
    monitor.commonFaults.flatMap((fault) => fault.sensors.map((name) => [name, fault])),
  );
  /** @type {Map<unknown, Sensor[]>} */
  const groups = new Map();
  for (const sensor of sensors) {
    const tone = toneOf(sensor);
    const cause =
      (tone === "faulty" && shared.get(sensor.name)) ||
      (tone === "unknown" && sensor.lastKnown !== "faulty" && sensor.reason) ||
      sensor;
    if (!groups.has(cause)) groups.set(cause, []);
    groups.get(cause)?.push(sensor);
  }
  return [...groups.values()];
}

/**
 * One item of a list of the class "rows".
 *
 * @param {string} key @param {Tone} tone @param {{name: string, state: string, href?: string}} what
 * @param {Content} words @param {Content} tools
 */
export const row = (key, tone, { name, state, href }, words, tools) =>
  h(
    "li",
    { key, class: tone },
    mark(tone),
    h(
      href ? "a" : "div",
      { class: "what", href },
      h("strong", { class: "name" }, name),
      h("span", { class: "state" }, state),
    ),
    h("p", null, words),
    h("div", { class: "act tools" }, tools),
  );

/** @param {Monitor} monitor @param {Alarm} alarm @param {Run} run */
function generalRow(monitor, alarm, run) {
  const acceptable = alarm.subject === "model" && alarm.active && !monitor.retraining;
  return row(
    ` ${alarm.subject}`,
    alarm.active ? "faulty" : "ok",
    { name: alarmName(alarm), state: alarm.active ? "Alarm" : "Back to normal" },
    alarm.message,
    [
      acceptable && actionButton(run, "This is normal too", () => acceptAsNormal(monitor)),
      acknowledgement(monitor, [alarm], run),
    ],
  );
}

/** @param {Monitor} monitor @param {Sensor[]} group @param {Alarm[]} alarms @param {Run} run */
function sensorRow(monitor, group, alarms, run) {
  const [first] = group;
  const tone = toneOf(first);
  const several = group.length > 1;
  const common =
    several &&
    tone === "faulty" &&
    monitor.commonFaults.find((fault) => fault.sensors.includes(first.name));
  const onset = common ? common.onset : first.fault?.onset;
  const state = common ? "Faulty together" : isOk(tone) ? "Back to normal" : describe(first);
  return row(
    first.name,
    tone,
    several
      ? { name: counted(group.length, "sensor"), state }
      : { name: first.name, state, href: sensorLink(monitor.name, first.name) },
    [
      common && `Look for one cause, such as a logger or a cable. ${first.name}: `,
      first.reason,
      several &&
        h(
          "span",
          { class: "members" },
          sensorLinks(
            monitor.name,
            group.map((sensor) => sensor.name),
          ),
        ),
      onset && h("span", { class: "since" }, `Since ${moment(onset)}`),
    ],
    acknowledgement(monitor, alarms, run),
  );
}
