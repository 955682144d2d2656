// @ts-check
// The entry point of the live page.
import { h, render } from "./preact.module.js";
import { unreachable, withoutEvidence } from "./condition.js";
import { DemoBar } from "./demo.js";
import { Dialog } from "./dialog.js";
import { Feed } from "./feed.js";
import { moment, timeOfDay } from "./format.js";
import { AllMonitors, monitorStrip, overall, unacknowledged } from "./monitors.js";
import { Operator } from "./operator.js";
import { banner, button, note } from "./parts.js";
import { onNavigation } from "./route.js";
import { pageTitle, topBar, view } from "./shell.js";
/** @import {Monitor, Screen, Summary} from "./types.js" */

const LOST = "The page has lost the server.";
const LOCKED = "Log in to see the sensors";

const feed = new Feed(draw);
const operator = new Operator(feed, draw);

function draw() {
  const { route, stale, session, demo, monitors, problem } = feed;
  const { question, notice } = operator;
  const screen = feed.monitor && currentScreen(feed.monitor, stale);
  const all = route.view === "all";
  const listed = monitors?.find(({ name }) => name === route.monitor);
  document.title = tabTitle(screen);
  document.body.classList.toggle("stale", stale);
  render(
    [
      topBar(
        route,
        all ? "All monitors" : (listed?.title ?? route.monitor),
        stale ? "Not live" : monitors && `Live ${timeOfDay(feed.heard)}`,
        !stale && session && account(session),
      ),
      stale && lostServer(),
      !stale &&
        !all &&
        monitors &&
        monitorStrip(monitors, route.view === "overview" ? null : feed.monitor),
      h(
        "main",
        { tabIndex: -1 },
        !stale && problem && h("p", { class: "error", role: "alert" }, problem),
        screen ? view(screen) : withoutMonitor(),
      ),
      h(
        "aside",
        { class: "notice", "aria-label": "Result" },
        h("p", { role: "status" }, notice?.text),
        notice?.lasting && button("Dismiss", () => operator.tell(null)),
      ),
      !stale &&
        screen &&
        demo &&
        demo.kinds.length > 0 &&
        h(DemoBar, { demo, sensors: screen.monitor.sensors, onChange: () => void feed.poll() }),
      question && h(Dialog, { key: question, question, onClose: operator.close }),
    ],
    /** @type {HTMLElement} */ (document.getElementById("app")),
  );
}

/** For a tab in the background, so it counts the alarms of all monitors. @param {Screen | null} screen */
function tabTitle(screen) {
  if (feed.stale) return "NO CONNECTION · SensorSieve";
  if (feed.locked) return `${LOCKED} · SensorSieve`;
  const monitors = feed.monitors ?? [];
  const waiting = unacknowledged(monitors);
  const count = waiting > 0 ? `(${waiting}) ` : "";
  if (screen) return count + pageTitle(screen);
  return `${count}${!feed.answered ? "Loading" : showsAll(monitors) ? overall(monitors)[1] : notRunning()} · SensorSieve`;
}

/** @param {Summary[]} monitors */
const showsAll = (monitors) => feed.route.view === "all" && monitors.length > 0;

const runner = () => (!feed.stale && mayAct(feed.session) ? operator.run : null);

/** @param {Monitor} monitor @param {boolean} stale @returns {Screen} */
function currentScreen(monitor, stale) {
  return {
    route: feed.route,
    report: false,
    noSignal: "There is no window of this sensor's data yet.",
    monitor: stale ? withoutEvidence(monitor, LOST) : monitor,
    detail: feed.detail,
    journal: feed.journal,
    model: feed.model,
    structure: feed.structure,
    calibration: feed.calibration,
    run: runner(),
  };
}

function withoutMonitor() {
  const { monitors, alarms, stale } = feed;
  if (feed.locked) return locked();
  if (!monitors || !feed.answered)
    return [h("h1", { class: "unseen" }, "Loading"), note("Loading…")];
  if (!showsAll(monitors)) {
    return nothingShown(
      notRunning(),
      "Nothing is known of the sensors. They appear here when a monitor is configured and started.",
    );
  }
  return stale
    ? h(AllMonitors, {
        monitors: monitors.map((each) => unreachable(each, LOST)),
        alarms: null,
        run: null,
      })
    : h(AllMonitors, { monitors, alarms, run: runner() });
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

const locked = () =>
  nothingShown(
    LOCKED,
    feed.session?.loginPossible
      ? "This page shows nothing without a login. The monitors keep running."
      : "This page shows nothing without a login, and no users are configured.",
  );

const notRunning = () =>
  feed.route.monitor
    ? `The monitor “${feed.route.monitor}” is not running`
    : "No monitor is running";

/** @param {string} heading @param {string} text */
function nothingShown(heading, text) {
  return banner("unknown", [h("h1", null, heading), h("p", null, text)]);
}

onNavigation(() => {
  operator.close();
  feed.navigate();
});
feed.start();
draw();
