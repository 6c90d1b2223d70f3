package dev.solenoid.distributed;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One kind of entity, with those that periodic pairs join counted once. The one with the lowest
 * global number stands for all, and keeps its owner.
 *
 * @param local the new local number of each old one
 */
record Gluing(IndexMap map, int[] local) {
  /**
   * Joins the entities that are in the same slot, on any ranks. Collective.
   *
   * @param entities the local entity in each of {@code slots}
   * @param slotCount the same on all ranks; if it is zero, nothing is sent
   */
  static Gluing of(IndexMap old, int[] entities, long[] slots, long slotCount) {
    if (slotCount == 0) {
      return new Gluing(old, IntStream.range(0, old.size()).toArray());
    }
    long[] leaders = leaders(old, entities, slots, slotCount);
    IndexMap withLeaders = old.withGhosts(leaders);
    int[] kept =
        IntStream.range(0, old.ownedCount()).filter(i -> leaders[i] == old.global(i)).toArray();
    IndexMap owned = IndexMap.of(old.communicator(), kept.length);
    long[] globals = new long[withLeaders.size()];
    for (int i = 0; i < kept.length; i++) {
      globals[kept[i]] = owned.global(i);
    }
    withLeaders.updateGhosts(globals);
    long[] renamed =
        Arrays.stream(leaders).map(leader -> globals[withLeaders.local(leader)]).toArray();
    IndexMap map = owned.withGhosts(renamed);
    return new Gluing(map, Arrays.stream(renamed).mapToInt(map::local).toArray());
  }

  /** Passes the lowest number on through the slots, until a cell's corners have all heard of it. */
  private static long[] leaders(IndexMap old, int[] entities, long[] slots, long slotCount) {
    Communicator communicator = old.communicator();
    long[] shares = new long[communicator.size()];
    Arrays.fill(shares, (slotCount + shares.length - 1) / shares.length);
    IndexMap meeting = IndexMap.ofCounts(communicator, shares).withGhosts(slots);
    long[] leaders = IntStream.range(0, old.size()).mapToLong(old::global).toArray();
    long[] lowest = new long[meeting.size()];
    long[] before;
    do {
      before = leaders.clone();
      Arrays.fill(lowest, Long.MAX_VALUE);
      for (int k = 0; k < slots.length; k++) {
        int slot = meeting.local(slots[k]);
        lowest[slot] = Math.min(lowest[slot], leaders[entities[k]]);
      }
      agreeOnLeast(meeting, lowest);
      for (int k = 0; k < slots.length; k++) {
        leaders[entities[k]] = Math.min(leaders[entities[k]], lowest[meeting.local(slots[k])]);
      }
      agreeOnLeast(old, leaders);
    } while (communicator.max(Arrays.equals(before, leaders) ? 0L : 1L) > 0);
    return leaders;
  }

  private static void agreeOnLeast(IndexMap map, long[] values) {
    map.reduceEverywhere(values, Reduction.MIN);
  }

  /** The new numbers of some old entities; the same array if nothing was joined. */
  int[] renumber(int[] old) {
    return IntStream.range(0, local.length).allMatch(i -> local[i] == i)
        ? old
        : Arrays.stream(old).map(i -> local[i]).toArray();
  }
}
