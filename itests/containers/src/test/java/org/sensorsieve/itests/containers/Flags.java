package org.sensorsieve.itests.containers;

import java.net.URI;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The bridge's flags, read over OPC UA with the host's own Milo. */
record Flags(BiFunction<String, List<String>, List<String>> reader, String endpoint) {
  private static final List<String> SENSORS =
      IntStream.rangeClosed(1, 18).mapToObj("S%02d"::formatted).toList();

  @SuppressWarnings("unchecked")
  static Flags of(Bundles bundles, Site site) throws Exception {
    Object reader = bundles.service(BiFunction.class.getName(), "(role=tag-reader)");
    return new Flags((BiFunction<String, List<String>, List<String>>) reader, site.flags());
  }

  /** One node under {@code urn:sensorsieve}. */
  String node(String id) {
    return read(List.of(id)).get(0);
  }

  /** Waits until every flag is good, and just these are raised. */
  void awaitRaised(String... raised) throws Exception {
    List<String> wanted =
        SENSORS.stream().map(sensor -> String.valueOf(List.of(raised).contains(sensor))).toList();
    Wait.until("only " + List.of(raised) + " raised", this::all, wanted::equals);
  }

  /** Waits until a further window has been judged. */
  void awaitDiagnosis() throws Exception {
    String id = "bridge/LastDiagnosis";
    String before = Wait.until("a diagnosis", () -> node(id), time -> time.startsWith("DateTime"));
    Wait.until(
        "a further diagnosis",
        () -> node(id),
        time -> time.startsWith("DateTime") && !time.equals(before));
  }

  /** Waits until no flag has a good status. */
  void awaitUnknown() throws Exception {
    Wait.until(
        "no good flag",
        this::all,
        flags -> flags.stream().allMatch(flag -> flag.matches("(Bad|Uncertain).*")));
  }

  void awaitNoServer() throws Exception {
    Wait.until("the server to stop", () -> Site.isFree(URI.create(endpoint).getPort()));
  }

  private List<String> all() {
    return read(SENSORS.stream().map(sensor -> "bridge/" + sensor + "/Fault").toList());
  }

  private List<String> read(List<String> ids) {
    return reader.apply(endpoint, ids.stream().map(id -> "nsu=urn:sensorsieve;s=" + id).toList());
  }
}
