package dev.solenoid.parallel;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class IndexMapTest {
  @Test
  void globalIndicesPassTwoToThe31() {
    int owned = 1_500_000_000;
    ThreadRanks.run(
        4,
        c -> {
          int next = (c.rank() + 1) % 4;
          long ghost = (next + 1L) * owned - 1;
          IndexMap map = IndexMap.of(c, owned, new long[] {ghost});
          assertEquals(6_000_000_000L, map.globalCount());
          assertEquals(6_000_000_000L, c.sum(owned));
          assertEquals((long) c.rank() * owned + 7, map.global(7));
          assertEquals(7, map.local(map.global(7)));
          assertEquals(ghost, map.global(owned));
          assertEquals(owned, map.local(ghost));
          assertEquals(-1, map.local(map.firstGlobal() + (1L << 32)));
          assertEquals(next, map.ownerOf(ghost));
          assertArrayEquals(new int[] {owned - 1}, map.readers().indices);
          return true;
        });
  }

  @Test
  void moreGhostsKeepTheLocalIndices() {
    ThreadRanks.run(
        2,
        c -> {
          long own = 4L * c.rank();
          long other = 4 - own;
          IndexMap map =
              IndexMap.of(c, 4, new long[] {other + 2})
                  .withGhosts(new long[] {other + 3, own, other + 2, other, other + 3});
          long[] expected = {own, own + 1, own + 2, own + 3, other + 2, other + 3, other};
          long[] values = Arrays.copyOf(Arrays.copyOf(expected, 4), map.size());
          map.updateGhosts(values);
          assertArrayEquals(expected, values);
          assertEquals(4, map.withoutGhosts().size());
          assertEquals(8, map.withoutGhosts().globalCount());
          return true;
        });
  }

  @Test
  void anOwnedGhostIsRefused() {
    assertThrows(
        IllegalArgumentException.class,
        () -> ThreadRanks.run(2, c -> IndexMap.of(c, 1, new long[] {0})));
  }

  @Property(tries = 40, seed = "1")
  void halosMatchASerialCount(
      @ForAll @IntRange(min = 1, max = 9) int ranks,
      @ForAll @IntRange(min = 1, max = 3) int blockSize,
      @ForAll long seed) {
    Random random = new Random(seed);
    // Half the ranks own nothing.
    int[] owned = random.ints(ranks, -6, 7).map(n -> Math.max(0, n)).toArray();
    int[] owner =
        IntStream.range(0, ranks).flatMap(r -> IntStream.range(0, owned[r]).map(i -> r)).toArray();
    long[][] ghosts = new long[ranks][];
    int[] copies = new int[owner.length];
    for (int r = 0; r < ranks; r++) {
      int rank = r;
      ghosts[r] =
          random
              .longs(owner.length, 0, Math.max(1, owner.length))
              .distinct()
              .filter(g -> owner[(int) g] != rank)
              .toArray();
      Arrays.stream(ghosts[r]).forEach(g -> copies[(int) g]++);
    }
    ThreadRanks.run(
        ranks,
        c -> {
          IndexMap map = IndexMap.of(c, owned[c.rank()], ghosts[c.rank()]);
          for (int global = 0; global < owner.length; global++) {
            assertEquals(owner[global], map.ownerOf(global));
          }
          checkHalo(map, blockSize, copies);
          long[] ones = new long[map.size()];
          Arrays.fill(ones, 1);
          map.reduceToOwners(ones, Reduction.SUM);
          for (int i = 0; i < map.size(); i++) {
            assertEquals(i < map.ownedCount() ? 1 + copies[(int) map.global(i)] : 1, ones[i]);
          }
          return true;
        });
  }

  @Test
  void theIterationAllocatesNothing() {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    ThreadRanks.run(
        3,
        c -> {
          Halo halo = new Halo(IndexMap.of(c, 2, new long[] {(2 * c.rank() + 2) % 6}), 5);
          double[] doubles = new double[15];
          float[] floats = new float[15];
          long least = Long.MAX_VALUE;
          // The first batches fill the pools of buffers.
          for (int batch = 0; batch < 10; batch++) {
            long before = threads.getCurrentThreadAllocatedBytes();
            for (int i = 0; i < 20; i++) {
              halo.update(doubles);
              halo.addToOwners(floats);
              c.allReduce(doubles, 1 + i % 10, Reduction.MAX);
            }
            least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
          }
          assertTrue(least == 0, "allocated " + least + " bytes");
          return true;
        });
  }

  private static void checkHalo(IndexMap map, int blockSize, int[] copies) {
    int length = map.size() * blockSize;
    double[] doubles = new double[length + 2];
    float[] floats = new float[length + 2];
    for (int k = 0; k < map.ownedCount() * blockSize; k++) {
      doubles[k] = (double) (map.firstGlobal() * blockSize + k + 1);
      floats[k] = (float) doubles[k];
    }
    Halo halo = new Halo(map, blockSize);
    halo.update(doubles);
    halo.update(floats);
    halo.addToOwners(doubles);
    halo.addToOwners(floats);
    for (int k = 0; k < length; k++) {
      int global = (int) map.global(k / blockSize);
      int factor = k / blockSize < map.ownedCount() ? 1 + copies[global] : 1;
      int expected = factor * (global * blockSize + k % blockSize + 1);
      assertEquals(expected, doubles[k]);
      assertEquals(expected, floats[k]);
    }
    assertEquals(0, doubles[length]);
  }
}
