package org.sensorsieve.itests.extension;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.source.Source;
import org.sensorsieve.api.source.Subscription;

/**
 * Feeds eight sensors on a mast that sways in three modes. The key {@code mast.noisy} names a
 * sensor that adds noise of its own, {@code mast.reversed} one of another gain and sign, and {@code
 * mast.upper.modes} multiplies the frequencies of all modes but the first.
 */
@Component(property = Source.NAME + "=mast")
public final class MastSource implements Source {
  private static final List<String> SENSORS =
      IntStream.rangeClosed(1, 8).mapToObj(i -> "M" + i).toList();
  private static final long STEP_NANOS = 500_000;

  @Override
  public Subscription open(String monitor, Map<String, String> settings, Feed feed) {
    Mast mast = new Mast(settings, feed);
    feed.declare(SENSORS);
    feed.connected();
    ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    var ticks = clock.scheduleWithFixedDelay(mast::catchUp, 0, 50, TimeUnit.MILLISECONDS);
    return () -> {
      ticks.cancel(true);
      clock.shutdownNow();
    };
  }

  private static final class Mast {
    private static final double DECAY = 0.98;
    private static final double REVERSED_GAIN = -1.2;

    private final double[] radians = {0.3, 0.8, 1.5};
    private final Random random = new Random(1);
    private final double[] now = new double[radians.length];
    private final double[] before = new double[radians.length];
    private final int noisy;
    private final int reversed;
    private final Feed feed;
    private long time = System.currentTimeMillis() * 1_000_000;

    Mast(Map<String, String> settings, Feed feed) {
      noisy = SENSORS.indexOf(settings.getOrDefault("noisy", ""));
      reversed = SENSORS.indexOf(settings.getOrDefault("reversed", ""));
      double softer = Double.parseDouble(settings.getOrDefault("upper.modes", "1"));
      radians[1] *= softer;
      radians[2] *= softer;
      this.feed = feed;
    }

    void catchUp() {
      for (long end = System.currentTimeMillis() * 1_000_000; time < end; time += STEP_NANOS) {
        for (int mode = 0; mode < now.length; mode++) {
          double next =
              2 * DECAY * Math.cos(radians[mode]) * now[mode] - DECAY * DECAY * before[mode];
          before[mode] = now[mode];
          now[mode] = next + random.nextGaussian();
        }
        for (int sensor = 0; sensor < SENSORS.size(); sensor++) {
          double value = random.nextGaussian() * (sensor == noisy ? 5 : 0.2);
          for (int mode = 0; mode < now.length; mode++) {
            value += now[mode] * Math.sin((mode + 1) * Math.PI * (sensor + 0.7) / 9);
          }
          feed.sample(sensor, time, sensor == reversed ? REVERSED_GAIN * value : value);
        }
      }
    }
  }
}
