// @ts-check
// The first view: the verdict in one line, what needs attention, the plan and every sensor.
import { Component, h } from "./preact.module.js";
import { TONES, WORDS, alarmsBySensor, describe, headline } from "./condition.js";
import { MISFIT, isOk, toneOf, waits, worstFirst } from "./condition.js";
import { counted, moment } from "./format.js";
import {
  acknowledgement,
  button,
  mark,
  note,
  notices,
  panel,
  progress,
  searchBox,
  table,
} from "./parts.js";
import { planView } from "./plan.js";
import { sensorLink } from "./route.js";
/** @import {Actions, Alarm, Content, Monitor, Sensor} from "./types.js" */

const FIRST_ROWS = 5;
const MOST_LARGE_TILES = 60;
/** More make the page slow. The worst come first, and the search reaches the rest. */
const MOST_TILES = 1000;
const SUBJECTS = { link: "Link to the plant", model: "Model", sensor: "" };

/** @typedef {{monitor: Monitor, actions: Actions | null, more?: Content}} Props */

/** @extends {Component<Props, {search: string, allRows: boolean}>} */
export class Overview extends Component {
  state = { search: "", allRows: false };

  /**
   * Most polls bring nothing new.
   *
   *
   * @param {Props} props
   *
   * @param {object} state
   */
  shouldComponentUpdate({ monitor, actions }, state) {
    return monitor !== this.props.monitor || actions !== this.props.actions || state !== this.state;
  }

  render() {
    const { monitor } = this.props;
    const sensors = worstFirst(monitor);
    return [
      verdict(monitor),
      this.attention(sensors),
      monitor.retraining &&
        !monitor.reason.includes(monitor.retraining) &&
        progress(monitor.retraining),
      notices("For the integrator", monitor.warnings),
      this.props.more,
      monitor.plan && panel("Plan", null, planView(monitor, monitor.plan)),
      sensors.length > 0 && this.tiles(sensors),
      monitor.others &&
        panel(
          "Other tags",
          null,
          table(
            "Tags that are not judged",
            [["Tag", "tight"], ["Why it is not judged"]],
            monitor.others
              .slice(0, MOST_TILES)
              .map(({ name, reason }) => [h("span", { class: "name" }, name), reason]),
          ),
        ),
    ];
  }

  /** @param {Sensor[]} sensors */
  attention(sensors) {
    const { monitor, actions } = this.props;
    const alarms = alarmsBySensor(monitor);
    // While the monitor as a whole has no evidence, the headline says so once for all sensors.
    const judging =
      monitor.state === "monitoring" || (monitor.state === MISFIT && monitor.counts.ok > 0);
    const general = monitor.alarms.filter((alarm) => alarm.subject !== "sensor");
    const listed = sensors.filter(
      (s) => s.fault || alarms.has(s.name) || (judging && s.status !== "ok"),
    );
    if (general.length + listed.length === 0) return null;
    const waiting = monitor.alarms.filter(waits);
    const { allRows } = this.state;
    return panel(
      "Needs attention",
      [
        listed.length > FIRST_ROWS &&
          button(allRows ? "Show fewer" : `Show all ${listed.length}`, () =>
            this.setState({ allRows: !allRows }),
          ),
        actions &&
          waiting.length > 1 &&
          button(`Acknowledge all ${waiting.length}`, () => actions.acknowledge(waiting)),
      ],
      h(
        "ul",
        { class: "rows" },
        general.filter((alarm) => alarm.active).map((alarm) => generalRow(monitor, alarm, actions)),
        listed
          .slice(0, allRows ? undefined : FIRST_ROWS)
          .map((sensor) => sensorRow(monitor, sensor, alarms.get(sensor.name), actions)),
        general
          .filter((alarm) => !alarm.active)
          .map((alarm) => generalRow(monitor, alarm, actions)),
      ),
    );
  }

