package dev.solenoid.parallel;

import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import java.util.Arrays;
import java.util.Objects;

/**
 * Indices spread over ranks. Each rank owns a contiguous range of the global indices. Its local
 * indices are the owned ones, then its ghosts: copies of other ranks' indices. Immutable. Methods
 * are collective only where they say so.
 */
public final class IndexMap {
  private final Communicator communicator;
  private final long[] rangeStart;
  private final long firstGlobal;
  private final int ownedCount;
  private final long[] ghosts;
  private final Long2IntOpenHashMap localOfGhost;
  private final Neighbours owners;
  private final Neighbours readers;

  private IndexMap(Communicator communicator, long[] rangeStart, long[] ghosts, boolean connect) {
    this.communicator = communicator;
    this.rangeStart = rangeStart;
    this.ghosts = ghosts;
    firstGlobal = rangeStart[communicator.rank()];
    ownedCount = (int) (rangeStart[communicator.rank() + 1] - firstGlobal);
    localOfGhost = new Long2IntOpenHashMap(ghosts.length);
    localOfGhost.defaultReturnValue(-1);
    Int2ObjectSortedMap<IntArrayList> byOwner = new Int2ObjectAVLTreeMap<>();
    for (int g = 0; g < ghosts.length; g++) {
      int owner = ownerOf(ghosts[g]);
      if (owner == communicator.rank() || localOfGhost.put(ghosts[g], ownedCount + g) >= 0) {
        throw new IllegalArgumentException("ghost " + ghosts[g] + " is owned or listed twice");
      }
      byOwner.computeIfAbsent(owner, unused -> new IntArrayList()).add(ownedCount + g);
    }
    owners = new Neighbours(byOwner);
    readers = new Neighbours(connect ? findReaders(byOwner) : new Int2ObjectAVLTreeMap<>());
  }

  /** A map with the given distinct ghosts, in that order. Collective. */
  public static IndexMap of(Communicator communicator, int ownedCount, long[] ghostGlobals) {
    return new IndexMap(
        communicator, starts(communicator.allGather(ownedCount)), ghostGlobals.clone(), true);
  }

  /** A map without ghosts. Collective. */
  public static IndexMap of(Communicator communicator, int ownedCount) {
    return ofCounts(communicator, communicator.allGather(ownedCount));
  }

  /** A map without ghosts, from the number of indices that each rank owns. */
  public static IndexMap ofCounts(Communicator communicator, long[] counts) {
    return new IndexMap(communicator, starts(counts), new long[0], false);
  }

  private static long[] starts(long[] counts) {
    long[] rangeStart = new long[counts.length + 1];
    for (int rank = 0; rank < counts.length; rank++) {
      rangeStart[rank + 1] = rangeStart[rank] + counts[rank];
    }
    return rangeStart;
  }

  /** Keeps all local indices, and appends the given globals that are not yet known. Collective. */
  public IndexMap withGhosts(long[] moreGlobals) {
    LongLinkedOpenHashSet all = new LongLinkedOpenHashSet(ghosts);
    for (long global : moreGlobals) {
      if (!owns(global)) {
        all.add(global);
      }
    }
    return new IndexMap(communicator, rangeStart, all.toLongArray(), true);
  }

  /** The owned indices alone. */
  public IndexMap withoutGhosts() {
    return new IndexMap(communicator, rangeStart, new long[0], false);
  }

  public Communicator communicator() {
    return communicator;
  }

  public int ownedCount() {
    return ownedCount;
  }

  public int ghostCount() {
    return ghosts.length;
  }

  /** The number of messages that an update of the ghosts and its reverse take from this rank. */
  public int neighbourCount() {
    return owners.ranks.length + readers.ranks.length;
  }

  /** The first owned index of which another rank has a ghost, or else the number of them. */
  public int firstShared() {
    return Arrays.stream(readers.indices).min().orElse(ownedCount);
  }

  /** The number of local indices, owned and ghost. */
  public int size() {
    return ownedCount + ghosts.length;
  }

