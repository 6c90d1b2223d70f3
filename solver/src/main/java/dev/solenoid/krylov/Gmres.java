package dev.solenoid.krylov;

import dev.solenoid.krylov.KrylovResult.Stop;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.Communicator;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Restarted flexible GMRES (Saad, 1993): {@code x = Z y}, with {@code Z} the preconditioned basis
 * vectors and {@code y} the weights that leave the least residual. {@code Z} is kept and multiplied
 * exactly, so the preconditioner's round-off does not limit the residual.
 *
 * <p>It works in the caller's one vector, and knows the residual only from its recurrence. That is
 * good for a reduction of {@link #DEEPEST}; the caller must judge the true residual.
 */
public final class Gmres {
  public static final double DEEPEST = 1e-12;

  /** Over this reduction, rounding a basis vector to single precision does not show. */
  private static final double SINGLE_DEPTH = 3e-7;

  /** A step stagnates if it removes a smaller part of the residual, as an orthogonal component. */
  private static final double LEAST_GAIN = 0.1;

  /** The error is extrapolated from the last steps that lowered the residual by this factor. */
  private static final double LOOK_BACK = 3;

  private final Communicator communicator;
  private final int unknowns;
  private final Operator operator;
  private final Operator preconditioner;
  private final Precision precision;
  private final int restart;
  private final KrylovBasis basis;
  private final List<WorkVector> directions = new ArrayList<>();
  private HessenbergFit fit = new HessenbergFit(0);
  private int iterations;
  private double stagnation;

  /** The least residual that the recurrence of the last solve is good for. */
  private double floor;

  /**
   * Sets up the method. Basis vectors are allocated when they are first needed.
   *
   * @param precision that of the preconditioner's results
   */
  public Gmres(
      Communicator communicator,
      int ownedUnknowns,
      Operator operator,
      Operator preconditioner,
      Precision precision,
      int restart) {
    this.communicator = communicator;
    this.unknowns = ownedUnknowns;
    this.operator = operator;
    this.preconditioner = preconditioner;
    this.precision = precision;
    this.restart = restart;
    basis = new KrylovBasis(communicator, unknowns);
  }

  /**
   * Replaces a right-hand side with its solution, starting from zero. Collective.
   *
   * @param vector must have the room that the operator needs for a result
   */
  public KrylovResult solve(double[] vector, double reduction, int maxIterations, Monitor monitor) {
    fit = new HessenbergFit(norm(vector));
    floor = DEEPEST * fit.residual();
    return iterate(vector, reduction, maxIterations, monitor);
  }

  /** Whether the last solve has left a space in which to lower its residual by a factor. */
  public boolean canResume(double reduction) {
    return fit.size() > 0 && reduction * fit.residual() > floor;
  }

  /**
   * Goes on with a solve that has reached its reduction, as if that had been deeper, and writes
   * what this adds to its solution. The operator must be the same. The reduction, the monitor and
   * the result count from where the solve had stopped. Collective.
   */
  public KrylovResult resume(
      double[] vector, double reduction, int maxIterations, Monitor monitor) {
    // Most solves are not resumed, so the last product is made again rather than stored.
    WorkVector work = WorkVector.of(vector);
    operator.apply(direction(fit.size() - 1), work);
    basis.recall(work);
    extend(work, reduction * fit.residual());
    return iterate(vector, reduction, maxIterations, monitor);
  }

  /** Gives up the last solve's space, so that {@link #precondition} can use its memory. */
  public void forget() {
    fit = new HessenbergFit(0);
  }

  private KrylovResult iterate(
      double[] vector, double reduction, int maxIterations, Monitor monitor) {
    WorkVector work = WorkVector.of(vector);
    double initial = fit.residual();
    double target = Math.max(floor, reduction * initial);
    Monitor relative = (iteration, residual) -> monitor.iteration(iteration, residual / initial);
    iterations = 0;
    double[] delivered = fit.solve(fit.size());
    double[] earlierCycles = null;
    Stop stop = initial == 0 ? Stop.REACHED : Double.isFinite(initial) ? null : Stop.BREAKDOWN;
    while (stop == null) {
      boolean usable = cycle(work, target, maxIterations, relative);
      if (fit.residual() <= target) {
        stop = Stop.REACHED;
      } else if (!usable) {
        stop = Stop.BREAKDOWN;
      } else if (iterations >= maxIterations) {
        stop = Stop.ITERATION_LIMIT;
      } else if (fit.residual() > 0.999 * fit.residual(0)) {
        stop = Stop.STAGNATED;
      } else {
        earlierCycles = earlierCycles == null ? Storage.doubles(unknowns) : earlierCycles;
        KrylovBasis.addCombination(weightsBeyond(delivered), directions, earlierCycles, unknowns);
        basis.combine(fit.remainder(), vector);
        fit = new HessenbergFit(norm(vector));
        delivered = new double[0];
      }
    }
    combineDirections(weightsBeyond(delivered), vector);
    if (earlierCycles != null) {
      work.add(1, WorkVector.of(earlierCycles), unknowns);
    }
    return new KrylovResult(stop, iterations, initial == 0 ? 0 : fit.residual() / initial);
  }

  /** The change of the weights since an earlier step of this cycle. */
  private double[] weightsBeyond(double[] earlier) {
    double[] weights = fit.solve(fit.size());
    for (int j = 0; j < earlier.length; j++) {
      weights[j] -= earlier[j];
    }
    return weights;
  }

  /**
   * Writes a vector like the error that the last solve left: the change over its last steps, times
   * the factor by which they lowered the residual.
   */
  public void extrapolateError(double[] error) {
    int earlier = Math.max(0, fit.size() - 1);
    while (earlier > 0 && fit.residual(earlier) < LOOK_BACK * fit.residual()) {
      earlier--;
    }
    double[] weights = weightsBeyond(fit.solve(earlier));
    double factor = fit.residual() / fit.residual(earlier);
    Arrays.setAll(weights, j -> factor * weights[j]);
    combineDirections(weights, error);
  }

  /** Replaces a vector of about length one with the preconditioner's answer to it. Collective. */
  public void precondition(double[] vector) {
    WorkVector work = WorkVector.of(vector);
    WorkVector spare = direction(fit.size());
    preconditioner.apply(work, spare);
    work.copyFrom(spare, unknowns);
  }

  /** Starts from the residual in {@code work}, or goes on; false if its numbers break down. */
  private boolean cycle(WorkVector work, double target, int maxIterations, Monitor monitor) {
    if (fit.size() == 0) {
      basis.start(work, fit.residual(), precisionFor(fit.residual(), target));
      stagnation = 1;
    }
    while (fit.size() < restart && iterations < maxIterations) {
      WorkVector direction = direction(fit.size());
      preconditioner.apply(basis.newest(), direction);
      operator.apply(direction, work);
      boolean usable = fit.add(basis.coordinates(work));
      monitor.iteration(++iterations, fit.residual());
      if (!usable || fit.residual() <= target) {
        return usable;
      }
      extend(work, target);
    }
    return true;
  }

  /**
   * Adds the last product to the basis. After a step that gains next to nothing, the weights will
   * be large, and with them the rounding.
   */
  private void extend(WorkVector product, double target) {
    double before = fit.residual(fit.size() - 1);
    double left = fit.residual() / before;
    stagnation = Math.max(stagnation, LEAST_GAIN / Math.sqrt(Math.max(0, 1 - left * left)));
    basis.extend(product, precisionFor(before * stagnation, target));
  }

  private Precision precisionFor(double weight, double target) {
    return SINGLE_DEPTH * weight > target ? Precision.DOUBLE : precision;
  }

  private WorkVector direction(int j) {
    if (j == directions.size()) {
      directions.add(WorkVector.zeros(precision, unknowns));
    }
    return directions.get(j);
  }

  private void combineDirections(double[] weights, double[] x) {
    Arrays.fill(x, 0);
    KrylovBasis.addCombination(weights, directions, x, unknowns);
  }

  private double norm(double[] v) {
    return Math.sqrt(communicator.sum(Kernels.get().dot(v, 0, v, 0, unknowns)));
  }
}
