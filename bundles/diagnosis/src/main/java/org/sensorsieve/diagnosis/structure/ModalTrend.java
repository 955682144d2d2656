package org.sensorsieve.diagnosis.structure;

import static org.sensorsieve.diagnosis.name.Verdicts.text;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sensorsieve.core.engine.Observation.ModeShift;
import org.sensorsieve.core.signal.Samples;

/**
 * Follows a zone's modes from window to window, as far as the weather can explain them. No sensor
 * fault moves a natural frequency, so nothing that is followed here can hide one.
 *
 * @param recent the shifts of the last windows, newest first
 * @param followed by a mode's frequency in training, the shift that has been accepted as weather
 * @param slumped whether all modes fell faster than temperature can move them, and are still down
 * @param step the common shift that was last told of, in whole steps
 */
public record ModalTrend(
    List<List<ModeShift>> recent,
    Map<Double, Double> followed,
    Temperatures temperatures,
    boolean slumped,
    int step) {
  public static final ModalTrend UNSEEN =
      new ModalTrend(List.of(), Map.of(), Temperatures.UNKNOWN, false, 0);

  /**
   * The largest common shift that is taken for weather. Frost moves a bridge's modes by about a
   * tenth.
   */
  public static final double BOUND = 0.15;

  /** A mode's shift is its median over so many windows. */
  private static final int WINDOWS = 4;

  /** The share of the way to the present shifts that is followed in each window. */
  private static final double PACE = 1.0 / 16;

  /** A common fall beyond this is no weather if it is sudden, or comes without warmth. */
  private static final double SLUMP = 0.04;

  /** The change of the common shift that is worth telling. */
  private static final double STEP = 0.03;

  /**
   * What named temperature tags have shown, in their own unit; NaN until they show anything.
   *
   * @param first stands in for that of training
   * @param shiftWhenWarmest the common shift of the modes at the warmest
   */
  public record Temperatures(double first, double warmest, double shiftWhenWarmest) {
    static final Temperatures UNKNOWN = new Temperatures(Double.NaN, Double.NaN, 0);

    Temperatures with(double degrees, double shift) {
      return !Double.isFinite(degrees) || degrees <= warmest
          ? this
          : new Temperatures(Double.isNaN(first) ? degrees : first, degrees, shift);
    }
  }

  public ModalTrend {
    recent = recent.stream().map(List::copyOf).toList();
    followed = Collections.unmodifiableMap(new TreeMap<>(followed));
  }

  /**
   * How badly a window's modes match one of a model's conditions: their RMS shift in steps, and far
   * more if it is no weather. The present condition has a start, so that the choice does not
   * flicker.
   */
  public static double distance(List<ModeShift> shifts, boolean present) {
    double meanSquare =
        shifts.stream()
            .mapToDouble(mode -> mode.shift() * mode.shift())
            .average()
            .orElse(BOUND * BOUND);
    return Math.sqrt(meanSquare) / STEP
        + (ModePattern.outOfStep(shifts, false).isPresent() ? BOUND / STEP : 0)
        - (present ? 0.25 : 0);
  }

  /** After a pause in the data, in which the weather may have done anything. */
  public ModalTrend resumed() {
    return new ModalTrend(List.of(), followed, temperatures, slumped, step);
  }

  /** After one more window. The temperature is NaN if it is not known. */
  public ModalTrend add(List<ModeShift> shifts, double temperature) {
    List<List<ModeShift>> more =
        Stream.concat(Stream.of(shifts), recent.stream()).limit(2 * WINDOWS).toList();
    List<ModeShift> now = averaged(more, 0);
    List<ModeShift> before = averaged(more, WINDOWS);
    double common = ModePattern.common(now);
    boolean sudden =
        more.size() == 2 * WINDOWS
            && !before.isEmpty()
            && common - ModePattern.common(before) < -SLUMP;
    boolean down =
        now.isEmpty()
            ? slumped
            : common < -SLUMP / 2
                && (sudden || (slumped && ModePattern.common(sinceFollowed(now)) < -SLUMP / 2));
    ModalTrend seen = new ModalTrend(more, followed, temperatures, down, step);
    if (now.isEmpty() || seen.doubt(temperature).isPresent()) {
      return seen;
    }
    Map<Double, Double> next = new TreeMap<>(followed);
    // A rise that no weather explains is not followed, or its end would pass for a drop.
    now.forEach(
        mode ->
            next.merge(
                mode.frequency(),
                Math.min(mode.shift(), ModePattern.largestRise(common)),
                (old, shift) -> old + (settled(more) ? PACE : 1) * (shift - old)));
    ModalTrend following =
        new ModalTrend(more, next, temperatures.with(temperature, common), false, step);
    double steps = following.common() / STEP;
    return Math.abs(steps - step) < 1
        ? following
        : new ModalTrend(more, next, following.temperatures, false, (int) Math.round(steps));
  }

  /** Why the structure has changed, if the modes alone prove it. */
  public Optional<String> changed(double temperature) {
    List<ModeShift> now = modes();
    double common = ModePattern.common(now);
    if (now.size() < 2) {
      return Optional.empty();
    } else if (Math.abs(common) > BOUND) {
      return Optional.of(
          text(
              "The modes have %s by %.1f%%, more than weather explains.",
              moved(common), 100 * Math.abs(common)));
    } else if (slumped) {
      return Optional.of(
          text("The modes have dropped by %.1f%%, faster than weather explains.", -100 * common));
    } else if (temperature <= temperatures.warmest()
        && common < temperatures.shiftWhenWarmest() - SLUMP) {
      return Optional.of(
          text(
              "The modes are %.1f%% lower than they were at a higher temperature.",
              100 * (temperatures.shiftWhenWarmest() - common)));
    }
    return outOfStep(now, temperature);
  }

  /**
   * Why a disagreement among sensors may be the structure's doing; the newest window may say so
   * alone.
   */
  public Optional<String> doubt(double temperature) {
    return changed(temperature)
        .or(() -> recent.isEmpty() ? Optional.empty() : outOfStep(recent.get(0), temperature));
  }

  /** The present shift of each mode that most recent windows showed. */
  public List<ModeShift> modes() {
    return averaged(recent, 0);
  }

  /** The shift that is followed, as the median over the modes. */
  public double common() {
    return followed.isEmpty()
        ? 0
        : Samples.median(followed.values().stream().mapToDouble(shift -> shift).toArray());
  }

  /** One sentence on what is followed, if it is worth telling. */
  public Optional<String> note() {
    return step == 0
        ? Optional.empty()
        : Optional.of(
            text(
                "The modes have %s together by about %.0f%% since training. This is followed as weather.",
                moved(step), 100 * STEP * Math.abs(step)));
  }

  /**
   * Against training, which shows slow damage, and against what is followed, which shows it in
   * frost.
   */
  private Optional<String> outOfStep(List<ModeShift> modes, double temperature) {
    return ModePattern.outOfStep(modes, temperature > temperatures.first())
        .or(
            () ->
                settled(recent)
                    ? ModePattern.outOfStep(sinceFollowed(modes), false)
                    : Optional.empty())
        .map(
            mode ->
                text(
                    "The mode at %.3g Hz has %s by %.1f%%, out of step with the others. Neither weather nor a sensor fault does that.",
                    mode.frequency(), moved(mode.shift()), 100 * Math.abs(mode.shift())));
  }

  /**
   * What is followed starts from a full median: one window's errors would later pass for a change.
   */
  private static boolean settled(List<List<ModeShift>> windows) {
    return windows.size() > WINDOWS;
  }

  private List<ModeShift> sinceFollowed(List<ModeShift> modes) {
    return modes.stream()
        .filter(mode -> followed.containsKey(mode.frequency()))
        .map(
            mode ->
                new ModeShift(
                    mode.frequency(),
                    mode.shift() - followed.getOrDefault(mode.frequency(), 0.0),
                    mode.spread()))
        .toList();
  }

  private static List<ModeShift> averaged(List<List<ModeShift>> windows, int from) {
    List<List<ModeShift>> part = windows.stream().skip(from).limit(WINDOWS).toList();
    return part.stream()
        .flatMap(List::stream)
        .collect(Collectors.groupingBy(ModeShift::frequency, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(seen -> 2 * seen.size() > part.size())
        .map(
            seen ->
                new ModeShift(
                    seen.get(0).frequency(),
                    ModePattern.common(seen),
                    seen.get(0).spread() / Math.sqrt(seen.size())))
        .toList();
  }

  private static String moved(double shift) {
    return shift < 0 ? "dropped" : "risen";
  }
}
