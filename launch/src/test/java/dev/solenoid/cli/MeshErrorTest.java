package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code mesh_error}, and the notes that come with it. */
class MeshErrorTest {
  private static final String CHANNEL =
      """
      mesh.box = [4, 3]
      fluid.viscosity = 1
      boundary.xmin = { type = "inflow", flow_rate = 1 }
      boundary.xmax = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      output = { fields = false, report = false }
      """;

  @TempDir Path folder;

  private Run channel(int ranks, String... settings) throws IOException {
    Path file = Files.writeString(folder.resolve("case.toml"), CHANNEL);
    return Run.of(
        file,
        folder,
        ranks,
        Stream.of(settings).map(each -> "--set=" + each).toArray(String[]::new));
  }

  private static double meshError(Run run) throws IOException {
    JsonNode error = run.solved().required("mesh_error");
    assertTrue(error.isNumber(), run.out());
    return error.asDouble();
  }

  /** The values are those of a separate prototype. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          step | 1 | 5.26e-2 | --order=2
          step | 13 | 5.26e-2 | --order=2
          cube | 3 | 1.51e-2 | --order=2
          thin-duct | 3 | 3.46e-3 | --set=solver.tolerance=1e-6
          thin-duct | 1 | 9.64e-4 | --set=mesh={box=[12,6,6],size=[100,1,1]}
          """)
  void matchesThePrototype(String name, int ranks, double expected, String flag)
      throws IOException {
    Run run = new KnownFlow(name).run(folder, ranks, flag);

    assertEquals(expected, meshError(run), 0.02 * expected);
    assertEquals(expected > 0.03, run.err().contains("The mesh is coarse"), run.err());
    assertTrue(run.out().strip().lines().reduce("", (a, b) -> b).startsWith("mesh error"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "fluid.density=0",
        "fluid.density=20",
        "method.scheme=mcs-gradient",
        "boundary.xmin.flow_rate=0",
        "boundary.*.type=slip",
        "boundary.*.type=slip;fluid.permeability=1e-9",
        "boundary={*={type='velocity',value=['-y','x']}};mesh.box=[12,12]",
        "boundary.xmin={type='velocity',value=['y*(1-y)',0]};scale=1"
      })
  void anExactFlowHasNone(String settings) throws IOException {
    Run run = channel(2, settings.replace("*=", "'*'=").replace(".*.", ".'*'.").split(";"));

    assertEquals(0, meshError(run), 1e-10);
    assertEquals("[]", run.solved().required("notes").toString());
  }

  @Test
  void interiorPenaltyCannotGiveIt() throws IOException {
    Run run = channel(1, "mesh.box=[2,2,2]", "method={scheme='hdg',order=1}");

    assertTrue(run.solved().required("mesh_error").isNull());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void flatFacetsCountUntilTheirShapeIsStated(int ranks) throws IOException {
    Path file = Run.MESHES.resolve("sphere.toml");
    List<String> flags =
        List.of(
            "--mesh=" + Run.MESHES.resolve("sphere-coarse.msh.gz"),
            "--set=output={fields=false,report=false}",
            "--set=boundary.shell.smooth=false");
    Map<String, Run> runs = new HashMap<>();
    Map<String, Double> errors = new HashMap<>();
    for (String flag :
        List.of("refine=0", "boundary.sphere.smooth=true", "boundary.sphere.smooth=false")) {
      String[] all =
          Stream.concat(flags.stream(), Stream.of("--set=" + flag)).toArray(String[]::new);
      Run run = Run.of(file, folder, ranks, all);
      runs.put(flag, run);
      errors.put(flag, meshError(run));
    }

    runs.forEach(
        (flag, run) ->
            assertEquals(
                flag.equals("refine=0"),
                run.err().matches("(?s).*facets of boundary \"sphere\".*smooth = true.*"),
                run.err()));
    assertTrue(errors.get("refine=0") > 2 * errors.get("boundary.sphere.smooth=false"));
    assertTrue(errors.get("refine=0") > 2 * errors.get("boundary.sphere.smooth=true"));
  }

  /** Refinement leaves the facets flat, so their share stays: the true error is 2.1%. */
  @ParameterizedTest
  @CsvSource({"1, 0", "3, 1"})
  void theGapsSurviveRefinementAndPeriods(int ranks, int refinements) throws IOException {
    Run run =
        new KnownFlow("array-flat").run(folder, ranks, "--order=3", "--refine=" + refinements);

    assertEquals(0.021, meshError(run), 0.003);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          boundary.xmin={type='velocity',value=[1,0]} | the pressure drop; the force, torque, mean pressure and wall shear of boundaries "xmin", "ymin", "ymax".
          boundary.ymax={type='velocity',value=[1,0]} | of boundaries "xmin", "ymax".
          boundary.ymax={type='velocity',value=['(abs(x-0.5)<0.3)',0]} | dissipation; the mean pressure and wall shear of boundary "ymax".
          boundary.ymax={type='velocity',value=['(abs(x-0.5)<0.25)',0]} | dissipation; the mean pressure and wall shear of boundary "ymax".
          boundary.xmin={type='velocity',value=[1,0]};mesh.box=[3,3,3];boundary.xmin.value=[1,0,0] | "xmin", "ymin", "ymax", "zmin", "zmax".
          """)
  void aJumpNamesItsFigures(String settings, String figures) throws IOException {
    String notes = channel(1, settings.split(";")).solved().required("notes").toString();

    assertTrue(notes.replace("\\", "").contains(figures), notes);
    assertEquals(notes, channel(3, settings.split(";")).solved().required("notes").toString());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "boundary.xmin={type='velocity',value=[1,0]};boundary.'*'.type=slip",
        "boundary.ymax={type='velocity',value=['tanh(1000*x)',0]}",
        "boundary.xmin={type='velocity',value=['sqrt(y*(1-y))',0]}"
      })
  void aContinuousVelocityIsNoJump(String settings) throws IOException {
    String notes = channel(2, settings.split(";")).solved().required("notes").toString();

    assertFalse(notes.contains("no finite value"), notes);
  }

  @Test
  void aParabolaOnRefinedChordsIsNoJump() throws IOException {
    Run run =
        new KnownFlow("pipe-smooth")
            .run(
                folder,
                2,
                "--refine=1",
                "--order=1",
                "--set=boundary={in={type='velocity',value=['1-y^2-z^2',0,0]},out={type='pressure',value=0},'*'={type='wall'}}");

    assertFalse(run.solved().required("notes").toString().contains("no finite value"), run.err());
    assertTrue(run.err().contains("boundary \"*\" (the mesh's boundary \"w\")"), run.err());
  }

  /** The dissipation is 1.4% off. */
  @Test
  void sliversCountOnlyForWhatTheyDissipate() throws IOException {
    double error =
        meshError(new KnownFlow("channel-slivers").run(folder, 2, "--set=solver.tolerance=1e-4"));

    assertTrue(error > 0.01 && error < 0.08, "mesh_error is " + error);
  }

  @Test
  void besideAJumpTheRestOfTheFlowConverges() throws IOException {
    double coarse = meshError(new KnownFlow("cavity").run(folder, 2));
    double fine = meshError(new KnownFlow("cavity").run(folder, 2, "--refine=1"));

    assertTrue(coarse < 0.03 && fine < coarse / 8, coarse + " and " + fine);
  }

  @Test
  void theReportShowsItAndWhereToRefine() throws IOException {
    assertEquals(0, Run.of(KnownFlow.FOLDER.resolve("step.toml"), folder, 2).status());
    String report = Files.readString(folder.resolve("report.html"));

    assertTrue(report.substring(0, report.indexOf("</header>")).contains("<dd>5.3%</dd>"));
    assertTrue(report.contains("aria-label='Mesh error'"));
  }
}
