package org.sensorsieve.core.estimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Searches for the account of one symptom that explains most for its price. This is the one place
 * that says who is to blame. Suspects are added while that pays, each is then chosen again beside
 * the others, and several are tried as the first: two wrong sensors that agree make a healthy one
 * look worst.
 */
public final class Accounts {
  /** The single sensors that are tried as the first suspect. */
  private static final int STARTS = 6;

  private record Pick(Suspect suspect, double misfit, double price) {
    double merit() {
      return misfit - price;
    }
  }

  private final Symptom symptom;
  private final Quadratic seen;
  private final Criteria criteria;
  private final int[] present;
  private final double misfit;

  public Accounts(Symptom symptom, Quadratic seen, Criteria criteria) {
    this.symptom = symptom;
    this.seen = seen;
    this.criteria = criteria;
    present = IntStream.range(0, seen.size()).filter(c -> seen.information[c][c] > 0).toArray();
    misfit = seen.misfit();
  }

  /** The best account of any one of some symptoms, in any one of some bodies of evidence. */
  public static Account best(
      List<ZoneEvidence> bodies, Predicate<Symptom> symptoms, Criteria criteria) {
    List<Accounts> open = new ArrayList<>();
    for (ZoneEvidence evidence : bodies) {
      evidence
          .scores()
          .forEach(
              (symptom, scores) -> {
                if (symptoms.test(symptom)
                    && (symptom.shareable() || scores.clearest(symptom) > criteria.limit())) {
                  open.add(new Accounts(symptom, scores.likelihood(), criteria));
                }
              });
    }
    // No account gains more than all sensors free would, so most need no search.
    open.sort(Comparator.comparingDouble(accounts -> -accounts.misfit));
    Account best = Account.NONE;
    for (Accounts accounts : open) {
      best = accounts.misfit - criteria.price() > best.merit() ? best.or(accounts.best()) : best;
    }
    return best;
  }

  /** The number of channels that there is evidence on. */
  public int channels() {
    return present.length;
  }

  /** The best account; that of nobody if none pays. */
  public Account best() {
    boolean hopeless = misfit <= criteria.price();
    return hopeless ? Account.NONE : Account.NONE.or(sparing(-1).orElse(Account.NONE));
  }

  /** The best account that blames somebody, but not this channel, whether it pays or not. */
  public Optional<Account> sparing(int channel) {
    int[] open = Arrays.stream(present).filter(c -> c != channel).toArray();
    List<Pick> starts =
        Arrays.stream(open)
            .filter(c -> explained(seen, c) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(c -> -explained(seen, c)))
            .limit(symptom.relative() ? STARTS : 1)
            .map(c -> pick(seen, List.of(c)))
            .collect(Collectors.toCollection(ArrayList::new));
    starts.addAll(sets(seen, open));
    return starts.stream().map(first -> complete(first.suspect(), open)).reduce(Account::or);
  }

  /**
   * An account that spares a channel which the best one blames, and that the best does not beat by
   * a margin. It must explain the same misfit, and not be another fault of about the same merit.
   * Where the best spares the channel itself, it is that rival.
   */
  public Optional<Account> rival(Account best, int channel, double margin) {
    if (!best.members().contains(channel)) {
      return Optional.of(best);
    }
    return sparing(channel)
        .filter(other -> best.merit() - other.merit() < margin)
        .filter(other -> leftBy(other, best, channel) < margin + criteria.price() / 2);
  }

  /** What the suspects that hold a channel in one account still explain beside another. */
  private double leftBy(Account other, Account best, int channel) {
    Stream<Suspect> own = best.suspects().stream().filter(s -> s.members().contains(channel));
    return of(Stream.concat(other.suspects().stream(), own).toList()).misfit() - other.misfit();
  }

  /** The channels that could as well share the fault of one of an account's sets. */
  public List<Integer> joiners(Account best, Suspect set) {
    int at = best.suspects().indexOf(set);
    if (at < 0) {
      return List.of();
    }
    Quadratic rest = beside(best.suspects(), at);
    double least = pick(rest, set.members()).merit() - Criteria.MARGIN;
    return Arrays.stream(present)
        .boxed()
        .filter(c -> !best.members().contains(c))
        .filter(
            c ->
                pick(rest, Stream.concat(set.members().stream(), Stream.of(c)).toList()).merit()
                    > least)
        .toList();
  }

  /** What it is worth to blame these suspects. */
  public Account of(List<Suspect> suspects) {
    Quadratic rest = seen.copy();
    double misfit = 0;
    double price = 0;
    for (Suspect suspect : suspects) {
      misfit += rest.explained(suspect.channels());
      price += price(suspect.members());
      rest.free(suspect.channels());
    }
    return new Account(suspects, misfit, price);
  }

