package dev.solenoid.results;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.measure.BoundaryIntegrals;
import dev.solenoid.flow.Convergence;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.field.FieldRange;
import dev.solenoid.locate.Locations;
import dev.solenoid.study.PermeabilityTensor;
import dev.solenoid.measure.Probe;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Throughflow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The figures of one run.
 *
 * @param notes what the user should know before trusting them, in sentences
 * @param permeability that of {@code solenoid permeability}, whose other figures are its first
 *     load's
 */
public record Summary(
    MeshSize mesh,
    long unknowns,
    int ranks,
    Convergence convergence,
    Costs costs,
    Figures figures,
    List<String> notes,
    Optional<PermeabilityTensor> permeability) {

  /** Counts over all ranks. */
  public record MeshSize(int dimension, long cells, long facets, long vertices) {
    public static MeshSize of(DistributedMesh mesh) {
      return new MeshSize(
          mesh.dimension(),
          mesh.globalCellCount(),
          mesh.facets().globalCount(),
          mesh.vertices().globalCount());
    }
  }

  /** The solution at a point. */
  public record Sample(double[] point, Probe value) {}

  /**
   * What is measured of the flow.
   *
   * @param reynoldsNumber empty without inertia
   */
  public record Figures(
      double dissipation,
      double divergence,
      Throughflow throughflow,
      OptionalDouble reynoldsNumber,
      Map<String, BoundaryIntegrals> boundaries,
      Map<String, double[]> regionForces,
      double[] torqueAbout,
      List<Sample> probes,
      List<Profile> lines,
      Map<String, Double> errors,
      Optional<FieldRange> streamFunction) {

    private static final int MOST_LISTED_PROBES = 200;

    /**
     * Measures the solution on groups of facets, at points of the mesh and along lines. Collective.
     */
    public static Figures of(
        Solution solution,
        Map<String, int[]> groups,
        double[] torqueAbout,
        Locations locations,
        LocatedLines lines,
        Optional<ExactSolution> exact) {
      List<Sample> probes = new ArrayList<>();
      for (Probe probe : solution.probe(locations)) {
        probes.add(new Sample(locations.points().get(probes.size()), probe));
      }
      Map<String, Double> errors =
          exact.map(known -> ErrorNorms.of(solution, known)).orElse(Map.of());
      return new Figures(
          solution.dissipation(),
          solution.divergence(),
          Throughflow.of(solution, groups),
          solution.reynoldsNumber(),
          solution.integrate(groups),
          solution.regionForces(),
          torqueAbout,
          probes,
          lines.measure(solution),
          errors,
          streamRange(solution));
    }

    /** The three components of a boundary's torque, about the case's point. */
    public double[] torque(BoundaryIntegrals boundary) {
      return boundary.torque().about(torqueAbout);
    }

    /** The pressure drop and the Reynolds number, of which a flow may have neither, by name. */
    public Map<String, Double> overall() {
      Map<String, Double> figures = new LinkedHashMap<>();
      throughflow.pressureDrop().ifPresent(drop -> figures.put("pressure drop", drop));
      reynoldsNumber.ifPresent(number -> figures.put("Reynolds number", number));
      return figures;
    }

    /** The probes that a table has room for. */
    public List<Sample> listedProbes() {
      return probes.subList(0, Math.min(probes.size(), MOST_LISTED_PROBES));
    }

    /** A sentence on the probes that a table leaves out, if there are any. */
    public Optional<String> unlistedProbes() {
      int rest = probes.size() - listedProbes().size();
      return rest == 0
          ? Optional.empty()
          : Optional.of(SummaryJson.FILE_NAME + " has " + Wording.count(rest, "more probe") + ".");
    }

    private static Optional<FieldRange> streamRange(Solution solution) {
      Discretisation discretisation = solution.discretisation();
      return solution
          .streamFunction()
          .filter(psi -> psi.components() == 1)
          .map(
              psi ->
                  FieldRange.of(discretisation.mesh(), psi, discretisation.method().order() + 1));
    }
  }
}
