package org.sensorsieve.core.data;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void ofTwoWritesThatOverlapTheLastToEndLeavesItsWholeContent() throws IOException {
    Path file = folder.resolve("state");
    AtomicFile.write(
        file,
        out -> {
          out.write(new byte[] {1, 2});
          out.flush();
          AtomicFile.write(file, other -> other.write(new byte[] {7, 7, 7, 7, 7}));
          assertThat(file).hasBinaryContent(new byte[] {7, 7, 7, 7, 7});
          out.write(3);
        });
    assertThat(file).hasBinaryContent(new byte[] {1, 2, 3});
    assertThat(folder.toFile().list()).containsExactly("state");
  }

  @Test
  void theDraftsOfAProcessThatWasKilledGoAndNothingElseDoes() throws IOException {
    for (String name : List.of(".state.part", ".state.0123456789abcdef.part", ".state.old.part")) {
      Files.setLastModifiedTime(Files.createFile(folder.resolve(name)), FileTime.fromMillis(0));
    }
    AtomicFile.write(folder.resolve("state"), out -> out.write(1));
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("state", ".state.old.part");
  }
}