  /** By channel, the values of an account's suspects, estimated together. */
  public double[] values(Account account) {
    double[] values = new double[seen.size()];
    for (int k = 0; k < account.suspects().size(); k++) {
      Quadratic own = beside(account.suspects(), k);
      int[] members = account.suspects().get(k).channels();
      for (int c : own.information(members) > 0 ? members : new int[0]) {
        values[c] += own.score(members) / own.information(members);
      }
    }
    return values;
  }

  private Account complete(Suspect first, int[] open) {
    List<Suspect> suspects = new ArrayList<>(List.of(first));
    // Each pass improves the account, and few are needed; the bound guards against rounding.
    for (int pass = 0; pass < present.length; pass++) {
      Quadratic rest = beside(suspects, -1);
      for (Optional<Pick> next = best(rest, open);
          next.isPresent() && next.get().merit() > 0 && suspects.size() < present.length;
          next = best(rest, open)) {
        suspects.add(next.get().suspect());
        rest.free(next.get().suspect().channels());
      }
      if (suspects.size() == 1 || !reconsider(suspects, open)) {
        break;
      }
    }
    return of(suspects);
  }

  /** Drops the first suspect that does not pay beside the others, or takes a better one for it. */
  private boolean reconsider(List<Suspect> suspects, int[] open) {
    for (int k = 0; k < suspects.size(); k++) {
      Quadratic rest = beside(suspects, k);
      double merit = pick(rest, suspects.get(k).members()).merit();
      Optional<Pick> better = best(rest, open).filter(p -> p.merit() > Math.max(0, merit) + 1);
      if (better.isPresent()) {
        suspects.set(k, better.get().suspect());
        return true;
      } else if (merit <= 0) {
        suspects.remove(k);
        return true;
      }
    }
    return false;
  }

  /** The likelihood where all suspects but one are free. */
  private Quadratic beside(List<Suspect> suspects, int but) {
    Quadratic rest = seen.copy();
    for (int k = 0; k < suspects.size(); k++) {
      if (k != but) {
        rest.free(suspects.get(k).channels());
      }
    }
    return rest;
  }

  private Optional<Pick> best(Quadratic rest, int[] open) {
    List<Pick> picks = new ArrayList<>();
    int single = -1;
    for (int c : open) {
      single = explained(rest, c) > (single < 0 ? 0 : explained(rest, single)) ? c : single;
    }
    if (single >= 0) {
      picks.add(pick(rest, List.of(single)));
    }
    if (symptom.shareable() && rest.misfit() > criteria.price()) {
      picks.addAll(sets(rest, open));
    }
    return picks.stream().max(Comparator.comparingDouble(Pick::merit));
  }

  /** The loggers, and the best set of no more than half of the channels. */
  private List<Pick> sets(Quadratic rest, int[] open) {
    List<Pick> picks = new ArrayList<>();
    if (symptom.shareable()) {
      for (List<Integer> logger : criteria.loggers()) {
        List<Integer> members = seenOf(logger);
        if (members.size() > 1
            && members.stream().allMatch(c -> Arrays.binarySearch(open, c) >= 0)) {
          picks.add(pick(rest, members));
        }
      }
      double[] prices = new double[present.length / 2 + 1];
      // Any two levels fit one shared value at some time, so it takes three to tell.
      int fewest = symptom.ofLevels() ? 3 : 2;
      Arrays.setAll(prices, count -> criteria.price(count, present.length));
      new SetSearch(rest, open, fewest, prices).best().ifPresent(set -> picks.add(pick(rest, set)));
    }
    return picks;
  }

  private Pick pick(Quadratic rest, List<Integer> members) {
    Suspect suspect = new Suspect(members, symptom);
    return new Pick(suspect, rest.explained(suspect.channels()), price(suspect.members()));
  }

  private double price(List<Integer> members) {
    return members.size() == 1
            || criteria.loggers().stream().anyMatch(logger -> seenOf(logger).equals(members))
        ? criteria.price()
        : criteria.price(members.size(), present.length);
  }

  private List<Integer> seenOf(List<Integer> logger) {
    return logger.stream().filter(c -> seen.information[c][c] > 0).toList();
  }

  private double explained(Quadratic rest, int channel) {
    double score = rest.score[channel];
    double information = rest.information[channel][channel];
    // Of one sensor, a gain about zero is a bias and a slope.
    return information > 0 && (score > 0 || symptom.relative()) && symptom != Symptom.SCALE
        ? score * score / information
        : 0;
  }
}
