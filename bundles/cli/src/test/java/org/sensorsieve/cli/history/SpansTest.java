package org.sensorsieve.cli.history;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sensorsieve.core.control.Timeline.Span;

class SpansTest {
  @Test
  void pastTheLimitNoTimeIsLostAndTheWidestGapStays() {
    Random random = new Random(1);
    List<Instant> times =
        IntStream.range(0, 3000)
            .mapToObj(
                i -> Instant.ofEpochSecond(100L * i + random.nextInt(50) + (i < 7 ? 0 : 1_000_000)))
            .toList();
    Spans spans = new Spans();
    times.forEach(time -> spans.add(time, time.plusSeconds(10)));
    List<Span> kept = spans.list();
    assertThat(kept).hasSize(Spans.MOST);
    assertThat(times).allMatch(time -> covers(kept, time));
    assertThat(covers(kept, Instant.ofEpochSecond(500_000))).isFalse();
  }

  private static boolean covers(List<Span> spans, Instant time) {
    return spans.stream().anyMatch(span -> !time.isBefore(span.from()) && time.isBefore(span.to()));
  }
}
