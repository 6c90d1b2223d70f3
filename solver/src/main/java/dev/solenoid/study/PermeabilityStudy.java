package dev.solenoid.study;

import dev.solenoid.assembly.State;
import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.VolumeIntegrals;
import dev.solenoid.mesh.Period;
import dev.solenoid.mesh.PeriodLattice;
import dev.solenoid.model.Statement;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.ScalarField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The flows that give a periodic cell's permeability: one for a unit force along each of some
 * orthogonal directions that span its translations. Across those, the cell reaches as far as its
 * mesh does.
 */
public final class PermeabilityStudy implements Study {
  private final Statement given;
  private final DistributedMesh mesh;
  private final int d;
  private final PeriodLattice lattice;
  private final List<double[]> along;
  private final List<double[]> across;
  private final List<Statement> loads;

  /** Takes the statement's mesh. Not collective. */
  public PermeabilityStudy(Statement given, DistributedMesh mesh) {
    this.given = given;
    this.mesh = mesh;
    d = mesh.dimension();
    if (given.fluid().followsShear()) {
      throw new InputException(
          "a permeability needs one viscosity, but fluid.viscosity depends on shear_rate.");
    }
    lattice = new PeriodLattice(mesh.periods().stream().map(Period::translation).toList());
    along = orthonormal(axis -> difference(axis, lattice.across(axis)), lattice.rank());
    across = orthonormal(lattice::across, d - lattice.rank());
    Statement still = given.undriven(d);
    loads =
        along.isEmpty()
            ? List.of(still)
            : along.stream().map(force -> driven(still, force)).toList();
  }

  private Statement driven(Statement still, double[] force) {
    List<ScalarField> components =
        Arrays.stream(force, 0, d).mapToObj(ScalarField::constant).toList();
    return still.with(still.fluid().withForce((dimension, faults) -> components));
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

  @Override
  public Statement first() {
    return loads.get(0);
  }

  @Override
  public List<String> check(Simulation simulation) {
    simulation.solver().expectMoreLoads();
    if (mesh.periods().isEmpty()) {
      throw new InputException(
          "a permeability needs a periodic cell, but no boundary has type = \"periodic\".");
    }
    if (simulation.problem().physics().contrast() > 1) {
      throw new InputException("a permeability needs one viscosity, but fluid.viscosity varies.");
    }
    Set<String> used = new HashSet<>();
    simulation.problem().boundaries().conditions().forEach(boundary -> used.add(boundary.name()));
    for (BoundaryRule rule : given.rules(d)) {
      BoundaryCondition condition = rule.condition();
      if (used.contains(rule.selector().name())
          && (!condition.type().fixesNormal()
              || !condition.value().isEmpty()
              || condition.isInflow())) {
        throw new InputException(
            "boundary."
                + rule.selector().name()
                + ": for a permeability, each boundary must be \"periodic\", \"wall\" or \"slip\".");
      }
    }
    return Responses.ignored(
        "The permeability is that of creeping flow under unit forces", given, d);
  }

  @Override
  public Result run(Simulation simulation, @Nullable State guess, Monitor monitor) {
    Responses responses =
        Responses.of(
            simulation,
            loads,
            guess,
            flow -> new VolumeIntegrals(flow.discretisation(), flow.fields()).ofMesh(),
            monitor);
    Figures figures = new Figures();
    if (responses.convergence().converged()) {
      double[] viscosity = simulation.problem().physics().viscosity();
      tensor(mesh.communicator().max(Arrays.stream(viscosity).max().orElse(0)), responses.values())
          .addTo(figures);
    }
    return responses.with(figures, List.of());
  }

  /** Takes for each force the integral of the velocity, and then the volume. Collective. */
  private PermeabilityTensor tensor(double viscosity, List<double[]> integrals) {
    double volume = cellVolume();
    double[][] rows = new double[d][d];
    for (int i = 0; i < along.size(); i++) {
      // Nothing flows across the periods; what the integral has there is the solver's error.
      double[] mean =
          difference(integrals.get(i), lattice.across(Arrays.copyOf(integrals.get(i), 3)));
      for (int k = 0; k < d * d; k++) {
        rows[k / d][k % d] += viscosity * mean[k / d] / volume * along.get(i)[k % d];
      }
    }
    return PermeabilityTensor.of(rows, integrals.get(0)[3] / volume);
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
