package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coefficients at quadrature points, against exact flows. */
class PointwiseTest {
  private static final Path COUETTE = Run.MESHES.resolve("graded-couette.toml");
  private static final String BRIEF = "output.report=false";

  /** The flow {@code (sin 2y, 0)} of a Carreau fluid, with the force that its stress needs. */
  private static final String CARREAU =
      """
      mesh = { box = [8, 8] }
      method.pointwise = true
      solver.tolerance = 1e-10
      constants.g = "2 * cos(2 * y)"
      fluid.viscosity = "(1 + shear_rate^2)^(-0.25)"
      fluid.force = ["4 * sin(2 * y) * (1 + g^2 / 2) * (1 + g^2)^(-1.25)", 0]
      boundary."*" = { type = "velocity", value = ["sin(2 * y)", 0] }
      exact = { velocity = ["sin(2 * y)", 0], pressure = 0 }
      """;

  /** {@code u = 1 + y^2} and {@code mu = 1 + y} make the drag {@code (mu u')' = 2 + 4 y}. */
  private static final String BRINKMAN =
      """
      mesh = { box = [2, 2] }
      method.pointwise = true
      solver.tolerance = 1e-11
      fluid.viscosity = "1 + y"
      fluid.permeability = "(1 + y) * (1 + y^2) / (2 + 4 * y)"
      boundary."*" = { type = "velocity", value = ["1 + y^2", 0] }
      exact = { velocity = ["1 + y^2", 0], pressure = 0 }
      """;

  @TempDir Path folder;

  private Path file(String text) throws IOException {
    return Files.writeString(folder.resolve("case.toml"), text);
  }

  private static String[] flags(String... settings) {
    return Arrays.stream(settings).map(setting -> "--set=" + setting).toArray(String[]::new);
  }

  private JsonNode solve(Path file, int ranks, String... settings) throws IOException {
    String[] all =
        flags(Stream.concat(Arrays.stream(settings), Stream.of(BRIEF)).toArray(String[]::new));
    return Run.of(file, folder.resolve("out"), ranks, all).solved();
  }

  private Run check(int ranks, String... settings) {
    Stream<String> command = Stream.of("check", COUETTE.toString(), "--ranks=" + ranks);
    return Run.command(
        folder, Stream.concat(command, Arrays.stream(flags(settings))).toArray(String[]::new));
  }

  private static double figure(JsonNode summary, String pointer) {
    return summary.requiredAt(pointer).asDouble();
  }

  private static double error(JsonNode summary) {
    return figure(summary, "/errors/velocity");
  }

  private static void assertRate(int rate, double coarse, double fine) {
    double found = Math.log(coarse / fine) / Math.log(2);
    assertTrue(found > rate - 0.25, coarse + " to " + fine + " is the rate " + found);
  }

  /** The errors are those of a separate implementation. */
  @ParameterizedTest
  @CsvSource({
    "2, 4, true, 1, 2.22e-2",
    "2, 8, true, 3, 4.28e-3",
    "3, 8, true, 1, 4.17e-4",
    "4, 4, true, 3, 8.42e-4",
    "2, 16, false, 1, 5.57e-3"
  })
  void couetteFlowHasTheReferenceErrors(
      int order, int n, boolean pointwise, int ranks, double expected) throws IOException {
    JsonNode summary =
        solve(
            COUETTE,
            ranks,
            "method.order=" + order,
            "mesh.box=[" + n + "," + n + "]",
            "method.pointwise=" + pointwise);
    assertEquals(expected, error(summary), 0.1 * expected);
  }

  @ParameterizedTest
  @CsvSource({"2, 0, 4", "3, 0, 8", "2, 5, 4"})
  void aCarreauFluidConvergesAtTheFullRate(int order, int density, int n) throws IOException {
    Path file = file(CARREAU + "method.order = " + order + "\nfluid.density = " + density);
    JsonNode coarse = solve(file, 3, "mesh.box=[" + n + "," + n + "]");
    assertRate(order + 1, error(coarse), error(solve(file, 1, "refine=1")));
  }

  @Test
  void aVaryingPermeabilityConvergesAtTheFullRate() throws IOException {
    // u = exp(y^2) has u'' = (2 + 4 y^2) u.
    String text =
        BRINKMAN
            .replace("(1 + y) * (1 + y^2) / (2 + 4 * y)", "1 / (2 + 4 * y^2)")
            .replace("\"1 + y\"", "1")
            .replace("1 + y^2", "exp(y^2)");
    Path file = file(text + "method.order = 3");
    assertRate(4, error(solve(file, 1, "mesh.box=[4,4]")), error(solve(file, 3, "mesh.box=[8,8]")));
  }

  /** At order 3 both the velocity and the stress {@code 2 y (1 + y)} are in their spaces. */
  @ParameterizedTest
  @CsvSource({"2, 1", "3, 3"})
  void stressForcesAndDissipationAreExact(int d, int ranks) throws IOException {
    String rows = d == 2 ? "[[0, \"2 * y\"], [0, 0]]" : "[[0, \"2 * y\", 0], [0, 0, 0], [0, 0, 0]]";
    String text =
        d == 2 ? BRINKMAN : BRINKMAN.replace("[2, 2]", "[1, 2, 1]").replace(", 0]", ", 0, 0]");
    JsonNode summary = solve(file(text), ranks, "method.order=3", "exact.gradient=" + rows);
    assertEquals(0, error(summary), 1e-9);
    assertEquals(0, figure(summary, "/errors/stress"), 1e-8);
    assertEquals(-4, figure(summary, "/boundaries/ymax/force/0"), 1e-8);
    assertEquals(4, figure(summary, "/boundaries/ymax/max_shear_stress"), 1e-7);
    assertEquals(4, figure(summary, "/regions/*/force/0"), 1e-8);
    // The power of the upper wall, whose speed is 2.
    assertEquals(8, figure(summary, "/dissipation"), 1e-8);
  }

