// @ts-check
// Keeps a copy of what the server knows, and notices when that copy goes stale.
import { explain, get, refusedWith } from "./api.js";
import { onlySensors } from "./condition.js";
import { SHOWN_ENTRIES } from "./journal.js";
import { currentRoute, settleRoute } from "./route.js";
/** @import {Calibration, Demo, Detail, Entry, Model, Monitor, Route} from "./types.js" */
/** @import {Alarm, Session, Structure, Summary} from "./types.js" */

const POLL_MS = 1000;
/** Seconds are counted as ticks of a timer, so that a busy browser does not blame the server. */
const STALE_TICKS = 5;
/** By the clock, for a browser that has slept or hardly runs. */
const STALE_MS = 30_000;
/** A browser lets a hidden tab run its timers only once a minute. */
const HIDDEN_STALE_MS = 75_000;
const SENSOR_ENTRIES = 10;
/** A model of so many sensors is megabytes, and is asked for only with a round's news. */
const LARGE_MODEL = 2000;

export class Feed {
  /** @type {Route} */
  route = currentRoute();
  /** @type {Summary[] | null} Null until the server first answers. */
  monitors = null;
  /** @type {Monitor | null} */
  monitor = null;
  /** @type {(Alarm & {monitor: string})[] | null} Of all monitors, for the view of them all. */
  alarms = null;
  /** @type {Detail | null} */
  detail = null;
  /** @type {Entry[] | null} */
  journal = null;
  /** @type {Model | null} */
  model = null;
  /** @type {Structure | null} */
  structure = null;
  /** @type {Calibration[] | null} */
  calibration = null;
  /** @type {Session | null} */
  session = null;
  /** @type {Demo | null} */
  demo = null;
  /** Why the view's own data could not be loaded, or empty text. */
  problem = "";
  /** Whether reading needs a login, and there is none. */
  locked = false;
  /** Whether the server has answered on the monitor that the address names. */
  answered = false;
  /** When the last poll succeeded. */
  heard = Date.now();

  #changed;
  #polls = 0;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;
  #failed = false;
  #silentTicks = 0;
  #loading = false;
  #loadedFor = "";

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  get stale() {
    const silence = Math.abs(Date.now() - this.heard);
    if (this.#failed) return silence > STALE_TICKS * POLL_MS;
    if (document.hidden) return silence > HIDDEN_STALE_MS;
    return this.#silentTicks > STALE_TICKS || silence > STALE_MS;
  }

  start() {
    // Its own timer, since a request that hangs reports nothing.
    setInterval(() => {
      this.#silentTicks++;
      if (this.stale) this.#changed();
    }, POLL_MS);
    document.addEventListener("visibilitychange", () => void this.poll());
    void this.poll();
  }

  /** Follows the address. */
  navigate() {
    const route = currentRoute();
    if (route.monitor !== this.route.monitor || !route.monitor) {
      this.monitor = this.model = this.alarms = null;
      this.answered = false;
    }
    this.route = route;
    this.detail = this.journal = this.structure = this.calibration = null;
    this.#loadedFor = this.problem = "";
    this.#loading = false;
    this.#changed();
    void this.poll();
  }

  /** Asks now, and from then on every second. An answer that a newer poll has overtaken is dropped. */
  async poll() {
    clearTimeout(this.#timer);
    const poll = ++this.#polls;
    try {
      const [{ monitors }, session, demo] = await Promise.all([
        get("monitors"),
        get("session"),
        get("demo"),
      ]);
      if (poll !== this.#polls) return;
      const names = monitors.map((/** @type {Summary} */ m) => m.name);
      const all = () => this.route.view === "all";
      if (!this.route.monitor && !all() && names.length > 0) this.route = settleRoute(names);
      const name = this.route.monitor;
      const monitor = names.includes(name)
        ? onlySensors(await get("status", { monitor: name }))
        : null;
      const alarms = all() ? (await get("alarms")).alarms : null;
      if (poll !== this.#polls) return;
      Object.assign(this, { session, demo, monitor, alarms, locked: false, heard: Date.now() });
      this.answered = true;
      this.monitors = monitors.map(onlySensors);
      this.#failed = false;
      this.#silentTicks = 0;
      if (monitor) void this.#loadView(monitor);
    } catch (error) {
      if (poll !== this.#polls) return;
      this.#failed = true;
      if (refusedWith(error, 401)) await this.#lock(poll);
    }
    if (poll !== this.#polls) return;
    this.#timer = setTimeout(() => void this.poll(), POLL_MS);
    this.#changed();
  }

  /** Forgets what was shown, since it is no longer kept up to date. @param {number} poll */
  async #lock(poll) {
    const session = await get("session").catch(() => null);
    if (!session || poll !== this.#polls) return;
    this.monitors = this.monitor = this.alarms = this.detail = this.journal = this.model = null;
    this.#loadedFor = this.problem = "";
    Object.assign(this, { session, locked: true, heard: Date.now() });
  }

  /**
   * Runs beside the polls, so that slow evidence never holds up a verdict.
   *
   *
   * @param {Monitor} monitor
   */
  async #loadView(monitor) {
    if (this.#loading) return;
    this.#loading = true;
    const { route } = this;
    /** @type {Partial<Feed>} */
    let loaded;
    try {
      loaded = { ...(await this.#fetchView(route, monitor)), problem: "" };
    } catch (error) {
      this.#loadedFor = "";
      loaded = { problem: refusedWith(error, 404) ? "" : explain(error) };
    }
    if (route !== this.route) return;
    this.#loading = false;
    Object.assign(this, loaded);
    this.#changed();
  }

  /** @param {Route} route @param {Monitor} status @returns {Promise<Partial<Feed>>} */
  async #fetchView({ view, monitor, sensor, zone }, status) {
    const round = [status.lastDiagnosis, status.state, status.counts, status.gainTolerance];
    if (view === "model") {
      const large = status.sensors.length >= LARGE_MODEL;
      if (large && !this.#isNews(round, status.retraining)) return {};
      const model = await get("model", { monitor });
      if (!large && !this.#isNews(round, model.versions)) return { model };
      return { model, structure: await get("structure", { monitor, zone }) };
    }
    if (view === "calibration") {
      if (!this.#isNews(round)) return {};
      return { calibration: (await get("calibration", { monitor })).sensors };
    }
    if (view === "journal") {
      return { journal: (await get("journal", { monitor, limit: `${SHOWN_ENTRIES}` })).entries };
    }
    const shown = status.sensors.find((s) => s.name === sensor);
    if (!shown) return {};
    // Evidence costs the server a group test, so it is asked for only when there is news.
    const alarm = status.alarms.find((a) => a.sensor === sensor);
    if (!this.#isNews(status.lastDiagnosis, shown, alarm)) return {};
    const detail = await get("sensor", { monitor, sensor });
    const { entries } = await get("journal", { monitor, sensor, limit: `${SENSOR_ENTRIES}` });
    return { detail, journal: entries };
  }

  /** @param {unknown[]} facts all that the view's costly document depends on */
  #isNews(...facts) {
    const before = this.#loadedFor;
    this.#loadedFor = JSON.stringify(facts);
    return this.#loadedFor !== before;
  }
}
