package dev.solenoid.distributed;

import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToLongFunction;

/** The entities of one kind that this rank has in common with others, and who owns them. */
final class Sharing {
  private final Communicator communicator;
  private final int[] neighbours;
  private final int[][] shared;
  private final int[] owner;

  /** Draws an owner for every entity. Not collective, yet all ranks that share one agree. */
  Sharing(
      Communicator communicator, int count, List<Border> borders, Function<Border, int[]> kind) {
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

  /**
   * The lot depends only on the set of sharing ranks. So the interface of two ranks stays in one
   * hand, and every rank wins about its share.
   */
  private void drawOwners() {
    long[] others = new long[neighbours.length == 0 ? 0 : owner.length];
    for (int i = 0; i < neighbours.length; i++) {
      for (int entity : shared[i]) {
        others[entity] += hash(neighbours[i]);
      }
    }
    for (int i = 0; i < neighbours.length; i++) {
      for (int entity : shared[i]) {
        long set = others[entity] + hash(communicator.rank());
        // The hash is one-to-one, so there are no ties.
        if (hash(set + neighbours[i]) > hash(set + owner[entity])) {
          owner[entity] = neighbours[i];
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
