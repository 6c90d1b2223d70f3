package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.flow.FlowSolver;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Recovery;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.parallel.ThreadRanks;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.stream.Scope;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;

/** What the tests of whole solves share. */
public final class Flows {
  public static final SolverOptions TIGHT = SolverOptions.DEFAULT.withTolerance(1e-12);

  private Flows() {}

  public static Mesh box(int dimension, int n) {
    int[] counts = new int[dimension];
    double[] size = new double[dimension];
    Arrays.fill(counts, n);
    Arrays.fill(size, 1);
    return BoxMesh.of(counts, size);
  }

  /** The unit box with its inner vertices moved and all of them renumbered. */
  public static Mesh shuffledBox(int d, int n, Random random) {
    Mesh box = box(d, n);
    List<Integer> order = new ArrayList<>(IntStream.range(0, box.vertexCount()).boxed().toList());
    Collections.shuffle(order, random);
    double[] coordinates = new double[d * order.size()];
    for (int k = 0; k < coordinates.length; k++) {
      double c = box.coordinate(k / d, k % d);
      double shift = c > 0 && c < 1 ? 0.3 / n * (random.nextDouble() - 0.5) : 0;
      coordinates[order.get(k / d) * d + k % d] = c + shift;
    }
    MeshBuilder builder =
        new MeshBuilder(d, coordinates, Arrays.stream(box.cells()).map(order::get).toArray());
    for (String name : box.boundaryNames()) {
      IntStream corners =
          Arrays.stream(box.boundaryFacets(name))
              .flatMap(facet -> IntStream.range(0, d).map(i -> box.facets().vertex(facet, i)));
      builder.facetGroup(name, corners.map(order::get).toArray());
    }
    return builder.build();
  }

  public static StokesProblem problem(
      DistributedMesh mesh,
      double viscosity,
      List<ScalarField> force,
      Function<String, BoundaryCondition> conditions) {
    double[] viscosities = new double[mesh.cellCount()];
    Arrays.fill(viscosities, viscosity);
    List<Boundary> boundaries =
        mesh.boundaryNames().stream()
            .map(name -> new Boundary(name, mesh.boundaryFacets(name), conditions.apply(name)))
            .toList();
    return new StokesProblem(mesh, viscosities, force, boundaries);
  }

  /** Solves on some ranks, requires convergence, and returns what rank 0 measures. */
  public static <T> T solve(
      int ranks,
      Mesh mesh,
      Function<DistributedMesh, StokesProblem> problem,
      Method method,
      SolverOptions options,
      Function<Solution, T> measure) {
    return ThreadRanks.run(
            ranks,
            c -> {
              DistributedMesh part = Distributor.distribute(c, c.rank() == 0 ? mesh : null, 0);
              Discretisation stated = Discretisation.of(problem.apply(part), method);
              if (method.scheme() == Scheme.STREAM_FUNCTION) {
                Scope.check(stated);
              }
              Solution solution =
                  Recovery.recover(
                      stated,
                      new FlowSolver(stated.spaces(), options).solve(stated, null, Monitor.NONE));
              assertTrue(solution.convergence().converged(), solution.convergence()::toString);
              return measure.apply(solution);
            })
        .get(0);
  }
}
