package org.sensorsieve.kalman;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What a pool measures in held-out blocks, each under the density that never saw it. Nothing is
 * measured twice.
 */
final class CrossFit {
  private final Reference reference;
  private final int[] pool;
  private final Framing framing;
  private final Map<Integer, PoolSmoother> smoothers = new HashMap<>();
  private final IdentityHashMap<Reference.Block, Measurement> measured = new IdentityHashMap<>();

  CrossFit(Reference reference, int[] pool, Framing framing) {
    this.reference = reference;
    this.pool = pool;
    this.framing = framing;
  }

  /** By fold, up to so many of its blocks, evenly spread. */
  private List<List<Reference.Block>> blocks(int most) {
    return reference.blocks().stream()
        .collect(Collectors.groupingBy(Reference.Block::fold, TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(
            blocks -> {
              int count = Math.min(most, blocks.size());
              return IntStream.range(0, count)
                  .mapToObj(k -> blocks.get((2 * k + 1) * blocks.size() / (2 * count)))
                  .toList();
            })
        .toList();
  }

  /** What is measured in those blocks. */
  List<List<Measurement>> folds(int most) {
    return blocks(most).stream()
        .map(
            fold ->
                fold.stream().map(block -> measured.computeIfAbsent(block, this::measure)).toList())
        .toList();
  }

  /** {@link MemberModel#unexplained} of one member, without measuring the others. */
  double unexplained(int most, int member) {
    return blocks(most).stream()
        .flatMap(List::stream)
        .mapToDouble(block -> smoother(block.fold()).unexplainedShare(frames(block), member))
        .average()
        .orElseThrow();
  }

  /** The response of each held-out block, by fold. */
  List<List<ResponseFit>> responses() {
    Map<Integer, List<ResponseFit>> folds = new TreeMap<>();
    for (Reference.Block block : reference.blocks()) {
      Measurement seen = measured.computeIfAbsent(block, this::measure);
      folds
          .computeIfAbsent(block.fold(), fold -> new ArrayList<>())
          .add(new ResponseFit(Agreement.of(smoother(block.fold()), List.of(seen))));
    }
    return List.copyOf(folds.values());
  }

  /** The models of the first so many members. */
  List<MemberModel> members(int most, int tested, PoolSmoother smoother) {
    List<List<Measurement>> folds = folds(most);
    DailySwing swing = new DailySwing(folds, tested, framing);
    return IntStream.range(0, tested)
        .mapToObj(i -> new MemberModel(folds, smoother, i, reference.quanta().get(pool[i]), swing))
        .toList();
  }

  private PoolSmoother smoother(int fold) {
    return smoothers.computeIfAbsent(
        fold, k -> new PoolSmoother(reference.foldSpectra().get(k), pool, framing));
  }

  private Measurement measure(Reference.Block block) {
    return new Measurement(smoother(block.fold()), frames(block));
  }

  private List<Frame> frames(Reference.Block block) {
    return block.frames().stream().map(frame -> frame.select(pool)).toList();
  }
}
