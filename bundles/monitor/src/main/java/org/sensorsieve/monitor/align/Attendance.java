package org.sensorsieve.monitor.align;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.monitor.host.Wording;

/**
 * Which sensors give good values, by the monitor's clock. Time in which no sensor does counts
 * against none: that is the link's fault. Not safe for several threads.
 */
final class Attendance {
  private static final long NEVER = Long.MIN_VALUE;
  private static final String UNEXPLAINED = "Its values are of bad quality, or are no numbers.";

  private final List<String> names;
  private final Member[] members;
  private long uptime;
  private long lastHeard = NEVER;
  private long latestStamp;
  private boolean heard;

  private static final class Member {
    boolean wanted = true;
    boolean delivered;
    boolean inBurst;
    boolean missing;
    boolean missedBurst;
    boolean lastWasBad;
    long expectedSince = NEVER;
    long stamp = NEVER;
    @Nullable String quality;
    boolean deviceFailure;
  }

  Attendance(List<String> names) {
    this.names = names;
    members = new Member[names.size()];
    Arrays.setAll(members, s -> new Member());
  }

  /** Notes a delivery, and tells whether it has a good value. */
  boolean delivered(int sensor, long stamp, double[] values) {
    Member member = members[sensor];
    member.lastWasBad = true;
    for (double value : values) {
      if (Double.isFinite(value)) {
        member.lastWasBad = false;
        member.delivered = true;
        member.inBurst = true;
        member.stamp = stamp;
        latestStamp = stamp;
        heard = true;
        return true;
      }
    }
    return false;
  }

  /** The source's word on a sensor's quality; null if it is good. */
  void quality(int sensor, @Nullable String reason, boolean deviceFailure) {
    members[sensor].quality = reason;
    members[sensor].deviceFailure = deviceFailure;
  }

  void want(int sensor, boolean wanted) {
    members[sensor].wanted = wanted;
    members[sensor].expectedSince = NEVER;
  }

  /** A link is back, so those that its outage silenced get their time anew. */
  void excuse() {
    for (Member member : members) {
      member.missing &= member.missedBurst || member.deviceFailure;
      member.expectedSince = NEVER;
    }
  }

  /** A burst is over. A sensor that had no part in it is missing until it reports. */
  void endBurst() {
    lastHeard = NEVER;
    if (Arrays.stream(members).noneMatch(member -> member.inBurst)) {
      return;
    }
    for (Member member : members) {
      member.missedBurst = !member.inBurst;
      member.missing = member.missedBurst;
      member.inBurst = false;
      member.expectedSince = NEVER;
    }
  }

  /**
   * The troubles by sensor; {@code now} is in nanoseconds.
   *
   * @param holds whether a sensor's silence means that its value stands
   */
  Map<String, Trouble> poll(long now, Duration stale, IntPredicate holds) {
    if (heard) {
      uptime += lastHeard == NEVER ? 0 : Math.min(now - lastHeard, stale.toNanos() / 2);
      lastHeard = now;
    }
    heard = false;
    Map<String, Trouble> troubles = new HashMap<>();
    for (int s = 0; s < members.length; s++) {
      Member member = members[s];
      if (member.delivered || member.expectedSince == NEVER || holds.test(s)) {
        member.expectedSince = uptime;
      }
      member.missing &= !member.delivered;
      member.missedBurst &= !member.delivered;
      member.delivered = false;
      member.missing |= member.wanted && uptime - member.expectedSince > stale.toNanos();
      if (member.missing || member.quality != null) {
        if (member.stamp == NEVER && member.missing) {
          member.stamp = latestStamp;
        }
        Instant since = Instant.EPOCH.plusNanos(member.stamp == NEVER ? 0 : member.stamp);
        troubles.put(
            names.get(s),
            new Trouble(reason(member, stale), member.deviceFailure, member.missing, since));
      }
    }
    return troubles;
  }

  /** What to say if no good value comes, where most sensors are bad rather than silent. */
  Optional<String> badQuality() {
    List<String> reasons =
        Arrays.stream(members)
            .filter(member -> member.quality != null || member.lastWasBad)
            .map(
                member ->
                    Objects.requireNonNullElse(
                        member.quality, "The values are marked bad, or are no numbers."))
            .toList();
    return 2 * reasons.size() > members.length
        ? Optional.of(
            "%d of %d sensors are of bad quality. %s"
                .formatted(reasons.size(), members.length, reasons.get(0)))
        : Optional.empty();
  }

  private static String reason(Member member, Duration stale) {
    if (member.quality != null) {
      return member.quality;
    } else if (member.lastWasBad) {
      return UNEXPLAINED;
    }
    return member.missedBurst
        ? "Stale: it had no part in the last burst."
        : "Stale: no sample has arrived for more than " + Wording.seconds(stale) + ".";
  }
}
