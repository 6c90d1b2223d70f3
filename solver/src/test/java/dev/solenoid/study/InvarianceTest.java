package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.fault.InputException;
import dev.solenoid.flow.SolverOptions;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.io.MeshReader;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.ScalarField;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Units, place and separate parts must not matter. */
class InvarianceTest {
  private static final Method METHOD = Method.of(Scheme.MCS, 2);
  private static final Mesh CHANNEL = MeshReader.read(Path.of("../meshes/channel-1k.msh.gz"));

  /** The iterations, then the drag and a probe's pressure in the unscaled units. */
  private static double[] channel(double scale, double shift, double viscosity) {
    Mesh mesh =
        CHANNEL.withCoordinates(
            Arrays.stream(CHANNEL.coordinates()).map(c -> c * scale + shift).toArray());
    ScalarField zero = (x, y, z) -> 0;
    return Flows.solve(
        2,
        mesh,
        part ->
            Flows.problem(
                part,
                viscosity,
                List.of(),
                name ->
                    switch (name) {
                      case "inlet" -> BoundaryCondition.inflow(scale * scale);
                      case "outlet" -> BoundaryCondition.pressure(zero);
                      default -> BoundaryCondition.wall();
                    }),
        METHOD,
        SolverOptions.DEFAULT,
        solution -> {
          int[] cylinder = solution.discretisation().mesh().boundaryFacets("cylinder");
          double[] point = {0.41 * scale + shift, 0.19 * scale + shift, 0.21 * scale + shift};
          return new double[] {
            solution.convergence().iterations(),
            solution.integrate(cylinder).load().force()[0] / scale / viscosity,
            solution.probe(point).orElseThrow().pressure() * scale / viscosity
          };
        });
  }

  @ParameterizedTest
  @CsvSource({"1e-6, 0, 1", "1e6, 0, 1", "1, 1e6, 1", "1e6, 0, 1e21", "1e-9, 0, 1e-9"})
  void theChannelScalesAndMoves(double scale, double shift, double viscosity) {
    double[] expected = channel(1, 0, 1);
    double[] actual = channel(scale, shift, viscosity);
    assertEquals(expected[0], actual[0], 2);
    assertEquals(1, actual[1] / expected[1], 1e-6);
    assertEquals(1, actual[2] / expected[2], 1e-6);
  }

  /** Two fans of triangles, side by side, with the boundaries disc0 and disc1. */
  private static Mesh discs(int sides) {
    double[] points = new double[4 * (sides + 1)];
    int[] cells = new int[6 * sides];
    for (int k = 0; k < 2 * sides; k++) {
      int hub = k / sides * (sides + 1);
      int rim = hub + 1 + k % sides;
      points[2 * hub] = 3.0 * (k / sides);
      points[2 * rim] = points[2 * hub] + Math.cos(2 * Math.PI * k / sides);
      points[2 * rim + 1] = Math.sin(2 * Math.PI * k / sides);
      System.arraycopy(new int[] {hub, rim, hub + 1 + (k + 1) % sides}, 0, cells, 3 * k, 3);
    }
    MeshBuilder builder = new MeshBuilder(2, points, cells);
    for (int disc = 0; disc < 2; disc++) {
      IntStream corners = IntStream.range(3 * sides * disc, 3 * sides * (disc + 1));
      builder.facetGroup(
          "disc" + disc, corners.filter(k -> k % 3 > 0).map(k -> cells[k]).toArray());
    }
    return builder.build();
  }

  private static double[] pressuresAtRest(BoundaryCondition second) {
    List<ScalarField> gravity = List.of((x, y, z) -> 1, (x, y, z) -> 0);
    return Flows.solve(
        3,
        discs(16),
        part ->
            Flows.problem(
                part, 1, gravity, name -> name.equals("disc0") ? BoundaryCondition.wall() : second),
        METHOD,
        Flows.TIGHT,
        solution ->
            Arrays.stream(new double[] {0.5, 3.25})
                .map(x -> solution.probe(new double[] {x, 0.1}).orElseThrow().pressure())
                .toArray());
  }

  @Test
  void eachComponentIsJudgedByItself() {
    double[] pressures = pressuresAtRest(BoundaryCondition.wall());
    assertEquals(0.5, pressures[0], 1e-9);
    assertEquals(0.25, pressures[1], 1e-9);
    String round =
        assertThrows(InputException.class, () -> pressuresAtRest(BoundaryCondition.slip()))
            .getMessage();
    assertTrue(round.contains("around (3, 0)") && round.contains("free to rotate"), round);
  }
}
