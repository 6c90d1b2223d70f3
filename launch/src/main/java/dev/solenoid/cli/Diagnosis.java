package dev.solenoid.cli;

import dev.solenoid.fault.Wording;
import dev.solenoid.krylov.Convergence;
import dev.solenoid.stokes.SolverOptions;
import java.util.Locale;

/** Says why a solve did not converge, and what to try. */
final class Diagnosis {
  /** Above this, a residual that stalls is not explained by round-off. */
  private static final double HIGHEST_FLOOR = 1e-8;

  private static final String CAUSES =
      "Likely causes: badly shaped cells, a large contrast in viscosity,"
          + " or boundary conditions that allow no solution.";

  private Diagnosis() {}

  static String of(Convergence convergence, SolverOptions options) {
    String advice =
        switch (convergence.outcome()) {
          case ITERATION_LIMIT ->
              "Raise solver.max_iterations if the residual was still falling. " + CAUSES;
          case STAGNATED ->
              convergence.residual() < HIGHEST_FLOOR
                  ? "It has stagnated at the level of round-off. Raise solver.tolerance."
                  : "It has stagnated. " + CAUSES;
          case BREAKDOWN -> "The iteration broke down. " + CAUSES;
          case CONVERGED -> throw new IllegalArgumentException("the solve converged");
        };
    return String.format(
        Locale.ROOT,
        "not converged: the residual is %.2e after %s, and solver.tolerance is %s.%n  %s",
        convergence.residual(),
        Wording.count(convergence.iterations(), "iteration"),
        Wording.number(options.tolerance()),
        advice);
  }
}
