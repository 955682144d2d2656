package org.example.platform;

import java.util.List;
import java.util.function.Consumer;

/** The platform's tags and its alarm list. */
public interface TagService {
  /** A tag that is sampled. */
  record Channel(String id, double hertz, String unit) {}

  /** Takes the values of all channels. */
  @FunctionalInterface
  interface Listener {
    void changed(String id, long epochNanos, double value);
  }

  List<Channel> channels();

  void addListener(Listener listener);

  void removeListener(Listener listener);

  /** Sets a tag that holds text. */
  void write(String id, String value);

  /** Puts an alarm on the list. The last argument is told the user who acknowledges it. */
  void raise(String id, String message, Consumer<String> onAcknowledge);

  /** Takes an alarm off the list. */
  void clear(String id);
}
