package org.sensorsieve.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.TrainingReport.LeftOut;

/**
 * The usable part of the healthy recordings.
 *
 * @param records for each recording, its stretches without long gaps; channels are over their
 *     scales
 */
record TrainingData(
    List<String> sensors,
    List<Double> scales,
    double rate,
    int frame,
    List<List<StoredRows>> records,
    List<LeftOut> leftOut,
    List<String> warnings) {
  private static final int FEWEST_SAMPLES = 1000;
  private static final int ENOUGH_SAMPLES = 4000;
  private static final double LEAST_PRESENT = 0.7;
  private static final int LONGEST_BRIDGED_GAP = 16;
  // Values kept, within limits on the rows.
  private static final long VALUES = 5_000_000;
  private static final long FEWEST_ROWS = 16_384;
  private static final long MOST_ROWS = 131_072;

  /** The same data in the scales and the frame of an existing model. */
  TrainingData like(Model model) {
    List<Double> factors =
        IntStream.range(0, scales.size())
            .mapToObj(s -> model.scales().get(s) / scales.get(s))
            .toList();
    List<List<StoredRows>> rescaled =
        records.stream()
            .map(
                record ->
                    record.stream()
                        .filter(stretch -> stretch.length() >= model.frame())
                        .map(stretch -> stretch.over(factors))
                        .toList())
            .filter(record -> !record.isEmpty())
            .toList();
    int needed = 2 * model.window() - model.frame();
    if (count(rescaled) < needed) {
      throw new InputException(
          "Too little data for a new condition: "
              + count(rescaled)
              + " samples of each sensor, and this model needs "
              + needed
              + ". Record for longer.");
    }
    return new TrainingData(
        sensors, model.scales(), model.rate(), model.frame(), rescaled, leftOut, warnings);
  }

  /**
   * Reads the recordings; {@code required} names the channels of a supplied or an existing model.
   */
  static TrainingData gather(
      List<Recording> recordings, Optional<List<String>> required, Progress progress) {

    List<String> names = required.orElseGet(() -> allNames(recordings));
    List<List<StoredRows>> raw = read(recordings, names, progress);
    requireSamples(count(raw), "");
    ChannelAudit audit =
        new ChannelAudit(
            names,
            raw.stream().flatMap(List::stream).toList(),
            LEAST_PRESENT,
            required.isPresent() ? Optional.empty() : Optional.of(recordings.get(0).rate()));
    int[] kept = audit.kept();
    if (kept.length < ZoneTests.SMALLEST_POOL
        || (required.isPresent() && kept.length < names.size())) {
      throw new InputException(
          (required.isPresent()
                  ? "Every channel of the model needs usable data."
                  : "Training needs at least "
                      + ZoneTests.SMALLEST_POOL
                      + " usable sensors, and there are "
                      + kept.length
                      + ".")
              + ChannelAudit.inWords(audit.leftOut()));
    }
    List<Double> scales = Arrays.stream(kept).mapToObj(audit::scale).toList();
    long total = count(raw);
    int frame = total >= ENOUGH_SAMPLES ? 512 : total >= 2 * FEWEST_SAMPLES ? 256 : 128;
    List<List<StoredRows>> records =
        raw.stream()
            .map(
                record ->
                    record.stream()
                        .flatMap(
                            stretch ->
                                betweenGaps(stretch.select(kept).over(scales), frame).stream())
                        .toList())
            .filter(record -> !record.isEmpty())
            .toList();
    long usable = count(records);
    requireSamples(usable, " in stretches of " + frame + " or more without a long gap");
    List<String> warnings = new ArrayList<>();
    if (usable < 2 * ENOUGH_SAMPLES) {
      warnings.add(
          "Only "
              + usable
              + " samples of each sensor: too little data for limits that hold when loads or weather change. Train on "
              + 3 * ENOUGH_SAMPLES
              + " or more, best from several days.");
    }
    return new TrainingData(
        Arrays.stream(kept).mapToObj(names::get).toList(),
        scales,
        recordings.get(0).rate(),
        frame,
        records,
        audit.leftOut(),
        warnings);
  }

  private static List<List<StoredRows>> read(
      List<Recording> recordings, List<String> names, Progress progress) {
    long rows = Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, VALUES / Math.max(1, names.size())));
    long each = Math.max(rows / recordings.size(), recordings.size() <= 8 ? FEWEST_ROWS : 0);
    List<List<StoredRows>> raw = new ArrayList<>();
    try (SampleStore store =
        SampleStore.of(each * recordings.size() * names.size() * Double.BYTES)) {
      for (Recording recording : recordings) {
        progress.report("Reading " + recording.name(), 0.1 * raw.size() / recordings.size());
        requireRate(recording, recordings.get(0));
        int[] columns = columns(recording, names);
        Reservoir reservoir =
            new Reservoir(each, Reservoir.CHUNK, chunk -> StoredRows.in(store, chunk));
        recording.read(Reservoir.CHUNK, chunk -> reservoir.accept(chunk.select(columns)));
        raw.add(reservoir.stretches());
      }
    }
    return raw;
  }

  long samples() {
    return count(records);
  }

  private static long count(List<List<StoredRows>> records) {
    return records.stream().flatMap(List::stream).mapToLong(StoredRows::length).sum();
  }

  private static void requireSamples(long samples, String where) {
    if (samples < FEWEST_SAMPLES) {
      throw new InputException(
          "Too little data to train on: "
              + samples
              + " samples of each sensor"
              + where
              + ", and at least "
              + FEWEST_SAMPLES
              + " are needed. Record for longer.");
    }
  }

  static void requireRate(Recording recording, Recording first) {
    if (Math.abs(recording.rate() / first.rate() - 1) > 1e-3) {
      throw new InputException(
          String.format(
              Locale.ROOT,
              "%s is sampled at %.6g Hz and %s at %.6g Hz. Resample all to the lower rate.",
              first.name(),
              first.rate(),
              recording.name(),
              recording.rate()));
    }
  }

  static List<String> allNames(List<Recording> recordings) {
    Map<String, String> names = new LinkedHashMap<>();
    recordings.forEach(
        recording ->
            recording.sensors().forEach(name -> names.putIfAbsent(key(recording, name), name)));
    return List.copyOf(names.values());
  }

  /** Letter case tells names apart only where one recording has both spellings. */
  private static String key(Recording recording, String name) {
    String folded = name.toLowerCase(Locale.ROOT);
    boolean twins = !folded.equals(name) && recording.sensors().contains(folded);
    return twins ? name : folded;
  }

  static int[] columns(Recording recording, List<String> names) {
    Map<String, Integer> exact = new HashMap<>();
    Map<String, Integer> folded = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String name : recording.sensors()) {
      folded.put(name, exact.size());
      exact.put(name, exact.size());
    }
    return names.stream()
        .mapToInt(
            name -> {
              Integer column = exact.getOrDefault(name, folded.get(name));
              if (column == null) {
                throw new InputException(
                    "Sensor "
                        + name
                        + " is missing from "
                        + recording.name()
                        + ". Every recording needs the same sensors; choose those they share.");
              }
              return column;
            })
        .toArray();
  }

  private static List<StoredRows> betweenGaps(StoredRows stretch, int frame) {
    BitSet gaps = new BitSet();
    for (int s = 0; s < stretch.sensors(); s++) {
      int run = 0;
      double[] values = stretch.channel(s);
      for (int t = 0; t < stretch.length(); t++) {
        run = Double.isNaN(values[t]) ? run + 1 : 0;
        if (run > LONGEST_BRIDGED_GAP) {
          gaps.set(t - LONGEST_BRIDGED_GAP, t + 1);
        }
      }
    }
    gaps.set(stretch.length());
    List<StoredRows> pieces = new ArrayList<>();
    for (int from = gaps.nextClearBit(0);
        from < stretch.length();
        from = gaps.nextClearBit(gaps.nextSetBit(from))) {
      int to = gaps.nextSetBit(from);
      if (to - from >= frame) {
        pieces.add(stretch.slice(from, to));
      }
    }
    return pieces;
  }
}
