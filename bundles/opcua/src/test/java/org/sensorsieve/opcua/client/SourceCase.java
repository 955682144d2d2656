package org.sensorsieve.opcua.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sensorsieve.opcua.Fixtures.eventually;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.eclipse.milo.opcua.stack.core.NodeIds;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.opcua.Fixtures;
import org.sensorsieve.opcua.session.SessionPool;

/** A host with two sensors, not yet started, and a source to point at it. */
abstract class SourceCase {
  @TempDir Path directory;
  final TestHost host = new TestHost(null).with(NodeIds.Double, "Deck/A", "Deck/B");
  final RecordingFeed feed = new RecordingFeed();
  OpcUaSource source;

  @BeforeEach
  void makeSource() {
    source = new OpcUaSource(new SessionPool(Fixtures.home(directory)));
  }

  @AfterEach
  void stop() {
    source.deactivate();
    host.close();
  }

  /** Opens the source on the folder Deck, with more keys and their values. */
  org.sensorsieve.api.source.Subscription open(String... keys) {
    Map<String, String> settings =
        new HashMap<>(Map.of("endpoint", host.url(), "folder", "Objects/Deck", "publishing", "20"));
    for (int i = 0; i < keys.length; i += 2) {
      settings.put(keys[i], keys[i + 1]);
    }
    return source.open("test", settings, feed);
  }

  void connect(String... keys) throws Exception {
    host.start();
    open(keys);
    awaitLink();
  }

  void awaitLink() {
    eventually()
        .untilAsserted(() -> assertThat(feed.up).as("link, after %s", feed.outages).isTrue());
  }

  void awaitValues(String sensor, Double... values) {
    eventually().untilAsserted(() -> assertThat(feed.values(sensor)).containsExactly(values));
  }

  void awaitOutage(String... words) {
    eventually()
        .untilAsserted(
            () -> assertThat(feed.outages).anySatisfy(text -> assertThat(text).contains(words)));
  }

  void awaitWarning(String... words) {
    eventually()
        .untilAsserted(
            () -> assertThat(feed.warnings).anySatisfy(text -> assertThat(text).contains(words)));
  }

  void assertNoSampleIsShifted(String sensor) {
    assertThat(feed.of(sensor))
        .isNotEmpty()
        .allMatch(
            sample -> sample.nanos() == TestHost.START + (long) sample.value() * TestHost.STEP);
  }
}
