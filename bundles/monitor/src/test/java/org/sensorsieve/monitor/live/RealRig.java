package org.sensorsieve.monitor.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.sensorsieve.api.source.Feed;
import org.sensorsieve.api.strategy.Strategy;
import org.sensorsieve.api.verdict.MonitorState;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Diagnosis;
import org.sensorsieve.core.engine.Engine;
import org.sensorsieve.core.engine.Pipeline;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.bridge.Bridge;

/** A monitor with the real engine, on the simulated bridge. */
abstract class RealRig extends Rig {
  static final Bridge BRIDGE = Bridge.builder().sensors(12).rate(100).build();
  static final Engine ENGINE = Services.load(Engine.class);
  static final Strategy STRATEGY = Services.strategy(PipelineOptions.DEFAULT_STRATEGY);
  static final Model MODEL =
      ENGINE.train(
          List.of(BRIDGE.recording(400, 1)), TrainingOptions.defaults(), (stage, done) -> {});
  static final int WINDOW = MODEL.window();

  /** The clock moves only to make rows overdue, so nothing may go stale by it. */
  private static final List<String> KEYS = List.of("stale.seconds=3600", "lateness.seconds=0.1");

  /** By the number of conditions. It holds no evidence, and is most of the cost of a start. */
  private static final Map<Integer, Engine.Prepared> PREPARED = new ConcurrentHashMap<>();

  /** Every round of every pipeline of the monitor. */
  final List<Diagnosis> rounds = new CopyOnWriteArrayList<>();

  @BeforeEach
  void useTheRealEngine() throws IOException {
    ModelService files = Services.load(ModelService.class);
    files.save(MODEL, directory.resolve("given.model"));
    host.engines().remove(engine);
    host.engines().add("", watched(Engine.class, ENGINE));
    host.modelServices().remove(engine);
    host.modelServices().add("", files);
    host.strategies().remove(host.strategies().named(STRATEGY.name()).orElseThrow());
    host.strategies().add(STRATEGY.name(), STRATEGY);
    tags.clear();
    tags.addAll(BRIDGE.sensors());
  }

  /** Waits while the clock moves on, except in a training. */
  void awaitMoving(Callable<Boolean> condition) {
    await()
        .pollInterval(Duration.ofMillis(100))
        .untilAsserted(
            () -> {
              pass(monitor().status().state() == MonitorState.TRAINING ? 0 : 2);
              assertThat(condition.call())
                  .as("%s %s", monitor().status(), monitor().warnings())
                  .isTrue();
            });
  }

  @Override
  void configure(String... more) {
    super.configure(Stream.concat(KEYS.stream(), Arrays.stream(more)).toArray(String[]::new));
  }

  static Engine.Prepared prepared(Model stored) {
    return PREPARED.computeIfAbsent(stored.conditions().size(), unused -> ENGINE.prepare(stored));
  }

  /** So many windows of the healthy bridge, as {@code [sensor][sample]}. */
  static double[][] healthy(int windows, long seed) {
    Window all = BRIDGE.start(seed).next(windows * WINDOW);
    return IntStream.range(0, all.sensors()).mapToObj(all::channel).toArray(double[][]::new);
  }

  static double deviation(double[] signal) {
    return Math.sqrt(Arrays.stream(signal).map(value -> value * value).average().orElseThrow());
  }

  /** Changes a signal from one sample on. */
  static void distort(double[] signal, int from, DoubleUnaryOperator change) {
    Arrays.setAll(signal, i -> i < from ? signal[i] : change.applyAsDouble(signal[i]));
  }

  /** Sends the rows up to one; a missing sample is sent as NaN, or not at all. */
  void replay(double[][] data, int end, boolean sendsNan) {
    Feed feed = feed();
    for (; sample < end; sample++) {
      for (int s = 0; s < data.length; s++) {
        if (sendsNan || !Double.isNaN(data[s][(int) sample])) {
          feed.sample(s, Math.round(sample * 1e9 / rate), data[s][(int) sample]);
        }
      }
    }
  }

  /** Sends so many more windows, and waits until the last is shown. */
  void judge(double[][] data, int windows) {
    replay(data, (int) sample + windows * WINDOW, true);
    awaitJudged(Instant.EPOCH.plusNanos(Math.round(sample * 1e9 / rate)));
  }

  void awaitJudged(Instant end) {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(
            () -> {
              pass(0.02);
              return monitor().status().lastDiagnosis().equals(Optional.of(end))
                  && monitor().status().state() != MonitorState.WAITING;
            });
  }

  private <T> T watched(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              if (method.getName().equals("equals")) {
                return System.identityHashCode(proxy) == System.identityHashCode(arguments[0]);
              }
              if (method.getName().equals("prepare")) {
                return watched(Engine.Prepared.class, prepared((Model) arguments[0]));
              }
              Object result;
              try {
                result = method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              }
              if (result instanceof Diagnosis round) {
                rounds.add(round);

              } else if (result instanceof Pipeline pipeline) {
                return watched(Pipeline.class, pipeline);
              }
              return result;
            }));
  }
}
