package org.sensorsieve.recordings.hdf5;

import io.jhdf.exceptions.UnsupportedHdfException;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sensorsieve.recordings.input.ColumnNames;
import org.sensorsieve.recordings.input.Input;

/** What is valid HDF5 and yet not read, with the cure. */
final class Features {
  private static final Pattern FILTER =
      Pattern.compile("filter is not available: name='(.{0,40}?)' id=(\\d+)");

  /** While a chunk is unpacked, it may take so many times its size. */
  private static final double COPIES = 16;

  private Features() {}

  /** The refusal for a failure of the library that names such a feature. */
  static Optional<String> of(Throwable failure) {
    String message = String.valueOf(failure.getMessage());
    Matcher filter = FILTER.matcher(message);
    if (filter.find()) {
      return Optional.of(
          "It is packed with the filter %s (number %s), which is not read. Repack it, as with h5repack -f GZIP=4."
              .formatted(Input.quote(ColumnNames.tidy(filter.group(1))), filter.group(2)));
    }
    if (failure instanceof UnsupportedHdfException
        && message.matches("(?s).*layout message version.*= 5")) {
      return Optional.of(
          "Its chunks have the layout of HDF5 2.0, which is not read. Save it for older readers, as h5py does without libver=\"latest\".");
    }
    return Optional.empty();
  }

  /** The same for a failure to read chunks of so many bytes, if their size explains it. */
  static Optional<String> ofChunks(Throwable failure, double bytes) {
    boolean large =
        bytes > Integer.MAX_VALUE
            || (failure instanceof OutOfMemoryError
                && bytes > Runtime.getRuntime().maxMemory() / COPIES);
    return !large
        ? Optional.empty()
        : Optional.of(
            "Each of its chunks unpacks to %s MB, which does not fit in memory. Repack it with smaller ones, as with h5repack -l CHUNK=4096x8, or give Java more, as with JAVA_OPTS=-Xmx8g."
                .formatted(Math.round(bytes / 1e6)));
  }
}
