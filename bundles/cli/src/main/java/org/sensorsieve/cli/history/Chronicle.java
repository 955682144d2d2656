package org.sensorsieve.cli.history;

import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.Timeline;
import org.sensorsieve.core.control.Trends;

/** What all rounds so far have shown over time, those of earlier runs too, in bounded room. */
public final class Chronicle {
  /** One sensor's times in each status but ok. */
  static final class Lane {
    final Spans faulty = new Spans();
    final Spans suspect = new Spans();
    final Spans unknown = new Spans();

    /** The flag that stands: it was raised, and no window has found the sensor sound since. */
    Optional<Verdict> flag = Optional.empty();
  }

  final Spans judged = new Spans();
  final Spans misfit = new Spans();
  final Map<String, Lane> lanes = new LinkedHashMap<>();
  private final Trends trends;
  private ZoneId zone = ZoneOffset.UTC;

  /** One that has not begun. */
  public Chronicle() {
    this(new Trends());
  }

  Chronicle(Trends trends) {
    this.trends = trends;
  }

  public Trends trends() {
    return trends;
  }

  /** The zone in which times are shown to people. */
  public ZoneId zone() {
    return zone;
  }

  public void setZone(ZoneId zone) {
    this.zone = zone;
  }

  /** The picture of some sensors. */
  public Timeline timeline(List<String> sensors) {
    return new Timeline(
        judged.list(),
        misfit.list(),
        sensors.stream()
            .map(
                sensor -> {
                  Lane lane = lane(sensor);
                  return new Timeline.Lane(
                      sensor, lane.faulty.list(), lane.suspect.list(), lane.unknown.list());
                })
            .toList());
  }

  Lane lane(String sensor) {
    return lanes.computeIfAbsent(sensor, unused -> new Lane());
  }
}
