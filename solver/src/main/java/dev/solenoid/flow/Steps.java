package dev.solenoid.flow;

import dev.solenoid.fault.Wording;
import java.util.List;
import java.util.Locale;

/**
 * How the steps of a nonlinear solve went.
 *
 * @param history the relative residual after each
 * @param reachedDensity the greatest at which a steady flow was found; zero without inertia
 * @param density that of the problem
 * @param reynolds that flow's, from its greatest speed, the hydraulic diameter and the mean
 *     viscosity
 */
public record Steps(
    List<Double> history,
    double reachedDensity,
    double density,
    double reynolds,
    Obstacle obstacle) {
  /** What kept a solve that failed from its steady flow. */
  public enum Obstacle {
    /** Only their number: the steps were still gaining. */
    STEPS,
    LINEAR_SOLVER,
    VISCOSITY,
    INERTIA,
    ROUND_OFF
  }

  public int count() {
    return history.size();
  }

  /** Where a solve that failed has come to, and what to try, in sentences. */
  String advice(LinearSolver linear) {
    String found =
        reachedDensity == 0
            ? ""
            : String.format(
                Locale.ROOT,
                " The Reynolds number reached is %.3g, at the density %.3g of %s; it is that of the greatest speed and the hydraulic diameter.",
                reynolds,
                reachedDensity,
                Wording.number(density));
    return "No steady flow was found after "
        + Wording.count(count(), "step")
        + "."
        + found
        + switch (obstacle) {
          case STEPS ->
              " They ran out before it was clear whether there is one: raise solver.max_steps.";
          case LINEAR_SOLVER ->
              " Their linear solves fell short: raise solver.max_iterations and solver.restart"
                  + (linear == LinearSolver.DIRECT
                      ? ", or refine the mesh."
                      : ", or set solver.linear = \"direct\", and let solenoid check tell its memory with that setting.");
          case ROUND_OFF ->
              " Round-off is what holds them back: the flow is too weak beside its pressure, as behind a very large resistance. Take the part of the pressure that drives no flow out of the data.";
          case VISCOSITY ->
              " The viscosity is what holds them back. Let the stress rise with shear_rate, without jumps, and regularise the viscosity more where that is 0; or raise solver.max_steps.";
          case INERTIA ->
              " Inertia is what holds them back, and the true flow may be unsteady. Refine the mesh, move an outlet away from eddies, give an inlet a velocity or a flow rate in place of a pressure, raise solver.max_steps, or lower the density or the speed.";
        };
  }
}
