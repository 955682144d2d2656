package org.sensorsieve.recordings.archive;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.recordings.input.Input;
import org.sensorsieve.recordings.input.ReadOptions;
import org.sensorsieve.recordings.time.MixedRates;
import org.sensorsieve.recordings.time.SlowTagGrid;

/** Opens a recording whose sensors may have several rates. */
record ByRate(Function<ReadOptions, Recording> opener, Map<String, String> given) {
  /** Each costs a pass over the file. */
  private static final int MOST_RATES = 16;

  /** The sensors of each rate as a recording by themselves. */
  List<Recording> parts() {
    Map<String, String> options = new HashMap<>(given);
    options.put("by-rate", "true");
    options.remove("levels");
    List<Recording> parts = new ArrayList<>();
    Deque<Map<String, String>> waiting = new ArrayDeque<>(List.of(options));
    for (int splits = 0; !waiting.isEmpty(); ) {
      Map<String, String> next = waiting.pop();
      try {
        parts.add(opener.apply(ReadOptions.of(next)));
      } catch (MixedRates mixed) {
        if (++splits == MOST_RATES) {
          throw mixed;
        }
        Map<String, String> rest = new HashMap<>(next);
        rest.merge("except", mixed.names(), (some, more) -> some + "\n" + more);
        next.put("only", mixed.names());
        waiting.push(rest);
        waiting.push(next);
      }
    }
    return parts;
  }

  /** All as one recording, which sensors of several rates can be only if they are levels. */
  Recording whole(Input input) {
    try {
      return opener.apply(input.options());
    } catch (MixedRates mixed) {
      if (input.options().group().levels().isEmpty()) {
        throw mixed;
      }
      try {
        return SlowTagGrid.of(input, parts()).orElseThrow(() -> mixed);
      } catch (IOException problem) {
        throw input.unreadable(problem);
      }
    }
  }
}
