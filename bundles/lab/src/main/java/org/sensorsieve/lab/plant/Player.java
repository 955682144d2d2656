package org.sensorsieve.lab.plant;

import java.time.Instant;
import java.util.Arrays;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.fault.LiveFaults;

/** Reads a recording against the clock, on the calling thread, until its end or an interrupt. */
final class Player {
  private static final double CHUNK_SECONDS = 0.05;
  private static final long POLL_NANOS = 20_000_000;

  private final Recording recording;
  private final PlantOptions options;
  private final LiveFaults faults;
  private final Tags tags;
  private final Deliveries deliveries;
  private Instant origin = Instant.EPOCH;
  private long startNanos;
  private long samples;

  Player(
      Recording recording,
      PlantOptions options,
      LiveFaults faults,
      Tags tags,
      Deliveries deliveries) {
    this.recording = recording;
    this.options = options;
    this.faults = faults;
    this.tags = tags;
    this.deliveries = deliveries;
  }

  /** An interrupt throws {@link CancellationException}. */
  void play() {
    while (options.patient() && !deliveries.subscribed()) {
      pause(POLL_NANOS);
    }
    startNanos = System.nanoTime();
    origin =
        Instant.ofEpochMilli(System.currentTimeMillis() - Math.round(options.backlog() * 1000));
    int rows =
        options.block() > 1 ? options.block() : (int) Math.ceil(CHUNK_SECONDS * recording.rate());
    do {
      recording.read(rows, this::emit);
    } while (options.loop() && samples > 0);
    while (!deliveries.drained()) {
      pause(POLL_NANOS);
    }
  }

  private void emit(Window healthy) {
    double rate = recording.rate();
    double due = ((samples + healthy.length()) / rate - options.backlog()) / options.speed();
    long dueNanos = startNanos + Math.round(due * 1e9);
    do {
      pause(Math.min(POLL_NANOS, dueNanos - System.nanoTime()));
    } while (System.nanoTime() - dueNanos < 0);
    while (options.patient() && deliveries.full()) {
      pause(POLL_NANOS);
    }
    Window read = faults.apply(healthy);
    double[][] channels = new double[read.sensors()][];
    Arrays.setAll(channels, read::channel);
    Window chunk = Window.adopt(origin.plusNanos(Math.round(samples * 1e9 / rate)), rate, channels);
    samples += chunk.length();
    deliveries.add(chunk);
    if (due >= 0) {
      tags.show(chunk);
    }
  }

  /** Sends what subscribers have room for, then sleeps. */
  private void pause(long nanos) {
    deliveries.send();
    try {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      TimeUnit.NANOSECONDS.sleep(nanos);
    } catch (InterruptedException e) {
      throw new CancellationException("The plant was closed");
    }
  }
}
