// @ts-check
// The first view: the verdict in one line, what needs attention, the plan and every sensor.
import { Component, h } from "./preact.module.js";
import { Attention } from "./attention.js";
import { TONES, WORDS, describe, headline, toneOf, worstFirst } from "./condition.js";
import { amount, counted, figure, moment } from "./format.js";
import { banner, mark, note, notices, panel, searchBox, table } from "./parts.js";
import { planView } from "./plan.js";
import { sensorLink } from "./route.js";
import { modelNews } from "./training.js";
/** @import {Content, Monitor, Run, Sensor} from "./types.js" */

const MOST_LARGE_TILES = 60;
/** More make the page slow. The worst come first, and the search reaches the rest. */
const MOST_TILES = 1000;

/** @typedef {{monitor: Monitor, run: Run, more?: Content}} Props */

/** @extends {Component<Props, {search: string}>} */
export class Overview extends Component {
  state = { search: "" };

  /**
   * Most polls bring nothing new.
   *
   *
   * @param {Props} props
   *
   * @param {object} state
   */
  shouldComponentUpdate({ monitor, run }, state) {
    return monitor !== this.props.monitor || run !== this.props.run || state !== this.state;
  }

  render() {
    const { monitor, run } = this.props;
    const sensors = worstFirst(monitor);
    return [
      verdict(monitor),
      h(Attention, { monitor, sensors, run }),
      modelNews(monitor, run),
      notices(
        "For the integrator",
        monitor.warnings.filter((warning) => warning !== monitor.training?.message),
      ),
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
      !dense &&
        sensors.some(worth) &&
        note(
          "Beside an OK stands the smallest error, of gain or of level, that the evidence rules out.",
        ),
      found.length === 0 && note("No sensor matches."),
    );
  }
}

/** @param {Monitor} monitor */
function verdict(monitor) {
  const [tone, text] = headline(monitor);
  const tones = monitor.sensors.map(toneOf);
  return banner(
    tone,
    [
      h("h1", { "aria-live": "polite" }, text),
      h("p", null, monitor.reason),
      monitor.lastDiagnosis && h("p", null, `Judged up to ${moment(monitor.lastDiagnosis)}.`),
    ],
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

/** The error that an OK rules out, such as " ±4%" of the gain. @param {Sensor} sensor */
function worth({ within }) {
  if (!within) return "";
  const { kind, size, unit } = within;
  return ` ±${kind === "gain" ? `${figure(size, 2)}%` : amount(size, unit)}`;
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
        title: `${sensor.name}: ${words}${worth(sensor)}`,
      },
      mark(tone),
      h("span", { class: "name" }, sensor.name),
      h("span", { class: "state" }, dense ? WORDS[tone] : words + worth(sensor)),
    ),
  );
}
