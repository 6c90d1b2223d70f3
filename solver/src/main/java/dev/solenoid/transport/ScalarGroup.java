package dev.solenoid.transport;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.ScalarEffort;
import dev.solenoid.flow.SharedHeap;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.KrylovResult;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Solves for some scalars whose sources depend on each other, or for one alone, by a step of
 * Newton's method. A residual is measured against the first one, or against the scalar's
 * differences between cells and facets if those are greater. So neither units nor an offset matter.
 * All methods are collective.
 */
final class ScalarGroup {
  /** Rounding leaves a residual of about this times the scaled values. */
  private static final double ROUNDING = 2e-16;

  /**
   * The flux that the residual leaves unbalanced may be so many tolerances, and so many times that
   * within a run in time.
   */
  private static final double IMBALANCE = 10;

  /** Multigrid has stalled after so many iterations. */
  private static final int STALL = 150;

  private static final double HEAP_SHARE = 0.4;
  private static final int MOST_ROUNDS = 6;

  /**
   * The preconditioner is renewed once its age has cost so many iterations, or the weight has
   * changed by that.
   */
  private static final double PRICE = 20;

  private static final double OTHER_WEIGHT = 4;

  private final DistributedMesh mesh;
  private final int[] members;
  private final SolverOptions options;
  private final SharedHeap heap;
  private final CellEquations cells;
  private final FacetMatrix matrix;
  private final Halo halo;
  private final int modes;
  private final int block;
  private final double[] residual;
  private boolean mayTurn;
  private boolean isStale = true;
  private double renewedWeight;

  /** The iterations for a digit just after the renewal; zero until that is known. */
  private double freshPace;

  private double waste;

  /** What one pass over the cells has found, by member. */
  private record Sums(
      double[] residuals,
      double[] inner,
      double[] variations,
      double[] levels,
      double[] imbalances,
      double[] flows) {}

  ScalarGroup(
      Spaces spaces, int[] members, List<ScalarData> data, SolverOptions options, SharedHeap heap) {
    this.members = members;
    this.options = options;
    this.heap = heap;
    mesh = spaces.mesh();
    cells = new CellEquations(spaces, members, data.size());
    matrix = new FacetMatrix(spaces, members, data, options.restart());
    modes = spaces.layout().normalModes();
    block = members.length * modes;
    halo = new Halo(mesh.facets(), block);
    residual = Storage.doubles((long) mesh.facets().size() * block);
    mayTurn = options.linear() == LinearSolver.AUTO;
    if (options.linear() == LinearSolver.DIRECT) {
      matrix.factorise(heap, HEAP_SHARE);
    }
  }

  /** Whether a source has grown with its own scalar in the last step. */
  boolean grows() {
    return mesh.communicator().max(cells.grows ? 1L : 0L) == 1;
  }

  /**
   * Corrects a state, until the linearised equations meet a tolerance or their residual has fallen
   * by a factor.
   *
   * @param sizes each scalar's typical variation
   */
  ScalarEffort step(
      ScalarTask task,
      ScalarState state,
      double[] sizes,
      double reduction,
      double tolerance,
      Monitor monitor) {
    Arrays.stream(members).forEach(scalar -> task.data().get(scalar).impose(state, scalar));
    Sums sums = fill(task, state, sizes);
    double[] firsts = each(i -> 0);
    double[] references = each(i -> 0);
    for (int i = 0; i < members.length; i++) {
      firsts[i] = Math.hypot(sums.residuals()[i], sums.inner()[i]);
      references[i] = Math.max(firsts[i], sums.variations()[i]);
    }

    if (!Double.isFinite(Arrays.stream(references).sum())) {
      return failed(task, 0, Double.NaN, "its numbers have overflowed.");
    }
    double[] levels = sums.levels();
    double[] targets =
        each(
            i ->
                Math.max(
                    Math.max(reduction * firsts[i], tolerance * references[i]),
                    ROUNDING * levels[i]));
    if (worst(firsts, each(i -> ROUNDING * levels[i])) <= 1) {
      return ScalarEffort.NONE;
    }
    return converge(
        task,
        state,
        sizes,
        targets,
        references,
        reduction == 0
            ? tolerance
            : task.isPseudo() ? Double.POSITIVE_INFINITY : IMBALANCE * tolerance,
        monitor);
  }

  private ScalarEffort converge(
      ScalarTask task,
      ScalarState state,
      double[] sizes,
      double[] targets,
      double[] references,
      double balance,
      Monitor monitor) {
    int iterations = 0;
    double[] aims = targets;
    double last = Double.POSITIVE_INFINITY;
    // Later rounds go on with the same linearisation, which a moved state would not give.
    boolean reacts =
        Arrays.stream(members)
            .anyMatch(i -> Arrays.stream(members).anyMatch(task.problem(i).source()::follows));
    for (int round = 1; ; round++) {
      int allowed = Math.max(1, options.maxIterations() - iterations);
      KrylovResult result =
          matrix.solve(residual, aims, mayTurn ? Math.min(STALL, allowed) : allowed, monitor);
      iterations += result.iterations();
      judgePace(result);
      Sums sums = recover(task, state, sizes);
      double left = worst(sums.residuals(), references);
      double excess = worst(sums.residuals(), targets);
      double imbalance =
          worst(
              sums.imbalances(),
              each(i -> IMBALANCE * balance * (sums.flows()[i] + Double.MIN_NORMAL)));
      boolean isSolved = excess <= 2;
      boolean isStuck = round == MOST_ROUNDS || (result.converged() && !(left < last / 2));
      if (isSolved
          ? imbalance <= 1 || isStuck || reacts || iterations >= options.maxIterations()
          : isStuck && left < Math.sqrt(options.tolerance()) * 1e-2) {
        return new ScalarEffort(iterations, 0, left, "");
      }
      boolean turns = !result.converged() && mayTurn && matrix.factorise(heap, HEAP_SHARE);
      mayTurn &= result.converged();
      if (!Double.isFinite(left)
          || (!turns && (isStuck || iterations >= options.maxIterations()))) {
        return failed(
            task,
            iterations,
            left,
            String.format(
                Locale.ROOT,
                "after %s its residual is %.2e. Raise solver.max_iterations%s.",
                Wording.count(iterations, "iteration"),
                left,
                matrix.isDirect() ? "" : ", or set solver.linear = \"direct\""));
      }
      isStale |= turns;
      if (turns || reacts) {
        fill(task, state, sizes);
      }
      last = left;
      aims =
          isSolved
              ? each(i -> Math.min(targets[i], sums.residuals()[i] / (3 * imbalance)))
              : targets;
    }
  }

