package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.assembly.Wind;
import dev.solenoid.element.Stepping;
import dev.solenoid.flow.NonlinearResidual.Iterate;
import dev.solenoid.parallel.Halo;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.Load;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The equations at the end of a step in time, for a fluid with a density {@code rho}:
 *
 * <pre>
 * rho M (a u + past) + rho c(w; u) + A u + B' p = f,    B u = 0
 * </pre>
 *
 * <p>{@code a u + past} is the backward difference, {@code M} the mass matrix, and {@code w} a
 * given wind. So they are linear, unless the viscosity follows the shear. The matrices have {@code
 * A} and a multiple of {@code M} that is near {@code rho a}. They serve many steps, and GMRES's
 * product adds the convection and the rest of the mass. All methods are collective.
 */
public final class ImplicitStep {
  private final StepMatrices matrices;
  private final Spaces spaces;
  private final double density;
  private final double convected;

  private final Wind wind;
  private final Halo halo;
  private NonlinearResidual residuals;
  private Physics present;
  private final StepConvection convection;

  private @Nullable State blowing;

  /**
   * What a step is solved for.
   *
   * @param weight {@code a}
   * @param accuracy the residual to reach, over the velocity's length in the matrices' basis
   * @param care a factor on that and on the usual reduction
   */
  public record Task(
      Discretisation problem,
      State wind,
      double weight,
      State past,
      double accuracy,
      double care) {}

  /**
   * How a solve ended.
   *
   * @param history the residual over the solution's length, at first and after each iteration
   * @param error about that of the velocity, over its size
   * @param strain see {@link StepConvection#observe}
   */
  public record Effort(
      boolean converged, List<Double> history, double error, LinearSolver linear, double strain) {
    /** That of a flow which was solved for earlier. */
    public static Effort past(double residual, double error, LinearSolver linear) {
      return new Effort(true, List.of(residual), error, linear, 0);
    }

    public int iterations() {
      return history.size() - 1;
    }
  }

  /**
   * Takes the problem at any time, without mass.
   *
   * @param matrices the physics with the mass of a first step
   */
  public ImplicitStep(
      FlowSolver solver,
      Discretisation problem,
      Physics matrices,
      double density,
      Stepping stepping) {
    this.matrices = new StepMatrices(solver, matrices);
    this.density = density;
    spaces = problem.spaces();
    convected = problem.physics().nonlinearity().density();

    wind = new Wind(spaces, problem.problem().boundaries(), stepping);
    residuals = new NonlinearResidual(problem, wind);
    present = problem.physics();
    convection = new StepConvection(problem);
    halo = new Halo(spaces.mesh().facets(), spaces.layout().blockSize());
  }

  /** Turns a guess with all bubbles into the solution. */
  public Effort solve(Task task, State flow) {
    // A ghost may have been rounded otherwise than its owner, and each extrapolation would magnify
    // that.
    halo.update(flow.unknowns().facets());
    task.problem().load().boundary().impose(flow.unknowns().facets());
    follow(task.problem());
    Supplier<Iterate> residual =
        () ->
            evaluate(
                task.problem().load(), flow, task.wind(), task.past().plus(task.weight(), flow));
    return new StepSolve(matrices, convection, wind, residual, task, density * task.weight(), flow)
        .run();
  }

  /** Takes up a viscosity that the scalars have changed. */
  @SuppressWarnings("ReferenceEquality") // Problem keeps what has not changed.
  private void follow(Discretisation problem) {
    if (problem.physics().samples() != present.samples()) {
      present = problem.physics();
      residuals = new NonlinearResidual(problem, wind);
      matrices.change(present);
    }
  }

  private Iterate evaluate(Load load, State flow, State velocity, State rate) {
    carry(load, flow, velocity, rate);
    return residuals.evaluate(flow, convected, load);
  }

  @SuppressWarnings("ReferenceEquality") // A wind does not change while it is one.
  private void carry(Load load, State flow, State velocity, State rate) {
    if (velocity != blowing) {
      wind.blow(velocity, convected);
      blowing = velocity;
    }
    wind.carry(flow, rate, density, load.boundary());
  }

  /**
   * The forces and the dissipation of a flow with all bubbles, under a wind and a rate of change.
   */
  public Solved conclude(
      Discretisation problem, State flow, State velocity, State rate, Effort effort) {
    Physics physics = problem.physics();
    follow(problem);
    if (physics.nonlinearity().law() == null) {
      carry(problem.load(), flow, velocity, rate);
    } else {
      physics = physics.with(evaluate(problem.load(), flow, velocity, rate).samples(), null);
    }
    Residual cells =
        new Residual(new Discretisation(problem.problem(), physics, problem.load()), wind);
    Balance balance = cells.evaluateWhole(flow, Unknowns.zeros(spaces));
    Convergence convergence =
        new Convergence(
            Convergence.Outcome.CONVERGED,
            effort.history().get(effort.iterations()),
            effort.history(),
            effort.error(),
            balance.massImbalance(),
            List.of(),
            Optional.empty(),
            effort.linear(),
            Optional.empty(),
            ScalarEffort.NONE);
    // Forces that change the flow are no imbalance, so no bound holds for them.
    Accuracy accuracy =
        new Accuracy(
            balance, new double[spaces.parts().count()], problem.load(), Double.POSITIVE_INFINITY);
    return new Solved(
        physics,
        flow.solenoidal(),
        cells.forces(),
        cells.mismatch(),
        accuracy,
        convergence,
        Optional.empty());
  }
}
