package org.sensorsieve.recordings.channels;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.Placeholders;
import org.sensorsieve.recordings.input.Quality;
import org.sensorsieve.recordings.time.BlockRecording;

/** Fills blocks with sensors' readings, without those that are placeholders or of bad quality. */
final class BlockFiller implements BlockRecording.Filler {
  private static final int PIECE = 1 << 20;

  private final Input input;
  private final Store store;
  private final List<List<Placement>> series;
  private final int sensors;
  private final List<Judge> judges = new ArrayList<>();

  /** A channel of qualities, its bad codes, and the sensors that it is of. */
  private record Judge(
      Placement placement, Quality quality, Set<Double> bad, List<Integer> sensors) {}

  /** The first of the series are sensors; the rest, such as times, are left as they are. */
  BlockFiller(
      Input input,
      List<Channel> channels,
      Roles roles,
      Store store,
      List<List<Placement>> series,
      int sensors)
      throws IOException {
    this.input = input;
    this.store = store;
    this.series = series;
    this.sensors = sensors;
    Map<Integer, Judge> byChannel = new LinkedHashMap<>();
    for (int s = 0; s < sensors; s++) {
      for (Placement own : series.get(s)) {
        for (Quality.Column column : roles.qualitiesOf(own.channel())) {
          Judge judge = byChannel.get(column.index());
          if (judge == null) {
            judge = judge(channels.get(column.index()), column, own);
            byChannel.put(column.index(), judge);
          }
          judge.sensors.add(s);
        }
      }
    }
    byChannel.values().stream().filter(judge -> !judge.bad.isEmpty()).forEach(judges::add);
  }

  private Judge judge(Channel channel, Quality.Column column, Placement own) throws IOException {
    Quality quality = new Quality(input, channel.name(), column.word());
    Placement all = Placement.unbroken(column.index(), channel.length(), 0);
    Set<Double> seen = new HashSet<>();
    for (long from = 0; from < channel.length(); from += PIECE) {
      double[] codes = BlockRecording.blank(1, (int) Math.min(PIECE, channel.length() - from))[0];
      store.read(Map.of(column.index(), all.target(from, codes).orElseThrow()));
      for (int i = 0; i < codes.length; i++) {
        if (!Double.isNaN(codes[i]) && seen.add(codes[i])) {
          quality.see(from + i + 1, spelt(codes[i]));
        }
      }
    }
    Set<String> bad = quality.bad();
    seen.removeIf(code -> !bad.contains(spelt(code)));
    return new Judge(new Placement(column.index(), own.pieces()), quality, seen, new ArrayList<>());
  }

  private static String spelt(double code) {
    return code == Math.rint(code) ? Long.toString((long) code) : Double.toString(code);
  }

  @Override
  public void fill(long from, double[][] block) throws IOException {
    Map<Integer, Target> targets = new HashMap<>();
    for (int s = 0; s < block.length; s++) {
      for (Placement placement : series.get(s)) {
        placement
            .target(from, block[s])
            .ifPresent(target -> targets.put(placement.channel(), target));
      }
    }
    double[][] codes = BlockRecording.blank(judges.size(), block[0].length);
    for (int j = 0; j < codes.length; j++) {
      Placement placement = judges.get(j).placement;
      placement
          .target(from, codes[j])
          .ifPresent(target -> targets.put(placement.channel(), target));
    }
    if (targets.isEmpty()) {
      return;
    }
    store.read(targets);
    for (int j = 0; j < codes.length; j++) {
      Judge judge = judges.get(j);
      for (int i = 0; i < codes[j].length; i++) {
        if (judge.bad.contains(codes[j][i])) {
          judge.quality.warn(from + i + 1, spelt(codes[j][i]));
          for (int s : judge.sensors) {
            block[s][i] = Double.NaN;
          }
        }
      }
    }
    Placeholders placeholders = new Placeholders(input);
    for (int s = 0; s < sensors; s++) {
      screen(placeholders, from, block[s]);
    }
  }

  /**
   * Counts from a converter do reach -9999, so here a placeholder must be far from the readings.
   */
  private static void screen(Placeholders placeholders, long from, double[] values) {
    Placeholders.Range range = null;
    for (int i = 0; i < values.length; i++) {
      if (placeholders.mayBe(values[i])) {
        range = range == null ? Placeholders.Range.around(values) : range;
        values[i] = placeholders.screenStored(values[i], range, from + i + 1);
      }
    }
  }
}
