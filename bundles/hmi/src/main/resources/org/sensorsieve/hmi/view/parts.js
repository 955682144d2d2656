// @ts-check
// Small pieces that the views share. Text goes into the page as text nodes, never as markup.
import { Component, createRef, h } from "./preact.module.js";
import { acknowledge } from "./actions.js";
import { waits } from "./condition.js";
import { sensorLink } from "./route.js";
/** @import {Tone} from "./condition.js" */
/** @import {Action, Alarm, Content, Named, Run} from "./types.js" */

const MOST_NAMES = 24;

/**
 * The shape of a tone. Words must stand beside it.
 *
 *
 * @param {Tone} tone
 */
export const mark = (tone) => h("span", { class: `mark ${tone}`, "aria-hidden": true });

/** @param {string} label @param {() => void} onClick */
export const button = (label, onClick, kind = "") =>
  h("button", { type: "button", class: kind, onClick }, label);

/** @param {Content} text */
export const note = (text) => h("p", { class: "note" }, text);

/** @param {string} term @param {Content} value for a list of the class "facts" */
export const fact = (term, value) => h("div", null, h("dt", null, term), h("dd", null, value));

/** @param {string} route @param {string} monitor */
export const exportLink = (route, monitor) =>
  h(
    "a",
    { class: "button", href: `api/v1/${route}?${new URLSearchParams({ monitor })}`, download: "" },
    "Export CSV",
  );

/** @param {string} title @param {Content} tools @param {Content[]} content */
export const panel = (title, tools, ...content) =>
  h(
    "section",
    { class: "panel", "aria-label": title },
    h("header", null, h("h2", null, title), h("div", { class: "tools" }, tools)),
    ...content,
  );

/** The head of a view. @param {Tone} tone @param {Content[]} words @param {Content} beside */
export const banner = (tone, words, beside = null) =>
  h(
    "section",
    { class: `verdict ${tone}` },
    mark(tone),
    h("div", { class: "words" }, ...words),
    beside,
  );

/** @param {string} title @param {string[]} lines */
export const notices = (title, lines) =>
  lines.length > 0 &&
  panel(
    title,
    null,
    h(
      "ul",
      { class: "notices" },
      lines.map((line) => h("li", null, mark("suspect"), line)),
    ),
  );

/** @param {string} label @param {(text: string) => void} onChange */
export const searchBox = (label, onChange) =>
  h("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    onInput: (/** @type {Event} */ event) =>
      onChange(/** @type {HTMLInputElement} */ (event.target).value.trim().toLowerCase()),
  });

/**
 * A column of the style "prose" holds free text. On a phone it goes under the rest of its row.
 *
 * @param {string} label
 * @param {[heading: string, style?: string][]} columns
 * @param {Content[][]} rows
 */
export const table = (label, columns, rows) =>
  h(
    "div",
    { class: "scroll", tabIndex: 0, role: "group", "aria-label": label },
    h(
      "table",
      { class: columns.some(([, style]) => style === "prose") ? "stacks" : undefined },
      h(
        "thead",
        null,
        h(
          "tr",
          null,
          columns.map(([text, s]) => h("th", { class: s }, text)),
        ),
      ),
      h(
        "tbody",
        null,
        rows.map((row) =>
          h(
            "tr",
            null,
            row.map((c, i) => h("td", { class: columns[i][1] }, c)),
          ),
        ),
      ),
    ),
  );

/** A button for an action, where actions can be run. @param {Run} run @param {string} label @param {() => Action} action */
export const actionButton = (run, label, action, kind = "") =>
  run && button(label, () => run(action()), kind);

/**
 * The button of the alarms that wait, or who dealt with them.
 *
 * @param {Named} monitor @param {Alarm[]} alarms @param {Run} run
 */
export function acknowledgement(monitor, alarms, run) {
  if (alarms.length === 0) return null;
  const waiting = alarms.filter(waits);
  if (waiting.length > 0 && run) {
    return actionButton(run, "Acknowledge", () => acknowledge(monitor, waiting), "primary");
  }
  const alarm = waiting[0] ?? alarms[0];
  const done = alarm.user ? `Acknowledged by ${alarm.user}` : "Acknowledged";
  const text = alarm.shelved ? "Shelved" : alarm.acknowledged ? done : "Not acknowledged";
  return h("span", { class: "handled", title: alarm.comment }, text);
}

/** Links to some sensors, but not to a great many. @param {string} monitor @param {string[]} names */
export const sensorLinks = (monitor, names) => [
  names
    .slice(0, MOST_NAMES)
    .map((name) => h("a", { class: "name", href: sensorLink(monitor, name) }, name)),
  names.length > MOST_NAMES && h("span", null, `and ${names.length - MOST_NAMES} more`),
];

/**
 * Draws its content for the width that it has, and again when that changes.
 *
 * @extends {Component<{draw: (width: number) => Content}, {width: number}>}
 */
export class Fitted extends Component {
  /** @type {import("./preact.module.js").RefObject<HTMLDivElement>} */
  box = createRef();
  observer = new ResizeObserver(([{ contentRect }]) => this.setState({ width: contentRect.width }));

  componentDidMount() {
    if (!this.box.current) return;
    this.setState({ width: this.box.current.clientWidth });
    this.observer.observe(this.box.current);
  }

  componentWillUnmount() {
    this.observer.disconnect();
  }

  render() {
    const { width } = this.state;
    return h("div", { class: "fitted", ref: this.box }, width > 0 && this.props.draw(width));
  }
}
