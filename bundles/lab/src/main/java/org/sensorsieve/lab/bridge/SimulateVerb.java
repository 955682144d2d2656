package org.sensorsieve.lab.bridge;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.sensorsieve.core.control.Verb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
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

  @Spec private CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      required = true,
      description = "The CSV file to write.")
  private Path out;

  @Option(names = "--seconds", paramLabel = "N", description = "Default: 300.")
  private double seconds = 300;

  @Option(names = "--sensors", paramLabel = "N", description = "Up to 10000. Default: 18.")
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
          "Such as S11=spike, S11=gain:0.9, S11=lag:1 or S11=creep:-0.01/day, from a third of the way on. May be repeated.")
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

  @Override
  public Integer call() throws IOException {
    Bridge bridge =
        Bridge.builder().sensors(sensors).rate(rate).damage(0, damage).frost(frost).build();
    if (!(seconds * rate >= 1 && seconds * rate * sensors <= MOST_VALUES)) {
      throw new InputException(
          "--seconds must be from %s to %s for this rate and these sensors."
              .formatted(1 / rate, (long) (MOST_VALUES / rate / sensors)));
    }
    Path folder = out.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(out) || !Files.isDirectory(folder)) {
      throw new InputException("--out must name a file in a folder that exists, not " + out + ".");
    }
    Map<String, SizedFault> sized = new LinkedHashMap<>();
    faults.forEach((sensor, fault) -> sized.put(sensor, SizedFault.parse(fault)));
    Recording recording = Faults.inject(bridge.recording(seconds, seed), sized, seconds / 3, seed);
    Csv.write(recording, out);
    PrintWriter console = spec.commandLine().getOut();
    console.printf(
        Locale.ROOT,
        "Wrote %d samples of %d simulated sensors to %s.%n",
        Math.round(seconds * rate),
        sensors,
        out);
    if (damage > 0) {
      console.printf(
          Locale.ROOT,
          "The damage lowers the modes by up to %.1f%%.%n",
          100 * bridge.largestShift());
    }
    return 0;
  }
}
