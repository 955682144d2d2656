package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.board.StatusBoard;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.SharedServices;
import org.sensorsieve.monitor.store.Archive;
import org.sensorsieve.monitor.store.ModelStore;

/** The parts of one monitor, wired together. */
final class Wiring {
  final String name;
  final SharedServices host;
  final Archive archive;
  final ModelStore store;
  final Gauges gauges;
  final Cpu.Share share;
  final StatusBoard board;
  final SourceLink link;
  final ActiveModel models;
  final Commissioning commissioning;
  final LiveRecording taping;
  final WindowQueue windows;
  final Diagnostician rounds;

  /** Why the monitor may not use its folder; it then does nothing but say so. */
  final Optional<String> refusal;

  volatile Map<String, String> keys;

  Wiring(
      String name,
      Path directory,
      SharedServices host,
      Map<String, String> keys,
      Optional<String> barred) {
    this.name = name;
    this.host = host;
    this.keys = keys;
    Path scratch = directory.resolve("collected.part");
    store = new ModelStore(directory.resolve("models"));
    Archive opened = Archive.inMemory();
    Optional<String> why = barred;
    if (why.isEmpty()) {
      try {
        store.load();
        opened = Archive.open(directory);
        if (Files.exists(scratch)) {
          Files.delete(scratch);
        }
      } catch (InputException | IOException e) {
        why = Optional.of(Words.cause(e));
      }
    }
    archive = opened;
    refusal = why;
    gauges = new Gauges(host.time());
    share = host.cpu().share();
    board = new StatusBoard(name, archive, host.time(), host.sinks()::publish);
    link = new SourceLink(name, host.time(), gauges);
    models = new ActiveModel(store, host, board);
    commissioning = new Commissioning(name, scratch, host, share, board, models);
    taping = new LiveRecording(board, gauges);
    windows = new WindowQueue(host.time(), gauges);
    rounds = new Diagnostician(name, windows, board, gauges, share);
  }
}
