package dev.solenoid.distributed;

import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;

/** The entities of one kind that this rank has in common with others, and who owns them. */
final class Sharing {
  private final Communicator communicator;
  private final int[] neighbours;
  private final int[][] shared;
  private final int[] owner;

  /** For each neighbour, and then this rank: how many ranks it touches. */
  private final long[] degrees;

  /**
   * Finds an owner for every entity. Not collective, yet all ranks that share one agree.
   *
   * @param degrees from {@link #degrees}
   */
  Sharing(
      Communicator communicator,
      int count,
      List<Border> borders,
      long[] degrees,
      Function<Border, int[]> kind) {
    this.degrees = degrees;
    this.communicator = communicator;
    neighbours = new int[borders.size()];
    shared = new int[borders.size()][];
    for (int i = 0; i < neighbours.length; i++) {
      neighbours[i] = borders.get(i).rank;
      shared[i] = kind.apply(borders.get(i));
    }
    owner = new int[count];
    Arrays.fill(owner, communicator.rank());
    drawOwners();
  }

  /** How many ranks each neighbour touches, and then this one. Collective. */
  static long[] degrees(Communicator communicator, List<Border> borders) {
    Int2ObjectMap<long[]> own = new Int2ObjectOpenHashMap<>();
    borders.forEach(border -> own.put(border.rank, new long[] {borders.size()}));
    return LongStream.concat(
            communicator.exchangeLongs(own).values().stream().mapToLong(degree -> degree[0]),
            LongStream.of(borders.size()))
        .toArray();
  }

  /**
   * Two ranks draw lots for their whole interface, so that every rank wins about its share. The few
   * entities where more meet go to the one with the fewest neighbours, which spares the busiest
   * ranks many short messages.
   */
  private void drawOwners() {
    long[] others = new long[neighbours.length == 0 ? 0 : owner.length];
    int[] otherCount = new int[others.length];
    for (int i = 0; i < neighbours.length; i++) {
      for (int entity : shared[i]) {
        others[entity] += hash(neighbours[i]);
        otherCount[entity]++;
      }
    }
    long[] ownersDegree = new long[others.length];
    Arrays.fill(ownersDegree, degrees[neighbours.length]);
    for (int i = 0; i < neighbours.length; i++) {
      for (int entity : shared[i]) {
        long set = others[entity] + hash(communicator.rank());
        long fewer = otherCount[entity] == 1 ? 0 : ownersDegree[entity] - degrees[i];
        // The hash is one-to-one, so there are no ties.
        if (fewer > 0 || (fewer == 0 && hash(set + neighbours[i]) > hash(set + owner[entity]))) {
          owner[entity] = neighbours[i];
          ownersDegree[entity] = degrees[i];
        }
      }
    }
  }

  private static long hash(long value) {
    return HashCommon.murmurHash3(value + 1);
  }

  int count() {
    return owner.length;
  }

  /** The entities that this rank shares, and the others of the same cells. */
  BitSet nearBorder(int[] ofCells, int perCell) {
    BitSet onBorder = new BitSet();
    Arrays.stream(shared).flatMapToInt(Arrays::stream).forEach(onBorder::set);
    BitSet near = new BitSet();
    for (int k = 0; k < ofCells.length; k++) {
      for (int i = 0; i < perCell && onBorder.get(ofCells[k]); i++) {
        near.set(ofCells[k - k % perCell + i]);
      }
    }
    return near;
  }

  boolean isOwned(int entity) {
    return owner[entity] == communicator.rank();
  }

  /**
   * The global numbers of the ghosts. Collective.
   *
   * @param local each entity's new local number, the owned ones first
   */
  long[] ghostGlobals(int[] local, int ownedCount) {
    long[] ownedCounts = communicator.allGather(ownedCount);
    long firstGlobal = Arrays.stream(ownedCounts, 0, communicator.rank()).sum();
    Int2ObjectMap<long[]> theirs =
        communicator.exchangeLongs(valuesOnBorders(entity -> firstGlobal + local[entity]));
    long[] globals = new long[owner.length - ownedCount];
    for (int i = 0; i < neighbours.length; i++) {
      long[] numbers = theirs.get(neighbours[i]);
      for (int k = 0; k < shared[i].length; k++) {
        if (owner[shared[i][k]] == neighbours[i]) {
          globals[local[shared[i][k]] - ownedCount] = numbers[k];
        }
      }
    }
    return globals;
  }

  private Int2ObjectMap<long[]> valuesOnBorders(IntToLongFunction value) {
    Int2ObjectMap<long[]> byRank = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < neighbours.length; i++) {
      long[] values = new long[shared[i].length];
      for (int k = 0; k < values.length; k++) {
        values[k] = value.applyAsLong(shared[i][k]);
      }
      byRank.put(neighbours[i], values);
    }
    return byRank;
  }
}
