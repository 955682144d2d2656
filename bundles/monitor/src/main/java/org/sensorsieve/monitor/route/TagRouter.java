package org.sensorsieve.monitor.route;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.core.align.Windowing;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.sort.Nature;
import org.sensorsieve.monitor.align.FeedWarnings;
import org.sensorsieve.monitor.align.Inlet;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.SlowGroup;
import org.sensorsieve.monitor.levels.SlowTagLogs;

/**
 * The feed that takes a source's tags. A tag of a vibration model, or one that turns out to be
 * fast, goes to the inlet of its rate; every other goes to the logs. Safe for all threads.
 */
public final class TagRouter implements Feed {
  /**
   * In a network that sleeps, a tag with so many seconds between its values is no part of a trace.
   */
  private static final long BETWEEN_TRACES = TimeUnit.SECONDS.toNanos(5);

  private static final String RECEIVED = "samples_received";

  private record Quality(String reason, boolean deviceFailure) {}

  /** An inlet and its tags. */
  private static final class Strand {
    final Inlet inlet = new Inlet();
    final List<String> names;
    List<Integer> tags = List.of();
    int group;
    long heardAt;
    boolean begun;

    Strand(List<String> names, long now) {
      this.names = names;
      heardAt = now;
      inlet.declare(names);
    }
  }

  /** Where one tag's values go, and what is known of it. */
  private static final class Way {
    @Nullable Strand strand;
    int place;
    boolean modelled;
    @Nullable Quality quality;
    long lastBlock = Long.MIN_VALUE;
    long lastGap;
  }

  private final SlowTagLogs levels;
  private final Time time;
  private final FeedWarnings warnings = new FeedWarnings();
  private final double[] single = new double[1];
  private Routing routing;
  private Map<String, ModelKind> declaredKinds = Map.of();
  private List<String> names = List.of();
  private List<String> logged = List.of();
  private Way[] ways = new Way[0];
  private Paces paces = new Paces(0);
  private List<Strand> strands = List.of();
  private @Nullable String down;
  private long received;
  private boolean undeclared;
  private boolean heardWhileDown;
  private boolean closed;

  public TagRouter(SlowTagLogs levels, Time time, Routing routing) {
    this.levels = levels;
    this.time = time;
    this.routing = routing;
  }

  @Override
  public synchronized void declare(List<String> sensors) {
    List<String> vetted = warnings.vet(sensors);
    if (closed || vetted.equals(names)) {
      return;
    }
    Paces before = paces;
    Map<String, Integer> places = new HashMap<>();
    names.forEach(name -> places.put(name, places.size()));
    names = vetted;
    levels.declare(names);
    ways = new Way[names.size()];
    Arrays.setAll(ways, tag -> new Way());
    paces = new Paces(names.size());
    for (int tag = 0; tag < ways.length; tag++) {
      Integer old = places.get(names.get(tag));
      if (old != null && before.fast(old)) {
        paces.setFast(tag, before.rate(old));
      }
    }
    strands.forEach(
        strand -> IntStream.range(0, strand.names.size()).forEach(strand.inlet::goodQuality));
    presume();
    arrange();
  }

  @Override
  public synchronized void sample(int sensor, long timeNanos, double value) {
    single[0] = value;
    block(sensor, timeNanos, single);
  }

  @Override
  public synchronized void block(int sensor, long firstNanos, double[] values) {
    if (!has(sensor) || values.length == 0) {
      undeclared |= !has(sensor);
      return;
    }
    received += values.length;
    heardWhileDown |= down != null && Arrays.stream(values).anyMatch(Double::isFinite);
    Way way = ways[sensor];
    if (way.strand != null) {
      way.strand.inlet.block(way.place, firstNanos, values);
      if (routing.sleeps() && !way.modelled && values.length == 1) {
        log(sensor, firstNanos, values);
      }
      return;
    }
    log(sensor, firstNanos, values);
    if (!way.modelled) {
      paces.early().add(sensor, firstNanos, values);
      if (paces.early().full()) {
        sort();
      }
    }
  }

  @Override
  public synchronized void connected() {
    down = null;
    heardWhileDown = false;
    levels.resume();
    strands.forEach(strand -> strand.inlet.connected());
  }

  @Override
  public synchronized void disconnected(String reason) {
    if (down == null && !closed) {
      heardWhileDown = false;
      levels.interrupt();
    }
    down = reason;
    strands.forEach(strand -> strand.inlet.disconnected(reason));
  }

  @Override
  public void warn(String message) {
    warn(message, message);
  }

  @Override
  public synchronized void warn(String topic, String message) {
    warnings.give(topic, message);
  }

  @Override
  public synchronized void withdraw(String topic) {
    warnings.withdraw(topic);
  }

  @Override
  public synchronized void badQuality(int sensor, String reason, boolean deviceFailure) {
    if (has(sensor)) {
      ways[sensor].quality = new Quality(Wording.sentence(reason), deviceFailure);
      tellQuality(sensor);
    }
  }

  @Override
  public synchronized void goodQuality(int sensor) {
    if (has(sensor) && ways[sensor].quality != null) {
      ways[sensor].quality = null;
      tellQuality(sensor);
    }
  }

