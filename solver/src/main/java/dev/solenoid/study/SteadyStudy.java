package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The steady flow of one statement.
 *
 * @param isLast whether no solve follows, so that the fields may have the matrices' memory
 */
public record SteadyStudy(Statement first, boolean isLast) implements Study {
  public static final Plan ONCE = (statement, mesh) -> new SteadyStudy(statement, true);
  public static final Plan REPEATED = (statement, mesh) -> new SteadyStudy(statement, false);

  @Override
  public Result run(Simulation simulation, @Nullable State guess, Monitor monitor) {
    Solution flow =
        isLast ? simulation.solveOnce(guess, monitor) : simulation.solve(guess, monitor);
    return resultOf(flow);
  }

  /** That of a single flow. Not collective. */
  public static Result resultOf(Solution flow) {
    return new Result(
        flow,
        flow.convergence(),
        new Figures(),
        List.of(),
        () -> flow.meshError().reducibleShares());
  }
}
