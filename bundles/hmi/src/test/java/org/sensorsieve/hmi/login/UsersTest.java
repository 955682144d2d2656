package org.sensorsieve.hmi.login;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sensorsieve.core.data.InputException;

class UsersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false",
    "UTF-8, true",
    "UTF-16LE, true",
    "UTF-16BE, true",
    "windows-1252, false"
  })
  void theFileIsReadHoweverItWasSaved(String charset, boolean mark) throws IOException {
    String text =
        (mark ? Character.toString(0xFEFF) : "") + "früh = a=b, c\r\n\r\n# late\r\nspät=x";
    Path file = Files.writeString(folder.resolve("users"), text, Charset.forName(charset));

    assertThat(new Users(file.toString(), "", false, Optional.empty()).read())
        .isEqualTo(Map.of("früh", "a=b, c", "spät", "x"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"hidden", "=hidden", "hidden=", "a=pbkdf2-sha256:1:hidden", "day=hidden"})
  void aWrongEntryIsNamedByItsLineAndNeverQuoted(String entry) throws IOException {
    Path file = Files.writeString(folder.resolve("users"), "day=sun\n" + entry);

    assertThatThrownBy(new Users(file.toString(), "", false, Optional.empty())::read)
        .isInstanceOf(InputException.class)
        .hasMessageContaining("line 2")
        .hasMessageNotContaining("hidden");
  }

  @Test
  void theDemosUserExistsOnlyWhenAskedFor() {
    assertThat(new Users("", "", false, Optional.empty()).read()).isEmpty();
    assertThat(new Users("", "", true, Optional.empty()).read()).containsOnlyKeys("demo");
  }
}
