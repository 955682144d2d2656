package org.sensorsieve.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/** Reads another JVM's heap from its log of collections. */
final class GcLog {
  private static final Pattern COLLECTION = Pattern.compile("\\d+M->(\\d+)M");

  private GcLog() {}

  static String option(Path log) {
    return "-Xlog:gc:file=" + log + "::filecount=0";
  }

  /** An upper bound on the live heap, as a young collection leaves old garbage behind. */
  static String mostRetained(Path log) throws IOException {
    OptionalInt most =
        COLLECTION
            .matcher(Files.readString(log))
            .results()
            .mapToInt(m -> Integer.parseInt(m.group(1)))
            .max();
    return most.isPresent() ? most.getAsInt() + " MB" : "no collection ran";
  }
}
