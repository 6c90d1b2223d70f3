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
public record Steps(List<Double> history, double reachedDensity, double density, double reynolds) {
  public int count() {
    return history.size();
  }

  /** Where a solve that failed has come to, and what to try, in sentences. */
  String advice() {
    String taken = "after " + Wording.count(count(), "step");
    if (density == 0) {
      return "No steady flow was found "
          + taken
          + ". Raise solver.max_steps, or bound the viscosity: regularise it at shear_rate = 0, and let the stress rise with the rate.";
    }
    return String.format(
        Locale.ROOT,
        "No steady flow was found %s. The Reynolds number reached is %.3g, at the density %.3g of %s; it is that of the greatest speed and the hydraulic diameter. The true flow may be unsteady. Refine the mesh, move an outlet away from eddies, raise solver.max_steps or solver.max_iterations, or lower the density or the speed.",
        taken,
        reynolds,
        reachedDensity,
        Wording.number(density));
  }
}
