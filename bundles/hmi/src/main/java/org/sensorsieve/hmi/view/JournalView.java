package org.sensorsieve.hmi.view;

import com.google.gson.JsonObject;
import java.util.List;
import org.sensorsieve.core.control.JournalRecord;

/** The journal as a document. */
public final class JournalView {
  private JournalView() {}

  public static JsonObject of(List<JournalRecord> entries) {
    return Json.object("entries", Json.array(entries, JournalView::entry));
  }

  private static JsonObject entry(JournalRecord entry) {
    JsonObject json = new JsonObject();
    json.addProperty("sequence", entry.sequence());
    json.add("time", Json.time(entry.time()));
    json.addProperty("sensor", entry.sensor());
    json.addProperty("event", entry.event());
    json.addProperty("user", entry.user());
    json.addProperty("detail", entry.detail());
    return json;
  }
}