  private ScalarEffort failed(ScalarTask task, int iterations, double left, String cause) {
    isStale = true;
    return new ScalarEffort(
        iterations, 0, left, task.problem(members[0]).key() + " has not converged: " + cause);
  }

  private double[] each(IntToDoubleFunction value) {
    return IntStream.range(0, members.length).mapToDouble(value).toArray();
  }

  private static double worst(double[] values, double[] units) {
    return IntStream.range(0, values.length)
        .mapToDouble(i -> values[i] == 0 ? 0 : values[i] / units[i])
        .max()
        .orElseThrow();
  }

  private void judgePace(KrylovResult result) {
    if (result.iterations() > 0) {
      double digits = Math.max(1, -Math.log10(result.residual()));
      freshPace = freshPace == 0 ? result.iterations() / digits : freshPace;
      waste += Math.max(0, result.iterations() - 1 - freshPace * digits);
      isStale |= waste > PRICE;
    }
  }

  private Sums fill(ScalarTask task, ScalarState state, double[] sizes) {
    if (isStale
        || task.weight() > OTHER_WEIGHT * renewedWeight
        || OTHER_WEIGHT * task.weight() < renewedWeight) {
      matrix.renew(task, cells);
      renewedWeight = task.weight();
      freshPace = 0;
      waste = 0;
    }
    // A fault may leave the preconditioner half filled.
    isStale = true;
    matrix.clear();
    cells.grows = false;
    Sums sums =
        pass(
            state,
            cell -> {
              cells.linearise(task, state, sizes, cell);
              double[] own = cells.condenseResidual();
              matrix.add(cell, cells.condenseMatrix());
              return own;
            });
    matrix.finish(
        cell -> {
          cells.linearise(task, state, sizes, cell);
          cells.condenseResidual();
          return cells.condenseMatrix();
        });
    isStale = false;
    return sums;
  }

  private Sums recover(ScalarTask task, ScalarState state, double[] sizes) {
    double[] correction = residual.clone();
    halo.update(correction);
    Sums sums =
        pass(
            state,
            cell -> {
              cells.linearise(task, state, sizes, cell);
              return cells.recover(cell, correction, state);
            });
    for (int k = 0; k < mesh.facets().size() * members.length; k++) {
      Kernels.get()
          .addScaled(
              1,
              correction,
              k * modes,
              state.facets().coefficients(),
              state.facets().start(k / members.length, members[k % members.length]),
              modes);
    }
    return sums;
  }

  /** Adds up the cells' residuals on the facets, and scales them. */
  private Sums pass(ScalarState state, IntFunction<double[]> ofCell) {
    int count = members.length;
    double[] sums = new double[6 * count];
    Arrays.fill(residual, 0);
    mesh.communicator()
        .together(
            () -> {
              for (int cell = 0; cell < mesh.cellCount(); cell++) {
                double[] own = ofCell.apply(cell);
                for (int f = 0; f <= mesh.dimension(); f++) {
                  Kernels.get()
                      .addScaled(
                          1,
                          own,
                          cells.inner() + f * block,
                          residual,
                          mesh.cellFacet(cell, f) * block,
                          block);
                }
                for (int i = 0; i < count; i++) {
                  sums[count + i] += cells.innerEnergy(i);
                  sums[2 * count + i] += cells.variation[i];
                  sums[5 * count + i] += cells.passing[i];
                }
              }
            });
    halo.addToOwners(residual);
    for (int k = 0; k < mesh.facets().ownedCount() * count; k++) {
      double scale = matrix.scales[k];
      double level =
          scale == 0
              ? 0
              : state.facets().coefficients()[state.facets().start(k / count, members[k % count])]
                  / scale;
      sums[3 * count + k % count] += level * level;
      sums[4 * count + k % count] += residual[k * modes];
      for (int r = k * modes; r < (k + 1) * modes; r++) {
        residual[r] *= scale;
        sums[k % count] += residual[r] * residual[r];
      }
    }
    mesh.communicator().allReduce(sums, sums.length, Reduction.SUM);
    IntFunction<double[]> roots = row -> each(i -> Math.sqrt(sums[row * count + i]));
    return new Sums(
        roots.apply(0),
        roots.apply(1),
        roots.apply(2),
        roots.apply(3),
        each(i -> Math.abs(sums[4 * count + i])),
        each(i -> sums[5 * count + i]));
  }
}
