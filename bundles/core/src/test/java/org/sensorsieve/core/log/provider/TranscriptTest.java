package org.sensorsieve.core.log.provider;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.ref.Reference;
import java.lang.ref.WeakReference;
import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;

class TranscriptTest {
  private WeakReference<ClassLoader> bundle;

  @Test
  void itKeepsTheWordsAndTheStackAndLetsTheClassesGo() throws IOException {
    Throwable transcript = loggedByABundle();

    assertThat(transcript)
        .hasMessage("java.lang.IllegalStateException: Lost")
        .hasRootCauseMessage("java.io.IOException: Reset");
    assertThat(transcript.getStackTrace())
        .anyMatch(frame -> frame.getMethodName().equals("loggedByABundle"));
    Awaitility.await()
        .atMost(Duration.ofMinutes(1))
        .until(
            () -> {
              System.gc();
              return bundle.refersTo(null);
            });
    Reference.reachabilityFence(transcript);
  }

  /** Both the failure and its transcript are made with a class of another loader on the stack. */
  private Throwable loggedByABundle() throws IOException {
    try (URLClassLoader loader = new URLClassLoader(new URL[0])) {
      bundle = new WeakReference<>(loader);
      Supplier<?> code =
          (Supplier<?>)
              Proxy.newProxyInstance(
                  loader,
                  new Class<?>[] {Supplier.class},
                  (proxy, method, arguments) ->
                      Transcript.of(new IllegalStateException("Lost", new IOException("Reset"))));
      return (Throwable) code.get();
    }
  }
}
