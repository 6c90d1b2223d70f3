package dev.solenoid.launcher;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMaps;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** What every transport must do. Prints sums and counts that must not depend on the transport. */
public final class CommunicatorContract implements RankProgram {
  @Override
  public int run(Communicator c, List<String> arguments) {
    String figures = check(c);
    if (c.rank() == 0) {
      System.out.println(figures);
    }
    return 0;
  }

  /** Returns what rank 0 prints. Collective. */
  static String check(Communicator c) {
    reductions(c);
    broadcasts(c);
    sparseExchanges(c);
    longMessages(c);
    overlappingHalos(c);
    manyMessagesUnderWay(c);
    return roundedSums(c) + " " + c.traffic();
  }

  private static void reductions(Communicator c) {
    long size = c.size();
    assertEquals((size * (size - 1) / 2) << 33, c.sum((long) c.rank() << 33));
    assertEquals(1 - size, c.min(-c.rank()));
    assertEquals(size - 1, c.max(c.rank()));
    assertEquals(0.5 * size, c.sum(0.5));
    assertEquals(0.5, c.min(c.rank() + 0.5));
    assertEquals(size - 0.5, c.max(c.rank() + 0.5));
    double oneNan = c.rank() == size - 1 ? Double.NaN : 1;
    assertEquals(Double.NaN, c.max(oneNan));
    assertEquals(Double.NaN, c.min(oneNan));
    double[] values = {1, 2, c.rank()};
    c.allReduce(values, 0, Reduction.SUM);
    c.allReduce(values, 2, Reduction.SUM);
    assertArrayEquals(new double[] {c.size(), 2.0 * size, c.rank()}, values);
    assertArrayEquals(
        LongStream.range(0, size).map(r -> r * r).toArray(),
        c.allGather((long) c.rank() * c.rank()));
  }

  private static void broadcasts(Communicator c) {
    for (int root = 0; root < c.size(); root++) {
      boolean mine = c.rank() == root;
      byte[] bytes = {(byte) root, -1};
      assertArrayEquals(bytes, c.broadcast(mine ? bytes : null, root));
      assertArrayEquals(new long[0], c.broadcast(mine ? new long[0] : null, root));
      assertArrayEquals(new double[] {root}, c.broadcast(new double[] {c.rank()}, root));
    }
  }

  private static void sparseExchanges(Communicator c) {
    for (int round = 0; round < 10; round++) {
      Int2ObjectMap<long[]> sent = new Int2ObjectOpenHashMap<>();
      for (int other = 0; other < c.size(); other++) {
        sent.put(other, letter(round, c.rank(), other));
      }
      Int2ObjectMap<long[]> received = c.exchangeLongs(sent);
      for (int other = 0; other < c.size(); other++) {
        long[] expected = letter(round, other, c.rank());
        assertArrayEquals(expected.length == 0 ? null : expected, received.get(other));
      }
    }
    assertEquals(0, c.exchangeBytes(Int2ObjectMaps.emptyMap()).size());
  }

  private static long[] letter(int round, int from, int to) {
    Random random = new Random(round + 1000L * from + 1_000_000L * to);
    return random.longs(random.nextInt(3)).toArray();
  }

  /** Every rank sends at once, at lengths on both sides of MPJ's and MPI's pieces. */
  private static void longMessages(Communicator c) {
    int next = (c.rank() + 1) % c.size();
    int previous = Math.floorMod(c.rank() - 1, c.size());
    for (int length :
        new int[] {16_256, 16_257, 65_024, 65_025, 130_048, 131_072, 131_073, 500_001}) {
      double[] sent = new Random(c.rank()).doubles(length).toArray();
      assertArrayEquals(
          new Random(previous).doubles(length).toArray(),
          c.exchangeDoubles(Int2ObjectMaps.singleton(next, sent)).get(previous));
    }
    byte[] bytes = new byte[1_500_001];
    new Random(1).nextBytes(bytes);
    assertArrayEquals(bytes, c.broadcast(c.rank() == 0 ? bytes : null, 0));
  }

  /** Two long updates, with a reduction between their start and end, ended in reverse order. */
  private static void overlappingHalos(Communicator c) {
    int block = 150_000;
    int next = (c.rank() + 1) % c.size();
    IndexMap map = IndexMap.of(c, 1, new long[0]).withGhosts(new long[] {next});
    double[] doubles = new double[2 * block];
    float[] floats = new float[2 * block];
    for (int k = 0; k < block; k++) {
      doubles[k] = c.rank() + k;
      floats[k] = c.rank() - k;
    }
    Halo first = new Halo(map, block);
    Halo second = new Halo(map, block);
    first.beginUpdate(doubles);
    second.beginUpdate(floats);
    assertEquals(c.size(), c.sum(1L));
    second.endUpdate(floats);
    first.endUpdate(doubles);
    int start = map.local(next) * block;
    for (int k = 0; k < block; k++) {
      assertEquals(next + k, doubles[start + k]);
      assertEquals(next - k, floats[start + k]);
    }
  }

  /** More than a transport may have tags for, all of one length, and ended in reverse order. */
  private static void manyMessagesUnderWay(Communicator c) {
    int next = (c.rank() + 1) % c.size();
    IndexMap map = IndexMap.of(c, 1, new long[0]).withGhosts(new long[] {next});
    List<Halo> halos = IntStream.range(0, 20).mapToObj(i -> new Halo(map, 1)).toList();
    for (int i = 0; i < halos.size(); i++) {
      halos.get(i).beginUpdate(new double[] {100 * c.rank() + i, -1});
    }
    for (int i = halos.size() - 1; i >= 0; i--) {
      double[] values = {100 * c.rank() + i, -1};
      halos.get(i).endUpdate(values);
      assertEquals(100 * next + i, values[map.local(next)]);
    }
  }

  /** Sums whose last bits depend on the order of the additions. */
  private static String roundedSums(Communicator c) {
    Random random = new Random(c.rank());
    double[] sums =
        IntStream.range(0, 200).mapToDouble(i -> c.sum(random.nextGaussian())).toArray();
    long bits = Arrays.hashCode(sums);
    assertEquals(c.min(bits), c.max(bits));
    return Long.toHexString(bits);
  }
}
