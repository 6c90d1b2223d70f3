package dev.solenoid.study;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Comparison;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.BoundaryCondition.Shape;
import dev.solenoid.problem.Surface;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves a study again by a better method, for the error bars of a {@link Comparison}. That is the
 * next order, with pointwise coefficients and with round walls smoothed; at the highest order it is
 * the one below. It starts from the first flow, and is only as tight as their difference needs.
 *
 * <p>It has a simulation of its own, which outlives any one statement. All methods are collective.
 */
public final class SecondSolve {
  /** The tolerance over the first flow's mesh error. The solver's error may be 100 times that. */
  private static final double TOLERANCE_PER_ERROR = 3e-4;

  private static final double LOOSEST = 3e-5;

  private final Simulation first;
  private final Simulation own;

  /** Measures a second flow as the first was. Collective. */
  public interface Gauge {
    Figures measure(Solution flow, Map<String, int[]> groups);
  }

  /**
   * How it went.
   *
   * @param flow the second one; null if its problem was refused
   * @param failure why there are no bars, as a note
   */
  public record Outcome(@Nullable Solution flow, Optional<String> failure) {}

  /** Takes the simulation of the first solve. */
  public SecondSolve(Simulation first) {
    this.first = first;
    own = new Simulation(first.communicator());
  }

  /**
   * States the second problem, so that one which has a fault or cannot fit is refused early.
   *
   * @param given what the first simulation's study was made from
   */
  public Simulation prepare(Statement given, Study.Plan plan) {
    try {
      state(given, plan, LOOSEST);
      return own;
    } catch (InputException fault) {
      throw new InputException(
          "accuracy.estimate needs a second solve (%s), but %s"
              .formatted(method(given).describe(), fault.getMessage()));
    }
  }

  private Study state(Statement given, Study.Plan plan, double tolerance) {
    Statement statement =
        smoothed(given).with(method(given)).with(given.options().withTolerance(tolerance));
    own.shareMesh(first, statement);
    Study study = plan.of(statement, own.meshFor(statement));
    own.update(study.first());
    study.check(own);
    return study;
  }

  private static Method method(Statement given) {
    Method method = given.method();
    Scheme scheme = method.scheme().isSymmetric() ? Scheme.MCS : Scheme.MCS_GRADIENT;
    int order = method.order() + (method.order() < Method.MAX_ORDER ? 1 : -1);
    boolean pointwise = method.pointwise() || given.fluid().variesWithinCells(scheme);
    return new Method(scheme, order, method.alpha(), pointwise);
  }

  private Statement smoothed(Statement given) {
    DistributedMesh mesh = first.problem().physics().spaces().mesh();
    boolean round =
        Arrays.stream(mesh.sides())
            .anyMatch(facet -> mesh.gap(facet) > 0 && !Surface.isBent(mesh, facet));
    if (mesh.communicator().max(round ? 1L : 0L) == 0) {
      return given;
    }
    Meshing meshing = given.meshing();
    Statement smooth =
        given.with(new Meshing(meshing.source(), meshing.scale(), meshing.refinements(), true));
    for (BoundaryRule rule : given.rules(mesh.dimension())) {
      if (rule.condition().shape() == Shape.UNSAID && !rule.condition().isPeriodic()) {
        smooth = smooth.with(rule.with(rule.condition().with(Shape.SMOOTH)));
      }
    }
    return smooth;
  }

  /**
   * Gives some figures their error bars. If the second solve fails, they stay without.
   *
   * @param flow the first one, which has converged
   * @param figures those of that flow and of its study
   */
  public Outcome bound(
      Statement given,
      Study.Plan plan,
      Solution flow,
      Figures figures,
      Gauge gauge,
      Monitor monitor) {
    double error = flow.meshError().total();
    double tolerance =
        Double.isNaN(error)
            ? LOOSEST
            : Math.min(
                LOOSEST,
                Math.max(TOLERANCE_PER_ERROR * error, Math.min(given.options().tolerance(), 1e-8)));
    try {
      Study.Result result = run(state(given, plan, tolerance), flow, monitor);
      if (!result.convergence().converged()) {
        return failed(given, result.flow(), "has " + result.convergence().shortfall(tolerance));
      }
      Figures others = gauge.measure(result.flow(), own.problem().groups());
      others.addAll(result.figures());
      figures.bound(others, new Comparison(flow, result.flow()));
      return new Outcome(result.flow(), Optional.empty());
    } catch (InputException fault) {
      return failed(given, null, "is refused: " + fault.getMessage());
    }
  }

  /** Both keep their matrices for later statements only where there is ample room. */
  private Study.Result run(Study study, Solution guess, Monitor monitor) {
    boolean fits = 2 * (first.leastBytes() + own.leastBytes()) < MemoryEstimate.heap();
    boolean keeps = first.communicator().min(fits ? 1L : 0L) == 1;
    if (!keeps) {
      first.release();
    }
    try {
      return study.run(own, guess, monitor);
    } finally {
      if (!keeps) {
        own.release();
      }
    }
  }

  /** Lets go of its matrices. Not collective. */
  public void release() {
    own.release();
  }

  private static Outcome failed(Statement given, @Nullable Solution flow, String cause) {
    return new Outcome(
        flow,
        Optional.of(
            "There are no error bars, since their second solve (%s) %s"
                .formatted(method(given).describe(), cause)));
  }
}
