package org.sensorsieve.recordings;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;

/** {@code -Dfuzz.runs=100000 -Dfuzz.seed=7} searches further. */
class FuzzTest extends WithFiles {
  private static final int RUNS = Integer.getInteger("fuzz.runs", 60);
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final List<String> SPLINTERS =
      List.of(
          "\n",
          "\r",
          ",",
          ";",
          "\t",
          " ",
          "\"",
          "-",
          ".",
          ":",
          "#",
          "e99",
          "e-320",
          "NaN",
          "99999999999",
          "\0",
          "ÿ",
          "\n\n,,\n",
          "    -1\n",
          "time");

  static Stream<Named<byte[]>> specimens() throws IOException {
    List<Named<byte[]>> binary =
        new ArrayList<>(
            List.of(
                Named.of("TDMS", Specimens.tdms(0)),
                Named.of("interleaved TDMS", Specimens.tdms(Specimens.INTERLEAVED)),
                Named.of(
                    "zip of channels",
                    Specimens.zip(
                        Map.of(
                            "1.V2",
                            Specimens.csmip(1, "50.0").getBytes(StandardCharsets.UTF_8),
                            "2.V2",
                            Specimens.csmip(2, "50.0").getBytes(StandardCharsets.UTF_8))))));
    for (String name :
        List.of(
            "records.npy",
            "bare-time-first.npy",
            "masked.npz",
            "structs.mat",
            "v73.mat",
            "matrix.h5",
            "records.h5")) {
      binary.add(Named.of(name, Specimens.array(name)));
    }
    return Stream.concat(
        Stream.of(
                Named.of(
                    "wide",
                    "time,a,b\n"
                        + rows(12, i -> format("%.2f,%.3f,%d", i / 50.0, Math.sin(i), i * i))),
                Named.of(
                    "dated",
                    "Date;Time;a\n" + rows(12, i -> format("01/02/2024;10:00:%02d;%d,5", i, i))),
                Named.of(
                    "historian",
                    "time,tag,value,quality\n"
                        + rows(
                            12,
                            i -> format("2024-03-14T10:00:0%dZ,t%d,%d.5,192", i / 2, i % 2, i))),
                Named.of(
                    "fields of time",
                    newestFirst(
                        table(
                            "Year,Month,Day,Hour,Minute,Second", 16, stamps("yyyy,M,d,H,m,s", 4)))),
                Named.of(
                    "joined in autumn",
                    table("time", 12, i -> "2023-10-29 02:" + i % 6 + "0")
                        + "time,b,a\n2023-10-29 03:00,1.5 mm,2\n"),
                Named.of(
                    "nodes",
                    "time,node,x,y,quality\n"
                        + rows(16, i -> i / 2 + "," + i % 2 + "," + values(i) + ",Good")),
                Named.of("CSMIP", Specimens.csmip(1, "50.0") + Specimens.csmip(2, "50.1")),
                Named.of(
                    "on change",
                    "time,tag,value,unit\n"
                        + rows(
                            24, i -> format("%d,t%d,%d.5,°C", 60 * (i / 2 + i / 6 * 2), i % 2, i))),
                Named.of(
                    "SLIST",
                    "TIMESERIES a, 6 samples, 50 sps, 2024-05-01T00:00:00, SLIST, FLOAT, g\n1 2.5 3\n4 5 6\n"),
                Named.of(
                    "GeoCSV",
                    "# dataset: GeoCSV 2.0\n# SID: a\n# sample_rate_hz: 1\n# start_time: 2024-05-01T00:00:00Z\nTime, Sample\n"
                        + rows(6, i -> "2024-05-01T00:00:0" + i + "Z, " + value(i))),
                Named.of("TOA5", Specimens.TOA5),
                Named.of("catman", Specimens.CATMAN.replace("0,1\t9", "0,2\t9")),
                Named.of("LVM", Specimens.lvm(2, false)),
                Named.of("UFF", Specimens.uff(1, 1) + Specimens.uff(1, 2)))
            .map(
                text ->
                    Named.of(text.getName(), text.getPayload().getBytes(StandardCharsets.UTF_8))),
        binary.stream());
  }

  @ParameterizedTest
  @MethodSource("specimens")
  void aDamagedFileIsReadSoundlyOrRefusedByName(byte[] specimen) {
    Random random = new Random(SEED);
    int refusals = 0;
    for (int run = 0; run < RUNS; run++) {
      byte[] damaged = specimen;
      for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
        // Binary formats count on places, so most of their damage must leave the rest where it is.
        damaged = run % 2 == 0 ? damage(damaged, random) : overwrite(damaged, random);
      }
      try {
        readAll(write(damaged), run % 5 == 0 ? Map.of("sort", "true") : Map.of());
      } catch (InputException refusal) {
        assertThat(refusal).hasMessageContaining("data").hasMessageNotContaining("Exception");
        refusals++;
      } catch (CancellationException longGap) {
        continue;
      } catch (RuntimeException | AssertionError crash) {
        throw new AssertionError(
            "Run " + run + ":\n" + new String(damaged, StandardCharsets.ISO_8859_1), crash);
      }
    }
    assertThat(refusals).isBetween(1, RUNS - 1);
  }

  private static void readAll(Path file, Map<String, String> options) {
    Recording recording = new FileRecordingReader().open(file, options, warning -> {});
    assertThat(recording.sensors()).isNotEmpty().doesNotHaveDuplicates();
    assertThat(recording.rate()).isPositive().isFinite();
    AtomicInteger windows = new AtomicInteger();
    recording.read(
        16,
        window -> {
          assertThat(window.sensors()).isEqualTo(recording.sensors().size());
          assertThat(Arrays.stream(window.channel(0)).noneMatch(Double::isInfinite)).isTrue();
          if (windows.incrementAndGet() > 100) {
            throw new CancellationException();
          }
        });
  }

  private static byte[] overwrite(byte[] bytes, Random random) {
    byte[] changed = bytes.clone();
    changed[random.nextInt(bytes.length)] =
        (byte) (random.nextBoolean() ? random.nextInt(256) : random.nextInt(3) - 1);
    return changed;
  }

  private static byte[] damage(byte[] bytes, Random random) {
    int at = random.nextInt(bytes.length + 1);
    int to = Math.min(bytes.length, at + 1 + random.nextInt(random.nextBoolean() ? 2 : 40));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.write(bytes, 0, at);
    int resume = at;
    switch (random.nextInt(8)) {
      case 0 -> resume = to;
      case 1 -> out.write(bytes, at, to - at);
      case 2, 3 ->
          out.writeBytes(
              SPLINTERS
                  .get(random.nextInt(SPLINTERS.size()))
                  .getBytes(StandardCharsets.ISO_8859_1));
      case 4 -> resume = random.nextInt(4) == 0 ? bytes.length : to;
      default -> {
        out.write(random.nextBoolean() ? '0' + random.nextInt(10) : random.nextInt(256));
        resume = Math.min(bytes.length, at + 1);
      }
    }
    out.write(bytes, resume, bytes.length - resume);
    return out.toByteArray();
  }
}
