package org.sensorsieve.core.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class MemoryTest {
  @Test
  void oneThatIsMadeInPiecesHasItsBytesInOrder() throws IOException {
    byte[] bytes = new byte[300_001];
    new SplittableRandom(1).nextBytes(bytes);
    Memory.Builder builder = new Memory.Builder();
    for (int at = 0; at < 100_000; at++) {
      builder.write(bytes[at]);
    }
    builder.write(bytes, 100_000, 200_000);
    builder.write(bytes[300_000]);
    Memory memory = builder.build();

    ByteArrayOutputStream written = new ByteArrayOutputStream();
    memory.writeTo(written);
    assertThat(written.toByteArray()).isEqualTo(bytes);
    assertThat(memory).isEqualTo(new Memory(bytes));
  }
}
