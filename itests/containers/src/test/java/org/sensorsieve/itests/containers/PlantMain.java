package org.sensorsieve.itests.containers;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;
import org.sensorsieve.api.verdict.FaultKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.lab.bridge.Bridge;
import org.sensorsieve.lab.plant.Plant;
import org.sensorsieve.lab.plant.PlantOptions;

/** The other end of {@link RemotePlant}. It ends with its input, so it cannot be orphaned. */
public final class PlantMain {
  private static final int BLOCK = 10;

  private PlantMain() {}

  public static void main(String[] arguments) throws IOException {
    int port = Integer.parseInt(arguments[0]);
    Bridge bridge = Bridge.builder().build();
    long seed = 1;
    Plant plant =
        Plant.start(hurried(bridge, seed), PlantOptions.live(port, BLOCK, RemotePlant.BACKLOG));
    BufferedReader in =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      String[] words = line.split(" ", -1);
      Object answer = "done";
      switch (words[0]) {
        case "spike" -> plant.faults().inject(words[1], FaultKind.SPIKE);
        case "mend" -> plant.faults().clear(words[1]);
        case "flag" -> answer = plant.flag(words[1]).map(String::valueOf).orElse("unwritten");
        case "down" -> plant.close();
        case "up" ->
            plant = Plant.start(hurried(bridge, ++seed), PlantOptions.live(port, BLOCK, 0));
        default -> throw new IllegalArgumentException(line);
      }
      System.out.println(answer);
    }
    System.exit(0);
  }

  /** The samples of the demo's bridge, stamped and served at a higher rate. */
  private static Recording hurried(Bridge bridge, long seed) {
    Recording real = bridge.recording(Double.POSITIVE_INFINITY, seed);
    return new Recording() {
      @Override
      public String name() {
        return real.name();
      }

      @Override
      public List<String> sensors() {
        return real.sensors();
      }

      @Override
      public double rate() {
        return RemotePlant.RATE;
      }

      @Override
      public void read(int rows, Consumer<Window> consumer) {
        real.read(rows, consumer);
      }
    };
  }
}
