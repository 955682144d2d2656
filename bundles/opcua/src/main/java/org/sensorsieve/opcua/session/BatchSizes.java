package org.sensorsieve.opcua.session;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * How many operations a server takes in a call. It outlasts a session, since some servers answer a
 * call that is too large by closing the channel.
 */
final class BatchSizes {
  /** Keeps a call short, so that a small controller stays responsive. */
  private static final int LARGEST = 500;

  private final Map<Service, Integer> sizes = new ConcurrentHashMap<>();

  int of(Service service) {
    return sizes.getOrDefault(service, LARGEST);
  }

  void limit(Service service, long most) {
    sizes.merge(service, (int) Math.min(LARGEST, most), Math::min);
  }
}
