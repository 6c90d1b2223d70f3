package dev.solenoid.parallel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The collectives' own contract is tested in the launch module, on every transport. */
@Timeout(60)
class ThreadRanksTest {
  @Test
  void resultsComeByRank() {
    assertEquals(List.of(0, 1, 2, 3, 4), ThreadRanks.run(5, Communicator::rank));
  }

  @Test
  void aFaultEndsAllRanksAndIsRethrown() {
    InputException fault = new InputException("bad");
    AtomicInteger ended = new AtomicInteger();
    Function<Communicator, Long> body =
        c -> {
          try {
            c.barrier();
            if (c.rank() == 3) {
              throw fault;
            }
            return c.sum(1L);
          } finally {
            ended.incrementAndGet();
          }
        };
    assertSame(fault, assertThrows(InputException.class, () -> ThreadRanks.run(7, body)));
    assertEquals(7, ended.get());
  }

  @Test
  void runningOutOfMemoryEndsAllRanks() {
    Function<Communicator, Long> body =
        c -> c.sum(new long[c.rank() == 1 ? Integer.MAX_VALUE : 1].length);
    assertThrows(OutOfMemoryError.class, () -> ThreadRanks.run(3, body));
  }

  @Test
  void aBusyRankDoesNotHoldUpTheFault() {
    Semaphore release = new Semaphore(0);
    Function<Communicator, Integer> body =
        c -> {
          if (c.rank() == 0) {
            throw new InputException("bad");
          }
          release.acquireUninterruptibly();
          return 0;
        };
    assertThrows(InputException.class, () -> ThreadRanks.run(2, Duration.ofMillis(20), body));
    release.release();
  }

  @Test
  void aMissedCollectiveIsAFaultAndNoHang() {
    Function<Communicator, Long> body = c -> c.rank() == 1 ? 0L : c.sum(1L);
    Exception fault = assertThrows(IllegalStateException.class, () -> ThreadRanks.run(2, body));
    assertTrue(fault.getMessage().contains("rank 1, which has finished"));
  }

  @Test
  void differentCollectivesAreAFault() {
    Function<Communicator, Boolean> body = c -> c.rank() == 1 ? c.sum(1.0) > 0 : c.sum(1L) > 0;
    Exception fault = assertThrows(IllegalStateException.class, () -> ThreadRanks.run(2, body));
    assertTrue(fault.getMessage().contains("out of step"));
  }

  @Test
  void messagesGrowWithTheLogarithmOfTheRanks() {
    ThreadRanks.run(
        256,
        c -> {
          assertEquals(256.0, c.sum(1.0));
          Traffic reduction = c.traffic();
          assertEquals(new Traffic(8, 64, 1), reduction);
          var received =
              c.exchangeLongs(
                  Int2ObjectMaps.singleton((c.rank() + 255) % 256, new long[] {c.rank()}));
          assertEquals((c.rank() + 1) % 256, received.get(received.firstIntKey())[0]);
          assertTrue(c.traffic().since(reduction).messages() <= 2 * 8 + 1);
          return true;
        });
  }
}
