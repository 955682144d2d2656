package org.sensorsieve.itests.containers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Has a release write the files that {@link ReleaseIT} and {@link StoredEvidenceIT} hold later
 * versions to.
 */
final class RecordRelease {
  private RecordRelease() {}

  /**
   * The arguments are the release's ready-to-run folder, and a folder for the files, which holds
   * its {@code extension.jar} and its keys.
   */
  public static void main(String[] arguments) throws Exception {
    Path release = Path.of(arguments[0]).toAbsolutePath();
    Path out = Path.of(arguments[1]).toAbsolutePath();
    recordMast(release, out);
    recordBridge(release, out.resolve("mixed"));
    recordNightlyJob(release, out.resolve("mixed"));
    // Milo's pools would keep the process alive.
    System.exit(0);
  }

  private static void recordMast(Path release, Path out) throws Exception {
    try (Mast mast = new Mast(release, out, Built.scratch("commissioning"), "")) {
      mast.awaitFaulty("");
      mast.logIn();
      mast.post("retrain", "");
      Wait.until("a second model", () -> mast.get("model").getAsJsonArray("versions").size() == 2);
      mast.post("out-of-service", "'sensor':'" + Mast.OUT_OF_SERVICE + "','outOfService':true");
      mast.makeNoisy(Mast.NOISY);
      mast.awaitFaulty(Mast.NOISY);
      String alarm = "{'subject':'sensor','sensor':'" + Mast.NOISY + "'}";
      mast.post("acknowledge", "'alarms':[" + alarm + "],'comment':'Kabel geprüft'");
      mast.stop();
      keep(mast.folder.resolve("data/mast"), out.resolve("data/mast"));
    }
    Path work = Built.scratch("surface");
    Archives.copy(out.resolve("data"), work.resolve("data"));
    try (Mast mast = new Mast(release, out, work, Mast.NOISY)) {
      mast.awaitFaulty(Mast.NOISY);
      Path recording = mast.record(ReleaseIT.RECORDED_SECONDS);
      Files.write(out.resolve("live.txt"), LiveSurface.of(mast).lines());
      Path model = out.resolve(ReleaseIT.MODEL);
      Files.write(
          out.resolve("commands.txt"), CommandSurface.of(release, recording, model).lines());
      System.out.println("With every key: " + LiveSurface.reasonWithEveryKey(mast));
    }
  }

  private static void recordBridge(Path release, Path out) throws Exception {
    Path work = Built.scratch("mixed");
    try (MixedBridge bridge =
        new MixedBridge(
            release, work, "sensors = " + StoredEvidenceIT.SENSORS, "fault.sensor = S03")) {
      bridge.watch();
      Wait.until(
          "both flags",
          () -> Stored.flagsShown(bridge.get("status")).keySet(),
          Set.of("S03", "T3")::equals);
      bridge.stop();
    }
    keep(work.resolve("data/bridge"), out.resolve("data/bridge"));
  }

  private static void recordNightlyJob(Path release, Path out) throws Exception {
    Path healthy = Built.scratch("slow").resolve("healthy.csv");
    String simulate = "simulate --sensors 0 --slow 600 --seconds ";
    sieve(release, out, simulate + "1800000 --out " + healthy);
    sieve(release, out, simulate + "900000 --seed 2 --fault T3=bias:1 --out later.csv");
    sieve(release, out, "train " + healthy + " --out slow.model");
    NightlyJob job = new NightlyJob(release, out);
    job.run();
    job.recordState();
    job.grow();
    Facts facts = new Facts();
    facts.addFields("check --json ", job.run());
    Files.write(out.resolve("nightly.txt"), facts.lines());
  }

  private static void sieve(Path release, Path folder, String words) throws Exception {
    Program.run(
        folder,
        Stream.concat(Stream.of(release.resolve("sieve")), Stream.of(words.split(" "))).toArray());
  }

  /** Copies a monitor's folder, but for the files that hold nothing and are made again. */
  private static void keep(Path folder, Path copy) throws IOException {
    Archives.copy(folder, copy);
    for (String name : List.of("reserve", "lock", "lock.jvm")) {
      Files.deleteIfExists(copy.resolve(name));
    }
  }
}
