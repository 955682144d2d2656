package org.sensorsieve.monitor.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CpuTest {
  @Test
  void noMoreWorkRunsAtOnceThanThereAreCores() throws Exception {
    AtomicInteger running = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    Runnable work =
        () -> {
          most.accumulateAndGet(running.incrementAndGet(), Math::max);
          burn(1);
          running.decrementAndGet();
        };
    try (Cpu cpu = new Cpu(2)) {
      List<Thread> threads = new ArrayList<>();
      for (int t = 0; t < 5; t++) {
        Cpu.Share share = cpu.share();
        threads.add(
            start(
                () ->
                    IntStream.range(0, 20)
                        .forEach(
                            i ->
                                inTurn(
                                    share,
                                    () -> {
                                      share.execute(work);
                                      work.run();
                                    }))));
      }
      for (Thread thread : threads) {
        thread.join();
      }
    }
    assertThat(most.get()).isBetween(1, 2);
  }

  @Test
  void theMonitorThatHasUsedLeastGoesFirst() throws Exception {
    List<String> order = new CopyOnWriteArrayList<>();
    try (Cpu cpu = new Cpu(1)) {
      Cpu.Share greedy = cpu.share();
      inTurn(greedy, () -> burn(50));
      Cpu.Share.Turn held = cpu.share().turn();
      Thread first = start(() -> inTurn(greedy, () -> order.add("greedy")));
      await().until(() -> first.getState() == Thread.State.TIMED_WAITING);
      Thread second = start(() -> inTurn(cpu.share(), () -> order.add("modest")));
      await().until(() -> second.getState() == Thread.State.TIMED_WAITING);
      held.close();
      first.join();
      second.join();
    }
    assertThat(order).containsExactly("modest", "greedy");
  }

  @Test
  void aQuarterOfACoreRestsThreeTimesAsLongAsItWorks() {
    try (Cpu cpu = new Cpu(0.25)) {
      Cpu.Share share = cpu.share();
      long began = System.nanoTime();
      inTurn(share, () -> burn(50));
      inTurn(share, () -> {});
      assertThat(System.nanoTime() - began).isGreaterThan(195_000_000L);
    }
  }

  private static void inTurn(Cpu.Share share, Runnable work) {
    Cpu.Share.Turn turn = share.turn();
    work.run();
    turn.close();
  }

  private static Thread start(Runnable work) {
    Thread thread = new Thread(work);
    thread.start();
    return thread;
  }

  private static void burn(long millis) {
    long end = Cpu.threadNanos() + millis * 1_000_000;
    while (Cpu.threadNanos() < end) {
      Thread.onSpinWait();
    }
  }
}
