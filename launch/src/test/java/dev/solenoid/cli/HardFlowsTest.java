package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * High Reynolds numbers, yield stresses and the choice of the linear solver. {@link
 * HardFlowsValidation} has the long cases.
 */
class HardFlowsTest {
  private static final Path FOLDER = Path.of("src/test/resources/dev/solenoid/cli/hard-flows");

  @TempDir Path folder;

  static Run run(Path folder, String name, int ranks, String... settings) {
    Path own = FOLDER.resolve(name + ".toml");
    Stream<String> all =
        Stream.concat(Stream.of("output.report=false", "output.fields=false"), Stream.of(settings));
    return Run.of(
        Files.exists(own) ? own : Run.MESHES.resolve(name + ".toml"),
        folder,
        ranks,
        all.map(setting -> "--set=" + setting).toArray(String[]::new));
  }

  static void assertEffort(JsonNode summary, String linear, int steps, int iterations) {
    assertEquals(linear, summary.requiredAt("/solver/linear").asText());
    int taken = summary.requiredAt("/solver/nonlinear/steps").asInt();
    int total = summary.requiredAt("/solver/iterations").asInt();
    assertTrue(taken <= steps && total <= iterations, taken + " steps, " + total + " iterations");
  }

  private static double flux(JsonNode summary) {
    return summary.requiredAt("/boundaries/xmax/flux").asDouble();
  }

  /** The last place along Gartling's floor at which the flow turns forwards. */
  static double reattachment(Path folder) throws IOException {
    return Files.readAllLines(folder.resolve("lines").resolve("floor.csv")).stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .filter(row -> Double.parseDouble(row[4]) < 0)
        .mapToDouble(row -> Double.parseDouble(row[1]) + 0.005)
        .max()
        .orElseThrow();
  }

  @ParameterizedTest
  @CsvSource({
    "bingham, 1, fluid.density=0, 5.37037e-7, 1e-3",
    "bingham, 4, fluid.density=1200, 5.37037e-7, 1e-3",
    "bingham, 3, method.pointwise=true, 5.37037e-7, 1e-3",
    "capped-bingham, 2, fluid.density=0, 10.417, 2e-3",
    "thickening-slow, 1, fluid.density=0, 1.95652e-3, 1e-2",
    "thickening-slow, 4, method.pointwise=true, 1.95652e-3, 1e-2"
  })
  void aHardViscosityTakesFewSteps(
      String name, int ranks, String setting, double truth, double share) throws IOException {
    JsonNode summary = run(folder, name, ranks, setting).solved();
    assertEquals(truth, flux(summary), share * truth);
    assertEffort(summary, "direct", 20, 100);
  }

  @Test
  void aDensityLeavesASlowThickeningFlowAsItIs() throws IOException {
    double without = flux(run(folder, "thickening-density", 1, "fluid.density=0").solved());
    assertEquals(without, flux(run(folder, "thickening-density", 2).solved()), 1e-4 * without);
  }

  /** The same fluid and the same load, with time in other units. */
  @ParameterizedTest
  @CsvSource({"0.3, 1e-9", "0.3, 1e9", "1.8, 1e-9", "1.8, 1e9"})
  void theStepsDoNotDependOnTheUnits(double index, double unit) throws IOException {
    String law = "fluid.viscosity='(1e-10 + (shear_rate / %s)^2)^((%s - 1) / 2) / %1$s'";
    JsonNode plain =
        run(folder, "power-law", 1, "mesh.box=[2,8]", law.formatted(1, index)).solved();
    JsonNode other =
        run(folder, "power-law", 1, "mesh.box=[2,8]", law.formatted(unit, index)).solved();
    assertEquals(1, flux(other) / unit / flux(plain), 1e-6);
    assertEffort(other, "direct", plain.requiredAt("/solver/nonlinear/steps").asInt() + 2, 100);
  }

