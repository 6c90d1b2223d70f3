package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.flow.Convergence;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The creeping flows under several loads, on one set-up.
 *
 * @param values what was measured of each flow, up to the first that did not converge
 */
record Responses(Solution first, Convergence convergence, List<double[]> values, double[] shares) {
  /** Takes a simulation that has the first statement. Collective. */
  static Responses of(
      Simulation simulation,
      List<Statement> loads,
      @Nullable State guess,
      Function<Solution, double[]> measure,
      Monitor monitor) {
    Solution first = simulation.solve(guess, monitor);
    Convergence convergence = first.convergence();
    List<double[]> values = new ArrayList<>(List.of(measure.apply(first)));
    double[] shares = first.meshError().reducibleShares();
    for (int i = 1; i < loads.size() && convergence.converged(); i++) {
      int done = convergence.iterations();
      simulation.update(loads.get(i));
      Solution next =
          simulation.solve(
              null, (iteration, residual) -> monitor.iteration(done + iteration, residual));
      values.add(measure.apply(next));
      double[] more = next.meshError().reducibleShares();
      Arrays.setAll(shares, cell -> shares[cell] + more[cell]);
      convergence = convergence.and(next.convergence());
    }
    simulation.release();
    return new Responses(first, convergence, values, shares);
  }

  Study.Result with(Figures figures, List<String> notes) {
    return new Study.Result(first, convergence, figures, notes, () -> shares);
  }

  /** The note on what a statement gives that has no part in such loads, if there is any. */
  static List<String> ignored(String start, Statement given, int dimension) {
    List<String> keys = given.drivers(dimension);
    return keys.isEmpty()
        ? List.of()
        : List.of(start + ", so it ignores " + String.join(" and ", keys) + ".");
  }
}
