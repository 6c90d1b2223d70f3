package dev.solenoid.distributed;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import java.util.Arrays;
import java.util.BitSet;

/**
 * The final numbers of one kind of entity: owned ones first, then ghosts, each in the order in
 * which the ordered cells first touch them.
 */
final class Numbering {
  /** The new number of each entity of the piece. */
  final int[] local;

  /** The new numbers of the entities of the ordered cells. */
  final int[] ofCells;

  final IndexMap map;

  /**
   * Numbers the entities. Collective.
   *
   * @param oldOfCells the entities of each cell of the piece, {@code perCell} at a time
   * @param last entities that go after the other owned ones
   */
  Numbering(
      Communicator communicator,
      Sharing sharing,
      int[] oldOfCells,
      int perCell,
      int[] cellOrder,
      BitSet last) {
    int ownedCount = countOwned(sharing);
    local = new int[sharing.count()];
    Arrays.fill(local, -1);
    ofCells = new int[oldOfCells.length];
    int nextOwned = 0;
    int nextLast = ownedCount - (int) last.stream().filter(sharing::isOwned).count();
    int nextGhost = ownedCount;
    int next = 0;
    for (int cell : cellOrder) {
      for (int i = cell * perCell; i < (cell + 1) * perCell; i++) {
        int entity = oldOfCells[i];
        if (local[entity] < 0) {
          local[entity] =
              !sharing.isOwned(entity) ? nextGhost++ : last.get(entity) ? nextLast++ : nextOwned++;
        }
        ofCells[next++] = local[entity];
      }
    }
    map = IndexMap.of(communicator, ownedCount, sharing.ghostGlobals(local, ownedCount));
  }

  private static int countOwned(Sharing sharing) {
    int count = 0;
    for (int entity = 0; entity < sharing.count(); entity++) {
      count += sharing.isOwned(entity) ? 1 : 0;
    }
    return count;
  }
}
