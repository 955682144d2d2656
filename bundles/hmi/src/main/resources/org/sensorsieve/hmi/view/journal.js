// @ts-check
// The journal: each change of verdict and each action, newest first.
import { Component, h } from "./preact.module.js";
import { capital, dateTime } from "./format.js";
import { exportLink, mark, note, panel, searchBox, table } from "./parts.js";
import { sensorLink } from "./route.js";
/** @import {Entry, Monitor, Screen} from "./types.js" */

/** The live page asks for this many entries; the export has them all. */
export const SHOWN_ENTRIES = 500;

/** @extends {Component<{screen: Screen}, {search: string}>} */
export class Journal extends Component {
  state = { search: "" };

  render() {
    const { monitor, journal, report } = this.props.screen;
    const found = (journal ?? []).filter((e) =>
      `${e.sensor} ${e.event} ${e.user} ${e.detail}`.toLowerCase().includes(this.state.search),
    );
    return [
      h("h1", { class: "unseen" }, "Journal"),
      panel(
        "Journal, newest first",
        [
          searchBox("Find in the journal", (search) => this.setState({ search })),
          !report && exportLink("journal.csv", monitor.name),
        ],
        found.length > 0
          ? entries(monitor, found)
          : note(
              !journal
                ? "Loading…"
                : journal.length
                  ? "No entry matches."
                  : "Nothing has happened.",
            ),
        !report &&
          journal?.length === SHOWN_ENTRIES &&
          note(
            `The page shows and searches the newest ${SHOWN_ENTRIES}. The export has the older ones too.`,
          ),
      ),
    ];
  }
}

/** @param {Monitor} monitor @param {Entry[]} journal */
export const entries = (monitor, journal) =>
  table(
    "Entries",
    [
      ["Time", "tight"],
      ["Sensor", "tight"],
      ["Event", "tight"],
      ["User", "tight end"],
      ["Evidence or comment", "prose"],
    ],
    journal.map(({ time, sensor, event, user, detail }) => [
      h("time", { dateTime: time, title: time }, dateTime(time)),
      sensor && h("a", { class: "name", href: sensorLink(monitor.name, sensor) }, sensor),
      h(
        "span",
        { class: "event" },
        (event === "faulty" || event === "suspect" || event === "unknown") && mark(event),
        event === "ok" ? "OK" : capital(event),
      ),
      user,
      detail,
    ]),
  );
