package org.sensorsieve.monitor.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ThreadsTest {

  @Test
  void aThreadHasOurClassLoaderWhileItRunsAndNoneOnceItHasEnded() throws InterruptedException {
    AtomicReference<ClassLoader> running = new AtomicReference<>();
    Thread thread =
        Threads.create("test", () -> running.set(Thread.currentThread().getContextClassLoader()));

    thread.start();
    thread.join();

    assertThat(running).hasValue(Threads.class.getClassLoader());
    assertThat(thread.getContextClassLoader()).isNull();
  }
}
