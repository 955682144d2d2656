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
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.levels.Levels;
import org.sensorsieve.monitor.store.Archive;
import org.sensorsieve.monitor.store.ModelStore;
import org.sensorsieve.monitor.store.Spools;

/** The parts of one monitor, wired together. */
final class Wiring {
  final String name;
  final SharedServices services;
  final Archive archive;
  final ModelStore store;
  final Gauges gauges;
  final Cpu.Share share;
  final StatusBoard board;
  final SourceLink link;
  final ActiveModel models;
  final Commissioning commissioning;
  final LiveRecording recording;
  final Levels levels;
  final Lanes lanes;
  final FolderClaim claim;
  final MemoryKeeper keeper;

  /** Why the monitor may not use its folder; it then does nothing but say so. */
  final Optional<String> refusal;

  /** Whether that is because another container has the folder. */
  final boolean standby;

  volatile Map<String, String> keys;

  Wiring(
      String name,
      Path directory,
      SharedServices services,
      Map<String, String> keys,
      Optional<String> barred) {
    this.name = name;
    this.services = services;
    this.keys = keys;
    // Release 0.1.0 collected here, and left the file behind if it was killed.
    Path scratch = directory.resolve("collected.part");
    store = new ModelStore(directory.resolve("models"));
    Archive opened = Archive.inMemory();
    claim = new FolderClaim(directory, services.time());
    Optional<String> why = barred.or(claim::take);
    standby = barred.isEmpty() && why.isPresent();
    if (why.isEmpty()) {
      try {
        store.load();
        opened = Archive.open(directory);
        if (Files.exists(scratch)) {
          Files.delete(scratch);
        }
      } catch (InputException | IOException e) {
        why = Optional.of(Wording.cause(e));
      }
    }
    archive = opened;
    refusal = why;
    gauges = new Gauges(services.time());
    share = services.cpu().share();
    board = new StatusBoard(name, archive, services.time(), services.sinks()::publish);
    levels = new Levels(services.time());
    link = new SourceLink(name, services.time(), gauges, levels);
    models = new ActiveModel(store, services, board);

    recording = new LiveRecording(board, gauges, levels);
    keeper = new MemoryKeeper(directory, levels, board, services.time());
    lanes = new Lanes(this);
    commissioning = new Commissioning(this, new Spools(directory.resolve("collection")));
  }
}
