package org.sensorsieve.itests.containers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each archive says whose libraries it holds, and on what terms. */
class NoticesIT {
  /** Their files are merged into bundles of ours, so no jar of theirs is packed. */
  private static final List<String> MERGED = List.of("org.ejml", "org.webjars.npm");

  static List<Path> archives() {
    return List.of(Built.kar(), Built.zip("felix"), Built.zip("bundles"));
  }

  @ParameterizedTest
  @MethodSource("archives")
  void theBillOfMaterialsListsJustWhatIsPackedAndEachLicenceIsThere(Path archive) throws Exception {
    assumeFalse(Boolean.getBoolean("it.offline"), "Offline, Maven skips the CycloneDX plugin");
    Map<String, byte[]> files = entries(Files.readAllBytes(archive));
    JsonObject bom = JsonParser.parseString(text(files, "bom.cdx.json")).getAsJsonObject();
    String index = text(files, "licences/THIRD-PARTY.txt");
    Map<String, String> unlisted = jarsByDigest(files);

    assertThat(bom.get("bomFormat").getAsString()).isEqualTo("CycloneDX");
    assertThat(unlisted).isNotEmpty();
    for (JsonElement item : bom.getAsJsonArray("components")) {
      JsonObject component = item.getAsJsonObject();
      String group = component.get("group").getAsString();
      String name = component.get("name").getAsString();
      String hashes = component.get("hashes").toString();
      boolean packed = unlisted.keySet().removeIf(hashes::contains);
      assertThat(packed || MERGED.contains(group)).as("%s is listed and packed", name).isTrue();
      if (!group.equals("org.sensorsieve")) {
        assertThat(index).contains(group + ":" + name + ":");
        assertThat(hasLicence(component, files)).as("The licence of %s is packed", name).isTrue();
      }
    }
    assertThat(unlisted.values()).as("Packed, and not in the bill of materials").isEmpty();
  }

  /** The library's own copy, or else the standard text of a licence that it names. */
  private static boolean hasLicence(JsonObject component, Map<String, byte[]> files) {
    String own =
        "licences/"
            + component.get("name").getAsString()
            + "-"
            + component.get("version").getAsString();
    return files.keySet().stream()
            .anyMatch(file -> file.startsWith(own) && file.contains("LICENSE"))
        || component.getAsJsonArray("licenses").asList().stream()
            .map(choice -> choice.getAsJsonObject().getAsJsonObject("license"))
            .filter(Objects::nonNull)
            .anyMatch(licence -> files.containsKey("licences/" + spdxId(licence) + ".txt"));
  }

  /** Some libraries name Apache's licence in words of their own, but link to it. */
  private static String spdxId(JsonObject licence) {
    if (licence.has("id")) {
      return licence.get("id").getAsString();
    }
    return licence.toString().contains("apache.org/licenses/LICENSE-2.0") ? "Apache-2.0" : "";
  }

  /** With the jars that our own bundles embed. */
  private static Map<String, String> jarsByDigest(Map<String, byte[]> files) throws Exception {
    Map<String, String> jars = new HashMap<>();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      if (file.getKey().endsWith(".jar")) {
        byte[] digest = MessageDigest.getInstance("SHA-256").digest(file.getValue());
        jars.put(HexFormat.of().formatHex(digest), file.getKey());
        if (file.getKey().contains("sensorsieve-")) {
          jars.putAll(jarsByDigest(entries(file.getValue())));
        }
      }
    }
    return jars;
  }

  /** By their names below the top folder, if there is one. */
  private static Map<String, byte[]> entries(byte[] archive) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (ZipInputStream zip = new ZipInputStream(new ByteArrayInputStream(archive))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        files.put(entry.getName().replaceFirst("^" + Built.name() + "/", ""), zip.readAllBytes());
      }
    }
    return files;
  }

  private static String text(Map<String, byte[]> files, String name) {
    assertThat(files.keySet()).contains(name);
    return new String(files.get(name), UTF_8);
  }
}
