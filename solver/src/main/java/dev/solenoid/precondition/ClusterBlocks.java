package dev.solenoid.precondition;

import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.problem.Spaces;

/**
 * How many blocks the factors of one rank's clusters will have. That follows from the mesh alone.
 *
 * @param rows those on the diagonals of the velocity's factors
 * @param fill those above them
 * @param saddle all that are kept of the factors of the saddle point matrices
 * @param largest the rows and fill of the largest velocity factor
 */
public record ClusterBlocks(long rows, long fill, long saddle, long largest) {
  public static final ClusterBlocks NONE = new ClusterBlocks(0, 0, 0, 0);

  /** Not collective. */
  public static ClusterBlocks of(Spaces spaces, PreconditionerOptions options) {
    if (!options.hasClusters()) {
      return NONE;
    }
    BlockPattern ofCells = BlockPattern.ofTable(spaces.freeFacets(), spaces.layout().facets());
    BlockPattern matrix = ofCells.neighbours(spaces.mesh().facets().size());
    ClusterBlocks sum = NONE;
    for (Cluster cluster : Cluster.find(spaces, row -> matrix)) {
      BlockPattern own = cluster.facets().fill();
      sum =
          new ClusterBlocks(
              sum.rows + own.rows(),
              sum.fill + own.blocks(),
              sum.saddle + new ClusterSaddle(spaces, ofCells, cluster).plan().keptBlocks(),
              Math.max(sum.largest, own.rows() + (long) own.blocks()));
    }
    return sum;
  }
}
