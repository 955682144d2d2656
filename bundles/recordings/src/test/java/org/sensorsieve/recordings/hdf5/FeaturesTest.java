package org.sensorsieve.recordings.hdf5;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class FeaturesTest {
  @Test
  void onlyAChunkThatIsLargeExplainsAFailure() {
    assertThat(Features.ofChunks(new NegativeArraySizeException(), 3e9))
        .get()
        .asString()
        .contains("3000 MB", "h5repack");
    assertThat(Features.ofChunks(new OutOfMemoryError(), Runtime.getRuntime().maxMemory() / 2.0))
        .get()
        .asString()
        .contains("-Xmx");
    assertThat(Features.ofChunks(new OutOfMemoryError(), 4096)).isEmpty();
  }
}
