package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.MeshError;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A question to a {@link Simulation}, which takes one solve or several. */
public interface Study {
  /**
   * What a study has found.
   *
   * @param flow the one that the results show
   * @param convergence that of all solves together
   * @param figures the study's own; none unless it has converged
   * @param notes what the user should know of those, in sentences
   * @param shares the {@link MeshError#reducibleShares}, summed over its flows. Asking for them is
   *     collective.
   */
  record Result(
      Solution flow,
      Convergence convergence,
      Figures figures,
      List<String> notes,
      Supplier<double[]> shares) {}

  /** Makes the study of a statement, which is on some mesh. Not collective. */
  interface Plan {
    Study of(Statement statement, DistributedMesh mesh);
  }

  /** The statement of its first solve. Not collective. */
  Statement first();

  /**
   * Refuses a simulation of the first statement that it cannot study, and returns what the user
   * should know before the solves, in sentences. It comes before the set-up, which it may advise.
   * Collective.
   */
  default List<String> check(Simulation simulation) {
    return List.of();
  }

  /**
   * Takes a simulation that has been checked. Collective.
   *
   * @param guess a flow that its first solve may start from
   */
  Result run(Simulation simulation, @Nullable State guess, Monitor monitor);
}
