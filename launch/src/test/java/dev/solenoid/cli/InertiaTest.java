package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The benchmarks of steady flow with inertia or shear thinning, from case files. */
class InertiaTest {
  private static final String KOVASZNAY =
      """
      mesh = { box = [8, 8], size = [1.5, 2] }
      [constants]
      l = "20 - sqrt(400 + 4 * pi^2)"
      u = "1 - exp(l * (x - 0.5)) * cos(2 * pi * (y - 0.5))"
      v = "l / (2 * pi) * exp(l * (x - 0.5)) * sin(2 * pi * (y - 0.5))"
      [fluid]
      viscosity = 0.025
      density = 1
      [boundary."*"]
      type = "velocity"
      value = ["u", "v"]
      [solver]
      tolerance = 1e-12
      [exact]
      velocity = ["u", "v"]
      pressure = "-exp(2 * l * (x - 0.5)) / 2"
      """;

  @TempDir Path folder;

  private Run run(Path file, int ranks, String... settings) {
    Stream<String> all =
        Stream.concat(Stream.of("output.report=false", "output.fields=false"), Stream.of(settings));
    return Run.of(
        file, folder, ranks, all.map(setting -> "--set=" + setting).toArray(String[]::new));
  }

  private Run run(String name, int ranks, String... settings) {
    return run(Run.MESHES.resolve(name + ".toml"), ranks, settings);
  }

  /** The values are those of a separate direct solver. */
  @ParameterizedTest
  @CsvSource({"2,1,5.579982,0.0106181", "3,3,5.579536,0.0106098", "4,3,5.579539,0.0106191"})
  void schaeferAndTureksCylinder(int order, int ranks, double drag, double lift)
      throws IOException {
    JsonNode force =
        run("schaefer-turek-2d", ranks, "method.order=" + order)
            .solved()
            .requiredAt("/boundaries/cylinder/force");
    assertEquals(drag, 500 * force.get(0).asDouble(), 5e-5 * drag);
    assertEquals(lift, 500 * force.get(1).asDouble(), 1e-3 * lift);
  }

  /** So are these errors. */
  @ParameterizedTest
  @CsvSource({"1,1.2402e-1,2.8803e-2", "2,1.5522e-2,1.9351e-3", "3,1.4711e-3,9.1897e-5"})
  void kovasznaysFlowConvergesAtTheFullRate(int order, double coarse, double fine)
      throws IOException {
    Path file = Files.writeString(folder.resolve("case.toml"), KOVASZNAY);
    for (int level = 0; level < 2; level++) {
      JsonNode summary = run(file, 1 + level, "method.order=" + order, "refine=" + level).solved();
      double error = level == 0 ? coarse : fine;
      assertEquals(error, summary.requiredAt("/errors/velocity").asDouble(), 0.01 * error);
      assertTrue(summary.get("divergence").asDouble() < 1e-9);
    }
  }

  /** After Botella and Peyret (1998), who also give the height of the least velocity. */
  @ParameterizedTest
  @CsvSource({"100,8,0.4581,-0.2140424", "1000,16,0.1717,-0.3885698"})
  void theCavityConvergesFromRest(int reynolds, int n, double height, double least)
      throws IOException {
    JsonNode summary =
        run(
                "cavity",
                2,
                "fluid.density=" + reynolds,
                "mesh.box=[" + n + "," + n + "]",
                "method.order=4",
                "output.probes=[[0.5," + height + "]]")
            .solved();
    assertEquals(least, summary.requiredAt("/probes/0/velocity/0").asDouble(), 1e-3);
  }