  @Override
  public synchronized void unit(int sensor, String unit) {
    if (has(sensor)) {
      levels.unit(names.get(sensor), unit);
    }
  }

  @Override
  public synchronized OptionalLong askPast(int sensor) {
    return has(sensor) && ways[sensor].strand == null
        ? levels.askPast(names.get(sensor))
        : OptionalLong.empty();
  }

  @Override
  public synchronized void past(int sensor, long[] timesNanos, double[] values) {
    if (has(sensor)) {
      boolean wanted = ways[sensor].strand == null && timesNanos.length == values.length;
      levels.past(names.get(sensor), wanted ? timesNanos : new long[0], values);
    }
  }

  /** The standing warnings of the source, and on its data. */
  public synchronized List<String> warnings() {
    return closed
        ? List.of()
        : Stream.concat(
                warnings.all().stream(),
                strands.stream().flatMap(strand -> strand.inlet.warnings().stream()))
            .distinct()
            .toList();
  }

  /** Takes the source's word on the kind of these tags, unless the keys say otherwise. */
  public synchronized void presort(Map<String, ModelKind> kinds) {
    declaredKinds = kinds;
  }

  /** Follows the model and the keys. */
  public synchronized void follow(Routing now) {
    if (!now.sameAs(routing)) {
      paces = now.kind().equals(routing.kind()) ? paces : new Paces(ways.length);
      routing = now;
      presume();
      arrange();
    }
  }

  /** Gives slowly sampled tags a grid, as they have turned out to be vibration. */
  public synchronized void promote(SlowGroup group) {
    Set<String> tags = Set.copyOf(group.sensors());
    IntStream.range(0, ways.length)
        .filter(tag -> tags.contains(names.get(tag)))
        .forEach(tag -> paces.setFast(tag, group.rate()));
    arrange();
  }

  /** Ends a burst in each stream; see {@link Inlet#rest}. */
  public synchronized void rest(double rate) {
    strands.forEach(strand -> strand.inlet.rest(rate));
  }

  /** From now on only these of the fast tags are waited for and missed. */
  public synchronized void want(Set<String> sensors) {
    strands.forEach(strand -> strand.inlet.want(sensors));
  }

  /** Ignores whatever the source still sends. */
  public synchronized void close() {
    if (!closed && !names.isEmpty()) {
      levels.interrupt();
    }
    closed = true;
    strands = List.of();
    ways = new Way[0];
    paces = new Paces(0);
  }

  /**
   * Takes the rows that are complete or overdue, and gives the notices since the last poll by
   * topic.
   */
  public synchronized Inflow poll(
      Duration lateness,
      Duration stale,
      BiConsumer<String, Long> counters,
      BiConsumer<String, String> notices) {
    sort();
    long now = time.nanos();
    List<Inflow.Flow> flows = new ArrayList<>();
    boolean news = false;
    for (Strand strand : strands) {
      // An inlet gets a tag's first samples after they were counted here.
      Inlet.Poll poll =
          strand.inlet.poll(
              now,
              lateness,
              stale,
              (counter, more) -> counters.accept(counter, counter.equals(RECEIVED) ? 0 : more));
      if (routing.sleeps() ? !poll.chunks().isEmpty() : poll.heard()) {
        strand.heardAt = now;
        strand.begun = true;
      }
      flows.add(
          new Inflow.Flow(
              strand.group, poll, Duration.ofNanos(now - strand.heardAt), strand.begun));
      poll.notices().forEach(notices);
      for (int tag : strand.tags) {
        news |= !Double.isNaN(poll.rate()) && paces.setFast(tag, poll.rate());
      }
    }
    levels
        .takeStrays()
        .ifPresent(
            strays -> {
              counters.accept("samples_late", strays.count());
              notices.accept("stray levels", strays.notice());
            });
    counters.accept(RECEIVED, received);
    received = 0;
    if (undeclared) {
      notices.accept(
          "undeclared", "The source sends samples of a sensor that it has not declared.");
      undeclared = false;
    }
    Inflow inflow =
        new Inflow(
            names, flows, logged, levels.takeHeard(), heardWhileDown, Optional.ofNullable(down));
    if (news) {
      arrange();
    }
    return inflow;
  }

  private boolean has(int sensor) {
    return sensor >= 0 && sensor < ways.length;
  }

  /** The samples of a block are as far apart as those of the closer of the two blocks before. */
  private void log(int tag, long first, double[] values) {
    Way way = ways[tag];
    boolean spaced = way.lastBlock != Long.MIN_VALUE && first > way.lastBlock;
    long gap = spaced ? (first - way.lastBlock) / values.length : 0;
    gap = Math.min(gap, way.lastGap > 0 ? way.lastGap : gap);
    way.lastGap = spaced ? (first - way.lastBlock) / values.length : 0;
    way.lastBlock = first;
    for (int i = 0; i < (gap > 0 ? values.length : 1); i++) {
      levels.add(names.get(tag), first + i * gap, values[i]);
    }
  }

