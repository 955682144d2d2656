package org.sensorsieve.recordings.traces;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.ChannelSet;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TextFile;

/** SLIST, TSPAIR and GeoCSV time series: each block is a stretch of one channel. */
public final class TraceFile {
  private static final Pattern OPENING = Pattern.compile("\\s*TIMESERIES [^,\\n]*, *\\d+ samples,");
  private static final Pattern GEOCSV = Pattern.compile("(?i)\\s*# *dataset *: *GeoCSV");
  private static final Pattern SERIES = Pattern.compile("(?im)^# *SID *:");

  private TraceFile() {}

  /** GeoCSV of anything but one channel's series is a table like any other. */
  public static boolean recognises(String head) {
    return OPENING.matcher(head).lookingAt()
        || (GEOCSV.matcher(head).lookingAt() && SERIES.matcher(head).find());
  }

  public static Recording open(TextFile file) throws IOException {
    List<Channel> channels = new ArrayList<>();
    try (TraceScanner scanner = new TraceScanner(file)) {
      while (scanner.hasNext()) {
        channels.add(scanner.next(null));
        SizeLimits.checkWidth(file.input(), channels.size(), "channels");
      }
    }
    return ChannelSet.open(
        file.input(),
        channels,
        targets -> {
          try (TraceScanner scanner = new TraceScanner(file)) {
            for (int index = 0, last = Collections.max(targets.keySet()); index <= last; index++) {
              scanner.next(targets.get(index));
            }
          }
        },
        true);
  }
}
