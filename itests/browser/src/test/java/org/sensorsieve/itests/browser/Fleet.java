package org.sensorsieve.itests.browser;

import java.util.List;
import java.util.stream.IntStream;
import org.sensorsieve.api.verdict.Status;
import org.sensorsieve.hmi.FakeMonitor;

/** The monitors of {@code fleet.test.js}. Each test that changes one has its own. */
final class Fleet {
  private Fleet() {}

  static FakeMonitor[] ofForty() {
    FakeMonitor[] all = new FakeMonitor[40];
    for (int m = 0; m < all.length; m++) {
      List<String> sensors =
          IntStream.rangeClosed(1, m == 30 ? 26 : 6).mapToObj(s -> "S" + s).toList();
      all[m] = new FakeMonitor("m" + m, sensors);
      all[m].settings.put("title", "Bridge " + m);
    }
    IntStream.rangeClosed(21, 26).forEach(m -> all[m].set("S1", Status.FAULTY));
    all[3].screen("S6");
    all[5].retrained();
    all[7].unteachable();
    all[9].set("S2", Status.SUSPECT);
    all[11].loseLink();
    all[30].share("S1", "S2", "S3").set("S9", Status.FAULTY).doubt("S5", "S6").retrained();
    // Two rows along a deck, closer than a finger on a phone; the last two share one place.
    for (int s = 0; s < 26; s++) {
      all[30].settings.put(
          "position.S" + (s + 1), 10 * Math.min(s, 24) + "," + 12 * (Math.min(s, 24) % 2));
    }
    all[30].settings.put("outline", "-5,-7 245,-7 245,19 -5,19 -5,-7");
    return all;
  }
}
