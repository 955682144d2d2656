// @ts-check
// What an operator can ask for, and in which words. Each action holds the very things that were shown.
import { get } from "./api.js";
import { alarmName } from "./condition.js";
import { counted, moment } from "./format.js";
/** @import {Action, Alarm, Monitor, Named, Training} from "./types.js" */

/** @param {Named} monitor @param {Alarm[]} alarms @returns {Action} */
export function acknowledge(monitor, alarms) {
  const what =
    alarms.length > 1
      ? counted(alarms.length, "alarm")
      : alarms[0].sensor || `the ${alarms[0].subject} alarm`;
  return {
    monitor,
    route: "acknowledge",
    body: { alarms: alarms.map(({ subject, sensor, raised }) => ({ subject, sensor, raised })) },
    title: `Acknowledge ${what}`,
    text: "This records that you have seen it. A flag stays raised for as long as its fault lasts.",
    items: alarms.map((alarm) => [
      `${alarmName(alarm)}, raised ${moment(alarm.raised ?? alarm.changed)}`,
      alarm.message,
    ]),
    fields: [{ name: "comment", label: "Comment (optional)", autocomplete: "off" }],
    confirm: "Acknowledge",
    done: `You have acknowledged ${what}.`,
    caveat: ({ acknowledgedBefore }, { comment }) => secondTo(acknowledgedBefore, comment),
    async renewed() {
      /** @type {Monitor} */
      const now = await get("status", { monitor: monitor.name });
      const present = alarms.map(
        (old) =>
          now.alarms.find((a) => a.subject === old.subject && a.sensor === old.sensor) ?? old,
      );
      return acknowledge(monitor, present);
    },
  };
}

/** @param {Alarm[]} earlier @param {string} comment */
function secondTo(earlier, comment) {
  if (earlier.length === 0) return "";
  const users = [...new Set(earlier.map((alarm) => alarm.user))].join(" and ");
  const what = earlier.length > 1 ? `${earlier.length} of these alarms` : alarmName(earlier[0]);
  return `${users} had already acknowledged ${what}.${comment.trim() && " Your comment is in the journal."}`;
}

/** @param {Named} monitor @param {string} sensor @param {boolean} out @returns {Action} */
export const setOutOfService = (monitor, sensor, out) => ({
  monitor,
  route: "out-of-service",
  body: { sensor, outOfService: out },
  title: out ? `Take ${sensor} out of service` : `Return ${sensor} to service`,
  text: out
    ? "It will not be judged, nor used to judge others, until it is returned to service."
    : "It will be judged again from the next window on.",
  confirm: out ? "Take out of service" : "Return to service",
  done: `${sensor} is ${out ? "out of" : "back in"} service.`,
});

/** @param {Monitor} monitor @param {string} sensor @returns {Action} */
export function replaced(monitor, sensor) {
  const outside = monitor.outsideModel.includes(sensor);
  return {
    monitor,
    route: "replaced",
    body: { sensor },
    title: `${sensor} was replaced or recalibrated`,
    text:
      (outside
        ? "The model lacks it. It returns to service, and its group is learnt anew from fresh data, " +
          "without the conditions added earlier. The new version activates itself; you can go back. "
        : "Its flag falls, and it is unknown while its gain, sign, level and noise are learnt as its new baseline. ") +
      "Do this only if it now reads right: a fault that it still has becomes normal.",
    confirm: outside ? "Bring it back" : "Learn its new baseline",
    done: outside
      ? `You have asked to bring ${sensor} back.`
      : `The new baseline of ${sensor} is being learnt.`,
  };
}

/** @param {Named} monitor @returns {Action} */
export const acceptAsNormal = (monitor) => ({
  monitor,
  route: "accept-as-normal",
  title: "This is normal too",
  text:
    "Do this only when the structure is known to be sound. The present condition joins the " +
    "model and the earlier ones stay. The new version activates itself; you can go back.",
  confirm: "Add to the model",
  done: "You have asked to add the present condition.",
});

/** @param {Named} monitor @returns {Action} */
export const retrain = (monitor) => ({
  monitor,
  route: "retrain",
  title: "Learn a new model",
  text:
    "Do this only when the structure is known to be sound: the new model takes what it sees " +
    "as healthy. The present model stays in use until you activate the new one.",
  confirm: "Retrain",
  done: "You have asked for a new model.",
});

/** @param {Named} monitor @param {Training} training @returns {Action} */
export const cancelTraining = (monitor, { began, user }) => ({
  monitor,
  route: "cancel-training",
  body: { began },
  title: "Cancel the training",
  text: `${user} asked for it. The data collected so far is deleted, and the model stays as it is.`,
  confirm: "Stop training",
  done: "The model stays as it is.",
});

/** @param {Named} monitor @param {number} version @returns {Action} */
export const activate = (monitor, version) => ({
  monitor,
  route: "activate",
  body: { version },
  title: `Activate version ${version}`,
  text: "The sensors will be judged by this model. You can go back to the present one.",
  confirm: "Activate",
  done: `Version ${version} is in use.`,
});
