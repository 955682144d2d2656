package org.sensorsieve.lab.bridge;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.fault.Faults;
import org.sensorsieve.lab.fault.SizedFault;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code sieve simulate}. */
@Command(
    name = "simulate",
    description = "Writes a recording of the simulated bridge, in mm/s², as CSV.")
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class SimulateVerb implements Verb {
  private static final double MOST_VALUES = 1e9;

  /** They are held in memory, in 32 MB. */
  private static final int MOST_SLOW_ROWS = 500_000;

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The CSV file to write.")
  private Path out;

  @Option(names = "--seconds", paramLabel = "N", description = "Default: 300.")
  private double seconds = 300;

  @Option(
      names = "--sensors",
      paramLabel = "N",
      description = "Up to 20000, or 0 for only slow tags. Default: 18.")
  private int sensors = 18;

  @Option(names = "--rate", paramLabel = "HZ", description = "Default: 200.")
  private double rate = 200;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Other wind, traffic and noise on the same bridge.")
  private long seed = 1;

  @Option(
      names = "--fault",
      paramLabel = "SENSOR=KIND[:SIZE]",
      description =
          "Such as S11=spike, S11=gain:0.9, T3=ramp or S11=creep:-0.01/day, from a third of the way on. May be repeated.")
  private Map<String, String> faults = new LinkedHashMap<>();

  @Option(
      names = "--damage",
      paramLabel = "SHARE",
      description = "The stiffness lost in the middle of the first span, such as 0.4.")
  private double damage;

  @Option(
      names = "--frost",
      paramLabel = "SHARE",
      description = "From 0 to 1. A hard frost raises the modes by 3 to 12%%.")
  private double frost;

  @Option(
      names = "--slow",
      paramLabel = "SECONDS",
      description =
          "Add six temperatures and two bearing movements, logged at this step. Their day lasts 96 steps, as it does at 900.")
  private @Nullable Double slow;

  @Override
  public Integer call() throws IOException {
    boolean alone = sensors == 0 && slow != null;
    Bridge bridge =
        Bridge.builder()
            .sensors(alone ? 1 : sensors)
            .rate(rate)
            .damage(0, damage)
            .frost(frost)
            .build();
    if (slow != null
        && !(slow > 0 && (alone || slow * rate >= 1) && seconds / slow <= MOST_SLOW_ROWS)) {
      throw new InputException(
          "--slow must be at least the step of --rate, and give at most %d rows, not %s."
              .formatted(MOST_SLOW_ROWS, slow));
    }
    double rows = alone ? 1 / Objects.requireNonNull(slow) : rate;
    int columns = sensors + (slow == null ? 0 : Warmth.NAMES.size());
    if (!(seconds * rows >= 1 && seconds * rows * columns <= MOST_VALUES)) {
      throw new InputException(
          "--seconds must be from %s to %s for this rate and these sensors."
              .formatted(1 / rows, (long) (MOST_VALUES / rows / columns)));
    }
    Path folder = out.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(out) || !Files.isDirectory(folder)) {
      throw new InputException("--out must name a file in a folder that exists, not " + out + ".");
    }
    Map<String, SizedFault> sized = new LinkedHashMap<>();
    faults.forEach((sensor, fault) -> sized.put(sensor, SizedFault.parse(fault)));
    Optional<Window> levels = Optional.ofNullable(slow).map(step -> levels(step, sized));
    sized.keySet().removeAll(slow == null ? List.of() : Warmth.NAMES);
    Recording recording = Faults.inject(bridge.recording(seconds, seed), sized, seconds / 3, seed);
    if (levels.isPresent()) {
      Window all = levels.get();
      recording =
          alone
              ? Recording.of("slow tags", Warmth.NAMES, all).described(Warmth.UNITS, List.of())
              : new SideBySide(recording, () -> inPieces(all), 1 / all.rate(), false);
    }
    Csv.write(recording, out);
    PrintWriter console = spec.commandLine().getOut();
    console.printf(
        Locale.ROOT,
        "Wrote %d samples of %d simulated sensors to %s.%n",
        Math.round(seconds * rows),
        columns,
        out);
    if (damage > 0) {
      console.printf(
          Locale.ROOT,
          "The damage lowers the modes by up to %.1f%%.%n",
          100 * bridge.largestShift());
    }
    return 0;
  }

  private static IntFunction<Window> inPieces(Window all) {
    AtomicInteger given = new AtomicInteger();
    return rows -> all.slice(given.getAndAdd(rows), given.get());
  }

  private Window levels(double step, Map<String, SizedFault> sized) {
    Window window = new Warmth(step, seed).next((int) Math.ceil(seconds / step));
    SplittableRandom random = new SplittableRandom(seed);
    for (Map.Entry<String, SizedFault> fault : sized.entrySet()) {
      int sensor = Warmth.NAMES.indexOf(fault.getKey());
      if (sensor >= 0) {
        window = Faults.inject(window, sensor, fault.getValue(), window.length() / 3, random);
      } else if (sensors == 0) {
        throw new InputException(
            "There is no sensor \"%s\". The slow tags are %s."
                .formatted(fault.getKey(), String.join(", ", Warmth.NAMES)));
      }
    }
    return window;
  }
}
