package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Scheme;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.LocalMatrix;
import dev.solenoid.mesh.Clusters;
import dev.solenoid.multigrid.Patch;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * One of a rank's {@link Clusters} of cells, and the patch of all their free facets.
 *
 * <p>An interior penalty ties a flat cell's narrow facets to its wide ones, so a facet between two
 * clusters can move only with the cells on both its sides. For that scheme the patch has the
 * neighbours' facets too.
 */
record Cluster(int[] cells, Patch facets) {
  /**
   * A cluster whose factor would have more blocks than this for each cell of its patch is halved.
   * Columns have about 9, and slices 17 to 35; lumps that grow in all directions have more.
   */
  private static final int MOST_BLOCKS_PER_CELL = 40;

  static List<Cluster> find(Spaces spaces, LocalMatrix matrix) {
    // The clusters outlive the matrix's numbers, so they hold on to its patterns alone.
    int owned = matrix.whole().map().ownedCount();
    BlockPattern ownRows = matrix.whole().lower().pattern();
    BlockPattern ghostRows = matrix.ghostRows().pattern();
    return find(spaces, row -> row < owned ? ownRows : ghostRows);
  }

  /** The same from the matrix's pattern alone, as a {@link Patch} takes it. */
  static List<Cluster> find(Spaces spaces, IntFunction<BlockPattern> matrix) {
    return find(spaces, matrix, spaces::isFixed);
  }

  /** The same for other unknowns, which some facets lack. */
  static List<Cluster> find(Spaces spaces, IntFunction<BlockPattern> matrix, IntPredicate lacks) {
    List<Cluster> found = new ArrayList<>();
    Clusters.of(spaces.mesh()).forEach(cells -> add(spaces, matrix, lacks, cells, found));
    return found;
  }

  private static void add(
      Spaces spaces,
      IntFunction<BlockPattern> matrix,
      IntPredicate lacks,
      int[] cells,
      List<Cluster> found) {
    DistributedMesh mesh = spaces.mesh();
    int sides = mesh.dimension() + 1;
    int[] covered = spaces.method().scheme() == Scheme.HDG ? withNeighbours(mesh, cells) : cells;
    int[] free =
        IntStream.range(0, covered.length * sides)
            .map(k -> mesh.cellFacet(covered[k / sides], k % sides))
            .filter(facet -> !lacks.test(facet))
            .distinct()
            .toArray();
    Patch patch = new Patch(matrix, free);
    if (free.length + patch.fill().blocks() > MOST_BLOCKS_PER_CELL * covered.length) {
      Clusters.among(mesh, cells, (cells.length + 1) / 2)
          .forEach(half -> add(spaces, matrix, lacks, half, found));
    } else if (free.length > 0) {
      found.add(new Cluster(cells, patch));
    }
  }

  /** The cells, and those of this rank that share a facet with one. */
  private static int[] withNeighbours(DistributedMesh mesh, int[] cells) {
    int sides = mesh.dimension() + 1;
    IntStream neighbours =
        IntStream.range(0, cells.length * sides)
            .map(k -> mesh.neighbour(cells[k / sides], k % sides))
            .filter(cell -> cell >= 0);
    return IntStream.concat(IntStream.of(cells), neighbours).distinct().toArray();
  }
}
