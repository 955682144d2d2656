package org.sensorsieve.bgt;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * The posterior of a large network, as particles. After each outcome they are resampled by its
 * likelihood, and each makes one Gibbs sweep that lifts every fault out and puts it down anywhere,
 * or nowhere. A pool's members share one miss rate here, weighted by their chances.
 */
final class SampledPosterior implements Posterior {
  /** The Gibbs moves that one outcome may cost, which sets the number of particles. */
  private static final int MOVES = 3000;

  private static final int BLOCK = 32;

  private final Prior prior;
  private final RandomGenerator random;
  private final int sensors;
  private final List<int[]> pools = new ArrayList<>();
  private final int[][] poolsOf;
  private final double[] blockSums;

  /** By pool, the outcome's likelihood with a fault over that without. */
  private double[] ratios = new double[64];

  private List<Particle> particles = new ArrayList<>();
  private double[] marginals;

  private final class Particle implements Hypothesis {
    int[] faulty = new int[0];

    /** By pool, its faulty members. */
    int[] hits = new int[ratios.length];

    /** By sensor, the factor by which adding it changes the probability; 0 if it is in. */
    final double[] pull = Arrays.copyOf(prior.odds, blockSums.length * BLOCK);

    @Override
    public int[] faulty() {
      return faulty;
    }

    @Override
    public double weight() {
      return 1.0 / particles.size();
    }

    void copy(Particle other) {
      faulty = other.faulty;
      System.arraycopy(other.hits, 0, hits, 0, hits.length);
      System.arraycopy(other.pull, 0, pull, 0, pull.length);
    }

    void add(int sensor) {
      for (int t : poolsOf[sensor]) {
        if (hits[t]++ == 0) {
          scale(t, 1 / ratios[t]);
        }
      }
      pull[sensor] = 0;
    }

    void drop(int sensor) {
      pull[sensor] = prior.odds[sensor];
      for (int t : poolsOf[sensor]) {
        if (--hits[t] == 0) {
          scale(t, ratios[t]);
        }
      }
    }

    void scale(int pool, double factor) {
      for (int member : pools.get(pool)) {
        pull[member] *= factor;
      }
    }
  }

  SampledPosterior(Prior prior, RandomGenerator random) {
    this.prior = prior;
    this.random = random;
    sensors = prior.odds.length;
    poolsOf = new int[sensors][0];
    blockSums = new double[(sensors + BLOCK - 1) / BLOCK];
    marginals = Arrays.stream(prior.odds).map(o -> o / (1 + o)).toArray();
    double expected = Arrays.stream(marginals).sum();
    int count = (int) Math.min(Math.max(MOVES / (expected + 3), 48), 400);
    for (int p = 0; p < count; p++) {
      Particle particle = new Particle();
      particle.faulty =
          IntStream.range(0, sensors).filter(s -> random.nextDouble() < marginals[s]).toArray();
      Arrays.stream(particle.faulty).forEach(particle::add);
      particles.add(particle);
    }
  }

  @Override
  public List<? extends Hypothesis> hypotheses() {
    return particles;
  }

  @Override
  public double grain() {
    return 1.0 / particles.size();
  }

  @Override
  public double[] marginals() {
    return marginals.clone();
  }

  @Override
  public void observe(RatedPool trial, boolean positive) {
    int t = pools.size();
    pools.add(trial.members);
    if (t == ratios.length) {
      ratios = Arrays.copyOf(ratios, 2 * t);
      particles.forEach(particle -> particle.hits = Arrays.copyOf(particle.hits, 2 * t));
    }
    boolean[] inside = new boolean[sensors];
    double missed = 0;
    double suspicion = 0;
    for (int member : trial.members) {
      inside[member] = true;
      poolsOf[member] = Arrays.copyOf(poolsOf[member], poolsOf[member].length + 1);
      poolsOf[member][poolsOf[member].length - 1] = t;
      missed += (marginals[member] + 1e-12) * trial.beta[member];
      suspicion += marginals[member] + 1e-12;
    }
    double beta = missed / suspicion;
    ratios[t] = positive ? (1 - beta) / trial.alpha : beta / (1 - trial.alpha);
    double[] weights = new double[particles.size()];
    int most = 0;
    for (int p = 0; p < weights.length; p++) {
      Particle particle = particles.get(p);
      for (int sensor : particle.faulty) {
        particle.hits[t] += inside[sensor] ? 1 : 0;
      }
      if (particle.hits[t] == 0) {
        particle.scale(t, ratios[t]);
      }
      weights[p] = particle.hits[t] == 0 ? 1 : ratios[t];
      most = Math.max(most, particle.faulty.length);
    }
    resample(weights);
    double[] sums = new double[sensors];
    for (Particle particle : particles) {
      sweep(particle, Math.min(sensors, most + 2), sums);
    }
    marginals = Arrays.stream(sums).map(sum -> Math.min(1, sum / particles.size())).toArray();
  }

