package org.sensorsieve.mqtt;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.sensorsieve.api.source.Feed;

/** A feed that takes no sample, and only tells whether the first connection was made. */
final class DiscoveryFeed implements Feed {
  private final CompletableFuture<Optional<String>> failure = new CompletableFuture<>();

  void awaitConnection() throws IOException, InterruptedException {
    try {
      Optional<String> reason = failure.get(1, TimeUnit.MINUTES);
      if (reason.isPresent()) {
        throw new IOException(reason.get());
      }
    } catch (ExecutionException | TimeoutException e) {
      throw new IOException("The broker does not answer.", e);
    }
  }

  @Override
  public void connected() {
    failure.complete(Optional.empty());
  }

  @Override
  public void disconnected(String reason) {
    failure.complete(Optional.of(reason));
  }

  @Override
  public void declare(List<String> sensors) {}

  @Override
  public void sample(int sensor, long timeNanos, double value) {}

  @Override
  public void block(int sensor, long firstNanos, double[] values) {}

  @Override
  public void warn(String message) {}
}
