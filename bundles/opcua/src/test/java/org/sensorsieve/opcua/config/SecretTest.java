package org.sensorsieve.opcua.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SecretTest {
  @Test
  void aPasswordIsReadFromTheEnvironment() throws IOException {
    assertThat(new Secret("key", "env:PATH").read()).isEqualTo(System.getenv("PATH"));
  }

  @Test
  void aMissingPasswordIsReportedWithItsKeyAndPlace(@TempDir Path directory) {
    assertThatThrownBy(new Secret("key", "env:SENSORSIEVE_UNSET")::read)
        .hasMessage("key: env:SENSORSIEVE_UNSET holds no password");
    assertThatThrownBy(new Secret("key", "file:" + directory.resolve("absent"))::read)
        .hasMessageStartingWith("key: cannot read file:");
  }
}
