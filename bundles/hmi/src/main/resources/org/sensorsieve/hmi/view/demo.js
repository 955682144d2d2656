// @ts-check
// The demo's controls, which break and mend the sensors of the simulated plant.
import { Component, h } from "./preact.module.js";
import { explain, post } from "./api.js";
import { button } from "./parts.js";
/** @import {Demo, Sensor} from "./types.js" */

/** @extends {Component<{demo: Demo, sensors: Sensor[], onChange: () => void}, {error: string}>} */
export class DemoBar extends Component {
  state = { error: "" };

  /** @param {string} route @param {object} body */
  async send(route, body) {
    this.setState({ error: await post(`demo/${route}`, body).then(() => "", explain) });
    this.props.onChange();
  }

  render() {
    const { demo, sensors } = this.props;
    /** @param {string} name @param {string} label @param {string[]} values */
    const choice = (name, label, values) =>
      h(
        "select",
        { name, "aria-label": label },
        values.map((value) => h("option", { key: value, value }, value)),
      );
    /** @param {Event} event */
    const inject = (event) => {
      event.preventDefault();
      const form = new FormData(/** @type {HTMLFormElement} */ (event.target));
      void this.send("inject", { sensor: form.get("sensor"), kind: form.get("kind") });
    };
    return h(
      "aside",
      { class: "demo", "aria-label": "Simulated plant" },
      h(
        "form",
        { class: "tools", onSubmit: inject },
        h("strong", null, "Simulated plant"),
        choice(
          "sensor",
          "Sensor to break",
          sensors.map((sensor) => sensor.name),
        ),
        choice("kind", "Kind of fault", demo.kinds),
        h("button", null, "Inject fault"),
      ),
      h(
        "div",
        { class: "tools" },
        h("span", { class: "error", role: "alert" }, this.state.error),
        demo.injected.length === 0 && "No fault is injected.",
        demo.injected.map(({ sensor, kind }) =>
          button(`Clear ${kind} on ${sensor}`, () => void this.send("clear", { sensor })),
        ),
      ),
    );
  }
}
