package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Flow;
import dev.solenoid.api.SolenoidException;
import dev.solenoid.api.Stokes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Results and checks on curved cells, between circles and spheres of radii 1 and 2. */
@Timeout(120)
class CurvedResultsTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final Path FILES = Path.of("src/test/resources/dev/solenoid/cli/curved-results");
  private static final Domain ANNULUS = Domain.read(FILES.resolve("annulus-quadratic.msh.gz"));
  private static final Domain QUARTER_SHELL =
      Domain.read(FILES.resolve("sphere-4-quadratic.msh.gz"));
  private static final Condition TURNING = Condition.velocity((x, y, z) -> new double[] {-y, x});
  private static final double ATMOSPHERE = 101325;

  @TempDir Path directory;

  private static Stokes annulus(Condition inner, Condition outer) {
    return Stokes.on(ANNULUS)
        .viscosity(1)
        .order(2)
        .tolerance(1e-12)
        .boundary("inner", inner)
        .boundary("outer", outer);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void couetteFlowHasItsTorqueAreaAndShear(int ranks) {
    Flow flow = annulus(TURNING, Condition.wall()).solve(ranks);
    assertEquals(-16.75481, flow.torque("inner")[2], 1e-4 * 16.75481);
    assertEquals(16.75481, flow.torque("outer")[2], 1e-3 * 16.75481);
    assertEquals(2 * Math.PI, flow.area("inner"), 5e-4);
    assertEquals(4 * Math.PI, flow.area("outer"), 1e-4);
    assertEquals(8.0 / 3, flow.meanShearStress("inner"), 2e-3);
    assertEquals(8.0 / 3, flow.maxShearStress("inner"), 0.1);
    assertEquals(2.0 / 3, flow.meanShearStress("outer"), 1e-3);
    assertEquals(0, flow.divergence(), 1e-9);
    assertEquals(List.of(), flow.notes());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theGradientFormHasTheSameTorqueAndShear(int ranks) {
    Flow flow = annulus(TURNING, Condition.wall()).scheme("mcs-gradient").solve(ranks);
    assertEquals(-16 * Math.PI / 3, flow.torque("inner", 5, 7)[2], 0.02);
    assertEquals(8.0 / 3, flow.meanShearStress("inner"), 0.03);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSlipCircleHoldsNothingBack(int ranks) {
    Flow flow = annulus(TURNING, Condition.slip()).solve(ranks);
    assertEquals(0, flow.torque("inner")[2], 1e-4);
    assertEquals(List.of(), flow.notes());
    Stokes free = annulus(Condition.slip(), Condition.slip());
    String refusal = assertThrows(SolenoidException.class, () -> free.solve(ranks)).getMessage();
    assertTrue(refusal.contains("free to rotate"), refusal);
  }

  /** Its divergence is not zero, so the error in the wall's shape leaves a net flux. */
  @Test
  void aTangentialVelocityGetsNoNote() {
    Condition uneven =
        Condition.velocity(
            (x, y, z) -> new double[] {-y * Math.exp(x + y / 3), x * Math.exp(x + y / 3)});
    assertEquals(List.of(), annulus(uneven, Condition.wall()).solve(3).notes());
    Condition leaking = Condition.velocity((x, y, z) -> new double[] {x / 5 - y, x + y / 5});
    assertThrows(SolenoidException.class, () -> annulus(leaking, Condition.wall()).solve(3));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void probesFollowTheWalls(int ranks) {
    Flow flow = annulus(TURNING, Condition.wall()).order(3).solve(ranks);
    for (double angle = 0; angle < 2 * Math.PI; angle += 0.05) {
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      for (double r : new double[] {1.001, 1.999}) {
        double speed = (4 / r - r) / 3;
        assertArrayEquals(
            new double[] {-sin * speed, cos * speed}, flow.velocity(r * cos, r * sin), 2e-3);
      }
      // Mostly within a straight cell, but in the cylinder.
      double[] inBody = {0.998 * cos, 0.998 * sin};
      double[][] rows = flow.sampleLine(inBody, new double[] {2.002 * cos, 2.002 * sin}, 3);
      assertTrue(Double.isNaN(rows[0][0]) && !Double.isNaN(rows[1][0]) && Double.isNaN(rows[2][0]));
    }
    assertEquals(List.of(), flow.notes());
    assertArrayEquals(new double[] {-0.8, 0.6}, flow.velocity(0.6 * 0.97, 0.8 * 0.97), 2e-3);
    assertTrue(flow.notes().get(0).contains("lies 0.03 outside"), flow.notes().toString());
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "3, 0", "1, 101325", "3, 101325"})
  void aBodyHasItsBuoyancyAtAnyLevelOfPressure(int ranks, double level) {
    Flow flow =
        annulus(Condition.wall(), Condition.pressure((x, y, z) -> level - 10 * y))
            .force((x, y, z) -> new double[] {0, -10})
            .solve(ranks);
    assertArrayEquals(new double[] {0, 10 * Math.PI}, flow.force("inner"), 2e-3);
    assertEquals(0, flow.force("inner")[0], 1e-8);
    assertEquals(0, flow.torque("inner")[2], 1e-8);
    assertEquals(0, flow.maxShearStress("inner"), 1e-8);
    assertEquals(level, flow.meanPressure("inner"), 1e-8);
    assertEquals(level - 10 * 1.01, flow.pressure(0.15, 1.01), 1e-8);
  }

  @Test
  void theAtmosphereChangesNoLoadOnATurningBody() {
    Flow gauge = annulus(TURNING, Condition.pressure(0)).solve(1);
    Flow absolute = annulus(TURNING, Condition.pressure(ATMOSPHERE)).solve(3);
    assertArrayEquals(gauge.force("inner"), absolute.force("inner"), 1e-8);
    assertArrayEquals(gauge.torque("inner"), absolute.torque("inner"), 1e-8);
    assertEquals(gauge.maxShearStress("inner"), absolute.maxShearStress("inner"), 1e-8);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSphereHasItsAreaAndBuoyancy(int ranks) {
    Flow flow =
        Stokes.on(QUARTER_SHELL)
            .viscosity(1)
            .order(2)
            .boundary("sphere", Condition.wall())
            .boundary("symmetry", Condition.slip())
            .boundary("shell", Condition.pressure((x, y, z) -> ATMOSPHERE - 3 * x))
            .force((x, y, z) -> new double[] {-3, 0, 0})
            .solve(ranks);
    assertEquals(Math.PI, flow.area("sphere"), 5e-3);
    assertEquals(Math.PI, flow.force("sphere")[0], 5e-3);
    assertEquals(0, flow.maxShearStress("sphere"), 1e-8);
    assertEquals(List.of(), flow.notes());
  }

  /** A rigid rotation has no stress, though the gradient form's own is not zero. */
  @ParameterizedTest
  @ValueSource(strings = {"mcs", "mcs-gradient"})
  void aTurningShellFeelsNoLoad(String scheme) {
    Condition turning = Condition.velocity((x, y, z) -> new double[] {-y, x, 0});
    Flow flow =
        Stokes.on(QUARTER_SHELL)
            .viscosity(1)
            .order(3)
            .scheme(scheme)
            .tolerance(1e-12)
            .boundary("*", turning)
            .solve(3);
    assertArrayEquals(new double[3], flow.torque("sphere"), 0.02);
    assertEquals(0, flow.meanShearStress("sphere"), 0.02);
    assertEquals(0, flow.divergence(), 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void errorsAndFieldsAreThoseOfTheTrueShape(int ranks) throws IOException, InterruptedException {
    JsonNode summary = Run.of(FILES.resolve("couette.toml"), directory, ranks).solved();
    assertEquals(0, summary.requiredAt("/errors/velocity").asDouble(1), 3e-3);
    assertEquals(0, summary.requiredAt("/errors/pressure").asDouble(1), 0.05);
    assumeTrue(
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import vtkmodules").start().waitFor() == 0,
        "needs VTK");
    Process python =
        new ProcessBuilder(PYTHON, "src/test/python/check_curved.py", directory.toString())
            .redirectErrorStream(true)
            .start();
    assertEquals("read\n", new String(python.getInputStream().readAllBytes(), UTF_8));
  }
}
