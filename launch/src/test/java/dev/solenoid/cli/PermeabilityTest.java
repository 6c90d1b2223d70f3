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
import org.junit.jupiter.params.provider.ValueSource;

/** Periodic cells and porous regions, from case files. */
class PermeabilityTest {
  private static final double CYLINDERS = 102.882;

  @TempDir Path folder;

  private Run run(String name, int ranks, String... settings) {
    Stream<String> all =
        Stream.concat(Stream.of("output.report=false", "output.fields=false"), Stream.of(settings));
    return Run.of(
        Run.MESHES.resolve(name + ".toml"),
        folder,
        ranks,
        all.map(setting -> "--set=" + setting).toArray(String[]::new));
  }

  /** After Sangani and Acrivos (1982), and Zick and Homsy (1982). */
  @ParameterizedTest
  @CsvSource({
    "cylinder-array,0,102.882,2e-4",
    "cylinder-array,1,102.882,2e-4",
    "sphere-array,0,52.213065,3e-3"
  })
  void arraysHaveThePublishedDrag(String name, int refinements, double drag, double share)
      throws IOException {
    JsonNode sides =
        run(name, 3, "refine=" + refinements, "solver.tolerance=1e-7").solved().get("boundaries");
    assertEquals(drag, 1 / sides.requiredAt("/xmax/flux").asDouble(), share * drag);
    assertEquals(
        sides.requiredAt("/xmax/flux").asDouble(),
        -sides.requiredAt("/xmin/flux").asDouble(),
        1e-15);
  }

  @ParameterizedTest
  @CsvSource({"cylinder-array,1", "cylinder-array,8", "sphere-array,1", "sphere-array,8"})
  void arraysTakeFewIterations(String name, int ranks) throws IOException {
    assertIterations(30, run(name, ranks, "method.order=2", "solver.tolerance=1e-6"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "1e-4", "1e-7", "1e-10"})
  void porousChannelsTakeFewIterations(String permeability) throws IOException {
    for (String where : List.of("1", "(x > 1) * (x < 1.5)", "y < 0.15")) {
      String setting = "fluid.permeability=\"if(" + where + ", " + permeability + ", inf)\"";
      assertIterations(
          where.equals("1") ? 50 : 75, run("channel", 1, "mesh=channel-1k.msh.gz", setting));
    }
  }

  private static void assertIterations(int most, Run run) throws IOException {
    int iterations = run.solved().requiredAt("/solver/iterations").asInt();
    assertTrue(iterations <= most, iterations + " iterations");
  }

  @Test
  void aCellsTensorCanBePastedIntoADevice() throws IOException {
    Run cell =
        Run.command(
            folder,
            "permeability",
            Run.MESHES.resolve("cylinder-array.toml").toString(),
            "--set=scale=5e-4",
            "--ranks=2",
            "--out=" + folder);
    JsonNode measured = cell.solved().get("permeability");
    double exact = 25e-8 / CYLINDERS;
    assertEquals(exact, measured.requiredAt("/tensor/1/1").asDouble(), 2e-4 * exact);
    assertEquals(exact, measured.requiredAt("/principal_values/0").asDouble(), 2e-4 * exact);
    assertEquals(2, measured.requiredAt("/principal_directions/1").size());
    assertEquals(0.7, measured.get("porosity").asDouble(), 1e-5);
    assertEquals(1, cell.err().lines().filter(line -> line.startsWith("set-up")).count());
    assertTrue(cell.summary().requiredAt("/notes/0").asText().contains("ignores fluid.force"));
    assertTrue(Files.readString(folder.resolve("report.html")).contains("<h2>Permeability</h2>"));

    String printed =
        cell.out().lines().findFirst().orElseThrow().replace("permeability", "").strip();
    double stored = run("filter", 1).solved().requiredAt("/regions/pillars/force/0").asDouble();
    Run device =
        run("filter", 3, "fluid.permeability.pillars=" + printed, "fluid.permeability.open=inf");
    JsonNode summary = device.solved();
    double drag = summary.requiredAt("/regions/pillars/force/0").asDouble();
    assertEquals(stored, drag, 1e-5 * drag);
    assertEquals(1, summary.get("regions").size());
    double onBoundaries =
        Stream.of("inlet", "outlet", "wall")
            .mapToDouble(name -> summary.requiredAt("/boundaries/" + name + "/force/0").asDouble())
            .sum();
    assertEquals(-drag, onBoundaries, 1e-6 * drag);
    assertTrue(drag > 0 && device.out().contains("porous region"), device.out());
  }

  @Test
  void infIsKnownOnlyInThePermeabilityAndYieldsToAConstant() throws IOException {
    assertTrue(run("filter", 1, "fluid.viscosity=\"inf\"").err().contains("unknown name \"inf\""));
    JsonNode regions =
        run("filter", 1, "constants.inf=1e-6", "fluid.permeability=\"inf\"")
            .solved()
            .get("regions");
    assertEquals(2, regions.size());
  }

  @Test
  void checkListsPairsAndRegions() {
    Run check =
        Run.command(
            folder,
            "check",
            Run.MESHES.resolve("cylinder-array.toml").toString(),
            "--set=fluid.permeability=1");
    assertTrue(
        check.out().contains("periodic xmax and xmin: 13 facets each, (-1, 0) apart"), check.out());
    assertTrue(check.out().contains("porous   fluid: 289 cells"), check.out());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "boundary.ymax.partner=grain;which has another condition",
        "boundary.grain.pressure_drop=1;has no meaning for type \"wall\"",
        "boundary.grain.type=periodic;boundary.grain.partner is missing",
        "boundary.xmax.value=1;has no meaning for type \"periodic\"",
        "fluid.permeability=-1;must be positive, or inf",
        "fluid.permeability=[[1,0],[0,1]];only in a table by cell group",
        "fluid.permeability.fluid=[[1,0],[0,0]];positive definite",
        "fluid.permeability.fliud=1;Did you mean \"fluid\""
      })
  void mistakesAreNamed(String setting, String part) {
    Run run = run("cylinder-array", 2, setting);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(part), run.err());
  }
}
