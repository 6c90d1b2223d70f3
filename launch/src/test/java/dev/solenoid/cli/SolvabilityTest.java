package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Boundary conditions that allow no solution or many, and the inflow type. */
class SolvabilityTest {
  private static final String SQUARE = "{ box = [8, 8] }";
  private static final String CUBE = "{ box = [2, 4, 4] }";
  private static final String WALLS = "\"*\".type = 'wall'";
  private static final String SLIP = "\"*\".type = 'slip'";
  private static final String OUTLET = "xmax = { type = 'pressure', value = 0 }";
  private static final String INFLOW = "xmin = { type = 'inflow', flow_rate = 2 }";

  @TempDir Path folder;

  private Run run(int ranks, String mesh, String... boundaries) throws IOException {
    Path file = folder.resolve("case.toml");
    String head =
        "mesh = " + mesh + "\nfluid.viscosity = 1\nsolver.tolerance = 1e-11\n[boundary]\n";
    Files.writeString(file, head + String.join("\n", boundaries));
    return Run.of(file, folder, ranks);
  }

  private static void assertRefused(Run run, String... parts) {
    assertEquals(2, run.status(), run.err());
    for (String part : parts) {
      assertTrue(run.err().contains(part), run.err());
    }
  }

  private static String velocity(String name, String x) {
    return name + " = { type = 'velocity', value = ['" + x + "', 0] }";
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void anEnclosedFlowMustBalance(int ranks) throws IOException {
    String inlet = velocity("xmin", "1");
    assertRefused(
        run(ranks, SQUARE, inlet, velocity("xmax", "1.1"), WALLS),
        "-1.00000  through xmin",
        "1.10000  through xmax",
        "0.100000  in all");
    assertRefused(run(ranks, SQUARE, INFLOW, WALLS), "no solution exists");

    Run jump = run(ranks, SQUARE, inlet, velocity("xmax", "if(y < 0.3, 1 / 0.3, 0)"), WALLS);
    JsonNode summary = jump.solved();
    assertTrue(jump.err().contains("were corrected by"), jump.err());
    assertEquals(
        -summary.requiredAt("/boundaries/xmin/flux").asDouble(),
        summary.requiredAt("/boundaries/xmax/flux").asDouble(),
        1e-14);
    assertTrue(summary.get("divergence").asDouble() < 1e-9);

    Run exact = run(ranks, SQUARE, inlet, velocity("xmax", "6 * y * (1 - y)"), WALLS);
    exact.solved();
    assertFalse(exact.err().contains("corrected"), exact.err());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aFlowThatCanMoveRigidlyIsRefused(int ranks) throws IOException {
    String inlet = "xmin = { type = 'pressure', value = 1 }";
    assertRefused(run(ranks, CUBE, inlet, OUTLET, SLIP), "free to translate along (1, 0, 0)");
    assertRefused(run(ranks, SQUARE, "\"*\" = { type = 'traction', value = [0, 0] }"), "translate");
    String corner = "corner = { where = 'x * y < 1e-9', type = 'pressure', value = 0 }";
    assertRefused(
        run(ranks, SQUARE, corner, "\"*\" = { type = 'traction', value = [0, 0] }"),
        "free to rotate");
    Path shell = Run.MESHES.resolve("sphere-coarse.msh.gz").toAbsolutePath();
    assertEquals(0, run(ranks, "'" + shell + "'", SLIP).status());
    assertEquals(0, run(ranks, "{ box = [1, 1] }", SLIP).status());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void inflowIsFullyDeveloped(int ranks) throws IOException {
    // Plane Poiseuille flow, and half of one beside a plane of symmetry: the drop is 12 or 3 Q.
    JsonNode plane = run(ranks, SQUARE, INFLOW, OUTLET, WALLS).solved();
    assertEquals(-2, plane.requiredAt("/boundaries/xmin/flux").asDouble(), 1e-13);
    assertEquals(24, plane.requiredAt("/boundaries/xmin/mean_pressure").asDouble(), 1e-6);
    JsonNode half = run(ranks, CUBE, INFLOW, OUTLET, "ymin.type = 'wall'", SLIP).solved();
    assertEquals(6, half.requiredAt("/boundaries/xmin/mean_pressure").asDouble(), 1e-6);
    JsonNode plug = run(ranks, CUBE, INFLOW, OUTLET, SLIP).solved();
    assertEquals(0, plug.get("dissipation").asDouble(), 1e-10);
    JsonNode duct = run(ranks, CUBE, INFLOW, OUTLET, WALLS).solved();
    assertEquals(1, duct.get("dissipation").asDouble() * 0.0351442537 / 4, 2e-3);

    String bent = "bent = { where = 'x * y < 1e-9', type = 'inflow', flow_rate = 1 }";
    assertRefused(run(ranks, SQUARE, bent, OUTLET, WALLS), "boundary.bent", "flat inlet");
    assertRefused(
        run(ranks, SQUARE, "xmin.type = 'inflow'", OUTLET, WALLS),
        "boundary.xmin.flow_rate is missing");
  }
}
