package org.sensorsieve.hmi.web;

import com.google.gson.JsonObject;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.sensorsieve.core.control.SameSite;
import org.sensorsieve.core.data.Cells;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.login.Attempts;
import org.sensorsieve.hmi.login.Login;
import org.sensorsieve.hmi.login.Session;
import org.sensorsieve.hmi.login.Sessions;
import org.sensorsieve.hmi.login.Users;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Decides who may read and who may change anything: login, the session cookie, and the cross-site
 * checks.
 */
final class Gate {
  private static final Logger LOG = LoggerFactory.getLogger(Gate.class);
  private static final String COOKIE = "sensorsieve-session";

  /**
   * The keys that bear on the gate.
   *
   * @param idle the time without an action after which a login ends
   * @param proxies the addresses, beside loopback, whose word on a visitor's address is taken
   */
  record Rules(Duration idle, boolean loginToRead, Set<String> proxies) {}

  private final Users users;
  private final Rules rules;
  private final Sessions sessions;
  private final Login login;
  private final BasicLogins basic;

  Gate(Users users, Rules rules, Clock clock, RandomGenerator random) {
    this.users = users;
    this.rules = rules;
    sessions = new Sessions(users, rules.idle(), clock, random);
    login = new Login(users, sessions, clock);
    basic = new BasicLogins(sessions);
  }

  /** Every request for a monitor's data passes here. */
  void requireReader(Request request) {
    if (rules.loginToRead() && withUsers(() -> reader(request)).isEmpty()) {
      throw new Refusal(401, "Log in first.");
    }
  }

  private Optional<Session> reader(Request request) {
    return sessions
        .find(request.cookie(COOKIE))
        .filter(sessions::holds)
        .or(
            () ->
                basic.session(
                    request.header("Authorization"),
                    (user, password) -> attempt(user, password, request)));
  }

  /** Every POST passes here. */
  static void requireSameSite(Request request) {
    SameSite.check(request::header)
        .ifPresent(
            objection -> {
              throw new Refusal(objection.status(), objection.message());
            });
  }

  /** The user who makes a change. */
  String user(Request request) {
    Session session = proven(request);
    if (!withUsers(() -> sessions.use(session))) {
      throw new Refusal(401, "Your password has changed. Log in again.");
    }
    if (!session.mayChange()) {
      throw new Refusal(403, "Your role lets you read, but not change anything.");
    }
    return session.user();
  }

  Response session(Request request) {
    return describe(sessions.find(request.cookie(COOKIE)).filter(this::stands));
  }

  /** A list of users that cannot be read ends no login, and must not take the page away. */
  private boolean stands(Session session) {
    try {
      return sessions.holds(session);
    } catch (InputException toldAtTheNextChange) {
      return true;
    }
  }

  Response logIn(Request request) {
    if (!users.configured()) {
      throw new Refusal(
          403,
          "Nobody can log in: set users.file or users.realm in org.sensorsieve.hmi, or "
              + Users.VARIABLE
              + ".");
    }
    Body body = request.body();
    String user = body.text("user").strip();
    Session session = withUsers(() -> attempt(user, body.text("password"), request));
    sessions.find(request.cookie(COOKIE)).ifPresent(sessions::close);
    return describe(Optional.of(session)).with("Set-Cookie", cookie(request, session.id()));
  }

  private Session attempt(String user, String password, Request request) {
    String address = request.address(rules.proxies());
    Attempts.Result<Session> result = login.attempt(user, password, address);
    if (result instanceof Attempts.Accepted<Session> accepted) {
      LOG.info("{} logged in from {}", Cells.printable(user), address);
      return accepted.value();
    }
    if (result instanceof Attempts.Wait<Session> wait) {
      long seconds = (wait.time().toMillis() + 999) / 1000;
      throw new Refusal(429, "Too many attempts. Try again in " + seconds + " s.", seconds);
    }
    // The name stays out of the log: people type their password there.
    LOG.warn("A login from {} failed", address);
    throw new Refusal(401, "The name or the password is wrong.");
  }

  Response logOut(Request request) {
    sessions.close(proven(request));
    return describe(Optional.empty()).with("Set-Cookie", cookie(request, "") + "; Max-Age=0");
  }

  private Session proven(Request request) {
    Session session =
        sessions.find(request.cookie(COOKIE)).orElseThrow(() -> new Refusal(401, "Log in first."));
    if (!session.accepts(request.header("X-CSRF-Token"))) {
      throw new Refusal(403, "The header X-CSRF-Token must hold the session's csrfToken.");
    }
    return session;
  }

  private Response describe(Optional<Session> session) {
    JsonObject json = new JsonObject();
    json.addProperty("user", session.map(Session::user).orElse(null));
    json.addProperty("csrfToken", session.map(Session::csrfToken).orElse(null));
    json.addProperty("loginPossible", users.configured());
    json.addProperty("loginToRead", rules.loginToRead());
    json.addProperty("mayChange", session.map(Session::mayChange).orElse(false));
    json.addProperty("demoLogin", users.demo());
    return Response.json(json).with("Cache-Control", "no-store");
  }

  /** The cause goes to the log, not to a visitor: it may name a path. */
  private static <T> T withUsers(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      LOG.error("Nobody can log in. {}", e.getMessage());
      throw new Refusal(503, "The list of users cannot be read. The host's log says why.");
    }
  }

  private static String cookie(Request request, String value) {
    return "%s=%s; Path=%s; HttpOnly; SameSite=Strict%s"
        .formatted(COOKIE, value, request.root(), request.secure() ? "; Secure" : "");
  }
}
