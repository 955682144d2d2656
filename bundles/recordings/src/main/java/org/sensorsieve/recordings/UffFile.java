package org.sensorsieve.recordings;

import java.io.EOFException;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.signal.Resampler;

/** A Universal File: each time response in a dataset 58 or 58b is a sensor. */
final class UffFile {
  private static final Pattern OPENING = Pattern.compile("\\s*-1 *[\\r\\n]+ *\\d{1,4}b?\\s");
  private static final Pattern BINARY = Pattern.compile("[\\r\\n] +58b ");

  private UffFile() {}

  static boolean recognises(TextFile file) {
    return OPENING.matcher(file.head()).lookingAt() && !file.head().startsWith("-1");
  }

  static boolean isBinary(String head) {
    return OPENING.matcher(head).lookingAt() && BINARY.matcher(head).find();
  }

  static Recording open(TextFile file) throws IOException {
    Input input = file.input();
    List<UffScanner.Channel> channels = new ArrayList<>();
    try (UffScanner scanner = new UffScanner(file)) {
      for (Optional<UffScanner.Channel> next = scanner.next();
          next.isPresent();
          next = scanner.next()) {
        channels.add(next.get());
        Limits.checkWidth(input, channels.size(), "channels");
        scanner.values(next.get(), 0, new double[0]);
      }
    }
    if (channels.isEmpty()) {
      throw input.error(
          "It is a Universal File without a time response (dataset 58, function type 1).");
    }
    List<String> all = names(channels);
    int[] picked = Selection.of(input, all);
    UffScanner.Channel first = channels.get(picked[0]);
    long length = 0;
    for (int index : picked) {
      UffScanner.Channel channel = channels.get(index);
      if (!Resampler.sameRate(channel.rate(), first.rate())
          || Math.abs(channel.start() - first.start()) * first.rate() > 0.5) {
        throw input.error(
            channel.line(),
            Input.quote(all.get(index))
                + " has another rate or start than "
                + Input.quote(all.get(picked[0]))
                + ". Pick channels of one measurement with --sensors.");
      }
      length = Math.max(length, channel.count());
    }
    int[] places = new int[channels.size()];
    Arrays.fill(places, -1);
    for (int s = 0; s < picked.length; s++) {
      places[picked[s]] = s;
    }
    return new BlockRecording(
        input,
        Selection.names(all, picked),
        Cadence.settle(input, first.rate()),
        Instant.EPOCH,
        length,
        (from, block) -> fill(file, places, from, block));
  }

  /** The measuring points if they tell the channels apart, for titles often change with the run. */
  private static List<String> names(List<UffScanner.Channel> channels) {
    List<String> points = channels.stream().map(UffScanner.Channel::point).toList();
    if (!points.contains("") && Set.copyOf(points).size() == points.size()) {
      return points;
    }
    return Selection.numbered(
        channels.stream()
            .map(
                c ->
                    !c.title().isEmpty() ? c.title() : !c.point().isEmpty() ? c.point() : "channel")
            .toList());
  }

  private static void fill(TextFile file, int[] places, long from, double[][] block)
      throws IOException {
    try (UffScanner scanner = new UffScanner(file)) {
      for (int place : places) {
        UffScanner.Channel channel = scanner.next().orElseThrow(EOFException::new);
        scanner.values(channel, from, place < 0 ? new double[0] : block[place]);
      }
    }
  }
}
