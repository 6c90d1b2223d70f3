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

  /** A correction below this share of the values is round-off. */
  private static final double NOISE = 1e-14;

  /** A correction that stops falling is good enough below this share of the greatest. */
  private static final double USABLE = 1e-4;

  /** The bounds on the reduction of a later round. */
  private static final double DEEPEST_AGAIN = 1e-6;

  private static final double SHALLOWEST_AGAIN = 10;

  /** The first residual counts for at most so many times the answer's differences. */
  private static final double MOST_OVER_VARIATION = 10;

  /** Multigrid has stalled after so many iterations. */
  private static final int STALL = 150;

  private static final double HEAP_SHARE = 0.4;
  private static final int MOST_ROUNDS = 12;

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
      double[] flows,
      double[] values) {}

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
   * Corrects a state, until its linearised equations are solved.
   *
   * @param sizes each scalar's typical variation
   */
  ScalarEffort step(
      ScalarTask task,
      ScalarState state,
      double[] sizes,
      ScalarSolver.Depth depth,
      Monitor monitor) {
    Arrays.stream(members).forEach(scalar -> task.data().get(scalar).impose(state, scalar));
    Sums sums = fill(task, state, sizes);
    double[] firsts = each(i -> Math.hypot(sums.residuals()[i], sums.inner()[i]));
    double[] references = each(i -> Math.max(firsts[i], sums.variations()[i]));
    if (!Double.isFinite(Arrays.stream(references).sum())) {
      return failed(task, 0, Double.NaN, "its numbers have overflowed.");
    }
    double[] floors = each(i -> ROUNDING * sums.levels()[i]);
    if (worst(firsts, floors) <= 1) {
      return ScalarEffort.NONE;
    }
    double[] targets =
        each(
            i ->
                Math.max(
                    floors[i],
                    Math.min(
                        depth.reduction() * sums.residuals()[i],
                        depth.tolerance() * references[i])));
    return converge(task, state, sizes, targets, references, depth, monitor);
  }

  /**
   * Takes rounds of GMRES, each from the true residual. Rounding may keep that large where the
   * corrections have long ceased, as in a good conductor.
   */
  private ScalarEffort converge(
      ScalarTask task,
      ScalarState state,
      double[] sizes,
      double[] firstTargets,
      double[] references,
      ScalarSolver.Depth depth,
      Monitor monitor) {
    // Later rounds of these need the matrix of the new state.
    boolean reacts =
        Arrays.stream(members)
            .anyMatch(i -> Arrays.stream(members).anyMatch(task.problem(i).source()::follows));
    double[] aims = firstTargets;
    double[] moved = new double[members.length];
    double lastChange = Double.POSITIVE_INFINITY;
    for (int round = 1, iterations = 0; ; round++) {
      int allowed = Math.max(1, options.maxIterations() - iterations);
      KrylovResult result =
          matrix.solve(
              residual,
              aims,
              Math.min(mayTurn || matrix.isDirect() ? STALL : allowed, allowed),
              monitor);
      iterations += result.iterations();
      judgePace(result);
      double[] correction = correctionSizes();
      Arrays.setAll(moved, i -> Math.max(moved[i], correction[i]));
      double change = result.converged() ? worst(correction, moved) : 1;
      Sums sums = recover(task, state, sizes);
      // A contrast makes the first residual far larger than anything in the answer.
      double[] targets =
          each(
              i ->
                  Math.max(
                      ROUNDING * sums.levels()[i],
                      Math.min(
                          firstTargets[i],
                          reacts || task.weight() > 0
                              ? firstTargets[i]
                              : MOST_OVER_VARIATION * depth.tolerance() * sums.variations()[i])));
      double left = worst(sums.residuals(), references);
      double imbalance =
          reacts
              ? 0
              : worst(
                  sums.imbalances(),
                  each(i -> depth.imbalance() * (sums.flows()[i] + Double.MIN_NORMAL)));
      boolean isSmall = worst(sums.residuals(), targets) <= 2;
      boolean isStuck =
          round == MOST_ROUNDS
              || iterations >= options.maxIterations()
              || (round > 2 && !(change < lastChange / 2));
      boolean isNoise = worst(correction, each(i -> NOISE * sums.values()[i])) <= 1;
      if ((isSmall && imbalance <= 1) || (round > 1 && result.converged() && isNoise)) {
        return new ScalarEffort(iterations, 0, Math.min(left, options.tolerance()), "");
      }
      if (round > 1 && change <= (isStuck ? USABLE : Math.min(USABLE, depth.imbalance()))) {
        return new ScalarEffort(iterations, 0, Math.min(left, change), "");
      }

      boolean turns = !result.converged() && mayTurn && matrix.factorise(heap, HEAP_SHARE);
      mayTurn &= result.converged();
      if (!Double.isFinite(left) || (isStuck && !turns)) {
        return failed(task, iterations, left, advice(iterations, left));
      }
      isStale |= turns;
      if (turns || reacts) {
        fill(task, state, sizes);
      }
      lastChange = turns ? Double.POSITIVE_INFINITY : change;
      aims =
          each(
              i ->
                  sums.residuals()[i]
                      * Math.max(
                          DEEPEST_AGAIN,
                          isSmall
                              ? 1 / (SHALLOWEST_AGAIN * imbalance)
                              : Math.min(1 / SHALLOWEST_AGAIN, targets[i] / sums.residuals()[i])));
    }
  }

  private String advice(int iterations, double left) {
    return String.format(
        Locale.ROOT,
        "after %s its residual is %.2e. %s",
        Wording.count(iterations, "iteration"),
        left,
        iterations >= options.maxIterations() && !matrix.isDirect()
            ? "Raise solver.max_iterations, or set solver.linear = \"direct\"."
            : "Round-off is in the way: what ties it to a value, such as a transfer, is too weak beside the diffusion in the thinnest cells. Lower the greatest diffusivity, or use thicker cells there.");
  }

  /** By member, the length of the correction that the {@link #residual} has been turned into. */
  private double[] correctionSizes() {
    double[] squares = new double[members.length];
    for (int k = 0; k < mesh.facets().ownedCount() * members.length; k++) {
      squares[k % members.length] +=
          Kernels.get().dot(residual, k * modes, residual, k * modes, modes);
    }
    mesh.communicator().allReduce(squares, squares.length, Reduction.SUM);
    return each(i -> Math.sqrt(squares[i]));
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
              return cells.recover(task, cell, correction, state);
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
    double[] sums = new double[7 * count];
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
      sums[6 * count + k % count] += level * level * scale * scale;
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
        each(i -> sums[5 * count + i]),
        roots.apply(6));
  }
}
