package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.board.Board;
import org.sensorsieve.monitor.host.Cpu;
import org.sensorsieve.monitor.host.Host;
import org.sensorsieve.monitor.store.Archive;
import org.sensorsieve.monitor.store.ModelStore;

/** The parts of one monitor, wired together. */
final class Parts {
  final String name;
  final Host host;
  final Archive archive;
  final ModelStore store;
  final Gauges gauges;
  final Cpu.Share share;
  final Board board;
  final Link link;
  final ActiveModel models;
  final Commissioning commissioning;
  final Taping taping;
  final Windows windows;
  final Rounds rounds;

  /** Why the monitor may not use its folder; it then does nothing but say so. */
  final Optional<String> refusal;

  volatile Map<String, String> keys;

  Parts(String name, Path directory, Host host, Map<String, String> keys, Optional<String> barred) {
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
    board = new Board(name, archive, host.time(), host.sinks()::publish);
    link = new Link(name, host.time(), gauges);
    models = new ActiveModel(store, host, board);
    commissioning = new Commissioning(name, scratch, host, share, board, models);
    taping = new Taping(board, gauges);
    windows = new Windows(host.time(), gauges);
    rounds = new Rounds(name, windows, board, gauges, share);
  }
}