  private boolean isBetweenTraces(int tag) {
    return levels.step(names.get(tag)) > BETWEEN_TRACES;
  }

  private void presume() {
    for (int tag = 0; routing.sleeps() && tag < ways.length; tag++) {
      if (!isBetweenTraces(tag) && !routing.kind().equals(Optional.of(ModelKind.SLOW))) {
        paces.setFast(tag, Double.NaN);
      }
    }
  }

  /** Looks at the tags that have sent enough to tell their rate. */
  private void sort() {
    boolean news = false;
    int[] told = IntStream.range(0, ways.length).filter(paces::told).toArray();
    for (int tag : told) {
      boolean fast =
          routing
              .kind()
              .or(() -> Optional.ofNullable(declaredKinds.get(names.get(tag))))
              .map(kind -> kind == ModelKind.VIBRATION)
              .orElseGet(
                  () ->
                      paces.early().meanRate(tag) > Nature.FASTEST_LEVEL
                          && !levels.settledOnChange(names.get(tag)));
      if (fast) {
        news |= paces.setFast(tag, paces.early().rate(tag));
      } else {
        paces.setSlow(tag);
      }
    }
    for (int tag = 0; routing.sleeps() && routing.kind().isEmpty() && tag < ways.length; tag++) {
      if (ways[tag].strand != null && !ways[tag].modelled && isBetweenTraces(tag)) {
        paces.setSlow(tag);
        news = true;
      }
    }
    if (news) {
      arrange();
    }
    Arrays.stream(told).forEach(paces::release);
  }

  /** Lays out the streams. One whose tags are as before goes on undisturbed. */
  private void arrange() {
    List<Paces.Party> modelled;
    // At once, or a window might be cut while the model seems to have no tag.
    synchronized (levels) {
      modelled = modelledParties();
    }
    List<Strand> next = new ArrayList<>();
    boolean[] streamed = new boolean[ways.length];
    for (Paces.Party party : paces.parties(modelled, tag -> !ways[tag].modelled)) {
      List<String> members = party.tags().stream().map(names::get).toList();
      Strand strand =
          strands.stream()
              .filter(old -> old.names.equals(members))
              .findAny()
              .orElseGet(() -> new Strand(members, time.nanos()));
      strand.group = party.group();
      strand.tags = party.tags();
      for (int place = 0; place < members.size(); place++) {
        streamed[party.tags().get(place)] = true;
        move(party.tags().get(place), strand, place);
      }
      next.add(strand);
    }
    int[] others = IntStream.range(0, ways.length).filter(tag -> !streamed[tag]).toArray();
    for (int tag : others) {
      if (ways[tag].strand != null) {
        ways[tag].strand = null;
        tellQuality(tag);
      }
    }
    logged = Arrays.stream(others).mapToObj(names::get).toList();
    strands = List.copyOf(next);
  }

  /** Notes which tags are in the model, and returns those of its vibration groups. */
  private List<Paces.Party> modelledParties() {
    names.forEach(name -> levels.modelled(name, 0, null));
    Arrays.stream(ways).forEach(way -> way.modelled = false);
    List<Paces.Party> parties = new ArrayList<>();
    for (int g = 0; g < routing.groups().size(); g++) {
      Model group = routing.groups().get(g);
      // A group of another kind than the key names is to be trained anew.
      if (routing.kind().orElse(group.kind()) != group.kind()) {
        continue;
      }
      int[] found = Windowing.match(group.sensors(), names);
      long step = group.kind() == ModelKind.SLOW ? Math.round(1e9 / group.rate()) : 0;
      List<Integer> tags = new ArrayList<>();
      for (int s = 0; s < found.length; s++) {
        if (found[s] >= 0 && !ways[found[s]].modelled) {
          ways[found[s]].modelled = true;
          levels.modelled(names.get(found[s]), step, group.units().get(s));
          tags.add(found[s]);
        }
      }
      if (group.kind() != ModelKind.SLOW && !tags.isEmpty()) {
        parties.add(new Paces.Party(g, tags, group.rate()));
      }
    }

    return parties;
  }

  /** A tag takes along the samples that have no place on a grid yet. */
  private void move(int tag, Strand strand, int place) {
    Way way = ways[tag];
    if (strand.equals(way.strand)) {
      return;
    }
    if (way.strand != null) {
      way.strand.inlet.handOver(way.place, strand.inlet, place);
      strand.begun |= way.strand.begun;
    }
    paces.early().handOver(tag, strand.inlet, place);
    levels.forget(names.get(tag));
    way.strand = strand;
    way.place = place;
    if (way.quality != null) {
      tellQuality(tag);
    }
  }

  private void tellQuality(int tag) {
    Way way = ways[tag];
    Quality quality = way.quality;
    if (way.strand == null) {
      levels.quality(
          names.get(tag),
          quality == null ? null : quality.reason(),
          quality != null && quality.deviceFailure());
    } else if (quality == null) {
      way.strand.inlet.goodQuality(way.place);
    } else {
      way.strand.inlet.badQuality(way.place, quality.reason(), quality.deviceFailure());
    }
  }
}
