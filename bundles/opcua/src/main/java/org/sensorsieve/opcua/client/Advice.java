package org.sensorsieve.opcua.client;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.milo.opcua.stack.core.types.builtin.NodeId;
import org.eclipse.milo.opcua.stack.core.types.builtin.StatusCode;
import org.sensorsieve.opcua.clock.TagClock;
import org.sensorsieve.opcua.clock.Timestamps;
import org.sensorsieve.opcua.session.Statuses;

/** The warnings that follow from what a server has and sends. */
final class Advice {
  private final Host host;
  private final ClientWarnings warnings;

  Advice(Host host, ClientWarnings warnings) {
    this.host = host;
    this.warnings = warnings;
  }

  void onAddresses() {
    Host.Reading reading = host.reading();
    if (Stream.concat(reading.folder().stream(), reading.tags().values().stream())
        .anyMatch(Address::hasIndex)) {
      warnings.say(
          "index",
          "a namespace index (ns=) may change when the server restarts; name the namespace with"
              + " nsu=URI instead");
    }
  }

  /** Names the tags that the keys select and that are no sensors. */
  void onCatalog(Catalog catalog, Map<NodeId, StatusCode> refused) {
    Map<String, String> left = new LinkedHashMap<>(catalog.unusable());
    catalog
        .undecided()
        .forEach(
            (tag, name) -> {
              StatusCode status = refused.get(tag);
              left.put(name, status == null ? "no value yet" : Statuses.name(status));
            });
    warnings.about(
        "unused",
        ClientWarnings.withReasons(left),
        "these tags are no sensors: %s; leave them out with !NAME in "
            + host.keys()
            + "pattern. sieve probe lists every tag");
    Map<String, String> withheld = new LinkedHashMap<>();
    catalog
        .matches()
        .withheld()
        .forEach((path, status) -> withheld.put(path.isEmpty() ? "the folder" : path, status));
    warnings.about(
        "withheld",
        ClientWarnings.withReasons(withheld),
        "skipped, since the server will not let them be browsed: %s; give the login that right, or"
            + " leave them out with !NAME in "
            + host.keys()
            + "pattern");
  }

  /** Whether a tag's arrays are read as blocks of samples, and do not seem to be. */
  static boolean seemsChannels(TagFeed tag, int sensors) {
    return tag.looksLikeChannels() || (tag.blockwise() && sensors < ServerSurvey.FEWEST_SENSORS);
  }

  void onValues(Collection<TagFeed> tags, int sensors) {
    warnings.about(
        "channels",
        names(tags, tag -> seemsChannels(tag, sensors)),
        "the arrays of %s are read as blocks of one sensor's samples; if each element is a sensor,"
            + " set "
            + host.keys()
            + "channels = *, or name one as "
            + host.keys()
            + "tag.NAME = ADDRESS[0]");
    for (TagClock.Flaw flaw : List.of(TagClock.Flaw.ABSENT, TagClock.Flaw.FROZEN)) {
      for (Timestamps clock : List.of(Timestamps.SOURCE, Timestamps.SERVER, Timestamps.ARRIVAL)) {
        warnings.about(
            "time " + flaw + " " + clock,
            timed(tags, found -> found.flaw() == flaw && found.clock() == clock),
            clockAdvice(flaw, clock));
      }
    }
    warnings.about(
        "coarse",
        timed(tags, found -> found.coarse() && host.reading().timestamps() == Timestamps.AUTO),
        "the timestamps of %s are coarser than their samples, so these are counted and spaced"
            + " evenly; have the server stamp more finely, or name the clock in "
            + host.keys()
            + "timestamps if that will do");
  }

  private String clockAdvice(TagClock.Flaw flaw, Timestamps clock) {
    boolean chosen = host.reading().timestamps() != Timestamps.AUTO;
    String used = clock.name().toLowerCase(Locale.ROOT);
    String failed = chosen ? used : "source";
    String cause =
        flaw == TagClock.Flaw.ABSENT
            ? "the values of %s have no " + failed + " timestamp"
            : "the " + failed + " timestamps of %s stand still";
    if (chosen) {
      return cause + ", so they are dropped; set " + host.keys() + "timestamps = auto";
    }
    return cause
        + (clock == Timestamps.SERVER
            ? ", so the server's time is used"
            : " and the server's are no better, so they are counted and timed by their arrival,"
                + " which can put sensors a sample apart")
        + "; have the server pass on the time of measurement, or set "
        + host.keys()
        + "timestamps = "
        + used
        + " if that will do";
  }

  private static List<String> timed(Collection<TagFeed> tags, Predicate<TagClock.Finding> how) {
    return names(tags, tag -> how.test(tag.clock().finding()));
  }

  private static List<String> names(Collection<TagFeed> tags, Predicate<TagFeed> chosen) {
    return tags.stream().filter(chosen).flatMap(tag -> tag.names().stream()).toList();
  }
}
