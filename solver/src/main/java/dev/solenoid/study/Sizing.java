package dev.solenoid.study;

import dev.solenoid.distributed.AdaptiveMesh;
import dev.solenoid.distributed.Offspring;
import java.util.Optional;

/**
 * Bisects a mesh to about some number of cells. The neighbours that bisection takes along are hard
 * to foresee, so it tries a few thresholds, which costs little beside a solve. Collective.
 */
final class Sizing {
  private static final int MOST_TRIES = 5;

  /** A mesh will do if it has this share of the cells that were to be added. */
  private static final double ENOUGH = 0.6;

  /** And if it exceeds the wanted cells by no more than this factor. */
  private static final double TOO_MANY = 1.06;

  /** Below a limit, it aims at this share of the room. */
  private static final double FILL = 0.95;

  /**
   * If none of those tries is within the limit, each further one marks so many times fewer cells.
   */
  private static final double RETREAT = 1.5;

  /** Some children, and their number on all ranks. */
  record Finer(Offspring children, long cells) {}

  /** The cells that bisection has added, over those of the marked cells alone. */
  private double spread = 2;

  /** The factor on the cells that marking the bulk of the error would give. Not collective. */
  double growthOfBulk(Marking marking, long cells) {
    return 1 + spread * marking.addedByBulk() / (double) cells;
  }

  /** The nearest of the tries that are within a limit, if any is. */
  Optional<Finer> bisect(AdaptiveMesh mesh, Marking marking, double growth, double limit) {
    double cells = (double) mesh.mesh().globalCellCount();
    double wanted = Math.min(cells * (growth - 1), FILL * (limit - cells));
    Finer best = null;
    double leastMiss = Double.POSITIVE_INFINITY;
    for (int tries = 0; tries < (best == null ? 2 : 1) * MOST_TRIES; tries++) {
      double marked = wanted / spread;
      Offspring children = mesh.bisect(marking.toAdd(marked));
      long count = mesh.mesh().communicator().sum((long) children.count());
      double added = (double) count - cells;
      double miss = Math.abs(Math.log(Math.max(1, added) / wanted));
      if (added <= limit - cells && miss < leastMiss) {
        best = new Finer(children, count);
        leastMiss = miss;
      }
      double seen = Math.max(1, added) / marked;
      if (added >= ENOUGH * wanted
          && cells + added <= Math.min(limit, TOO_MANY * (cells + wanted))) {
        spread = seen;
        break;
      }
      // Whole bins of cells are marked at once, so full steps could go to and fro.
      double next = Math.max(1, tries == 0 ? seen : Math.sqrt(seen * spread));
      spread = best == null && tries + 1 >= MOST_TRIES ? RETREAT * Math.max(next, spread) : next;
    }
    return Optional.ofNullable(best);
  }
}
