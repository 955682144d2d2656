// @ts-check
// The entry point of the live page.
import { h, render } from "./preact.module.js";
import { headline, isOk, withoutEvidence } from "./condition.js";
import { DemoBar } from "./demo.js";
import { Dialog } from "./dialog.js";
import { Feed } from "./feed.js";
import { moment, timeOfDay } from "./format.js";
import { Operator } from "./operator.js";
import { button, mark } from "./parts.js";
import { onNavigation, viewLink } from "./route.js";
import { pageTitle, topBar, view } from "./shell.js";
/** @import {Monitor, Screen, Summary} from "./types.js" */

const feed = new Feed(draw);
const operator = new Operator(feed, draw);

function draw() {
  const { route, stale, session, demo, monitors, problem } = feed;
  const { question } = operator;
  const screen = feed.monitor && currentScreen(feed.monitor, stale);
  document.title = stale
    ? "NO CONNECTION · SensorSieve"
    : screen
      ? pageTitle(screen)
      : "SensorSieve";
  document.body.classList.toggle("stale", stale);
  render(
    [
      topBar(
        route,
        feed.monitor?.title ?? route.monitor,
        stale ? "Not live" : monitors && `Live ${timeOfDay(feed.heard)}`,
        !stale && session && account(session),
      ),
      stale && lostServer(),
      !stale && monitors && monitorList(monitors, screen),
      h(
        "main",
        { tabIndex: -1 },
        !stale && problem && h("p", { class: "error", role: "alert" }, problem),
        screen ? view(screen) : monitors && noMonitor(),
        feed.locked && locked(),
      ),
      !stale &&
        screen &&
        demo &&
        demo.kinds.length > 0 &&
        h(DemoBar, { demo, sensors: screen.monitor.sensors, onChange: () => void feed.poll() }),
      question && h(Dialog, { key: question, question, onClose: () => operator.ask(null) }),
    ],
    /** @type {HTMLElement} */ (document.getElementById("app")),
  );
}

/** @param {Monitor} monitor @param {boolean} stale @returns {Screen} */
function currentScreen(monitor, stale) {
  return {
    route: feed.route,
    report: false,
    noSignal: "There is no window of this sensor's data yet.",
    monitor: stale ? withoutEvidence(monitor, "The page has lost the server.") : monitor,
    detail: feed.detail,
    journal: feed.journal,
    model: feed.model,
    structure: feed.structure,
    calibration: feed.calibration,
    actions: !stale && mayAct(feed.session) ? operator : null,
  };
}

/** A visitor is asked to log in when acting. @param {import("./types.js").Session | null} session */
const mayAct = (session) => (session?.user ? session.mayChange : session?.loginPossible);

/** @param {import("./types.js").Session} session */
function account({ user, loginPossible }) {
  if (user) return [h("strong", null, user), button("Log out", () => void operator.logOut())];
  return loginPossible ? button("Log in", () => operator.logIn()) : h("span", null, "Read-only");
}

const lostServer = () =>
  h(
    "div",
    { class: "lost", role: "alert" },
    h("strong", null, "No connection to the server"),
    ` Nothing heard since ${moment(feed.heard)}. The page keeps trying.`,
  );

/**
 * Keeps trouble in sight, on another monitor or behind another view.
 *
 *
 * @param {Summary[]} monitors
 *
 * @param {Screen | null} screen
 */
function monitorList(monitors, screen) {
  const quiet = screen && (screen.route.view === "overview" || isOk(headline(screen.monitor)[0]));
  if (monitors.length === 0 || (monitors.length === 1 && quiet)) return null;
  return h(
    "nav",
    { class: "monitors", "aria-label": "Monitors" },
    monitors.map((monitor) => {
      const shown = screen?.monitor.name === monitor.name;
      const [tone, text] = headline(screen && shown ? screen.monitor : monitor);
      return h(
        "a",
        {
          class: tone,
          href: viewLink(monitor.name, "overview"),
          "aria-current": shown && monitors.length > 1,
        },
        mark(tone),
        h("strong", null, monitor.title),
        h("span", null, text),
      );
    }),
  );
}

const locked = () =>
  nothingShown(
    "Log in to see the sensors",
    feed.session?.loginPossible
      ? "This page shows nothing without a login. The monitors keep running."
      : "This page shows nothing without a login, and no users are configured.",
  );

function noMonitor() {
  const name = feed.route.monitor;
  return nothingShown(
    name ? `The monitor “${name}” is not running` : "No monitor is running",
    "Nothing is known of the sensors. They appear here when a monitor is configured and started.",
  );
}

/** @param {string} heading @param {string} text */
function nothingShown(heading, text) {
  return h(
    "section",
    { class: "verdict unknown" },
    mark("unknown"),
    h("div", { class: "words" }, h("h1", null, heading), h("p", null, text)),
  );
}

onNavigation(() => feed.navigate());
feed.start();
draw();
