package org.sensorsieve.core.signal;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sensorsieve.core.data.DerivedRecording;
import org.sensorsieve.core.data.ModelKind;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.data.WindowCutter;

/** A recording seen at another rate. */
record ResampledRecording(Recording source, double rate, ModelKind kind)
    implements DerivedRecording {
  private static final int INPUT_ROWS = 1024;

  @Override
  public void read(int rows, Consumer<Window> consumer) {
    if (Resampler.sameRate(source.rate(), rate)) {
      source.read(rows, window -> consumer.accept(relabel(window)));
      return;
    }
    RateChanger resampler = RateChanger.of(kind, sensors().size(), source.rate(), rate);
    WindowCutter cutter = new WindowCutter(sensors().size(), rate, rows, consumer);
    source.read(INPUT_ROWS, window -> cutter.add(resampler.push(window)));
    cutter.add(resampler.finish());
    cutter.finish();
  }

  private Window relabel(Window window) {
    double[][] channels = new double[window.sensors()][];
    Arrays.setAll(channels, window::channel);
    return Window.adopt(window.start(), rate, channels);
  }
}
