package org.sensorsieve.model;

import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.Window;

/**
 * An unbroken stretch of training data, of which only the channels that are asked for come onto the
 * heap. So a large network is learnt a zone at a time.
 *
 * @param channels makes a new copy of one sensor's samples at each call
 */
record StoredRows(
    Instant start, double rate, int sensors, int length, IntFunction<double[]> channels) {

  static StoredRows of(Window rows) {
    return new StoredRows(rows.start(), rows.rate(), rows.sensors(), rows.length(), rows::channel);
  }

  /** Holds no reference to the window. */
  static StoredRows in(SampleStore store, Window rows) {
    int length = rows.length();
    List<Supplier<ByteBuffer>> stored =
        IntStream.range(0, rows.sensors())
            .mapToObj(
                s -> {
                  ByteBuffer bytes = ByteBuffer.allocate(length * Double.BYTES);
                  bytes.asDoubleBuffer().put(rows.channel(s));
                  return store.add(bytes);
                })
            .toList();
    return new StoredRows(
        rows.start(),
        rows.rate(),
        rows.sensors(),
        length,
        s -> {
          double[] values = new double[length];
          stored.get(s).get().asDoubleBuffer().get(values);
          return values;
        });
  }

  double[] channel(int sensor) {
    return channels.apply(sensor);
  }

  Instant time(int row) {
    return start.plusNanos(Math.round(row * 1e9 / rate));
  }

  /** Brings all channels onto the heap. */
  Window window() {
    return Window.adopt(
        start, rate, IntStream.range(0, sensors).mapToObj(channels).toArray(double[][]::new));
  }

  StoredRows select(int... chosen) {
    return new StoredRows(start, rate, chosen.length, length, s -> channel(chosen[s]));
  }

  StoredRows slice(int from, int to) {
    return new StoredRows(
        time(from), rate, sensors, to - from, s -> Arrays.copyOfRange(channel(s), from, to));
  }

  /** Of parts that follow each other. */
  static StoredRows joined(List<StoredRows> parts) {
    StoredRows first = parts.get(0);
    int length = parts.stream().mapToInt(StoredRows::length).sum();
    return new StoredRows(
        first.start,
        first.rate,
        first.sensors,
        length,
        s -> {
          DoubleBuffer all = DoubleBuffer.allocate(length);
          parts.forEach(part -> all.put(part.channel(s)));
          return all.array();
        });
  }

  /** Each channel over its scale; what is not finite becomes NaN. */
  StoredRows over(List<Double> scales) {
    return new StoredRows(
        start,
        rate,
        sensors,
        length,
        s -> {
          double[] values = channel(s);
          double scale = scales.get(s);
          Arrays.setAll(values, t -> Double.isFinite(values[t]) ? values[t] / scale : Double.NaN);
          return values;
        });
  }
}
