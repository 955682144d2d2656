package org.sensorsieve.cli.check;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.cli.archive.Inputs;
import org.sensorsieve.cli.archive.OutputFiles;
import org.sensorsieve.cli.output.Exports;
import picocli.CommandLine.Option;

/** The files that {@code check} writes. */
final class Outputs {
  @Option(
      names = "--report",
      paramLabel = "OUT.html",
      description = "Also write a self-contained page with the evidence.")
  @Nullable Path report;

  @Option(
      names = "--repaired",
      paramLabel = "OUT.csv",
      description = "Also write the data with faulty stretches corrected or reconstructed.")
  @Nullable Path repaired;

  @Option(
      names = "--spans",
      paramLabel = "OUT.csv",
      description = "Also write each sensor's bad spans, to mask them in other tools.")
  @Nullable Path spans;

  @Option(
      names = "--calibration",
      paramLabel = "OUT.csv",
      description = "Also write which sensors need recalibrating.")
  @Nullable Path calibration;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Go on where the last run with this file stopped, and read only what is new.")
  @Nullable Path state;

  @Option(
      names = "--save-model",
      paramLabel = "MODEL",
      description = "Without --model: also write the model that was learnt.")
  @Nullable Path model;

  /** By their options. */
  Map<String, Path> all() {
    Map<String, Path> all = new LinkedHashMap<>();
    Optional.ofNullable(report).ifPresent(file -> all.put("--report", file));
    Optional.ofNullable(spans).ifPresent(file -> all.put("--spans", file));
    Optional.ofNullable(calibration).ifPresent(file -> all.put("--calibration", file));
    Optional.ofNullable(repaired).ifPresent(file -> all.put("--repaired", file));
    Optional.ofNullable(state).ifPresent(file -> all.put("--state", file));
    Optional.ofNullable(model).ifPresent(file -> all.put("--save-model", file));
    return all;
  }

  /**
   * Whether a file in a checked folder is an output of an earlier run. Repaired data cannot be told
   * from a recording. A state file that is none is refused when it is read.
   */
  boolean owns(Path file) {
    return is(state, file)
        || (is(model, file) && OutputFiles.isModel(file))
        || (is(report, file) && file.toString().matches("(?is).*\\.html?"))
        || ((is(spans, file) || is(calibration, file)) && Exports.wrote(file));
  }

  /** Refuses places that cannot be written, or that hold one of the files to keep. */
  void check(List<Path> inputs, int groups) throws IOException {
    List<Path> kept = new ArrayList<>(inputs);
    for (Map.Entry<String, Path> output : all().entrySet()) {
      OutputFiles.check(output.getKey(), output.getValue(), kept);
      kept.add(output.getValue());
    }
    for (Path further : repairedFiles(groups).stream().skip(1).toList()) {
      OutputFiles.check("--repaired", further, kept);
    }
  }

  /** A table has one rate, so each further group of tags gets its own: OUT.group2.csv and so on. */
  List<Path> repairedFiles(int groups) {
    Path first = repaired;
    if (first == null) {
      return List.of();
    }
    String name = String.valueOf(first.getFileName());
    int dot = name.lastIndexOf('.') > 0 ? name.lastIndexOf('.') : name.length();
    return IntStream.rangeClosed(1, groups)
        .mapToObj(
            group ->
                group == 1
                    ? first
                    : first.resolveSibling(
                        name.substring(0, dot) + ".group" + group + name.substring(dot)))
        .toList();
  }

  private static boolean is(@Nullable Path output, Path file) {
    return output != null && Inputs.same(output, file);
  }
}
