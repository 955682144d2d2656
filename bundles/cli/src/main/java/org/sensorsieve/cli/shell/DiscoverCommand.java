package org.sensorsieve.cli.shell;

import static org.osgi.service.component.annotations.ReferenceCardinality.MULTIPLE;
import static org.osgi.service.component.annotations.ReferencePolicy.DYNAMIC;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.felix.service.command.Descriptor;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.sensorsieve.api.source.Discovery;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Tag;
import org.sensorsieve.core.control.MonitorControl;
import org.sensorsieve.core.data.Durations;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.TextTable;

/** Asks a monitor's source which tags it finds under the monitor's keys. */
@Component(
    service = DiscoverCommand.class,
    property = {"osgi.command.scope=sieve", "osgi.command.function=discover"})
public final class DiscoverCommand {
  private static final String USUAL_SECONDS = "5";

  private final List<MonitorControl> monitors = new CopyOnWriteArrayList<>();
  private final Map<String, Discovery> sources = new ConcurrentHashMap<>();

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addMonitor(MonitorControl monitor) {
    monitors.add(monitor);
  }

  void removeMonitor(MonitorControl monitor) {
    monitors.remove(monitor);
  }

  @Reference(cardinality = MULTIPLE, policy = DYNAMIC)
  void addDiscovery(Discovery discovery, Map<String, Object> properties) {
    sources.put(String.valueOf(properties.get(Source.NAME)), discovery);
  }

  void removeDiscovery(Discovery discovery) {
    sources.values().remove(discovery);
  }

  @Descriptor("MONITOR [SECONDS]: the tags that the monitor's source finds")
  public void discover(String... arguments) throws IOException, InterruptedException {
    String seconds = arguments.length > 1 ? arguments[1] : USUAL_SECONDS;
    if (arguments.length < 1 || arguments.length > 2 || !seconds.matches("[1-9]\\d{0,3}")) {
      throw new InputException("Usage: sieve:discover MONITOR [SECONDS], with 1 to 9999 seconds.");
    }
    MonitorControl monitor =
        monitors.stream()
            .filter(any -> any.name().equalsIgnoreCase(arguments[0]))
            .findFirst()
            .orElseThrow(() -> new InputException("There is no monitor \"" + arguments[0] + "\"."));
    String source = monitor.settings("").getOrDefault("source", "");
    Discovery discovery = sources.get(source);
    if (discovery == null) {
      throw new InputException(
          "The monitor's source offers no discovery. For an OPC UA server, use \"sieve probe\".");
    }
    List<Tag> tags =
        discovery.discover(monitor.settings(source), Duration.ofSeconds(Long.parseLong(seconds)));
    TextTable table = new TextTable("Tag", "Kind", "Rate", "Unit");
    for (Tag tag : tags) {
      table.add(
          tag.name(),
          tag.kind().name().toLowerCase(Locale.ROOT),
          tag.rate().isPresent() ? Durations.rate(tag.rate().getAsDouble()) : "",
          tag.unit());
    }
    StringWriter text = new StringWriter();
    table.print(new PrintWriter(text));
    System.out.println(tags.isEmpty() ? "No tag was found." : text.toString().stripTrailing());
  }
}
