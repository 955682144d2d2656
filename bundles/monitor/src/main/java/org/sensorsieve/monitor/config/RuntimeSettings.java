package org.sensorsieve.monitor.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The checked values of {@link RuntimeConfig}. */
public record RuntimeSettings(Path dataDirectory, double cores) {
  /** Checks the keys; a wrong one throws {@link InputException}. */
  public static RuntimeSettings parse(Map<String, String> given) {
    MonitorKeys keys = new MonitorKeys(RuntimeConfig.class, given);
    keys.refuseUnknown(List.of());
    double cores = keys.number("cpu.cores", 0, 1024);
    if (cores > 0 && cores < 0.05) {
      throw keys.wrong("cpu.cores", "0, or at least 0.05");
    }
    double half = Math.max(1, Runtime.getRuntime().availableProcessors() / 2.0);
    return new RuntimeSettings(keys.path("data.directory"), cores == 0 ? half : cores);
  }
}
