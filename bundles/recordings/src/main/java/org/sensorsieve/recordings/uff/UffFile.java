package org.sensorsieve.recordings.uff;

import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.channels.Channel;
import org.sensorsieve.recordings.channels.ChannelSet;
import org.sensorsieve.recordings.channels.Target;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.SizeLimits;
import org.sensorsieve.recordings.input.TextFile;

/** A Universal File: each time response in a dataset 58 or 58b is a sensor. */
public final class UffFile {
  private static final Pattern OPENING = Pattern.compile("\\s* -1 *[\\r\\n]+ *\\d{1,4}b?\\s");

  private UffFile() {}

  public static boolean recognises(String head) {
    return OPENING.matcher(head).lookingAt();
  }

  /**
   * Opens a file. One that may hold binary values must be given as ISO 8859-1, which keeps every
   * byte.
   */
  public static Recording open(TextFile file) throws IOException {
    Input input = file.input();
    List<UffScanner.Response> responses = new ArrayList<>();
    try (UffScanner scanner = new UffScanner(file)) {
      for (Optional<UffScanner.Response> next = scanner.next();
          next.isPresent();
          next = scanner.next()) {
        responses.add(next.get());
        SizeLimits.checkWidth(input, responses.size(), "channels");
        scanner.values(next.get(), null, null);
      }
    }
    if (responses.stream().allMatch(response -> response.count() == 0)) {
      throw input.error(
          "It is a Universal File without a time response (dataset 58, function type 1).");
    }
    // Titles often change with the run, so the measuring points are better names if they will do.
    boolean byPoint =
        responses.stream().noneMatch(response -> response.point().isEmpty())
            && responses.stream()
                    .map(response -> response.point() + " " + response.start())
                    .distinct()
                    .count()
                == responses.size();
    List<Channel> channels = new ArrayList<>();
    for (UffScanner.Response response : responses) {
      // A response that lists its times is a group with them.
      String group = response.listsTimes() ? "line " + response.line() : "";
      if (response.listsTimes()) {
        channels.add(
            Channel.unbroken(
                group, "time", Channel.Role.LOCAL_TIME, response.count(), Double.NaN, 0, "s"));
      }
      String name =
          Stream.of(byPoint ? "" : response.title(), response.point(), "channel")
              .filter(own -> !own.isEmpty())
              .findFirst()
              .orElseThrow();
      channels.add(
          Channel.unbroken(
              group,
              name,
              Channel.Role.NUMBERS,
              response.count(),
              response.rate(),
              response.start(),
              response.unit()));
    }
    return ChannelSet.open(
        input,
        channels,
        targets -> {
          try (UffScanner scanner = new UffScanner(file)) {
            for (int index = 0, last = Collections.max(targets.keySet()); index <= last; index++) {
              UffScanner.Response response = scanner.next().orElseThrow(EOFException::new);
              Target times = response.listsTimes() ? targets.get(index++) : null;
              scanner.values(response, targets.get(index), times);
            }
          }
        });
  }
}
