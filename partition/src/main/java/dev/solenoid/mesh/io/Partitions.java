package dev.solenoid.mesh.io;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Optional;

/** What a Gmsh file says of partitions, which shows whether it is one part of a split mesh. */
final class Partitions {
  private final IntSet held = new IntOpenHashSet();
  private long announced;
  private int highest;

  /** Format 4 gives their number. */
  void announce(long count) {
    announced = count;
  }

  /** Records a partition that has cells in the file or, if negative, one that is only named. */
  void add(int partition) {
    highest = Math.max(highest, Math.abs(partition));
    if (partition > 0) {
      held.add(partition);
    }
  }

  Optional<String> note() {
    // Gmsh marks no partitions in a mesh that has only one.
    long total = announced > 0 ? announced : Math.max(2, highest);
    if (held.isEmpty() || held.size() >= total) {
      return Optional.empty();
    }
    return Optional.of(
        "The file is one part of a split mesh: it holds only "
            + held.size()
            + (announced > 0 ? " of " : " of at least ")
            + total
            + " partitions. Mesh the geometry again without -part_split"
            + " (Mesh.PartitionSplitMeshFiles): Solenoid partitions the whole mesh itself.");
  }
}
