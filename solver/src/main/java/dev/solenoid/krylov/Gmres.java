package dev.solenoid.krylov;

import dev.solenoid.krylov.Convergence.Outcome;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Restarted flexible GMRES. The preconditioner works in single precision, but its results are kept
 * and multiplied in double, so its round-off does not limit the residual.
 */
public final class Gmres {
  /** A cycle is not asked for more than this; the next one starts from the true residual. */
  private static final double DEEPEST_CYCLE = 1e-13;

  /** Over this reduction, rounding a basis vector to single precision does not show. */
  private static final double SINGLE_DEPTH = 3e-7;

  private final Communicator communicator;
  private final int unknowns;
  private final Operator operator;
  private final FloatOperator preconditioner;
  private final int restart;
  private final KrylovBasis basis;
  private final List<float[]> directions = new ArrayList<>();
  private final double[] work;
  private final double[] widened;

  /** Sets up the method. Basis vectors are allocated when they are first needed. */
  public Gmres(
      Communicator communicator,
      int ownedUnknowns,
      Operator operator,
      FloatOperator preconditioner,
      int restart) {
    this.communicator = communicator;
    this.unknowns = ownedUnknowns;
    this.operator = operator;
    this.preconditioner = preconditioner;
    this.restart = restart;
    basis = new KrylovBasis(communicator, unknowns);
    work = Storage.doubles(unknowns);
    widened = Storage.doubles(unknowns);
  }

  /** Solves from {@code x = 0} until the residual is {@code tolerance} of {@code b}. Collective. */
  public Convergence solve(
      double[] b, double[] x, double tolerance, int maxIterations, Monitor monitor) {
    Arrays.fill(x, 0, unknowns, 0);
    double[] residual = work;
    System.arraycopy(b, 0, residual, 0, unknowns);
    double initial = norm(residual);
    if (initial == 0) {
      return new Convergence(Outcome.CONVERGED, 0, 0, List.of(0.0));
    }
    Run run = new Run(initial, tolerance, maxIterations, monitor);
    double current = initial;
    Outcome outcome = Double.isFinite(initial) ? null : Outcome.BREAKDOWN;
    while (outcome == null) {
      double previous = current;
      double estimate = cycle(current, x, run);
      operator.apply(x, residual);
      for (int i = 0; i < unknowns; i++) {
        residual[i] = b[i] - residual[i];
      }
      current = norm(residual);
      if (!Double.isFinite(current)) {
        outcome = Outcome.BREAKDOWN;
      } else if (current <= tolerance * initial) {
        outcome = Outcome.CONVERGED;
      } else if (run.iterations() >= maxIterations) {
        outcome = Outcome.ITERATION_LIMIT;
      } else if (current > 0.999 * previous || (current > previous / 2 && current > 2 * estimate)) {
        // No progress at all, or progress that the true residual no longer follows.
        outcome = Outcome.STAGNATED;
      }
    }
    return new Convergence(outcome, run.iterations(), current / initial, List.copyOf(run.history));
  }

  /** Improves {@code x}, whose residual is in {@link #work}; estimates the new one. */
  private double cycle(double residual, double[] x, Run run) {
    int length = Math.min(restart, run.maxIterations - run.iterations());
    // After a restart, aim lower than needed, so that round-off cannot cause one more.
    double wanted = run.tolerance * run.initial * (run.iterations() == 0 ? 1 : 0.9);
    double target = Math.max(wanted, DEEPEST_CYCLE * residual);
    HessenbergFit fit = new HessenbergFit(residual);
    basis.start(work, residual, SINGLE_DEPTH * residual > target);
    while (fit.size() < length && fit.residual() > target) {
      int j = fit.size();
      if (j == directions.size()) {
        directions.add(Storage.floats(unknowns));
      }
      float[] direction = directions.get(j);
      preconditioner.apply(basis.newest(), direction);
      Arrays.fill(widened, 0);
      Kernels.get().addScaled(1, direction, widened, 0, unknowns);
      operator.apply(widened, work);
      boolean usable = fit.add(basis.extend(work, SINGLE_DEPTH * fit.residual() > target));
      run.record(fit.residual());
      if (!usable) {
        break;
      }
    }
    addCombination(fit.solve(), x);
    return fit.residual();
  }

  private void addCombination(double[] weights, double[] x) {
    for (int from = 0; from < unknowns; from += KrylovBasis.CHUNK) {
      int to = Math.min(unknowns, from + KrylovBasis.CHUNK);
      for (int j = 0; j < weights.length; j++) {
        Kernels.get().addScaled(weights[j], directions.get(j), x, from, to - from);
      }
    }
  }

  private double norm(double[] v) {
    return Math.sqrt(communicator.sum(Kernels.get().dot(v, 0, v, 0, unknowns)));
  }

  /** What one call of {@link #solve} is after, and how far it has come. */
  private static final class Run {
    final double initial;
    final double tolerance;
    final int maxIterations;
    final Monitor monitor;
    final DoubleArrayList history = new DoubleArrayList(512);

    Run(double initial, double tolerance, int maxIterations, Monitor monitor) {
      this.initial = initial;
      this.tolerance = tolerance;
      this.maxIterations = maxIterations;
      this.monitor = monitor;
      history.add(1.0);
    }

    int iterations() {
      return history.size() - 1;
    }

    void record(double residual) {
      history.add(residual / initial);
      monitor.iteration(iterations(), residual / initial);
    }
  }
}
