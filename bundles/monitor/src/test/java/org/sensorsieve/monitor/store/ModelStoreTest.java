package org.sensorsieve.monitor.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sensorsieve.core.control.Services;
import org.sensorsieve.core.control.StoredVersion;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Progress;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.ModelService;
import org.sensorsieve.core.model.TrainingOptions;
import org.sensorsieve.lab.bridge.Bridge;

class ModelStoreTest {
  @TempDir Path directory;

  @Test
  void withoutItsIndexTheFilesAreTheVersionsAndNoneIsWrittenOver() throws IOException {
    Files.writeString(directory.resolve("v1.model"), "first");
    Files.writeString(directory.resolve("v2.model"), "second");
    ModelStore store = new ModelStore(directory);
    store.load();
    assertThat(store.active()).hasValue(2);
    assertThat(add(store)).isEqualTo(3);

    // As if the index had been restored from a backup.
    Files.writeString(directory.resolve("v4.model"), "fourth");
    assertThat(add(store)).isEqualTo(5);
    store = new ModelStore(directory);
    store.load();
    assertThat(store.versions()).extracting(StoredVersion::version).containsExactly(1, 2, 3, 5);
    assertThat(store.file(1)).hasContent("first");
    assertThat(store.file(4)).hasContent("fourth");
  }

  private static int add(ModelStore store) throws IOException {
    Model model =
        Services.engine(ModelKind.VIBRATION)
            .train(
                List.of(Bridge.builder().sensors(4).rate(50).build().recording(120, 1)),
                TrainingOptions.defaults(),
                Progress.NONE);
    return store.add(model, Services.load(ModelService.class), Instant.EPOCH, "");
  }
}
