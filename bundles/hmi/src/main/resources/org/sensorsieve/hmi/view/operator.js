// @ts-check
// The one way in which an action runs: a login if there is none, a confirmation, and then its outcome.
import { change, explain, post, refusedWith } from "./api.js";
/** @import {Question, Values} from "./dialog.js" */
/** @import {Feed} from "./feed.js" */
/** @import {Action} from "./types.js" */

const NOTICE_MS = 8000;

/** @typedef {{text: string, lasting: boolean}} Notice one that needs reading stays until dismissed */

export class Operator {
  /** @type {Question | null} The question on the screen. */
  question = null;
  /** @type {Notice | null} How the last action went. */
  notice = null;
  /** @type {Element[]} What had the focus before the question, and all that held it. */
  #origin = [];
  #feed;
  #changed;

  /** @param {Feed} feed @param {() => void} changed */
  constructor(feed, changed) {
    this.#feed = feed;
    this.#changed = changed;
  }

  /** @param {Action} action */
  run = (action) => {
    // `randomUUID` is missing on a page that is served without TLS.
    const request = crypto.getRandomValues(new Uint32Array(4)).join("-");
    const confirm = () => this.#confirm(action, request);
    if (this.#feed.session?.user) confirm();
    else this.logIn(confirm);
  };

  /** Ends the question. If its button has gone, the focus goes to the nearest thing that held it. */
  close = () => {
    if (!this.question) return;
    this.question = null;
    this.#changed();
    const place = this.#origin.find(
      (each) => each.isConnected && each.matches("button, li, tr, section, header, main"),
    );
    if (!(place instanceof HTMLElement)) return;
    if (place.tabIndex < 0) place.tabIndex = -1;
    place.focus({ preventScroll: true });
  };

  /** @param {Notice | null} notice */
  tell(notice) {
    this.notice = notice;
    this.#changed();
    if (notice && !notice.lasting)
      setTimeout(() => this.notice === notice && this.tell(null), NOTICE_MS);
  }

  /** @param {() => void} next what to do once logged in */
  logIn(next = this.close, error = "") {
    /** @type {Question} */
    const question = {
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
      error,
      answer: async (values) => {
        this.#feed.session = await post("login", values);
        void this.#feed.poll();
        if (this.question === question) next();
      },
    };
    this.#ask(question);
  }

  async logOut() {
    const failure = await post("logout", {}, this.#feed.session?.csrfToken).then(
      () => "",
      (error) => (refusedWith(error, 401) ? "" : explain(error)),
    );
    await this.#feed.poll();
    const failed = failure && this.#feed.session?.user;
    this.tell(failed ? { text: `You are not logged out. ${failure}`, lasting: true } : null);
  }

  /** @param {Question} question */
  #ask(question) {
    if (!this.question) {
      this.#origin = [];
      for (let at = document.activeElement; at; at = at.parentElement) this.#origin.push(at);
    }
    this.question = question;
    this.#changed();
  }

  /** @param {Action} action @param {string} request @param {Values} values as typed before */
  #confirm(action, request, values = {}, error = "") {
    /** @type {Question} */
    const question = {
      ...action,
      subject: action.monitor.title,
      values,
      error,
      answer: (typed) => this.#send(action, request, typed, () => this.question === question),
    };
    this.#ask(question);
  }

  /**
   * The outcome is told even if the question has been closed meanwhile.
   *
   * @param {Action} action @param {string} request @param {Values} typed @param {() => boolean} open
   */
  async #send(action, request, typed, open) {
    const { monitor, route, title } = action;
    const body = { monitor: monitor.name, request, ...action.body, ...typed };
    try {
      const answer = await change(route, body, this.#feed.session?.csrfToken, open);
      await this.#feed.poll();
      const caveat = action.caveat?.(answer, typed);
      this.tell({
        text: `${monitor.title}: ${caveat || action.done}`,
        lasting: !!caveat || !open(),
      });
      if (open()) this.close();
    } catch (error) {
      const renewed = refusedWith(error, 409) && (await action.renewed?.().catch(() => null));
      if (!open()) {
        this.tell({ text: `${monitor.title}: ${title}. ${explain(error)}`, lasting: true });
      } else if (refusedWith(error, 401)) {
        this.logIn(
          () => this.#confirm(action, request, typed),
          "Your login has ended. What you typed is kept.",
        );
      } else if (renewed) {
        this.#confirm(renewed, request, typed, explain(error));
      } else {
        throw error;
      }
    }
  }
}
