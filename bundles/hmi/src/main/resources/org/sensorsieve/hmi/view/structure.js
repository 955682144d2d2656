// @ts-check
// Each mode's frequency over time, and what of their change is followed as weather.
import { Component, h } from "./preact.module.js";
import { Chart } from "./chart.js";
import { figure, percent, signedPercent, timeScale } from "./format.js";
import { button, fact, note, panel } from "./parts.js";
import { zoneLink } from "./route.js";
/** @import {Monitor, Structure, Track} from "./types.js" */

const FIRST_MODES = 8;

/** A plot spans at least this share to each side, so that a steady mode looks steady. */
const LEAST_REACH = 0.02;

/** @extends {Component<{monitor: Monitor, structure: Structure}, {all: boolean}>} */
export class ModeHistory extends Component {
  state = { all: false };

  render() {
    const { monitor, structure } = this.props;
    const { followed, bound, zones } = structure;
    const { all } = this.state;
    // Modes that are no longer seen, such as those of an earlier model, come last.
    const modes = [...structure.modes].sort(
      (a, b) => Number(a.frequency === null) - Number(b.frequency === null),
    );
    return panel(
      "Frequencies over time",
      [
        zones.length > 1 && zoneChoice(monitor, structure),
        modes.length > FIRST_MODES &&
          button(all ? "Show fewer" : `Show all ${modes.length}`, () =>
            this.setState({ all: !all }),
          ),
      ],
      followed !== null &&
        h(
          "dl",
          { class: "facts" },
          fact("Followed as weather", signedPercent(followed)),
          fact("The most that is followed", `±${percent(bound)}`),
        ),
      structure.note && h("p", null, structure.note),
      note(
        modes.length === 0
          ? "No mode has been measured yet."
          : "A slow change that the modes share is followed as weather. Any other raises the model's " +
              "alarm, and blames no sensor.",
      ),
      h("div", { class: "multiples" }, modes.slice(0, all ? undefined : FIRST_MODES).map(chart)),
    );
  }
}

/** @param {Monitor} monitor @param {Structure} structure */
const zoneChoice = (monitor, { zones, zone }) =>
  h(
    "select",
    {
      "aria-label": "Zone",
      value: zone,
      onChange: (/** @type {Event} */ event) =>
        location.assign(
          zoneLink(monitor.name, /** @type {HTMLSelectElement} */ (event.target).value),
        ),
    },
    zones.map((each) => h("option", { value: each }, `Zone ${each + 1}`)),
  );

/** @param {Track} mode */
function chart({ commissioned, frequency, history }) {
  const x = history.map((point) => Date.parse(point.time));
  const y = history.map((point) => point.frequency);
  const shares = y.map((hz) => (hz ?? commissioned) / commissioned - 1);
  const low = Math.min(-LEAST_REACH, 1.1 * Math.min(...shares));
  const high = Math.max(LEAST_REACH, 1.1 * Math.max(...shares));
  const trained = `${figure(commissioned, 4)} Hz`;
  const now =
    frequency === null ? "Not seen now" : `Now ${signedPercent(frequency / commissioned - 1)}`;
  return h(Chart, {
    key: commissioned,
    label: `The frequency over time of the mode trained at ${trained}`,
    series: [{ name: now, style: "measured bold", x, y }],
    levels: { name: `Trained at ${trained}`, at: [commissioned] },
    yRange: [commissioned * (1 + low), commissioned * (1 + high)],
    height: 140,
    time: true,
    xText: timeScale(x),
    yText: (hz) => figure(hz, 4),
  });
}
