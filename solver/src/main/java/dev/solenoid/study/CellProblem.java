package dev.solenoid.study;
import dev.solenoid.measure.Recovery;

import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.Convergence;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.VolumeIntegrals;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.mesh.Period;
import dev.solenoid.mesh.PeriodLattice;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The flows that give a periodic cell's permeability: one for a unit force along each of some
 * orthogonal directions that span its translations. Across those, the cell reaches as far as its
 * mesh does.
 */
public final class CellProblem {
  private final StokesProblem given;
  private final DistributedMesh mesh;
  private final int d;
  private final double viscosity;
  private final PeriodLattice lattice;
  private final List<double[]> along;
  private final List<double[]> across;

  /**
   * The result, which is of use only if all solves converged.
   *
   * @param first the flow for the first direction
   * @param convergence that of all solves together
   */
  public record Result(PermeabilityTensor tensor, Solution first, Convergence convergence) {}

  /** Refuses a problem that is no periodic cell. Collective. */
  public CellProblem(StokesProblem given) {
    this.given = given;
    mesh = given.mesh();
    d = mesh.dimension();
    if (mesh.periods().isEmpty()) {
      throw new InputException(
          "a permeability needs a periodic cell, but no boundary has type = \"periodic\".");
    }
    if (given.nonlinearity().law() != null) {
      throw new InputException(
          "a permeability needs one viscosity, but fluid.viscosity depends on shear_rate.");
    }
    viscosity = mesh.communicator().max(Arrays.stream(given.viscosity()).max().orElse(0));
    if (mesh.communicator().min(Arrays.stream(given.viscosity()).min().orElse(viscosity))
        < viscosity) {
      throw new InputException("a permeability needs one viscosity, but fluid.viscosity varies.");
    }
    for (Boundary boundary : given.boundaries()) {
      BoundaryCondition condition = boundary.condition();
      if (!condition.type().fixesNormal()
          || !condition.value().isEmpty()
          || condition.flowRate() != 0) {
        throw new InputException(
            "boundary."
                + boundary.name()
                + ": for a permeability, each boundary must be \"periodic\", \"wall\" or \"slip\".");
      }
    }
    lattice = new PeriodLattice(mesh.periods().stream().map(Period::translation).toList());
    along = orthonormal(axis -> difference(axis, lattice.across(axis)), lattice.rank());
    across = orthonormal(lattice::across, d - lattice.rank());
  }

  /** A basis of a projection's range, as near to the axes as can be. */
  private List<double[]> orthonormal(UnaryOperator<double[]> projection, int count) {
    List<double[]> basis = new ArrayList<>();
    for (int x = 0; basis.size() < count; x++) {
      double[] axis = new double[3];
      axis[x] = 1;
      double[] rest = new PeriodLattice(basis).across(projection.apply(axis));
      // Some axis always keeps more than half its length.
      if (Vectors.normalize(rest) > 0.5) {
        basis.add(rest);
      }
    }
    return basis;
  }

  private static double[] difference(double[] left, double[] right) {
    return IntStream.range(0, 3).mapToDouble(x -> left[x] - right[x]).toArray();
  }

  /** What the case gives that has no part in a permeability, in a sentence if there is any. */
  public List<String> notes() {
    List<String> ignored = new ArrayList<>();
    if (!given.force().isEmpty()) {
      ignored.add("fluid.force");
    }
    if (Arrays.stream(given.pressureDrops()).anyMatch(drop -> drop != 0)) {
      ignored.add("pressure_drop");
    }
    if (given.nonlinearity().density() > 0) {
      ignored.add("fluid.density");
    }
    return ignored.isEmpty()
        ? List.of()
        : List.of(
            "The permeability is that of creeping flow under unit forces, so it ignores "
                + String.join(" and ", ignored)
                + ".");
  }

  /** The problem for one of the directions. */
  public StokesProblem load(int direction) {
    return given.drivenBy(
        Arrays.stream(along.get(direction), 0, d).mapToObj(ScalarField::constant).toList());
  }

  /** Solves for all directions, with the matrices of the first. Collective. */
  public Result solve(FlowSolver solver, Discretisation first, Monitor monitor) {
    Solution kept = Recovery.recover(first, solver.solve(first, null, monitor));
    Convergence convergence = kept.convergence();
    double volume = cellVolume();
    double[][] rows = new double[d][d];
    double porosity = addColumn(kept, along.get(0), volume, rows);
    for (int i = 1; i < along.size() && convergence.converged(); i++) {
      int done = convergence.iterations();
      Discretisation problem = StokesSolver.discretise(load(i), first.physics());
Solution next = Recovery.recover(problem, solver.solve(problem, null, (iteration, residual) -> monitor.iteration(done + iteration, residual)));
      addColumn(next, along.get(i), volume, rows);
      convergence = convergence.and(next.convergence());
    }
    return new Result(PermeabilityTensor.of(rows, porosity), kept, convergence);
  }

  /** Adds one flow's part of the tensor, and returns the porosity. */
  private double addColumn(Solution flow, double[] force, double volume, double[][] rows) {
    double[] integrals = new VolumeIntegrals(flow.discretisation(), flow.fields()).ofMesh();
    // Nothing flows across the periods; what the integral has there is the solver's error.
    double[] mean = difference(integrals, lattice.across(Arrays.copyOf(integrals, 3)));
    for (int k = 0; k < d * d; k++) {
      rows[k / d][k % d] += viscosity * mean[k / d] / volume * force[k % d];
    }
    return integrals[3] / volume;
  }

  private double cellVolume() {
    double volume = lattice.measure();
    for (double[] direction : across) {
      double[] heights =
          IntStream.range(0, mesh.vertices().size())
              .mapToDouble(
                  v ->
                      IntStream.range(0, d)
                          .mapToDouble(x -> direction[x] * mesh.coordinate(v, x))
                          .sum())
              .toArray();
      volume *=
          mesh.communicator().max(Arrays.stream(heights).max().orElse(Double.NEGATIVE_INFINITY))
              - mesh.communicator()
                  .min(Arrays.stream(heights).min().orElse(Double.POSITIVE_INFINITY));
    }
    return volume;
  }
}
