package org.sensorsieve.hmi.view;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import java.util.List;
import org.sensorsieve.core.control.StructureHistory;
import org.sensorsieve.core.engine.Structure;

/** The document with the modes over time, and what is followed as weather. */
public final class StructureView {
  private StructureView() {}

  /** A network of many zones has thousands of modes, so the document has those of one zone. */
  public static JsonObject of(StructureHistory history, int zone) {
    Structure present = history.present();
    boolean measured = !present.modes().isEmpty();
    JsonObject json = new JsonObject();
    json.add("followed", Json.brief(measured ? present.followed() : Double.NaN));
    json.add("bound", Json.brief(measured ? present.bound() : Double.NaN));
    json.add("note", Json.orNull(present.note(), JsonPrimitive::new));
    json.add("zones", Json.array(zones(history), JsonPrimitive::new));
    json.addProperty("zone", zone);
    json.add(
        "modes",
        Json.array(
            history.modes().stream().filter(track -> track.zone() == zone).toList(),
            track -> mode(track, present)));
    return json;
  }

  /** The zones in which a mode was measured. */
  public static List<Integer> zones(StructureHistory history) {
    return history.modes().stream().map(StructureHistory.Track::zone).distinct().toList();
  }

  private static JsonObject mode(StructureHistory.Track track, Structure present) {
    JsonObject json = Json.object("commissioned", Json.brief(track.commissioned()));
    json.add(
        "frequency",
        Json.orNull(
            present.modes().stream()
                .filter(mode -> mode.zone() == track.zone())
                .filter(mode -> mode.commissioned() == track.commissioned())
                .findFirst(),
            mode -> Json.brief(mode.frequency())));
    json.add("history", Json.array(track.points(), StructureView::point));
    return json;
  }

  private static JsonObject point(StructureHistory.Point point) {
    JsonObject json = Json.object("time", Json.time(point.time()));
    json.add("frequency", Json.brief(point.frequency()));
    return json;
  }
}