  @Test
  void theChannelTakesFewIterationsAndReportsItsSteps() throws IOException {
    Run run =
        run(
            "channel",
            8,
            "mesh=channel-1k.msh.gz",
            "fluid.viscosity=1e-3",
            "fluid.density=1",
            "solver.tolerance=1e-8",
            "solver.linear=iterative",
            "output.report=true");
    JsonNode solver = run.solved().get("solver");
    int steps = solver.requiredAt("/nonlinear/steps").asInt();
    assertTrue(solver.get("iterations").asInt() <= 130, solver::toString);
    assertEquals(solver.get("iterations").asInt() + 1, solver.get("history").size());
    assertEquals(steps, solver.requiredAt("/nonlinear/history").size());
    assertEquals(solver.get("residual"), solver.requiredAt("/nonlinear/history").get(steps - 1));
    assertTrue(
        solver.get("residual").asDouble() <= 1e-8 && solver.get("imbalance").asDouble() <= 1e-6);
    assertEquals(steps, run.err().lines().filter(line -> line.startsWith("step ")).count());
    assertTrue(Files.readString(folder.resolve("report.html")).contains("Nonlinear residual"));
  }

  @Test
  void theErrorEstimateCoversTheNonlinearError() throws IOException {
    String[] flow = {"fluid.density=200", "mesh.box=[8,8]", "solver.tolerance=1e-11"};
    double exact = run("cavity", 1, flow).solved().requiredAt("/probes/0/velocity/0").asDouble();
    flow[2] = "solver.tolerance=1e-3";
    JsonNode rough = run("cavity", 1, flow).solved();
    double error = Math.abs(rough.requiredAt("/probes/0/velocity/0").asDouble() - exact) / 0.25;
    assertTrue(
        error < 10 * rough.requiredAt("/solver/error_estimate").asDouble(),
        error + " " + rough.get("solver"));
  }

  @Test
  void aFlowFarBeyondItsMeshGetsANote() throws IOException {
    Run run =
        run(
            "cavity",
            2,
            "fluid.density=1e6",
            "mesh.box=[4,4]",
            "method.order=2",
            "solver.max_steps=60");
    assertTrue(
        run.status() == 3 || run.solved().required("mesh_error").asDouble() > 0.3, run.err());
  }

  /**
   * A jet regains more pressure the faster it is, so a static pressure at its inlet lets it run
   * away.
   */
  @Test
  void withoutASteadyStateTheReynoldsNumberReachedIsNamed() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("case.toml"),
            """
        mesh = { box = [12, 4], size = [3, 1] }
        fluid = { viscosity = 1, density = 1e4 }
        boundary.nozzle = { type = "pressure", value = 1, where = "(x < 1e-9) * (y < 0.25)" }
        boundary.xmax = { type = "pressure", value = 0 }
        boundary."*".type = "slip"
        boundary.ymax.type = "wall"
        """);
    Run run = run(file, 2, "solver.max_steps=60");
    assertEquals(3, run.status(), run.err());
    assertTrue(
        run.err().matches("(?s).*The Reynolds number reached is [1-9].*Refine the mesh.*"),
        run.err());
    assertTrue(run.summary().requiredAt("/solver/nonlinear/steps").asInt() <= 60);
  }

  @Test
  void shearRateIsANameInTheViscosityAndYieldsToAConstant() throws IOException {
    assertEquals(
        1.0 / 32,
        run("power-law", 3).solved().requiredAt("/boundaries/xmax/flux").asDouble(),
        5e-3 / 32);
    JsonNode newtonian = run("power-law", 1, "constants.shear_rate=4").solved();
    assertEquals(1.0 / 6, newtonian.requiredAt("/boundaries/xmax/flux").asDouble(), 1e-7);
    assertTrue(newtonian.at("/solver/nonlinear").isMissingNode());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "fluid.density=-1;one number, 0 or more",
        "fluid.density=x;one number, 0 or more",
        "fluid.force=[\"shear_rate\",0];unknown name \"shear_rate\"",
        "solver.preset=paper;fluid.density needs solver.saddle",
        "method.scheme=mcs-gradient;lacks the symmetric gradient"
      })
  void checkAndRunNameTheMistake(String setting, String part) {
    String file = Run.MESHES.resolve("power-law.toml").toString();
    for (Run run :
        List.of(
            run("power-law", 2, "fluid.density=1", setting),
            Run.command(folder, "check", file, "--set=fluid.density=1", "--set=" + setting))) {
      assertEquals(2, run.status(), run.err());
      assertTrue(run.err().contains(part), run.err());
    }
  }
}
