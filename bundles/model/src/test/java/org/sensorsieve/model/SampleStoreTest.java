package org.sensorsieve.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SampleStoreTest {
  @ParameterizedTest
  @CsvSource({"true, '', true", "true, missing, false", "false, '', false"})
  void samplesOutlastItWhereverTheyLiveAndNoFileIsLeft(
      boolean spills, String below, boolean mapped, @TempDir Path folder) throws IOException {
    List<FloatBuffer> given = new ArrayList<>();
    List<Supplier<ByteBuffer>> places = new ArrayList<>();
    Random random = new Random(1);
    try (SampleStore store = new SampleStore(spills, folder.resolve(below))) {
      for (int k = 0; k < 60; k++) {
        byte[] bytes = new byte[Float.BYTES * random.nextInt(1, 200_000)];
        random.nextBytes(bytes);
        given.add(ByteBuffer.wrap(bytes.clone()).asFloatBuffer());
        places.add(store.add(ByteBuffer.wrap(bytes)));
      }
    }
    List<FloatBuffer> kept = places.stream().map(place -> place.get().asFloatBuffer()).toList();
    assertThat(kept).isEqualTo(given).allMatch(samples -> samples.isDirect() == mapped);
    assertThat(folder).isEmptyDirectory();
  }
}