  /** Systematic resampling, which copies the survivors over the others. */
  private void resample(double[] weights) {
    double step = Arrays.stream(weights).sum() / weights.length;
    double edge = -random.nextDouble() * step;
    int[] copies = new int[weights.length];
    Deque<Particle> spare = new ArrayDeque<>();
    for (int p = 0; p < weights.length; p++) {
      for (edge += weights[p]; edge > 0; edge -= step) {
        copies[p]++;
      }
      if (copies[p] == 0) {
        spare.add(particles.get(p));
      }
    }
    for (int p = 0; p < weights.length; p++) {
      for (int copy = 1; copy < copies[p] && !spare.isEmpty(); copy++) {
        spare.remove().copy(particles.get(p));
      }
    }
  }

  /**
   * Spreads the faults over some slots and redraws each slot given the others. With k other faults
   * a sensor's weight against the empty slot is its pull times growth(k) over (slots − k). These
   * conditional chances are added to the sums, which is far less noisy than counting.
   */
  private void sweep(Particle particle, int slotCount, double[] sums) {
    int[] slots = new int[slotCount];
    int count = particle.faulty.length;
    for (int i = 0; i < slotCount; i++) {
      int other = random.nextInt(i + 1);
      slots[i] = slots[other];
      slots[other] = i < count ? particle.faulty[i] : -1;
    }
    double[] pull = particle.pull;
    double total = -1;
    double owed = 0;
    for (int i = 0; i < slotCount; i++) {
      if (slots[i] >= 0) {
        owed = credit(pull, owed, sums);
        particle.drop(slots[i]);
        count--;
        total = -1;
      }
      total = total < 0 ? sumBlocks(pull) : total;
      double all = total + (slotCount - count) / prior.growth(count);
      owed += 1 / all;
      slots[i] = locate(pull, random.nextDouble() * all);
      if (slots[i] >= 0) {
        owed = credit(pull, owed, sums);
        particle.add(slots[i]);
        count++;
        total = -1;
      }
    }
    credit(pull, owed, sums);
    particle.faulty = Arrays.stream(slots).filter(s -> s >= 0).toArray();
  }

  /** Adds a multiple of the pulls to the sums before they change, and returns what is left: 0. */
  private static double credit(double[] pull, double owed, double[] sums) {
    if (owed > 0) {
      for (int s = 0; s < sums.length; s++) {
        sums[s] += owed * pull[s];
      }
    }
    return 0;
  }

  private double sumBlocks(double[] pull) {
    double total = 0;
    for (int block = 0; block < blockSums.length; block++) {
      double sum = 0;
      for (int s = block * BLOCK; s < (block + 1) * BLOCK; s += 4) {
        sum += (pull[s] + pull[s + 1]) + (pull[s + 2] + pull[s + 3]);
      }
      blockSums[block] = sum;
      total += sum;
    }
    return total;
  }

  /** The sensor at which the running sum of the pulls passes a mark, or −1 if it never does. */
  private int locate(double[] pull, double mark) {
    double rest = mark;
    int block = 0;
    while (block < blockSums.length && rest >= blockSums[block]) {
      rest -= blockSums[block++];
    }
    for (int s = block * BLOCK; s < sensors; s++) {
      rest -= pull[s];
      if (rest < 0) {
        return s;
      }
    }
    return -1;
  }
}
