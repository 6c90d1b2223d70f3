package dev.solenoid.study;

import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import java.util.List;

/** A question to a {@link Simulation}, which takes one solve or several. */
public interface Study {
  /**
   * What a study has found.
   *
   * @param flow the one that the results show
   * @param convergence that of all solves together
   * @param figures the study's own; none unless it has converged
   * @param notes what the user should know of those, in sentences
   */
  record Result(Solution flow, Convergence convergence, Figures figures, List<String> notes) {}

  /** The statement of its first solve. Not collective. */
  Statement first();

  /**
   * Refuses a simulation of the first statement that it cannot study, and returns what the user
   * should know before the solves, in sentences. Collective.
   */
  default List<String> check(Simulation simulation) {
    return List.of();
  }

  /** Takes a simulation that has been checked. Collective. */
  Result run(Simulation simulation, Monitor monitor);
}
