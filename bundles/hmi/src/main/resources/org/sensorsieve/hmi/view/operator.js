// @ts-check
// What an operator can do. Each change asks for a login if there is none, and then for a confirmation.
import { Refusal, post } from "./api.js";
import { counted } from "./format.js";
/** @import {Question} from "./dialog.js" */
/** @import {Feed} from "./feed.js" */
/** @import {Actions, Alarm} from "./types.js" */

/** @implements {Actions} */
export class Operator {
  /** @type {Question | null} The question on the screen. */
  question = null;
  #feed;
  #changed;

  /** @param {Feed} feed @param {() => void} changed */
  constructor(feed, changed) {
    this.#feed = feed;
    this.#changed = changed;
  }

  /** @param {Question | null} question */
  ask(question) {
    this.question = question;
    this.#changed();
  }

  /** @param {Question | null} next what to ask once logged in */
  logIn(next = null) {
    this.ask({
      title: "Log in",
      text: this.#feed.session?.demoLogin
        ? "In the demo, the name and the password are both “demo”."
        : "The journal records your name with each change.",
      fields: [
        { name: "user", label: "Name", autocomplete: "username", required: true },
        {
          name: "password",
          label: "Password",
          type: "password",
          autocomplete: "current-password",
          required: true,
        },
      ],
      confirm: "Log in",
      answer: async (values) => {
        this.#feed.session = await post("login", values);
        void this.#feed.poll();
        this.ask(next);
      },
    });
  }

  async logOut() {
    // If this fails, the next poll shows that the user is still logged in.
    await post("logout", {}, this.#feed.session?.csrfToken).catch(() => {});
    await this.#feed.poll();
  }

  /** @param {Alarm[]} alarms */
  acknowledge = (alarms) => {
    const one = alarms[0].sensor || `the ${alarms[0].subject} alarm`;
    this.#change(
      "acknowledge",
      { alarms: alarms.map(({ subject, sensor }) => ({ subject, sensor })) },
      {
        title: `Acknowledge ${alarms.length === 1 ? one : counted(alarms.length, "alarm")}`,
        text: "This records that you have seen it. A flag stays raised for as long as its fault lasts.",
        fields: [{ name: "comment", label: "Comment (optional)", autocomplete: "off" }],
        confirm: "Acknowledge",
      },
    );
  };

  /** @param {string} sensor @param {boolean} out */
  setOutOfService = (sensor, out) =>
    this.#change(
      "out-of-service",
      { sensor, outOfService: out },
      {
        title: out ? `Take ${sensor} out of service` : `Return ${sensor} to service`,
        text: out
          ? "It will not be judged, nor used to judge others, until it is returned to service."
          : "It will be judged again from the next window on.",
        fields: [],
        confirm: out ? "Take out of service" : "Return to service",
      },
    );

  /** @param {string} sensor */
  replaced = (sensor) =>
    this.#change(
      "replaced",
      { sensor },
      {
        title: `${sensor} was replaced or recalibrated`,
        text:
          "Its flag falls, and it is unknown while its gain, sign, level and noise are learnt as its " +
          "new baseline. Do this only if it now reads right: a fault that it still has becomes normal.",
        fields: [],
        confirm: "Learn its new baseline",
      },
    );

  acceptAsNormal = () =>
    this.#change(
      "accept-as-normal",
      {},
      {
        title: "This is normal too",
        text:
          "Do this only when the structure is known to be sound. The present condition joins the " +
          "model and the earlier ones stay. The new version activates itself; you can go back.",
        fields: [],
        confirm: "Add to the model",
      },
    );

  retrain = () =>
    this.#change(
      "retrain",
      {},
      {
        title: "Learn a new model",
        text:
          "Do this only when the structure is known to be sound: the new model takes what it sees " +
          "as healthy. The present model stays in use until you activate the new one.",
        fields: [],
        confirm: "Retrain",
      },
    );

  /** @param {number} version */
  activate = (version) =>
    this.#change(
      "activate",
      { version },
      {
        title: `Activate version ${version}`,
        text: "The sensors will be judged by this model. You can go back to the present one.",
        fields: [],
        confirm: "Activate",
      },
    );

  /** @param {string} route @param {object} body @param {Omit<Question, "answer">} wording */
  #change(route, body, wording) {
    const feed = this.#feed;
    const { monitor } = feed.route;
    /** @type {Question} */
    const question = {
      ...wording,
      answer: async (values) => {
        try {
          await post(route, { monitor, ...body, ...values }, feed.session?.csrfToken);
        } catch (error) {
          if (error instanceof Refusal && error.status === 401) return this.logIn(question);
          throw error;
        }
        await feed.poll();
        this.ask(null);
      },
    };
    if (feed.session?.user) this.ask(question);
    else this.logIn(question);
  }
}
