package org.sensorsieve.hmi.view;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import org.sensorsieve.api.verdict.Verdict;
import org.sensorsieve.core.control.SensorDetail;
import org.sensorsieve.core.control.Size;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Estimate;

/** The document with the evidence on one sensor. */
public final class SensorView {
  /** Of a longer window only the end is sent. */
  static final int MOST_SAMPLES = 16_384;

  private static final int DIGITS = 5;

  private SensorView() {}

  /** The slow sensors are those that the map has, with their units. */
  public static JsonObject of(SensorDetail detail, Verdict standing, Map<String, Size> slowSigmas) {
    JsonObject json = StatusView.verdict(detail.verdict(), detail.assurance());
    Size sigma = slowSigmas.get(detail.verdict().sensor());
    String unit = sigma == null ? null : sigma.unit();
    boolean slow = unit != null;
    json.addProperty("slow", slow);
    json.addProperty("unit", unit);
    json.add("measured", Json.orNull(detail.measured(), window -> trace(window, slow)));
    json.add("estimate", Json.orNull(detail.estimate(), estimate -> estimate(estimate, slow)));
    json.add("history", Json.array(detail.history(), SensorView::point));
    json.add("pools", Json.array(detail.pools(), SensorView::pool));
    CalibrationView.add(json, detail.verdict(), standing, detail.assurance());
    json.add("trend", CalibrationView.trend(detail.calibration()));
    return json;
  }

  private static JsonObject estimate(Estimate estimate, boolean slow) {
    JsonObject json = trace(estimate.signal(), slow);
    json.add("uncertainty", Json.number(estimate.uncertainty()));
    return json;
  }

  /** A level has no spectrum worth showing. */
  private static JsonObject trace(Window whole, boolean slow) {
    Window window = whole.slice(Math.max(0, whole.length() - MOST_SAMPLES), whole.length());
    double[] samples = window.channel(0);
    JsonObject json = Json.object("start", Json.time(window.start()));
    json.add("rate", Json.number(window.rate()));
    json.add("values", values(samples));
    Optional<Spectrum> spectrum = slow ? Optional.empty() : Spectrum.of(samples, window.rate());
    json.add("spectrum", Json.orNull(spectrum, SensorView::spectrum));
    return json;
  }

  /** Rounds to a share of the range, not of the value, so that a large offset costs no detail. */
  private static JsonArray values(double[] samples) {
    DoubleSummaryStatistics finite =
        Arrays.stream(samples).filter(Double::isFinite).summaryStatistics();
    double range = finite.getMax() - finite.getMin();
    boolean round = range > 0 && Double.isFinite(range);
    int decimals = round ? DIGITS - (int) Math.ceil(Math.log10(range)) : 0;
    JsonArray values = new JsonArray(samples.length);
    for (double sample : samples) {
      if (round && Double.isFinite(sample)) {
        values.add(BigDecimal.valueOf(sample).setScale(decimals, RoundingMode.HALF_EVEN));
      } else {
        values.add(Json.number(sample));
      }
    }
    return values;
  }

  private static JsonObject spectrum(Spectrum spectrum) {
    MathContext digits = new MathContext(3);
    JsonArray density = new JsonArray();
    for (double value : spectrum.density()) {
      density.add(Double.isFinite(value) ? new BigDecimal(value, digits) : null);
    }
    JsonObject json = Json.object("step", Json.number(spectrum.step()));
    json.add("density", density);
    return json;
  }

  private static JsonObject point(SensorDetail.Point point) {
    JsonObject json = Json.object("time", Json.time(point.time()));
    json.add("probability", Json.number(point.probability()));
    return json;
  }

  private static JsonObject pool(SensorDetail.NamedTest test) {
    JsonObject json = Json.object("sensors", Json.texts(test.sensors()));
    json.addProperty("positive", test.outcome().positive());
    json.add("score", Json.number(test.outcome().score()));
    json.addProperty("confirmation", test.confirmation());
    return json;
  }
}
