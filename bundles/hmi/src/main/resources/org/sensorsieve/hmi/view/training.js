// @ts-check
// How a training stands, wherever one can be asked for: its progress, or how it ended.
import { h } from "./preact.module.js";
import { activate, cancelTraining } from "./actions.js";
import { actionButton, mark } from "./parts.js";
/** @import {Content, Monitor, Run} from "./types.js" */

/** @param {Content} text @param {Content} tool */
const line = (text, tool = null, failed = false) =>
  h(
    "div",
    { class: failed ? "progress suspect" : "progress" },
    failed && mark("suspect"),
    h("p", { role: "status" }, text),
    tool,
  );

/** @param {Monitor} monitor @param {Run} run @param {string} said what the view says elsewhere */
export function trainingState(monitor, run, said = "") {
  const { training } = monitor;
  if (training?.phase === "running") {
    return line(
      training.message,
      actionButton(run, "Cancel training", () => cancelTraining(monitor, training)),
    );
  }
  const text = monitor.retraining ?? training?.message;
  return (
    text &&
    !said.includes(text) &&
    line(text, null, !monitor.retraining && training?.phase === "failed")
  );
}

/** The same for the overview, which also offers a version that waits. @param {Monitor} monitor @param {Run} run */
export function modelNews(monitor, run) {
  const version = monitor.waitingVersion;
  if (version === null) return trainingState(monitor, run, monitor.reason);
  return [
    monitor.training?.phase !== "done" && trainingState(monitor, run, monitor.reason),
    line(
      `Version ${version} of the model waits to be activated.`,
      actionButton(run, `Activate version ${version}`, () => activate(monitor, version)),
    ),
  ];
}
