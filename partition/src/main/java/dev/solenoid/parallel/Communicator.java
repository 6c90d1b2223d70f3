package dev.solenoid.parallel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.fault.InputException;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import java.lang.reflect.Array;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One rank's link to the others. All ranks must call the collective methods in the same order. The
 * order of additions depends only on the number of ranks, so results have the same bits on every
 * rank and every transport.
 */
public final class Communicator {
  private final int rank;
  private final int size;
  private final Messenger messenger;
  private final double[] oneDouble = new double[1];
  private final long[] oneLong = new long[1];
  private double[] partnerDoubles = new double[1];
  private long[] partnerLongs = new long[1];
  private long reductions;

  /** Takes sole charge of the transport. Not collective. */
  public Communicator(Transport transport) {
    this(transport.rank(), transport.size(), new Messenger(transport));
  }

  private Communicator(int rank, int size, Messenger messenger) {
    this.rank = rank;
    this.size = size;
    this.messenger = messenger;
  }

  /**
   * The link among some consecutive ranks, of which this is one. Its collective methods involve no
   * others. Not collective.
   */
  public Communicator among(int first, int count) {
    Objects.checkFromIndexSize(first, count, size);
    return new Communicator(Objects.checkIndex(rank - first, count), count, messenger.from(first));
  }

  /** This rank's number, from zero. Not collective. */
  public int rank() {
    return rank;
  }

  /** The number of ranks. Not collective. */
  public int size() {
    return size;
  }

  /** What this rank has sent so far. Not collective. */
  public Traffic traffic() {
    return messenger.traffic(reductions);
  }

  /** Combines the first {@code count} values over all ranks, in place. Collective. */
  public void allReduce(double[] values, int count, Reduction op) {
    if (partnerDoubles.length < count) {
      partnerDoubles = new double[count];
    }
    reduceByDoubling(values, partnerDoubles, count, op);
  }

  /** Combines the first {@code count} values over all ranks, in place. Collective. */
  public void allReduce(long[] values, int count, Reduction op) {
    if (partnerLongs.length < count) {
      partnerLongs = new long[count];
    }
    reduceByDoubling(values, partnerLongs, count, op);
  }

  /** The sum over all ranks. Collective. */
  public double sum(double value) {
    return reduce(value, Reduction.SUM);
  }

  /** The sum over all ranks. Collective. */
  public long sum(long value) {
    return reduce(value, Reduction.SUM);
  }

  /** The least value of all ranks, or NaN if one is. Collective. */
  public double min(double value) {
    return reduce(value, Reduction.MIN);
  }

  /** The least value of all ranks. Collective. */
  public long min(long value) {
    return reduce(value, Reduction.MIN);
  }

  /** The greatest value of all ranks, or NaN if one is. Collective. */
  public double max(double value) {
    return reduce(value, Reduction.MAX);
  }

  /** The greatest value of all ranks. Collective. */
  public long max(long value) {
    return reduce(value, Reduction.MAX);
  }

  /** Returns once every rank has called it. Collective. */
  public void barrier() {
    reduce(0L, Reduction.SUM);
  }

  /** Every rank's value, by rank. Collective. */
  public long[] allGather(long value) {
    // Bruck's algorithm: entry i belongs to rank + i, and the known part doubles each round.
    long[] rotated = new long[size];
    rotated[0] = value;
    for (int known = 1; known < size; known *= 2) {
      int count = Math.min(known, size - known);
      messenger.send(Math.floorMod(rank - known, size), rotated, 0, count, false);
      messenger.receive((rank + known) % size, rotated, known, count);
    }
    long[] byRank = new long[size];
    for (int i = 0; i < size; i++) {
      byRank[(rank + i) % size] = rotated[i];
    }
    return byRank;
  }

  /** The root's array; the other ranks' arguments are ignored. Collective. */
  public byte[] broadcast(byte @Nullable [] data, int root) {
    return broadcastArray(data, root, byte[]::new);
  }

  /** The root's array; the other ranks' arguments are ignored. Collective. */
  public long[] broadcast(long @Nullable [] data, int root) {
    return broadcastArray(data, root, long[]::new);
  }

  /** The root's array; the other ranks' arguments are ignored. Collective. */
  public double[] broadcast(double @Nullable [] data, int root) {
    return broadcastArray(data, root, double[]::new);
  }

  /** Overwrites a slice with the root's, and allocates nothing. Collective. */
  public void broadcast(double[] values, int at, int count, int root) {
    spread(values, at, count, root, true);
  }

