package org.sensorsieve.itests.containers;

import java.nio.file.Files;
import java.nio.file.Path;

/** Has a release write the files that {@link ReleaseIT} holds later versions to. */
final class RecordRelease {
  private RecordRelease() {}

  /** The arguments are the release's ready-to-run folder, and a new folder for the files. */
  public static void main(String[] arguments) throws Exception {
    Path release = Path.of(arguments[0]).toAbsolutePath();
    Path out = Files.createDirectory(Path.of(arguments[1]));
    try (Mast mast = new Mast(release, Built.scratch("commissioning"), "")) {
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
      Archives.copy(mast.folder.resolve("data/mast"), out.resolve("data/mast"));
      // Only holds disk space, and is made again.
      Files.deleteIfExists(out.resolve("data/mast/reserve"));
    }
    Path work = Built.scratch("surface");
    Archives.copy(out.resolve("data"), work.resolve("data"));
    try (Mast mast = new Mast(release, work, Mast.NOISY)) {
      mast.awaitFaulty(Mast.NOISY);
      Path recording = mast.record(ReleaseIT.RECORDED_SECONDS);
      Files.write(out.resolve("live.txt"), LiveSurface.of(mast).lines());
      Path model = out.resolve(ReleaseIT.MODEL);
      Files.write(
          out.resolve("commands.txt"), CommandSurface.of(release, recording, model).lines());
      System.out.println("With every key: " + LiveSurface.reasonWithEveryKey(mast));
    }
    // Milo's pools would keep the process alive.
    System.exit(0);
  }
}
