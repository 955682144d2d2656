// @ts-check
// All monitors at once, the worst first, and one list of their alarms.
import { Component, h } from "./preact.module.js";
import { row } from "./attention.js";
import { TONES, alarmName, headline, isOk } from "./condition.js";
import { counted, moment } from "./format.js";
import { acknowledgement, banner, button, mark, note, panel, searchBox, table } from "./parts.js";
import { ALL_LINK, sensorLink, viewLink } from "./route.js";
/** @import {Tone} from "./condition.js" */
/** @import {Alarm, Run, Summary} from "./types.js" */

/** @typedef {{monitors: Summary[], alarms: (Alarm & {monitor: string})[] | null, run: Run}} Props */

const FIRST_ALARMS = 5;

/** @param {Summary[]} monitors @param {(monitor: Summary) => number} count */
const sum = (monitors, count) => monitors.reduce((all, monitor) => all + count(monitor), 0);

/** @param {Summary[]} monitors */
function worstFirst(monitors) {
  /** @param {Summary} monitor */
  const rank = (monitor) => TONES.indexOf(headline(monitor)[0]);
  return [...monitors].sort(
    (a, b) =>
      rank(a) - rank(b) ||
      b.unacknowledged - a.unacknowledged ||
      b.counts.faulty + b.counts.unknown - a.counts.faulty - a.counts.unknown ||
      a.title.localeCompare(b.title, "en", { numeric: true }),
  );
}

/** The verdict on them all. @param {Summary[]} monitors at least one @returns {[Tone, string]} */
export function overall(monitors) {
  const [tone, text] = headline(worstFirst(monitors)[0]);
  if (monitors.length === 1) return [tone, text];
  const troubled = monitors.filter((monitor) => !isOk(headline(monitor)[0])).length;
  if (troubled === 0) return [tone, `No fault found by ${monitors.length} monitors`];
  return [
    tone,
    `${troubled} of ${monitors.length} monitors ${troubled === 1 ? "needs" : "need"} attention`,
  ];
}

/** @param {Summary[]} monitors */
export const unacknowledged = (monitors) => sum(monitors, (monitor) => monitor.unacknowledged);

/** @param {Summary[]} monitors */
const alarmsInWords = (monitors) => `${counted(unacknowledged(monitors), "alarm")} to acknowledge`;

/**
 * Keeps trouble in sight that is behind another view, or on another monitor.
 *
 * @param {Summary[]} monitors @param {Summary | null} hidden the monitor shown, unless its verdict is
 */
export function monitorStrip(monitors, hidden) {
  /** @param {string} href @param {string} title @param {[Tone, string]} verdict */
  const link = (href, title, [tone, text], more = "") =>
    h(
      "a",
      { class: tone, href },
      mark(tone),
      h("span", null, h("strong", null, title), " ", h("span", { class: "state" }, text, more)),
    );
  const links = [
    monitors.length > 1 &&
      link(
        ALL_LINK,
        "All monitors",
        overall(monitors),
        unacknowledged(monitors) ? `, ${alarmsInWords(monitors)}` : "",
      ),
    hidden &&
      !isOk(headline(hidden)[0]) &&
      link(viewLink(hidden.name, "overview"), hidden.title, headline(hidden)),
  ];
  return links.some(Boolean) && h("nav", { class: "monitors", "aria-label": "Monitors" }, links);
}

/** @extends {Component<Props, {search: string, all: boolean}>} */
export class AllMonitors extends Component {
  state = { search: "", all: false };

  render() {
    const { monitors, alarms } = this.props;
    const [tone, text] = overall(monitors);
    const open = sum(monitors, (monitor) => monitor.openAlarms);
    const found = worstFirst(monitors).filter((m) =>
      `${m.title} ${m.name} ${headline(m)[1]}`.toLowerCase().includes(this.state.search),
    );
    return [
      banner(tone, [
        h("h1", { "aria-live": "polite" }, text),
        alarms &&
          h(
            "p",
            null,
            `${counted(
              sum(monitors, (m) => m.counts.faulty),
              "faulty sensor",
            )}, `,
            `${sum(monitors, (m) => m.counts.unknown)} unknown and ${sum(monitors, (m) => m.screened)} only screened. `,
            `${alarmsInWords(monitors)}.`,
          ),
      ]),
      alarms && alarms.length > 0 && this.alarms(alarms, open),
      panel(
        "Monitors, worst first",
        searchBox("Find a monitor", (search) => this.setState({ search })),
        found.length > 0 ? monitorTable(found, alarms !== null) : note("No monitor matches."),
      ),
    ];
  }

  /** @param {NonNullable<Props["alarms"]>} alarms @param {number} open how many there are in all */
  alarms(alarms, open) {
    const { all } = this.state;
    const byName = new Map(this.props.monitors.map((monitor) => [monitor.name, monitor]));
    return panel(
      "Open alarms",
      alarms.length > FIRST_ALARMS &&
        button(all ? "Show fewer" : `Show all ${alarms.length}`, () =>
          this.setState({ all: !all }),
        ),
      h(
        "ul",
        { class: "rows" },
        alarms.slice(0, all ? undefined : FIRST_ALARMS).map((alarm) => {
          const monitor = byName.get(alarm.monitor);
          return monitor && alarmRow(monitor, alarm, this.props.run);
        }),
      ),
      all &&
        open > alarms.length &&
        note(`These are the first of ${open}. Each monitor lists its own.`),
    );
  }
}

/** @param {Summary} monitor @param {Alarm} alarm @param {Run} run */
const alarmRow = (monitor, alarm, run) =>
  row(
    JSON.stringify([monitor.name, alarm.subject, alarm.sensor]),
    alarm.active ? "faulty" : "ok",
    {
      name: monitor.title,
      state: alarmName(alarm) + (alarm.active ? "" : ", back to normal"),
      href: alarm.sensor
        ? sensorLink(monitor.name, alarm.sensor)
        : viewLink(monitor.name, "overview"),
    },
    [
      alarm.message,
      alarm.raised && h("span", { class: "since" }, `Raised ${moment(alarm.raised)}`),
    ],
    acknowledgement(monitor, [alarm], run),
  );

/** @param {Summary[]} monitors @param {boolean} live whether their alarms are known */
function monitorTable(monitors, live) {
  /** A phone has no row of headings, so each count carries its word. @param {number} number @param {string} word */
  const count = (number, word) =>
    number === 0
      ? h("span", { class: "nought" }, "0")
      : h("strong", null, number.toLocaleString("en"), h("span", { class: "phone" }, ` ${word}`));
  return table(
    "Monitors",
    [
      ["Monitor", "lead"],
      ["Verdict", "prose"],
      ["Faulty", "number after"],
      ["Unknown", "number after"],
      ["Only screened", "number after"],
      ["Open alarms", "number after"],
    ],
    monitors.map((monitor) => {
      const [tone, text] = headline(monitor);
      const { name, title, counts, screened, openAlarms, waitingVersion } = monitor;
      return [
        h("a", { class: "event name", href: viewLink(name, "overview") }, mark(tone), title),
        h(
          "span",
          { class: `state ${tone}` },
          text,
          waitingVersion !== null && `. Version ${waitingVersion} waits`,
        ),
        count(counts.faulty, "faulty"),
        count(counts.unknown, "unknown"),
        count(screened, "only screened"),
        live ? count(openAlarms, openAlarms === 1 ? "alarm" : "alarms") : "",
      ];
    }),
  );
}