  /** @param {Sensor[]} sensors */
  tiles(sensors) {
    const { search } = this.state;
    const found = sensors.filter((s) => `${s.name} ${describe(s)}`.toLowerCase().includes(search));
    const dense = sensors.length > MOST_LARGE_TILES;
    const longest = sensors.reduce((most, s) => Math.max(most, s.name.length), 0);
    return panel(
      "Sensors, worst first",
      searchBox("Find a name or a status", (text) => this.setState({ search: text })),
      h(
        "ul",
        {
          class: dense ? "tiles dense" : "tiles",
          style: { "--name": `${Math.min(longest, 30)}ch` },
        },
        found.slice(0, MOST_TILES).map((sensor) => tile(this.props.monitor, sensor, dense)),
      ),
      found.length > MOST_TILES &&
        note(`The worst ${counted(MOST_TILES, "sensor")} are shown. Search for any other.`),
      found.length === 0 && note("No sensor matches."),
    );
  }
}

/** @param {Monitor} monitor */
function verdict(monitor) {
  const [tone, text] = headline(monitor);
  const tones = monitor.sensors.map(toneOf);
  return h(
    "section",
    { class: `verdict ${tone}` },
    mark(tone),
    h(
      "div",
      { class: "words" },
      h("h1", { "aria-live": "polite" }, text),
      h("p", null, monitor.reason),
      monitor.lastDiagnosis && h("p", null, `Judged up to ${moment(monitor.lastDiagnosis)}.`),
    ),
    tones.length > 0 &&
      h(
        "dl",
        { class: "counts" },
        TONES.map((each) => {
          const count = tones.filter((t) => t === each).length;
          if (each === "screened" && count === 0) return null;
          return h(
            "div",
            { class: count ? each : "none" },
            h("dt", null, mark(each), WORDS[each]),
            h("dd", null, count.toLocaleString("en")),
          );
        }),
      ),
  );
}

/** @param {Monitor} monitor @param {Alarm} alarm @param {Actions | null} actions */
function generalRow(monitor, alarm, actions) {
  const acceptable = alarm.subject === "model" && alarm.active && !monitor.retraining;
  const tone = alarm.active ? "faulty" : "ok";
  return h(
    "li",
    { key: ` ${alarm.subject}`, class: tone },
    mark(tone),
    h(
      "div",
      { class: "what" },
      h("strong", { class: "name" }, SUBJECTS[alarm.subject]),
      h("span", { class: "state" }, alarm.active ? "Alarm" : "Back to normal"),
    ),
    h("p", null, alarm.message),
    h(
      "div",
      { class: "act tools" },
      acceptable && actions && button("This is normal too", actions.acceptAsNormal),
      acknowledgement(alarm, actions),
    ),
  );
}

/**
 * @param {Monitor} monitor
 *
 * @param {Sensor} sensor
 *
 * @param {Alarm | undefined} alarm
 *
 * @param {Actions | null} actions
 */
function sensorRow(monitor, sensor, alarm, actions) {
  const tone = toneOf(sensor);
  return h(
    "li",
    { key: sensor.name, class: tone },
    mark(tone),
    h(
      "a",
      { class: "what", href: sensorLink(monitor.name, sensor.name) },
      h("strong", { class: "name" }, sensor.name),
      h("span", { class: "state" }, isOk(tone) ? "Back to normal" : describe(sensor)),
    ),
    h(
      "p",
      null,
      sensor.reason,
      sensor.fault && h("span", { class: "since" }, `Since ${moment(sensor.fault.onset)}`),
    ),
    h("div", { class: "act" }, acknowledgement(alarm, actions)),
  );
}

/** @param {Monitor} monitor @param {Sensor} sensor @param {boolean} dense */
function tile(monitor, sensor, dense) {
  const tone = toneOf(sensor);
  const words = describe(sensor);
  return h(
    "li",
    { key: sensor.name },
    h(
      "a",
      {
        class: tone,
        href: sensorLink(monitor.name, sensor.name),
        title: `${sensor.name}: ${words}`,
      },
      mark(tone),
      h("span", { class: "name" }, sensor.name),
      h("span", { class: "state" }, dense ? WORDS[tone] : words),
    ),
  );
}