  /**
   * Between the radii 1 and 2, the angular velocity {@code 2 / r - 1} has the shear rate {@code 2 /
   * r}. Both viscosities are {@code 1 / r}, so the torque is {@code -4 pi}.
   */
  @ParameterizedTest
  @CsvSource({"1 / sqrt(x^2 + y^2), 1", "sqrt(1e-12 + shear_rate^2) / 2, 3"})
  void curvedCellsGiveTheTorque(String viscosity, int ranks) throws IOException {
    String text =
        """
        mesh = "%s"
        method = { order = 3, pointwise = true }
        fluid.viscosity = "%s"
        boundary.inner = { type = "velocity", value = ["-y", "x"], smooth = true }
        boundary.outer = { type = "wall", smooth = true }
        output.torque_about = [0, 0]
        """
            .formatted(Run.MESHES.resolve("couette.msh.gz").toAbsolutePath(), viscosity);
    JsonNode summary = solve(file(text), ranks);
    assertEquals(-4 * Math.PI, figure(summary, "/boundaries/inner/torque/2"), 2e-5);
    assertEquals(4 * Math.PI, figure(summary, "/dissipation"), 2e-5);
    assertEquals(2, figure(summary, "/boundaries/inner/mean_shear_stress"), 2e-5);
  }

  @ParameterizedTest
  @CsvSource({
    "fluid.viscosity, -1",
    "fluid.viscosity, sqrt(-y)",
    "fluid.permeability, 0",
    "fluid.permeability, sqrt(-y)"
  })
  void aBadValueBetweenTheCentresIsRefused(String key, String value) {
    String setting = key + "=\"if(min(x, y) > 0.99, " + value + ", 1)\"";
    assertEquals(0, check(1, setting, "method.pointwise=false").status());
    Run run = check(3, setting);
    assertNotEquals(0, run.status());
    assertTrue(run.err().contains(key) && run.err().contains("must be positive"), run.err());
  }

  /** The drag of cells that are partly free balances the walls' forces. */
  @ParameterizedTest
  @CsvSource({"mcs, 1 + x^2, fast", "mcs-gradient, 2, paper"})
  void theForcesBalance(String scheme, String viscosity, String preset) throws IOException {
    String text =
        """
        mesh = { box = [3, 3] }
        method = { scheme = "%s", pointwise = true }
        solver = { preset = "%s", tolerance = 1e-11 }
        fluid = { viscosity = "%s", permeability = "if(y < 0.5, 0.01 + x, inf)", force = [1, 0] }
        boundary.ymin.type = "wall"
        boundary."*" = { type = "traction", value = [0, 0] }
        """;
    JsonNode summary = solve(file(text.formatted(scheme, preset, viscosity)), 3);
    assertEquals(
        1,
        figure(summary, "/regions/*/force/0") + figure(summary, "/boundaries/ymin/force/0"),
        1e-8);
  }

  @Test
  void theAdviceOfTheNoteWorks() {
    String note = check(1, "method.pointwise=false").err();
    assertTrue(note.contains("set method.pointwise = true."), note);
    Run followed = check(1);
    assertTrue(followed.out().contains("mcs, order 3, pointwise"), followed.out());
    assertTrue(followed.out().contains("No faults found."), followed.err());

    String gradient = "method.scheme=\"mcs-gradient\"";
    assertTrue(check(1, gradient, "method.pointwise=false").err().contains("scheme \"mcs\""));
    assertTrue(check(1, gradient).err().contains("with method.pointwise its viscosity cannot"));
  }

  @ParameterizedTest
  @CsvSource({
    "fluid.viscosity, 2 + sin(300 * y), varies within",
    "fluid.permeability, 1e-6 * (2 + sin(300 * y)), varies within",
    "fluid.viscosity, 'if(y < 0.53, 1, 9)', jumps inside"
  })
  void whatThePointsMissStillGetsANote(String key, String value, String finding) {
    String note = check(1, key + "=\"" + value + "\"").err();
    assertTrue(note.contains(finding) && note.contains("quadrature points"), note);
    assertFalse(note.contains("centre") || note.contains("pointwise"), note);
  }

  @Test
  void aSweepEqualsSingleRuns() throws IOException {
    Path file = file(BRINKMAN.replace("\"1 + y\"", "\"1 + a * y\"") + "constants.a = 1");
    String[] changes = {"method.pointwise=false,true", "method.order=2,3", "constants.a=1,2"};
    for (String change : changes) {
      Path out = folder.resolve(change.substring(0, change.indexOf('=')));
      Run sweep =
          Run.command(
              out,
              "sweep",
              file.toString(),
              "--vary=" + change,
              "--out=" + out,
              "--ranks=1",
              "--set=" + BRIEF);
      assertEquals(0, sweep.status(), sweep.err());
      JsonNode last = new ObjectMapper().readTree(out.resolve("points/1/summary.json").toFile());
      JsonNode single = solve(file, 3, change.replaceAll("=.*,", "="));
      assertEquals(figure(single, "/dissipation"), figure(last, "/dissipation"), 1e-8, change);
    }
  }
}