  @ParameterizedTest
  @CsvSource({"auto, direct, 1", "auto, direct, 4", "iterative, iterative, 3"})
  void aChannelBetweenTwoPressuresKeepsItsStokesFlow(String asked, String used, int ranks)
      throws IOException {
    JsonNode summary = run(folder, "channel-re2000", ranks, "solver.linear=" + asked).solved();
    assertEquals(2e-3, flux(summary), 2e-8);
    assertEffort(summary, used, 5, 150);
  }

  @Test
  void gartlingsStepReattaches() throws IOException {
    assertEffort(run(folder, "gartling", 2).solved(), "direct", 25, 400);
    assertEquals(6.15, reattachment(folder), 0.15);
  }

  @Test
  void subdomainsHelpMultigridToTheSameFlow() throws IOException {
    String[] flow = {"mesh.box=[10,10]", "fluid.density=2000", "solver.linear=direct"};
    double direct =
        run(folder, "cavity", 1, flow).solved().requiredAt("/stream_function/min").asDouble();
    flow[2] = "solver.linear=iterative";
    JsonNode summary = run(folder, "cavity", 2, flow).solved();
    assertEquals(direct, summary.requiredAt("/stream_function/min").asDouble(), 1e-6);
    assertEffort(summary, "iterative", 20, 400);
  }

  /** Outlets with resistances, a baffle, periods, drag, slip, curves and every scheme. */
  @ParameterizedTest
  @CsvSource({
    "splitter, 5, method.order=2",
    "splitter, 2, solver.condense=false",
    "filter, 3, method.order=2",
    "cylinder-array, 3, method.order=3",
    "step, 20, method.scheme=mcs-gradient",
    "duct, 2, method.order=1",
    "pyramids, 3, 'method={scheme=\"hdg\",order=1}'",
    "couette, 2, method.order=4"
  })
  void factorsSolveStokesFlowInAFewIterations(String name, int ranks, String setting)
      throws IOException {
    JsonNode iterative = run(folder, name, 2, setting, "solver.tolerance=1e-9").solved();
    JsonNode direct =
        run(folder, name, ranks, setting, "solver.tolerance=1e-9", "solver.linear=direct").solved();
    assertEquals("iterative", iterative.requiredAt("/solver/linear").asText());
    assertEquals("direct", direct.requiredAt("/solver/linear").asText());
    assertEquals(
        1,
        direct.required("dissipation").asDouble() / iterative.required("dissipation").asDouble(),
        1e-6);
    assertTrue(
        direct.requiredAt("/solver/iterations").asInt() <= 8, direct.required("solver")::toString);
  }

  @Test
  void aStalledIterationTurnsToFactors() throws IOException {
    String[] drag = {
      "mesh=channel-1k.msh.gz",
      "fluid.permeability={'*'=[[1e-8,0,0],[0,1e-12,0],[0,0,1e-12]]}",
      "solver.tolerance=1e-8"
    };
    JsonNode summary = run(folder, "channel", 2, drag).solved();
    assertEquals("direct", summary.requiredAt("/solver/linear").asText());
    assertEquals(0.03362, summary.requiredAt("/boundaries/outlet/flux").asDouble(), 1e-7);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "gartling; solver.max_steps=3; solver.linear=auto; raise solver.max_steps.",
        "gartling; solver.max_iterations=1; solver.linear=iterative; linear solves fell short",
        "thickening-slow; fluid={density=1,viscosity='1e-5 / (1 + shear_rate^2)^0.5 + 1e-300'}; solver.max_steps=50; The viscosity is"
      })
  void aFailureNamesItsCause(String name, String setting, String other, String cause) {
    Run run = run(folder, name, 2, setting, other, "mesh.box=[10,4]");
    assertEquals(3, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  @ParameterizedTest
  @CsvSource({"gartling, solver   direct", "cavity, solver   iterative"})
  void checkNamesTheSolver(String name, String line) {
    Run run = Run.command(folder, "check", Run.MESHES.resolve(name + ".toml").toString());
    assertTrue(run.out().contains(line), run.out());
  }
}
