package org.sensorsieve.lab.bridge;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.sensorsieve.core.data.InputException;
import org.sensorsieve.core.data.Recording;
import org.sensorsieve.core.data.Window;

/**
 * A continuous box girder on elastic piers, with six vertical accelerometers to a span, in mm/s².
 * Up to 18 sensors stand on three spans; more make it a viaduct. Immutable and safe to share.
 *
 * <p>For example {@code Bridge.builder().sensors(18).rate(200).build().recording(600, seed)}.
 */
public final class Bridge {
  /** The most sensors that a bridge can have. */
  public static final int MOST_SENSORS = 20_000;

  /**
   * A true mode of vibration, before any wander.
   *
   * @param frequency undamped, in Hz
   * @param damping as a share of critical
   */
  public record Mode(double frequency, double damping, boolean torsion) {}

  /** A local loss of stiffness: this share of it, over the middle quarter of a span. */
  record Damage(int span, double loss) {
    static final Damage NONE = new Damage(0, 0);
  }

  private final double rate;
  private final Conditions conditions;
  private final BridgeLayout layout;
  private final Damage damage;
  private final List<Section> sections;

  private Bridge(Builder options) {
    rate = options.rate;
    conditions =
        new Conditions(
            options.excitationRange,
            options.wander,
            options.cycle,
            options.noise,
            options.traffic,
            options.noiseRange,
            options.frost,
            options.year);
    layout = new BridgeLayout(options.sensors, options.structure);
    damage = options.damage;
    if (damage.span() < 0 || damage.span() >= layout.spans()) {
      throw new InputException(
          "The bridge has " + layout.spans() + " spans; choose one of them for the damage.");
    }
    sections =
        IntStream.range(0, layout.sections())
            .mapToObj(
                index ->
                    new Section(
                        layout, index, damage, rate, options.frost > 0 || options.year.isPresent()))
            .toList();
  }

  /** Starts from 18 sensors at 200 Hz on a sound bridge in steady weather. */
  public static Builder builder() {
    return new Builder();
  }

  /** S01, S02 and so on along the deck, with more digits where needed. */
  public List<String> sensors() {
    return layout.names();
  }

  /** Samples a second. */
  public double rate() {
    return rate;
  }

  /** The modes that the sensors see, by rising frequency. */
  public List<Mode> modes() {
    return sections.stream()
        .flatMap(section -> section.modes().stream())
        .map(Section.LocalMode::mode)
        .sorted(Comparator.comparingDouble(Mode::frequency))
        .toList();
  }

  /** The largest relative drop in a mode's frequency that the damage causes. */
  public double largestShift() {
    return Section.largestShift(layout, damage, rate);
  }

  /** Each mode's relative rise of frequency in a hard frost; 0 unless this bridge can freeze. */
  public List<Double> frostRises() {
    return sections.stream()
        .flatMap(section -> section.modes().stream())
        .map(mode -> mode.frostRise)
        .toList();
  }

  /** An endless stream from time zero. The seed sets wind, traffic and noise, not the structure. */
  public Simulation start(long seed) {
    return new Simulation(layout, sections, conditions, rate, seed);
  }

  /** The first seconds of {@link #start}, simulated anew at each reading. */
  public Recording recording(double seconds, long seed) {
    long samples = Math.round(seconds * rate);
    return new Recording() {
      @Override
      public String name() {
        return "simulated bridge";
      }

      @Override
      public List<String> sensors() {
        return layout.names();
      }

      @Override
      public double rate() {
        return rate;
      }

      @Override
      public void read(int rows, Consumer<Window> consumer) {
        Simulation simulation = start(seed);
        for (long done = 0; done < samples; done += rows) {
          consumer.accept(simulation.next((int) Math.min(rows, samples - done)));
        }
      }
    };
  }

  /** The options of a bridge. A value out of range throws {@link InputException}. */
  public static final class Builder {
    private int sensors = 18;
    private double rate = 200;
    private long structure = 1;
    private double excitationRange = 1;
    private double wander;
    private double cycle = 86_400;
    private double noise = 0.02;
    private double traffic = 6;
    private double noiseRange = 1;
    private double frost;
    private Optional<Year> year = Optional.empty();
    private Damage damage = Damage.NONE;

    private Builder() {}

    public Builder sensors(int count) {
      sensors = (int) within("number of sensors", count, 1, MOST_SENSORS);
      return this;
    }

    /** Samples a second. Modes above 40 Hz, or above 40% of the rate, are left out. */
    public Builder rate(double hertz) {
      rate = within("rate", hertz, 5, 100_000);
      return this;
    }

    /** Picks another bridge: other spans, sensor positions and damping. */
    public Builder structure(long seed) {
      structure = seed;
      return this;
    }

    /** The strongest excitation of a cycle over the weakest, in amplitude, such as 100. */
    public Builder excitationRange(double ratio) {
      excitationRange = within("excitation range", ratio, 1, 1e6);
      return this;
    }

    /** How far the frequencies stray to either side in a cycle, such as 0.02. */
    public Builder wander(double share) {
      wander = within("wander", share, 0, 0.2);
      return this;
    }

    /** The seconds in which excitation and wander go through their range; a day at first. */
    public Builder cycle(double seconds) {
      cycle = within("cycle", seconds, 1, 1e9);
      return this;
    }

    /** Sensor noise, which is constant, as a share of the RMS at middling excitation. */
    public Builder noise(double share) {
      noise = within("noise", share, 0, 10);
      return this;
    }

    /** Spreads the sensors' noise over this further ratio in amplitude, as with mixed makes. */
    public Builder noiseRange(double ratio) {
      noiseRange = within("noise range", ratio, 1, 100);
      return this;
    }

    /** Freezes deck and bearings throughout: 0 is none, 1 is a hard frost. */
    public Builder frost(double share) {
      frost = within("frost", share, 0, 1);
      return this;
    }

    /**
     * Takes temperature, frost, wind and traffic from a year, in place of excitation range, wander
     * and frost.
     */
    public Builder year(Year weather) {
      year = Optional.of(weather);
      return this;
    }

    /** Vehicles a minute. Without any, and in steady weather, the signals are stationary. */
    public Builder traffic(double vehicles) {
      traffic = within("traffic", vehicles, 0, 200);
      return this;
    }

    /** Takes a share of the stiffness out of the middle quarter of a span, counted from 0. */
    public Builder damage(int span, double loss) {
      damage = new Damage(span, within("loss of stiffness", loss, 0, 0.95));
      return this;
    }

    public Bridge build() {
      return new Bridge(this);
    }

    private static double within(String what, double value, double least, double most) {
      if (!(value >= least && value <= most)) {
        throw new InputException(
            "The %s must be from %s to %s, not %s."
                .formatted(what, plain(least), plain(most), plain(value)));
      }
      return value;
    }

    private static String plain(double value) {
      return value == Math.rint(value) ? Long.toString((long) value) : Double.toString(value);
    }
  }
}
