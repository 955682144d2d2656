package org.sensorsieve.hmi.web;

import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.servlet.Servlet;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.osgi.service.component.annotations.ReferenceCardinality;
import org.osgi.service.component.annotations.ReferencePolicy;
import org.osgi.service.metatype.annotations.AttributeDefinition;
import org.osgi.service.metatype.annotations.Designate;
import org.osgi.service.metatype.annotations.ObjectClassDefinition;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.login.Realm;
import org.sensorsieve.hmi.login.Users;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Puts the operator page on the HTTP Whiteboard. It stays up while monitors come and go. */
@Component(
    service = Servlet.class,
    immediate = true,
    configurationPid = "org.sensorsieve.hmi",
    property = {
      "osgi.http.whiteboard.servlet.name=sensorsieve",
      "osgi.http.whiteboard.servlet.pattern=/*",
      "osgi.http.whiteboard.context.select=(osgi.http.whiteboard.context.name=sensorsieve)"
    })
@Designate(ocd = OperatorServlet.Config.class)
@SuppressWarnings("serial")
public final class OperatorServlet extends RouterServlet {
  static final String PATH = "/sensorsieve";

  private static final Logger LOG = LoggerFactory.getLogger(OperatorServlet.class);
  private static final String USUAL_IDLE_MINUTES = "60";

  /** The keys of {@code org.sensorsieve.hmi}. */
  @ObjectClassDefinition(
      name = "SensorSieve operator page",
      description = "Who may log in. Without users the page is read-only.")
  public @interface Config {
    @AttributeDefinition(
        name = "Users file",
        description = "A file with one \"name = password\" or \"name = hash\" on each line.",
        required = false)
    String users_file() default "";

    @AttributeDefinition(
        name = "Realm",
        description = "The host's JAAS realm whose users may log in too; in Karaf, karaf.",
        required = false)
    String users_realm() default "";

    @AttributeDefinition(
        name = "Operator roles",
        description = "The realm's roles that may make changes, separated by commas.")
    String users_roles() default Realm.USUAL_OPERATORS;

    @AttributeDefinition(
        name = "Viewer roles",
        description = "The realm's roles that may only read, separated by commas.")
    String users_viewer_roles() default Realm.USUAL_VIEWERS;

    @AttributeDefinition(
        name = "Login to read",
        description = "true makes the page, the API and the metrics need a login.")
    String login_to_read() default "false";

    @AttributeDefinition(
        name = "Proxies",
        description =
            "The IP addresses of proxies on other machines whose X-Forwarded-For is believed,"
                + " separated by commas.",
        required = false)
    String proxies() default "";

    @AttributeDefinition(
        name = "Idle time",
        description = "The minutes without an action after which a login ends, 1 to 720.")
    String session_idle_minutes() default USUAL_IDLE_MINUTES;

    @AttributeDefinition(
        name = "Demo login",
        description =
            "Adds the user demo, password demo, and says so on the page. Never in a plant.")
    boolean demo_login() default false;
  }

  private final List<MonitorControl> monitors;

  @Activate
  public OperatorServlet(Config config) {
    this(config, new CopyOnWriteArrayList<>());
  }

  private OperatorServlet(Config config, List<MonitorControl> monitors) {
    super(
        new Router(
            new MonitorRoutes(() -> monitors),
            new Gate(users(config), rules(config), Clock.systemUTC(), new SecureRandom())));
    this.monitors = monitors;
  }

  @Reference(cardinality = ReferenceCardinality.MULTIPLE, policy = ReferencePolicy.DYNAMIC)
  void addMonitor(MonitorControl monitor) {
    monitors.add(monitor);
  }

  void removeMonitor(MonitorControl monitor) {
    monitors.remove(monitor);
  }

  private static Users users(Config config) {
    String environment = Objects.toString(System.getenv(Users.VARIABLE), "");
    Optional<Realm> realm =
        Realm.of(config.users_realm(), config.users_roles(), config.users_viewer_roles());
    Users users = new Users(config.users_file(), environment, config.demo_login(), realm);
    try {
      users.read();
    } catch (InputException e) {
      LOG.error("Nobody can log in. {}", e.getMessage());
    }
    return users;
  }

  private static Gate.Rules rules(Config config) {
    // Read as text, so that a slip in this key closes the page and does not open it.
    boolean loginToRead = !config.login_to_read().strip().matches("(?i)false|");
    Set<String> proxies = Set.copyOf(List.of(config.proxies().strip().split("\\s*,\\s*", -1)));
    return new Gate.Rules(idle(config), loginToRead, proxies);
  }

  /** Read as text, so that a slip in this key cannot take the page away. */
  private static Duration idle(Config config) {
    String minutes = config.session_idle_minutes().strip();
    if (!minutes.matches("[1-9]\\d{0,2}") || Integer.parseInt(minutes) > 720) {
      LOG.error("session.idle.minutes must be from 1 to 720; using {}.", USUAL_IDLE_MINUTES);
      minutes = USUAL_IDLE_MINUTES;
    }
    return Duration.ofMinutes(Integer.parseInt(minutes));
  }
}
