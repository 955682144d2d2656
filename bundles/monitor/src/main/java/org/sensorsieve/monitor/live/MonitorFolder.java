package org.sensorsieve.monitor.live;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.monitor.host.Time;
import org.sensorsieve.monitor.host.Wording;
import org.sensorsieve.monitor.store.JournalStore;
import org.sensorsieve.monitor.store.ModelStore;

/** A monitor's folder under the data directory, opened if the monitor may use it. */
final class MonitorFolder {
  final Path directory;
  final FolderClaim claim;
  final ModelStore store;

  /** In memory alone if the folder is refused. */
  final JournalStore archive;

  /** Why the monitor may not use the folder; it then does nothing but say so. */
  final Optional<String> refusal;

  /** Whether that is because another container has it. */
  final boolean standby;

  /** Takes a reason that bars the monitor already, if there is one. */
  MonitorFolder(Path directory, Time time, Optional<String> barred) {
    this.directory = directory;
    claim = new FolderClaim(directory, time);
    store = new ModelStore(directory.resolve("models"));
    Optional<String> why = barred.or(claim::take);
    standby = barred.isEmpty() && why.isPresent();
    JournalStore opened = JournalStore.inMemory();
    if (why.isEmpty()) {
      try {
        store.load();
        opened = JournalStore.open(directory);
        // Release 0.1.0 collected here, and left the file behind if it was killed.
        Path scratch = directory.resolve("collected.part");
        if (Files.exists(scratch)) {
          Files.delete(scratch);
        }
      } catch (InputException | IOException e) {
        why = Optional.of(Wording.cause(e));
      }
    }
    archive = opened;
    refusal = why;
  }
}
