package org.sensorsieve.itests.containers;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.Collection;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** What a client may rely on, one fact a line. A later version must still have every line. */
final class Facts {
  private final NavigableSet<String> lines = new TreeSet<>();

  void add(String fact) {
    lines.add(fact);
  }

  /** Adds the first group of each match in a text, after a prefix. */
  void addMatches(String prefix, String pattern, String text) {
    Pattern.compile(pattern).matcher(text).results().forEach(hit -> add(prefix + hit.group(1)));
  }

  /** Adds the path of each field of a document, and its type unless it is null. */
  void addFields(String path, JsonElement json) {
    if (json instanceof JsonObject && path.matches(".*\\.ruledOut\\w*")) {
      // Its names are findings, not fields.
      add(path + " is an object");
    } else if (json instanceof JsonObject object) {
      object.asMap().forEach((name, value) -> addFields(path + "." + name, value));
    } else if (json instanceof JsonArray array) {
      array.forEach(item -> addFields(path + "[]", item));
    } else if (json instanceof JsonPrimitive value) {
      add(path + " is " + (value.isNumber() ? "a number" : value.isString() ? "text" : "a flag"));
    }
    add(path);
  }

  /** Those of some facts that are not among these. */
  List<String> lacking(Collection<String> wanted) {
    return wanted.stream().filter(fact -> !lines.contains(fact)).toList();
  }

  /** Without the paths that a line with a type implies. */
  List<String> lines() {
    return lines.stream()
        .filter(line -> !String.valueOf(lines.higher(line)).startsWith(line + " is "))
        .toList();
  }
}
