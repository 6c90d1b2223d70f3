package dev.solenoid.study;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Comparison;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.ScalarError;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Survey;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.BoundaryCondition.Shape;
import dev.solenoid.problem.Surface;
import java.util.stream.DoubleStream;

/**
 * Solves a study again by a better method, for the error bars of a {@link Comparison}. That is the
 * next order, with pointwise coefficients and with round walls smoothed; at the highest order it is
 * the one below. It starts from the first flow, and is only as tight as their difference needs.
 *
 * <p>It has a simulation of its own, which outlives any one statement. All methods are collective.
 */
final class SecondSolve {
  /** The solver's error that may be left, over the first flow's mesh error. */
  private static final double ERROR_SHARE = 0.02;

  private static final double SLACK = 3;
  private static final double LOOSEST = 3e-5;

  /** The estimates of memory err low, and an earlier flow is kept meanwhile. */
  private static final double HEAP_SHARE = 0.5;

  /** What the program and its tables take, whatever the mesh. */
  private static final double FIXED_BYTES = 60e6;

  private final Simulation first;
  private final Simulation own;

  /** Whether it solves on the first's very mesh, round walls and all. */
  private final boolean keepsShape;

  /** Takes the simulation of the first solve. */
  SecondSolve(Simulation first) {
    this(first, new Simulation(first.communicator()), false);
  }

  private SecondSolve(Simulation first, Simulation own, boolean keepsShape) {
    this.first = first;
    this.own = own;
    this.keepsShape = keepsShape;
  }

  /** One that leaves round walls as they are, since a bisected mesh cannot be smoothed. */
  static SecondSolve onSameMesh(Simulation first) {
    return new SecondSolve(first, first.on(first.adaptiveMesh()), true);
  }

  /**
   * States the second problem, so that one which has a fault or cannot fit is refused early.
   *
   * @param given what the first simulation's study was made from
   */
  Simulation prepare(Statement given, Study.Plan plan) {
    try {
      state(given, plan, LOOSEST);
      return own;
    } catch (InputException fault) {
      throw new InputException(
          "accuracy.%s needs a second solve (%s), but %s"
              .formatted(
                  given.accuracy().hasTarget() ? "target" : "estimate",
                  method(given).describe(),
                  fault.getMessage()));
    }
  }

  private Study state(Statement given, Study.Plan plan, double tolerance) {
    Statement statement =
        (keepsShape ? given : smoothed(given))
            .with(method(given))
            .with(given.options().withTolerance(tolerance));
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
    if (!Surface.hasGaps(mesh, false)) {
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
   * The solver's error that the difference from a first flow allows, given that one's tolerance.
   */
  static double allowedError(Solution flow, double tolerance) {

    double error =
        DoubleStream.concat(
                DoubleStream.of(flow.meshError().total()),
                flow.scalars().errors().stream()
                    .mapToDouble(ScalarError::total)
                    .filter(each -> each > 0))
            .min()
            .orElseThrow();
    return Double.isNaN(error) ? LOOSEST : Math.max(ERROR_SHARE * error, Math.min(tolerance, 1e-8));
  }

  /**
   * Solves from the first flow, which has converged.
   *
   * @throws InputException with a note on why there are no bars, if the solve fails
   */
  Bars solve(
      Statement given,
      Study.Plan plan,
      Solution flow,
      double allowed,
      Survey survey,
      Monitor monitor) {
    String cause;
    try {
      double tolerance = Math.min(LOOSEST, allowed);
      Study.Result result = run(state(given, plan, tolerance), flow, monitor);
      // The error is mostly below the residual, but may be a hundred times that.
      if (result.convergence().converged() && result.convergence().error() > SLACK * allowed) {
        tolerance = SLACK * allowed / Convergence.ERROR_PER_TOLERANCE;
        result = run(state(given, plan, tolerance), result.flow(), monitor);
      }
      if (result.convergence().converged()) {
        Figures others = survey.measure(result.flow(), own.problem().groups()).figures();
        others.addAll(result.figures());
        return new Bars(result.flow(), others, new Comparison(flow, result.flow(), false));
      }
      cause = "has " + result.convergence().shortfall(tolerance);
    } catch (InputException fault) {
      cause = "is refused: " + fault.getMessage();
    }
    throw new InputException(
        "There are no error bars, since their second solve (%s) %s"
            .formatted(method(given).describe(), cause));
  }

  /** Both keep their matrices for later statements only where there is ample room. */
  private Study.Result run(Study study, Solution guess, Monitor monitor) {
    boolean fits = 2 * (first.leastBytes() + own.leastBytes()) < MemoryEstimate.heap();
    boolean keeps = first.communicator().min(fits ? 1L : 0L) == 1;
    if (!keeps) {
      first.release();
    }
    try {
      DistributedMesh mesh = own.problem().physics().spaces().mesh();
      if (guess.scalars().count() > 0
          && first.communicator().min(mesh.isNumberedAs(guess.discretisation().mesh()) ? 1L : 0L)
              == 1) {
        own.startScalarsFrom(guess.scalars().state().cells());
      }
      return study.run(own, guess.state(), monitor);
    } finally {
      if (!keeps) {
        own.release();
      }
    }
  }

  /** Lets go of its matrices. Not collective. */
  void release() {
    own.release();
  }

  /** How many cells a mesh like this one may have, for both solves to fit in the heap. */
  double mostCells() {
    double bytes = Math.max(first.exactBytes(), own.exactBytes());
    long cells = first.problem().physics().spaces().mesh().globalCellCount();
    return first
        .communicator()
        .min(HEAP_SHARE * (MemoryEstimate.heap() - FIXED_BYTES) / bytes * (double) cells);
  }
}
