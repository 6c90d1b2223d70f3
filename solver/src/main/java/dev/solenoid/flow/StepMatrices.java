package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.linalg.Storage;
import dev.solenoid.problem.Physics;
import org.jspecify.annotations.Nullable;

/** The matrices of the steps in time, and when they are filled anew. All methods are collective. */
final class StepMatrices {
  /** The matrices' mass serves for good within the first factor, and never beyond the second. */
  private static final double NEAR = 1.3;

  private static final double FAR = 10;

  /** Filling the matrices and multigrid takes as long as so many iterations. */
  private static final double PRICE = 15;

  private final FlowSolver solver;
  private Physics assembled;
  private double[] work = new double[0];

  /** The iterations that the matrices' other mass has cost since they were filled. */
  private double waste;

  /** Physics with another viscosity than the matrices have, if there is one. */
  private @Nullable Physics changed;

  StepMatrices(FlowSolver solver, Physics first) {
    this.solver = solver;
    assembled = first;
  }

  Linearisation filled() {
    return solver.filledFor(assembled);
  }

  SolverOptions options() {
    return solver.options();
  }

  double mass() {
    return assembled.mass();
  }

  /** A vector for the present matrices, which all steps share. */
  double[] work(Linearisation linear) {
    int room = linear.built().system().room();
    work = work.length < room ? Storage.doubles(room) : work;
    return work;
  }

  /** Whether a step with some mass is better off with matrices of its own. */
  boolean areStale(double mass) {
    double ratio = ratio(mass);
    return changed != null
        || ratio > FAR
        || (assembled.nonlinearity().law() != null && assembled.tangent() == null)
        || (ratio > NEAR && waste > PRICE + filled().priceOfFactors());
  }

  /** Takes a new viscosity, which the product cannot add. */
  void change(Physics physics) {
    changed = physics;
  }

  /** Takes note of a step that has been solved. */
  void charge(double mass, int iterations) {
    double ratio = ratio(mass);
    waste += ratio > NEAR ? iterations * (1 - 1 / Math.sqrt(ratio)) : 0;
  }

  private double ratio(double mass) {
    return Math.max(mass / mass(), mass() / mass);
  }

  /**
   * Makes the next matrices those of a mass and a flow.
   *
   * @param isSameStep whether the last ones were those of a flow in the same solve
   */
  void follow(double mass, Iterate iterate, State flow, boolean isSameStep) {
    Physics.Tangent tangent = null;
    if (assembled.nonlinearity().law() != null) {
      Physics.Tangent last = assembled.tangent();
      double[] stresses =
          isSameStep && last != null
              ? assembled.stressesAfter(flow.plus(-1, (State) last.velocities()))
              : new double[0];
      tangent = new Physics.Tangent(iterate.slopes(), flow.toFull(), stresses);
    }
    assembled =
        (changed != null ? changed : assembled).with(iterate.samples(), tangent).withMass(mass);
    waste = 0;
    changed = null;
  }
}
