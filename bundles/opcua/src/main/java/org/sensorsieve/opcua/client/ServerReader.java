package org.sensorsieve.opcua.client;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.eclipse.milo.opcua.stack.core.UaException;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.opcua.session.Connection;
import org.sensorsieve.opcua.session.Worker;

/** Feeds a monitor with the sensors of one server, through one session after another. */
final class ServerReader implements Worker.Job {
  private final Host host;
  private final MergedFeed roster;
  private final Feed feed;
  private final ClientWarnings warnings;
  private final Map<String, TagShape> shapes = new HashMap<>();
  private volatile Optional<Set<String>> wanted = Optional.empty();

  ServerReader(Host host, MergedFeed roster, Feed feed) {
    this.host = host;
    this.roster = roster;
    this.feed = feed;
    warnings = new ClientWarnings(host, feed::warn, feed::withdraw);
  }

  void want(Set<String> sensors) {
    wanted = Optional.of(sensors);
  }

  @Override
  public void run(Connection connection) throws UaException {
    try (Intake intake = new Intake(host, connection, roster, feed, warnings, shapes)) {
      while (!connection.waiter().stopped()) {
        intake.step(wanted);
      }
    }
  }

  @Override
  public void failed(String reason) {
    roster.down(host, host.endpoint() + ": " + reason);
    warnings.renew();
  }
}