  /** The number of indices on all ranks together. */
  public long globalCount() {
    return rangeStart[rangeStart.length - 1];
  }

  /** The start of this rank's range. */
  public long firstGlobal() {
    return firstGlobal;
  }

  /** The global index of a local one. */
  public long global(int local) {
    return local < ownedCount ? firstGlobal + local : ghosts[local - ownedCount];
  }

  /** The local index of a global one, or -1 if it is neither owned nor a ghost here. */
  public int local(long global) {
    return owns(global) ? (int) (global - firstGlobal) : localOfGhost.get(global);
  }

  /** The rank that owns a global index. */
  public int ownerOf(long global) {
    Objects.checkIndex(global, globalCount());
    // Empty ranks repeat a start, so find the last start that is not above the index.
    int low = 0;
    int high = rangeStart.length - 1;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (rangeStart[middle] <= global) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Copies the owners' values, one per index, to their ghosts. Collective. */
  public void updateGhosts(long[] values) {
    long[] received = transfer(values, readers, owners);
    for (int i = 0; i < received.length; i++) {
      values[owners.indices[i]] = received[i];
    }
  }

  /** Combines the ghosts' values into their owners', and leaves the ghosts alone. Collective. */
  public void reduceToOwners(long[] values, Reduction op) {
    long[] received = transfer(values, owners, readers);
    for (int i = 0; i < received.length; i++) {
      values[readers.indices[i]] = op.apply(values[readers.indices[i]], received[i]);
    }
  }

  /** Combines the values of each index on all ranks that have it. Collective. */
  public void reduceEverywhere(long[] values, Reduction op) {
    reduceToOwners(values, op);
    updateGhosts(values);
  }

  /** Likewise takes the greatest of some numbers. Collective. */
  public void maximiseEverywhere(double[] values) {
    long[] keys =
        Arrays.stream(values).mapToLong(Double::doubleToLongBits).map(IndexMap::ordered).toArray();
    reduceEverywhere(keys, Reduction.MAX);
    Arrays.setAll(values, i -> Double.longBitsToDouble(ordered(keys[i])));
  }

  /** Gives the bits of negative numbers their order too. It is its own inverse. */
  private static long ordered(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }

  /** The ranks that own this rank's ghosts, with those ghosts. */
  Neighbours owners() {
    return owners;
  }

  /** The ranks that have ghosts of this rank's indices, with those indices. */
  Neighbours readers() {
    return readers;
  }

  private boolean owns(long global) {
    return global >= firstGlobal && global < firstGlobal + ownedCount;
  }

  private long[] transfer(long[] values, Neighbours to, Neighbours from) {
    long[] sent = new long[to.indices.length];
    for (int i = 0; i < sent.length; i++) {
      sent[i] = values[to.indices[i]];
    }
    to.send(communicator.messenger(), sent, 1, false);
    long[] received = new long[from.indices.length];
    from.receive(communicator.messenger(), received, 1);
    return received;
  }

  private Int2ObjectSortedMap<IntArrayList> findReaders(Int2ObjectMap<IntArrayList> byOwner) {
    Int2ObjectMap<long[]> requests = new Int2ObjectOpenHashMap<>();
    for (Int2ObjectMap.Entry<IntArrayList> entry : byOwner.int2ObjectEntrySet()) {
      requests.put(
          entry.getIntKey(), entry.getValue().intStream().mapToLong(this::global).toArray());
    }
    Int2ObjectSortedMap<IntArrayList> byReader = new Int2ObjectAVLTreeMap<>();
    for (Int2ObjectMap.Entry<long[]> entry :
        communicator.exchangeLongs(requests).int2ObjectEntrySet()) {
      IntArrayList locals = new IntArrayList(entry.getValue().length);
      for (long global : entry.getValue()) {
        locals.add((int) (global - firstGlobal));
      }
      byReader.put(entry.getIntKey(), locals);
    }
    return byReader;
  }
}
