package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code --target}: the truth lies within it, and what stands in its way is named. */
class TargetTest {
  private static final Path STEP = Run.MESHES.resolve("step.toml");
  private static final double STEP_FLOW_RATE = 0.03118052;
  private static final String PLATE =
      """
      mesh = { box = [8, 4], size = [2, 1] }
      fluid.viscosity = 1
      method.order = 3
      boundary.xmin = { type = "pressure", value = 1 }
      boundary.xmax = { type = "pressure", value = 0 }
      boundary.plate = { type = "wall", interior = true, where = "(abs(x - 1) < 1e-9) * (abs(y - 0.5) < 0.25)" }
      boundary."*".type = "wall"
      """;

  /** From uniform refinements at order 4, whose error halves with the cells' size. */
  private static final double PLATE_FLOW_RATE = 0.0075413;

  /** From uniform refinements at order 4, extrapolated with the power of a square's corner. */
  private static final double SQUARES_PERMEABILITY = 0.0130233;

  @TempDir Path folder;

  private Run run(Path caseFile, int ranks, String... flags) {
    Stream<String> fixed = Stream.of("--set=output.fields=false", "--set=output.report=false");
    return Run.of(
        caseFile,
        folder.resolve("out"),
        ranks,
        Stream.concat(fixed, Stream.of(flags)).toArray(String[]::new));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("case.toml"), text);
  }

  private static String figures(String name) {
    return "--set=accuracy.figures=[\"" + name + "\"]";
  }

  private static double number(JsonNode summary, String name) {
    return summary.requiredAt(KnownFlow.pointer(name)).asDouble();
  }

  private static void assertReached(JsonNode summary, String name, double truth, double target) {
    assertTrue(summary.requiredAt("/accuracy/reached").asBoolean());
    assertEquals(truth, number(summary, name), target * Math.abs(truth));
    assertTrue(number(summary, "uncertainty." + name) <= target * Math.abs(number(summary, name)));
  }

  private String adapted() {
    return "--mesh=" + folder.resolve("out").resolve("adapted.msh");
  }

  private static void assertMissed(Run run, String cause) throws IOException {
    assertEquals(4, run.status(), run.err());
    assertFalse(run.summary().requiredAt("/accuracy/reached").asBoolean());
    assertTrue(run.summary().required("notes").toString().contains(cause), run.err());
    assertTrue(run.summary().has("uncertainty"));
  }

  @Test
  void theStepReachesFiveDigitsOnFewCells() throws IOException {
    checkStep(3);
  }

  void checkStep(int ranks) throws IOException {
    JsonNode summary = run(STEP, ranks, "--order=3", "--target=1e-5").solved();
    assertReached(summary, "boundaries.outlet.flux", STEP_FLOW_RATE, 1e-5);
    assertTrue(number(summary, "mesh.cells") <= 1000);
    JsonNode history = summary.requiredAt("/accuracy/history");
    JsonNode last = history.required(history.size() - 1);
    assertEquals(12, history.required(0).required("cells").asInt());
    assertEquals(summary.requiredAt("/mesh/cells"), last.required("cells"));
    assertEquals(summary.required("dissipation"), last.requiredAt("/figures/dissipation"));
    JsonNode again = run(STEP, 2, "--order=3", adapted()).solved();
    assertEquals(number(summary, "dissipation"), number(again, "dissipation"), 1e-9);
    // Each round starts from the last flow.
    assertTrue(last.required("iterations").asInt() < 0.8 * number(again, "solver.iterations"));
    assertTrue(Files.exists(folder.resolve("out").resolve("adapted.msh")));
  }

  @Test
  void aDragBehindAJumpIsNotLostInThatJump() throws IOException {
    checkBlock(1);
  }

  void checkBlock(int ranks) throws IOException {
    String drag = "boundaries.block.force.x";
    JsonNode summary =
        new KnownFlow("block")
            .run(folder, ranks, "--refine=0", "--order=3", "--target=1e-4", figures(drag))
            .solved();
    assertReached(summary, drag, 71.2110, 1e-4);
    assertTrue(number(summary, "mesh.cells") <= 2000);
  }

  /** One row for each kind of dual flow, and for each kind of physics. */
  @ParameterizedTest
  @CsvSource({
    "schaefer-turek, boundaries.cylinder.force.y, 1e-3",
    "step, boundaries.wall.torque.z, 1e-4",
    "step, boundaries.wall.mean_pressure, 1e-3",
    "step, boundaries.wall.mean_shear_stress, 1e-3",
    "step, probes.1.pressure, 1e-3",
    "step-inertia, pressure_drop, 1e-3",
    "brinkman-thin, boundaries.xmax.flux, 1e-3",
    "carreau, probes.0.velocity.x, 5e-3",
    "duct, boundaries.xmax.flux, 1e-4"
  })
  void theTruthLiesWithinTheTarget(String flow, String name, double target) throws IOException {
    JsonNode summary =
        new KnownFlow(flow)
            .run(folder, 2, "--refine=0", "--order=3", "--target=" + target, figures(name))
            .solved();
    JsonNode truths =
        new ObjectMapper().readTree(KnownFlow.FOLDER.resolve(flow + ".json").toFile());
    assertReached(summary, name, truths.required(name).asDouble(), target);
  }

  @Test
  void withoutAFiniteDissipationTheDefaultIsTheFiniteForcesAndTheProbes() throws IOException {
    KnownFlow cavity = new KnownFlow("cavity");
    JsonNode summary = cavity.run(folder, 2, "--order=4", "--target=1e-2").solved();
    List<String> names = new ArrayList<>();
    summary.requiredAt("/accuracy/history/0/figures").fieldNames().forEachRemaining(names::add);
    assertEquals(8, names.size(), names.toString());
    assertTrue(names.containsAll(List.of("boundaries.ymin.force.y", "probes.1.pressure")));
    assertTrue(cavity.misses(summary).stream().allMatch(miss -> miss.error() <= 2 * miss.bar()));
  }

  @Test
  void aBaffleIsRefinedAndReadAgainInItsOwnUnits() throws IOException {
    Path plate = write(PLATE);
    assertReached(
        run(plate, 3, "--target=1e-3").solved(), "boundaries.xmax.flux", PLATE_FLOW_RATE, 1e-3);
    Path small =
        write(
            "scale = 1e-3\n"
                + PLATE.replace("x - 1)", "x - 1e-3)").replace("0.5) < 0.25", "5e-4) < 2.5e-4"));
    JsonNode summary = run(small, 2, "--target=1e-2").solved();
    JsonNode again = run(small, 1, adapted()).solved();
    assertEquals(
        1,
        number(again, "boundaries.plate.force.x") / number(summary, "boundaries.plate.force.x"),
        1e-6);
    assertEquals(List.of(), Run.notesOnInput(again));
  }

  @Test
  void aPermeabilityReachesItsTargetOnAPeriodicMesh() throws IOException {
    String squares = Run.MESHES.resolve("square-array.toml").toString();
    Path out = folder.resolve("out");
    JsonNode summary =
        Run.command(out, "permeability", squares, "--ranks=3", "--out=" + out).solved();
    assertReached(summary, "permeability.tensor.0.0", SQUARES_PERMEABILITY, 1e-3);
    assertReached(summary, "permeability.tensor.1.1", SQUARES_PERMEABILITY, 1e-3);
    String report = Files.readString(out.resolve("report.html"));
    assertTrue(report.contains("Convergence with the mesh") && report.contains("The last mesh"));
    JsonNode again =
        Run.command(
                out, "permeability", squares, "--ranks=1", "--out=" + out, "--target=0", adapted())
            .solved();
    assertEquals(
        1,
        number(again, "permeability.tensor.0.0") / number(summary, "permeability.tensor.0.0"),
        1e-6);
  }

  @Test
  void smoothWallsKeepTheirShapeInTheAdaptedMesh() throws IOException {
    Path couette = Run.MESHES.resolve("couette.toml");
    String[] smooth = {"--set=boundary.inner.smooth=true", "--set=boundary.outer.smooth=true"};
    JsonNode summary =
        run(couette, 2, smooth[0], smooth[1], "--target=1e-6", "--set=accuracy.max_cells=3200")
            .summary();
    assertTrue(number(summary, "mesh.cells") > 2340 * 1.1);
    JsonNode again = run(couette, 1, smooth[0], smooth[1], adapted()).solved();
    assertEquals(1, number(again, "dissipation") / number(summary, "dissipation"), 1e-7);
    assertEquals(2 * Math.PI, number(again, "boundaries.inner.area"), 1e-5);
    assertTrue(again.required("notes").toString().contains("built by smooth = true"));
  }

  @Test
  void aLimitOnTheCellsEndsWithTheLastResults() throws IOException {
    Run run = run(STEP, 2, "--target=1e-6", "--set=accuracy.max_cells=100");
    assertMissed(run, "accuracy.max_cells = 100");
    assertTrue(
        number(run.summary(), "mesh.cells") <= 100 && number(run.summary(), "mesh.cells") > 70);
    assertEquals(
        STEP_FLOW_RATE,
        number(run.summary(), "dissipation"),
        number(run.summary(), "uncertainty.dissipation"));
    assertTrue(number(run.summary(), "solver.residual") <= 1e-8);
  }

  @Test
  void flatFacetsStandInTheWayAndStayInTheBar() throws IOException {
    KnownFlow flat = new KnownFlow("array-flat");
    Run run = flat.run(folder, 2, "--order=2", "--target=1e-4");
    assertMissed(run, "Flat facets on a round wall");
    assertTrue(
        flat.misses(run.summary()).stream()
            .filter(miss -> miss.figure().equals("dissipation"))
            .allMatch(miss -> miss.error() <= miss.bar()));
    assertEquals(
        0, flat.run(folder, 2, "--order=3", "--target=1e-4", "--set=method.curved=true").status());
  }

  @Test
  void aWhereThatCutsFacetsStandsInTheWay() throws IOException {
    Path patch =
        write(
            PLATE.replaceFirst(
                "boundary.plate.*",
                "boundary.patch = { type = \"slip\", where = \"(y < 1e-9) * (abs(x - 1) < 0.3)\" }"));
    assertMissed(run(patch, 2, "--target=1e-2"), "runs through facets");
    assertEquals(0, run(patch, 2, "--target=1e-2", "--set=mesh.box=[20, 4]").status());
  }

  @Test
  void aRigidMotionNeedsNoRefinement() throws IOException {
    Path uniform =
        write(
            "mesh.box = [4, 4]\nfluid.viscosity = 1\nboundary.\"*\" = { type = \"velocity\", value = [1, 0] }");
    assertEquals(32, number(run(uniform, 2, "--target=1e-3").solved(), "mesh.cells"));
  }

  @Test
  void roundOffEndsARunWhoseMeshIsExact() throws IOException {
    Path channel = write(PLATE.replaceFirst("boundary.plate.*", ""));
    assertEquals(
        1, run(channel, 2, "--target=1e-6").solved().requiredAt("/accuracy/history").size());
    assertMissed(run(channel, 2, "--target=1e-15"), "ound-off");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          accuracy.figures=["dissipation"]                       | has no finite value
          accuracy.figures=["boundaries.block.max_shear_stress"] | has no finite value
          accuracy.figures=["boundaries.blok.force"]             | boundaries.block.force
          accuracy.figures=["boundaries.block.force.z"]          | has no figure
          accuracy.figures=["mesh_error"]                        | has no error bar
          accuracy.max_cells=0                                   | accuracy.max_cells
          accuracy.target=2                                      | accuracy.target
          """)
  void checkRefusesWhatNoMeshCanGive(String setting, String cause) {
    Run run =
        Run.command(
            folder,
            "check",
            KnownFlow.FOLDER.resolve("block.toml").toString(),
            "--ranks=2",
            "--set=accuracy.target=1e-3",
            "--set=" + setting);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  @Test
  void aSchemeWithoutAMeshErrorIsRefused() {
    Run run =
        new KnownFlow("duct")
            .run(folder, 1, "--order=1", "--set=method.scheme=hdg", "--target=1e-2");
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains("has no mesh error"), run.err());
  }

  @Test
  void eachPointOfASweepHasItsOwnMesh() throws IOException {
    String[] command = {
      "sweep",
      STEP.toString(),
      "--ranks=2",
      "--out=" + folder,
      "--vary=accuracy.target=1e-2,1e-6",
      "--set=accuracy.max_cells=200"
    };
    assertEquals(4, Run.command(folder, command).status());
    List<String> rows = Files.readAllLines(folder.resolve("sweep.csv"));
    assertTrue(rows.get(0).endsWith("mesh.cells,accuracy.reached"));
    assertTrue(rows.get(1).endsWith(",1.0") && rows.get(2).endsWith(",0.0"), rows.toString());
    assertTrue(Files.exists(folder.resolve("points/1/adapted.msh")));
    assertEquals(4, Run.command(folder, command).status());
  }
}