  /**
   * Sends each array to the rank that is its key, which may be this one, and returns copies of what
   * was sent here, by source. Empty arrays are not delivered. Collective.
   */
  public Int2ObjectSortedMap<long[]> exchangeLongs(Int2ObjectMap<long[]> byDestination) {
    return new SparseExchange(messenger, rank, size).run(byDestination, long[]::new);
  }

  /** Like {@link #exchangeLongs}. Collective. */
  public Int2ObjectSortedMap<double[]> exchangeDoubles(Int2ObjectMap<double[]> byDestination) {
    return new SparseExchange(messenger, rank, size).run(byDestination, double[]::new);
  }

  /** Like {@link #exchangeLongs}. Collective. */
  public Int2ObjectSortedMap<byte[]> exchangeBytes(Int2ObjectMap<byte[]> byDestination) {
    return new SparseExchange(messenger, rank, size).run(byDestination, byte[]::new);
  }

  /**
   * Does some work that is not collective, and throws on all ranks the {@link InputException} of
   * the lowest that has one. They can then go on together with something else. Collective.
   */
  public void together(Runnable work) {
    InputException fault = null;
    try {
      work.run();
    } catch (InputException e) {
      fault = e;
    }
    Optional<String> first = firstOf(fault == null ? "" : String.valueOf(fault.getMessage()));
    if (first.isPresent()) {
      throw new InputException(first.get(), fault);
    }
  }

  /** The text of the lowest rank whose text is not empty. Collective. */
  public Optional<String> firstOf(String text) {
    long first = min(text.isEmpty() ? Long.MAX_VALUE : rank);
    return first == Long.MAX_VALUE
        ? Optional.empty()
        : Optional.of(new String(broadcast(text.getBytes(UTF_8), (int) first), UTF_8));
  }

  Messenger messenger() {
    return messenger;
  }

  private double reduce(double value, Reduction op) {
    oneDouble[0] = value;
    allReduce(oneDouble, 1, op);
    return oneDouble[0];
  }

  private long reduce(long value, Reduction op) {
    oneLong[0] = value;
    allReduce(oneLong, 1, op);
    return oneLong[0];
  }

  /** Recursive doubling. Ranks beyond the largest power of two go through a partner within it. */
  private void reduceByDoubling(Object values, Object incoming, int count, Reduction op) {
    reductions++;
    int core = Integer.highestOneBit(size);
    if (rank >= core) {
      messenger.send(rank - core, values, 0, count, true);
      messenger.receive(rank - core, values, 0, count);
      return;
    }
    boolean hasGuest = rank + core < size;
    if (hasGuest) {
      messenger.receive(rank + core, incoming, 0, count);
      combine(values, incoming, values, count, op);
    }
    for (int bit = 1; bit < core; bit *= 2) {
      int partner = rank ^ bit;
      messenger.send(partner, values, 0, count, true);
      messenger.receive(partner, incoming, 0, count);
      if (rank < partner) {
        combine(values, incoming, values, count, op);
      } else {
        combine(incoming, values, values, count, op);
      }
    }
    if (hasGuest) {
      messenger.send(rank + core, values, 0, count, true);
    }
  }

  private static void combine(Object left, Object right, Object result, int count, Reduction op) {
    if (result instanceof double[] doubles) {
      for (int i = 0; i < count; i++) {
        doubles[i] = op.apply(((double[]) left)[i], ((double[]) right)[i]);
      }
    } else {
      for (int i = 0; i < count; i++) {
        ((long[]) result)[i] = op.apply(((long[]) left)[i], ((long[]) right)[i]);
      }
    }
  }

  private <A> A broadcastArray(@Nullable A data, int root, IntFunction<A> newArray) {
    oneLong[0] =
        rank == root
            ? Array.getLength(Objects.requireNonNull(data, "the root has nothing to broadcast"))
            : 0;
    spread(oneLong, 0, 1, root, true);
    A array = rank == root ? Objects.requireNonNull(data) : newArray.apply((int) oneLong[0]);
    spread(array, 0, (int) oneLong[0], root, false);
    return array;
  }

  /** A binomial tree: a rank's parent is at its distance from the root less the lowest bit. */
  private void spread(Object array, int at, int count, int root, boolean recurring) {
    int distance = Math.floorMod(rank - Objects.checkIndex(root, size), size);
    int span = distance == 0 ? 2 * Integer.highestOneBit(size) : Integer.lowestOneBit(distance);
    if (distance > 0) {
      messenger.receive(Math.floorMod(rank - span, size), array, at, count);
    }
    for (int step = span / 2; step > 0; step /= 2) {
      if (distance + step < size) {
        messenger.send((rank + step) % size, array, at, count, recurring);
      }
    }
  }
}
