package org.sensorsieve.lab.plant;

import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.core.control.FileVerb;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code sieve replay}. */
@Command(
    name = "replay",
    description = "Serves a recording over OPC UA on loopback, as a plant would.")
@SuppressWarnings("NullAway.Init") // The command line sets the fields.
public final class ReplayVerb implements FileVerb {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The recording.")
  private Path file;

  @Option(names = "--port", paramLabel = "N", description = "0 takes a free one. Default: 4841.")
  private int port = 4841;

  @Option(names = "--speed", paramLabel = "FACTOR", description = "Times real time. Default: 1.")
  private double speed = 1;

  @Option(names = "--loop", description = "Start again at the end, until stopped.")
  private boolean loop;

  @Option(
      names = "--model",
      paramLabel = "MODEL",
      description = "Name this model in the printed configuration.")
  private @Nullable Path model;

  private Function<Path, Recording> files;

  @Override
  public void readWith(Function<Path, Recording> opener) {
    files = opener;
  }

  @Override
  public Integer call() {
    PlantOptions options = new PlantOptions(port, 1, 0, speed, true, loop);
    if (model != null && !Files.isRegularFile(model)) {
      throw new InputException(
          "The model " + model + " does not exist. Make one with \"sieve train\".");
    }
    Recording recording = files.apply(file);
    // Bad content is reported now, not to a monitor that is halfway through the file.
    long[] samples = {0};
    recording.read(1024, window -> samples[0] += window.length());
    PrintWriter out = spec.commandLine().getOut();
    PrintWriter err = spec.commandLine().getErr();
    try (Plant plant = Plant.start(new Replayed(recording), options)) {
      out.print(configuration(plant.endpoint()));
      out.flush();
      err.printf(
          Locale.ROOT,
          "Serving %d sensors, %.1f s at %s Hz, at %s. Playing starts when a monitor subscribes; Ctrl-C stops.%n",
          recording.sensors().size(),
          samples[0] / recording.rate(),
          BigDecimal.valueOf(recording.rate())
              .round(new MathContext(6))
              .stripTrailingZeros()
              .toPlainString(),
          plant.endpoint());
      plant.awaitEnd();
      err.println("The recording has ended. With --loop it starts again.");
    }
    return 0;
  }

  private String configuration(String endpoint) {
    return """
        # Save as org.sensorsieve.monitor-replay.cfg in the container's configuration folder.
        opcua.endpoint = %1$s
        opcua.folder = Objects/Bridge
        opcua.flags = nsu=%2$s;s=Flags/{sensor}
        opcua.heartbeat = nsu=%2$s;s=Flags/Heartbeat
        # A file from 'sieve train'. Without one, the monitor first learns from what is played.
        %3$s
        """
        .formatted(
            endpoint,
            Plant.NAMESPACE,
            model == null ? "#model = /path/to/the.model" : "model = " + escaped(model));
  }

  /** A path as the value of a .cfg file, in ASCII. */
  private static String escaped(Path path) {
    return path.toAbsolutePath()
        .normalize()
        .toString()
        .replace(java.io.File.separatorChar, '/')
        .chars()
        .mapToObj(c -> c < ' ' || c > '~' ? "\\u%04x".formatted(c) : Character.toString(c))
        .collect(Collectors.joining());
  }
}
