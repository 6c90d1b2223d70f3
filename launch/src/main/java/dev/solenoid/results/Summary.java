package dev.solenoid.results;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.measure.Figures;
import dev.solenoid.study.Rounds;
import java.util.List;
import java.util.Optional;

/**
 * The results of one run.
 *
 * @param figures those of the flow and of its study
 * @param notes what the user should know before trusting them, in sentences
 * @param rounds those of a run with a target
 */
public record Summary(
    MeshSize mesh,
    long unknowns,
    int ranks,
    Convergence convergence,
    Costs costs,
    Figures figures,
    NamedFiles named,
    List<String> notes,
    Optional<Rounds> rounds) {
  /** Counts over all ranks. */
  public record MeshSize(int dimension, long cells, long facets, long vertices) {
    public static MeshSize of(DistributedMesh mesh) {
      return new MeshSize(
          mesh.dimension(),
          mesh.globalCellCount(),
          mesh.facets().globalCount(),
          mesh.vertices().globalCount());
    }
  }

  /** A sentence on the rows that a table has no room for, if there are any. */
  public static Optional<String> leftOut(Figures.Grid grid) {
    return Optional.of(grid.leftOut())
        .filter(rest -> rest > 0)
        .map(
            rest ->
                SummaryJson.FILE_NAME
                    + " has "
                    + Wording.count(rest, "more " + grid.table().rowHeading())
                    + ".");
  }
}
