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
 */
public final class Gmres {
  /** A cycle is not asked for more than this; the next one starts from the true residual. */
  private static final double DEEPEST_CYCLE = 1e-13;

  /** Over this reduction, rounding a basis vector to single precision does not show. */
  private static final double SINGLE_DEPTH = 3e-7;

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
  private final double[] work;
  private final WorkVector workVector;
  private HessenbergFit fit = new HessenbergFit(0);
  private int iterations;

  /**
   * Sets up the method. Basis vectors are allocated when they are first needed.
   *
   * @param room the length that the operator needs of its result
   * @param precision that of the preconditioner's results
   */
  public Gmres(
      Communicator communicator,
      int ownedUnknowns,
      int room,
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
    work = Storage.doubles(room);
    workVector = WorkVector.of(work);
  }

  /**
   * Solves from {@code x = 0} until the recurrence puts the residual at {@code reduction} of {@code
   * b}. The caller judges the true one. Collective.
   */
  public KrylovResult solve(
      double[] b, double[] x, double reduction, int maxIterations, Monitor monitor) {
    Arrays.fill(x, 0, unknowns, 0);
    System.arraycopy(b, 0, work, 0, unknowns);
    double initial = norm(work);
    double target = reduction * initial;
    Monitor relative = (iteration, residual) -> monitor.iteration(iteration, residual / initial);
    iterations = 0;
    fit = new HessenbergFit(initial);
    double current = initial;
    Stop stop = initial == 0 ? Stop.REACHED : Double.isFinite(initial) ? null : Stop.BREAKDOWN;
    while (stop == null) {
      double previous = current;
      cycle(current, target, Math.min(restart, maxIterations - iterations), relative);
      addCombination(fit.solve(fit.size()), x);
      current = fit.residual() <= target ? fit.residual() : restartFrom(b, x);
      if (!Double.isFinite(current)) {
        stop = Stop.BREAKDOWN;
      } else if (current <= target) {
        stop = Stop.REACHED;
      } else if (iterations >= maxIterations) {
        stop = Stop.ITERATION_LIMIT;
      } else if (current > 0.999 * previous
          || (current > previous / 2 && current > 2 * fit.residual())) {
        // No progress at all, or progress that the true residual no longer follows.
        stop = Stop.STAGNATED;
      }
    }
    return new KrylovResult(stop, iterations, initial == 0 ? 0 : current / initial);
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
    double[] weights = fit.solve(fit.size());
    double[] before = Arrays.copyOf(fit.solve(earlier), weights.length);
    double factor = fit.residual() / fit.residual(earlier);
    Arrays.setAll(weights, j -> factor * (weights[j] - before[j]));
    Arrays.fill(error, 0, unknowns, 0);
    addCombination(weights, error);
  }

  /** Writes the preconditioner's answer to a vector. Collective. */
  public void precondition(double[] b, double[] x) {
    System.arraycopy(b, 0, work, 0, unknowns);
    double length = norm(work);
    Arrays.fill(x, 0, unknowns, 0);
    if (length > 0) {
      workVector.copyFrom(1 / length, workVector, 0, 0, unknowns);
      preconditioner.apply(workVector, direction(0));
      direction(0).addTo(length, x, 0, unknowns);
    }
  }

  private double restartFrom(double[] b, double[] x) {
    operator.apply(WorkVector.of(x), workVector);
    for (int i = 0; i < unknowns; i++) {
      work[i] = b[i] - work[i];
    }
    return norm(work);
  }

  /** Fits the residual in {@link #work}, whose length is known. */
  private void cycle(double residual, double wanted, int length, Monitor monitor) {
    double target = Math.max(wanted, DEEPEST_CYCLE * residual);
    fit = new HessenbergFit(residual);
    basis.start(workVector, residual, precisionFor(target));
    boolean usable = true;
    while (usable && fit.size() < length && fit.residual() > target) {
      WorkVector direction = direction(fit.size());
      preconditioner.apply(basis.newest(), direction);
      operator.apply(direction, workVector);
      usable = fit.add(basis.extend(workVector, precisionFor(target)));
      monitor.iteration(++iterations, fit.residual());
    }
  }

  private Precision precisionFor(double target) {
    return SINGLE_DEPTH * fit.residual() > target ? Precision.DOUBLE : precision;
  }

  private WorkVector direction(int j) {
    if (j == directions.size()) {
      directions.add(WorkVector.zeros(precision, unknowns));
    }
    return directions.get(j);
  }

  private void addCombination(double[] weights, double[] x) {
    for (int from = 0; from < unknowns; from += KrylovBasis.CHUNK) {
      int to = Math.min(unknowns, from + KrylovBasis.CHUNK);
      for (int j = 0; j < weights.length; j++) {
        directions.get(j).addTo(weights[j], x, from, to - from);
      }
    }
  }

  private double norm(double[] v) {
    return Math.sqrt(communicator.sum(Kernels.get().dot(v, 0, v, 0, unknowns)));
  }
}
