package dev.solenoid.results;

import dev.solenoid.assembly.Discretisation;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.krylov.Convergence;
import dev.solenoid.stokes.BoundaryIntegrals;
import dev.solenoid.stokes.ErrorNorms;
import dev.solenoid.stokes.ExactSolution;
import dev.solenoid.stokes.FieldRange;
import dev.solenoid.stokes.Probe;
import dev.solenoid.stokes.Solution;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The figures of one run.
 *
 * @param notes what the user should know before trusting them, in sentences
 */
public record Summary(
    MeshSize mesh,
    long unknowns,
    int ranks,
    Convergence convergence,
    Costs costs,
    Figures figures,
    List<String> notes) {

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

  /** What is measured of the flow. */
  public record Figures(
      double dissipation,
      double divergence,
      Map<String, BoundaryIntegrals> boundaries,
      List<Sample> probes,
      Map<String, Double> errors,
      Optional<FieldRange> streamFunction) {

    /** Measures the solution on groups of exterior facets and at points of the mesh. Collective. */
    public static Figures of(
        Solution solution,
        Map<String, int[]> groups,
        List<double[]> points,
        Optional<ExactSolution> exact) {
      Map<String, BoundaryIntegrals> boundaries = new LinkedHashMap<>();
      groups.forEach((name, facets) -> boundaries.put(name, solution.integrate(facets)));
      List<Sample> probes = new ArrayList<>();
      for (double[] point : points) {
        probes.add(new Sample(point, solution.probe(point).orElseThrow()));
      }
      Map<String, Double> errors =
          exact.map(known -> ErrorNorms.of(solution, known)).orElse(Map.of());
      return new Figures(
          solution.dissipation(),
          solution.divergence(),
          boundaries,
          probes,
          errors,
          streamRange(solution));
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
