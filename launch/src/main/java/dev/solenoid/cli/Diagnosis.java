package dev.solenoid.cli;

import dev.solenoid.boundary.Centres;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.Wording;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.LinearSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import dev.solenoid.precondition.PreconditionerOptions;
import dev.solenoid.problem.Discretisation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Says why a solve did not converge, and what to try. */
final class Diagnosis {

  private static final double LARGE_CONTRAST = 1e3;
  private static final double LARGE_ANISOTROPY = 30;
  private static final int HISTORY_POINTS = 6;
  private static final int WORST_CELLS = 3;
  private static final Set<Convergence.Outcome> SLOW =
      Set.of(Convergence.Outcome.ITERATION_LIMIT, Convergence.Outcome.STAGNATED);

  private Diagnosis() {}

  /** The message, with the causes that the options suggest, and any others. */
  static String of(
      Convergence convergence, Method method, SolverOptions options, List<String> otherCauses) {
    if (!convergence.scalars().converged()) {
      return convergence.scalars().failure();
    }
    List<String> lines = new ArrayList<>();
    lines.add(convergence.shortfall(options.tolerance()));
    lines.add("History (iteration: residual): " + history(convergence.history()) + ".");
    if (convergence.outcome() != Convergence.Outcome.NO_STEADY_STATE) {
      lines.add(
          switch (convergence.outcome()) {
            case ITERATION_LIMIT ->
                "Raise solver.max_iterations if the residual was still falling.";
            case STAGNATED -> "It has stagnated.";
            case ROUND_OFF ->
                "Round-off leaves fewer than three digits: the flow is too weak beside the pressure, or the cells or viscosities differ too much. If a pressure balances most of fluid.force, take that part out of the force and of the boundary values.";
            case BREAKDOWN ->
                "The solve broke down: its numbers are too large, too small or too far apart.";
            case CONVERGED, NO_STEADY_STATE ->
                throw new IllegalArgumentException("no advice for " + convergence.outcome());
          });
    }
    if (convergence.linear() == LinearSolver.ITERATIVE && SLOW.contains(convergence.outcome())) {
      lines.add(
          "Or try solver.linear = \"direct\", and let solenoid check tell its memory with that setting.");
    }
    List<String> causes = new ArrayList<>(otherCauses);
    if (method.scheme() == Scheme.HDG && method.alpha() < Method.DEFAULT_ALPHA) {
      causes.add("a small method.alpha makes hdg unstable; 6 is enough.");
    }
    if (!options.preconditioner().equals(PreconditionerOptions.FAST)
        || options.restart() < SolverOptions.DEFAULT.restart()) {
      causes.add(
          "these solver settings. The defaults, with solver.preset = \"fast\", cope with long passages and bad cells.");
    }
    causes.forEach(cause -> lines.add("A likely cause: " + cause));
    return String.join("\n  ", lines);
  }

  private static String history(List<Double> residuals) {
    return IntStream.range(0, HISTORY_POINTS)
        .map(point -> point * (residuals.size() - 1) / (HISTORY_POINTS - 1))
        .distinct()
        .mapToObj(i -> String.format(Locale.ROOT, "%d: %.1e", i, residuals.get(i)))
        .collect(Collectors.joining(", "));
  }

  /** What is hard about the mesh and the fluid. Collective. */
  static List<String> causesIn(Discretisation discretisation) {
    DistributedMesh mesh = discretisation.mesh();
    Communicator communicator = mesh.communicator();
    List<String> causes = new ArrayList<>();
    int d = mesh.dimension();
    double[] corners = new double[d * (d + 1)];
    double[] distortion = new double[mesh.cellCount()];
    Arrays.setAll(distortion, cell -> CellShape.distortion(d, mesh.cellCorners(cell, corners)));
    long bad =
        communicator.sum(
            Arrays.stream(distortion).filter(value -> value > CellShape.BAD_DISTORTION).count());
    if (discretisation.spaces().method().scheme() == Scheme.HDG
        && communicator.sum(badCellsAtCuts(mesh, distortion)) > 0) {
      causes.add(
          "hdg converges slowly where flat or long cells lie at the border between ranks. Use --ranks 1, or method.scheme = \"mcs\" at order 2.");
    }
    if (bad > 0) {
      List<String> worst = new ArrayList<>();
      while (worst.size() < Math.min(bad, WORST_CELLS)) {
        worst.add(takeWorst(mesh, distortion));
      }
      causes.add(
          Wording.count(bad, "badly shaped cell")
              + ". The worst distortions (1 is regular) are "
              + String.join("; ", worst)
              + ". Optimise the mesh there.");
    }
    double contrast = discretisation.physics().contrast();
    if (contrast >= LARGE_CONTRAST) {
      causes.add(
          String.format(Locale.ROOT, "fluid.viscosity varies by a factor of %.1e.", contrast));
    }
    double anisotropy = discretisation.physics().porous().anisotropy(communicator);
    if (anisotropy >= LARGE_ANISOTROPY) {
      causes.add(
          String.format(
              Locale.ROOT,
              "fluid.permeability differs between directions by a factor of about %.0e. The iterations grow like its square root.",
              anisotropy));
    }
    return causes;
  }

  /** How many of this rank's badly shaped cells share a facet with another rank. */
  private static long badCellsAtCuts(DistributedMesh mesh, double[] distortion) {
    return IntStream.range(0, distortion.length)
        .filter(cell -> distortion[cell] > CellShape.BAD_DISTORTION)
        .filter(
            cell ->
                IntStream.rangeClosed(0, mesh.dimension())
                    .anyMatch(
                        f ->
                            mesh.neighbour(cell, f) < 0
                                && !mesh.isExterior(mesh.cellFacet(cell, f))))
        .count();
  }

  /** Describes the worst cell, and strikes it from the list. */
  private static String takeWorst(DistributedMesh mesh, double[] distortion) {
    Communicator communicator = mesh.communicator();
    double worst = communicator.max(Arrays.stream(distortion).max().orElse(0));
    int cell =
        IntStream.range(0, distortion.length)
            .filter(c -> distortion[c] == worst)
            .findFirst()
            .orElse(-1);
    double[] centre = new double[3];
    if (communicator.min(cell < 0 ? Long.MAX_VALUE : communicator.rank()) == communicator.rank()) {
      System.arraycopy(Centres.ofCell(mesh, cell), 0, centre, 0, mesh.dimension());
      distortion[cell] = 0;
    }
    communicator.allReduce(centre, centre.length, Reduction.SUM);
    return String.format(Locale.ROOT, "%.0f at %s", worst, Wording.point(mesh.dimension(), centre));
  }
}
