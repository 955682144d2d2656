package org.sensorsieve.hmi.web;

import com.google.gson.JsonObject;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.sensorsieve.core.control.SameSite;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.hmi.login.Login;
import org.sensorsieve.hmi.login.Session;
import org.sensorsieve.hmi.login.Sessions;
import org.sensorsieve.hmi.login.Users;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides who may change anything: login, the session cookie, and the cross-site checks. */
final class Gate {
  private static final Logger LOG = LoggerFactory.getLogger(Gate.class);
  private static final String COOKIE = "sensorsieve-session";

  private final Users users;
  private final Sessions sessions;
  private final Login login;

  Gate(Users users, Duration idle, Clock clock, RandomGenerator random) {
    this.users = users;
    sessions = new Sessions(users, idle, clock, random);
    login = new Login(users, sessions, clock);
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
    return session.user();
  }

  Response session(Request request) {
    return describe(sessions.find(request.cookie(COOKIE)));
  }

  Response logIn(Request request) {
    if (!users.configured()) {
      throw new Refusal(
          403,
          "Nobody can log in: set users.file in org.sensorsieve.hmi, or " + Users.VARIABLE + ".");
    }
    Body body = request.body();
    String user = body.text("user").strip();
    String password = body.text("password");
    Login.Result result = withUsers(() -> login.attempt(user, password, request.address()));
    if (result instanceof Login.Accepted accepted) {
      sessions.find(request.cookie(COOKIE)).ifPresent(sessions::close);
      LOG.info("{} logged in from {}", user, request.address());
      return describe(Optional.of(accepted.session()))
          .with("Set-Cookie", cookie(request, accepted.session().id()));
    }
    if (result instanceof Login.Wait wait) {
      long seconds = (wait.time().toMillis() + 999) / 1000;
      return Response.error(429, "Too many attempts. Try again in " + seconds + " s.")
          .with("Retry-After", Long.toString(seconds));
    }
    // The name stays out of the log: people type their password there.
    LOG.warn("A login from {} failed", request.address());
    return Response.error(401, "The name or the password is wrong.");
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
