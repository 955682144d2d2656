package org.sensorsieve.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sensorsieve.api.strategy.Pool;
import org.sensorsieve.core.data.Window;
import org.sensorsieve.core.engine.Baseline;
import org.sensorsieve.core.engine.Observation;
import org.sensorsieve.core.engine.PipelineOptions;
import org.sensorsieve.core.engine.ZoneTests;
import org.sensorsieve.core.model.Calibration;
import org.sensorsieve.core.model.Model;
import org.sensorsieve.core.model.StateSpace;
import org.sensorsieve.core.model.TrainingReport;
import org.sensorsieve.core.model.Zone;
import org.sensorsieve.kalman.cache.Cache;
import org.sensorsieve.kalman.cache.Lazy;

/** The tests of one zone. What they need is made on first use and kept in the model's caches. */
final class KalmanZone implements ZoneTests {
  /**
   * Raise this with any change to what {@link Reference}, {@link ModeTracker} or {@link
   * ResponseErrors} work out, so that stored calibrations are passed over.
   */
  static final int CALIBRATION_VERSION = 1;

  private final Model model;
  private final Zone zone;
  private final Optional<Calibration> stored;
  private final Framing framing;
  private final ModeTracker.Transform transform;
  private final Cache pools;
  private final Cache references;
  private final Lazy<double[][]> affinities = new Lazy<>(this::measureAffinities);
  private final Lazy<MissRates> missRates = new Lazy<>(() -> new MissRates(this));
  private final Lazy<Double> optimism = new Lazy<>(() -> HalvesStatistic.optimism(this));

  private volatile @Nullable ResponseErrors responseErrors;

  KalmanZone(
      Model model,
      Zone zone,
      Framing framing,
      ModeTracker.Transform transform,
      Cache pools,
      Cache references) {
    this.transform = transform;
    this.model = model;
    this.zone = zone;
    this.framing = framing;
    this.pools = pools;
    this.references = references;
    stored = Optional.of(zone.calibration()).filter(kept -> kept.version() == CALIBRATION_VERSION);
    responseErrors = stored.map(kept -> ResponseErrors.restored(kept.errors())).orElse(null);
  }

  @Override
  public Observation observe(
      Optional<Window> past, Window window, List<Baseline> baselines, double followed) {
    return new KalmanObservation(this, window, baselines, followed);
  }

  @Override
  public void warm() {
    calibrated(sensors()).member(0);
    modes(sensors());
  }

  @Override
  public Calibration calibration() {
    long bytes =
        model.zones().stream()
            .mapToLong(
                each ->
                    (each.folds().size() + 1)
                        * Hermitian.bytes(each.sensors().size(), framing.bins))
            .sum();
    return bytes > Calibration.MOST_BYTES
        ? Calibration.NONE
        : new Calibration(
            CALIBRATION_VERSION,
            reference().toStore(),
            modes(sensors()).toStore(),
            responseErrors().toStore());
  }

  @Override
  public double missRate(int[] pool, int member) {
    return missRates.get().of(pool, member);
  }

  @Override
  public double affinity(int channel, int other) {
    return affinities.get()[Math.max(channel, other)][Math.min(channel, other)];
  }

  ModalFilter filter(StateSpace system, int... channels) {
    return pools.get(
        ModalFilter.class,
        system,
        channels,
        () -> new ModalFilter(system, channels),
        ModalFilter::bytes);
  }

  @Override
  public List<TrainingReport.SensorFit> coverage(PipelineOptions options) {
    Coverage coverage = new Coverage(this, options);
    return IntStream.range(0, zone.judged()).mapToObj(coverage::of).toList();
  }

  @Override
  public List<Suspicion> suspicions() {
    return OddWindows.of(this);
  }

  @Override
  public List<String> doubts() {
    return TrainingAudit.of(this);
  }

  Model model() {
    return model;
  }

  Zone zone() {
    return zone;
  }

  Framing framing() {
    return framing;
  }

  String name(int channel) {
    return model.sensors().get(zone.sensors().get(channel));
  }

  double scale(int channel) {
    return model.scales().get(zone.sensors().get(channel));
  }

  ModeTracker modes(int[] channels) {
    return pools.get(
        ModeTracker.class,
        this,
        channels,
        () ->
            new ModeTracker(
                this,
                channels,
                transform,
                stored.filter(kept -> Arrays.equals(channels, sensors())).map(Calibration::modes)),
        ModeTracker::bytes);
  }

  /** All channels but the inputs. */
  int[] sensors() {
    return zone.testable();
  }

  Reference reference() {
    return references.get(
        Reference.class,
        this,
        new int[0],
        () -> Reference.of(zone, framing, stored.map(Calibration::spectra)),
        Reference::bytes);
  }

  CrossFit crossFit(int[] pool) {
    return new CrossFit(reference(), withInputs(pool), framing);
  }

  ResponseErrors responseErrors() {
    return responseErrors(new Lazy<>(() -> crossFit(sensors())));
  }

  /** The same from a cross-fit of all sensors, if it is not known yet. Two threads get the same. */
  ResponseErrors responseErrors(Lazy<CrossFit> ofAll) {
    ResponseErrors known = responseErrors;
    if (known == null) {
      known = new ResponseErrors(ofAll.get().responses());
      responseErrors = known;
    }
    return known;
  }

  PoolLikelihood calibrated(int[] pool) {
    return pools.get(
        PoolLikelihood.class,
        this,
        pool,
        () -> new PoolLikelihood(this, pool),
        PoolLikelihood::bytes);
  }

  HalvesStatistic halves(Pool pool) {
    return pools.get(
        HalvesStatistic.class,
        List.of(this, pool),
        new int[0],
        () -> new HalvesStatistic(this, pool, optimism.get()),
        HalvesStatistic::bytes);
  }

  int[] withInputs(List<Integer> pool) {
    return withInputs(pool.stream().mapToInt(i -> i).toArray());
  }

  int[] withInputs(int[] pool) {
    return IntStream.concat(
            Arrays.stream(pool),
            IntStream.range(zone.sensors().size() - zone.inputs(), zone.sensors().size()))
        .toArray();
  }

  private double[][] measureAffinities() {
    Hermitian s = reference().spectrum();
    double[][] result = new double[s.size()][s.size()];
    for (int i = 0; i < s.size(); i++) {
      for (int j = 0; j <= i; j++) {
        double shared = 0;
        double total = 0;
        for (int f = 1; f < framing.bins; f++) {
          double power = Math.sqrt(s.re[i][i][f] * s.re[j][j][f]);
          shared += (s.re[i][j][f] * s.re[i][j][f] + s.im[i][j][f] * s.im[i][j][f]) / power;
          total += power;
        }
        result[i][j] = Math.min(1, shared / total);
      }
    }
    return result;
  }
}
