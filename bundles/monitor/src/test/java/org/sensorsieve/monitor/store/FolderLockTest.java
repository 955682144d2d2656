package org.sensorsieve.monitor.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderLockTest {
  @TempDir Path directory;

  @Test
  void aRivalInThisJvmIsRefusedAndDoesNotLetAnotherProcessIn() throws Exception {
    try (FolderLock owner = new FolderLock(directory);
        FolderLock rival = new FolderLock(directory)) {
      assertThat(owner.acquire()).isTrue();
      assertThat(rival.acquire()).isFalse();
      assertThat(anotherProcessGetsIt()).isFalse();
    }
    assertThat(anotherProcessGetsIt()).isTrue();
    try (FolderLock heir = new FolderLock(directory)) {
      assertThat(heir.acquire()).as("after a process that never released it").isTrue();
    }
  }

  private boolean anotherProcessGetsIt() throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process other =
        new ProcessBuilder(
                java,
                "-cp",
                System.getProperty("java.class.path"),
                Other.class.getName(),
                directory.toString())
            .start();
    try (BufferedReader out = other.inputReader()) {
      String answer = out.readLine();
      assertThat(other.waitFor()).isZero();
      return Boolean.parseBoolean(answer);
    }
  }

  /** Prints whether it gets the lock, and dies with it. */
  static final class Other {
    public static void main(String[] arguments) throws IOException {
      System.out.println(new FolderLock(Path.of(arguments[0])).acquire());
    }
  }
}
