package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Torque, wall shear, the surface and the lines, as a run hands them over. */
@Timeout(120)
class WallOutputTest {
  private static final String PYTHON = "/usr/bin/python3";
  private static final String CASE =
      """
      mesh = { box = [2, 2] }
      fluid.viscosity = 3
      boundary."*" = { type = "velocity", value = ["y^2", "x^2"] }
      solver.tolerance = 1e-11
      [output]
      """;
  private static final String ENDS = " = { from = [0, 0], to = [1, 1] }\n";

  @TempDir Path directory;

  private Path caseWith(String output) throws IOException {
    return Files.writeString(directory.resolve("case.toml"), CASE + output);
  }

  private Run run(String output, String... flags) throws IOException {
    return Run.of(caseWith(output), directory.resolve("out"), 3, flags);
  }

  @Test
  void theCouetteExampleHasItsTorqueAndAGapInItsLine() throws IOException {
    Run run = Run.of(Run.MESHES.resolve("couette.toml"), directory, 2);
    JsonNode boundaries = run.solved().get("boundaries");
    assertEquals(-16 * Math.PI / 3, boundaries.requiredAt("/inner/torque/2").asDouble(), 0.05);
    assertEquals(3, boundaries.requiredAt("/inner/torque").size());
    assertEquals(8.0 / 3, boundaries.requiredAt("/inner/mean_shear_stress").asDouble(), 0.05);
    assertTrue(run.out().contains("torque z"), run.out());
    String report = Files.readString(directory.resolve("report.html"));
    String curve = report.replaceFirst("(?s).*class='curve v' d='(M[^']*h0[^']*)'.*", "$1");
    assertEquals(2, curve.chars().filter(letter -> letter == 'M').count());
  }

  /** On the floor the traction is {@code (6 x, 6 - 6 x)}. */
  @Test
  void theSummaryHasTheTorqueAboutTheGivenPoint() throws IOException {
    JsonNode floor = run("torque_about = [2, '1 / 2']").solved().requiredAt("/boundaries/ymin");
    assertEquals(-3.5, floor.requiredAt("/torque/2").asDouble(), 1e-8);
    assertEquals(3, floor.get("mean_shear_stress").asDouble(), 1e-8);
    assertEquals(6, floor.get("max_shear_stress").asDouble(), 1e-8);
  }

  @Test
  void aLineIsEmptyOutsideTheFluidAndItsNameStaysText() throws IOException {
    Run run =
        run(
            """
            lines."<b>&, =1" = { from = [0.5, 0], to = [0.5, 1.01], points = 102 }
            lines.astray = { from = [2, 0], to = [1e300, 1] }
            """);
    assertTrue(run.solved().get("notes").toString().contains("astray"));
    List<String> rows = Files.readAllLines(run.folder().resolve("lines/<b>&, =1.csv"));
    assertEquals("s,x,y,z,u,v,w,p", rows.get(0));
    assertArrayEquals(
        new double[] {0.3, 0.5, 0.3, 0, 0.09, 0.25, 0, -1.2},
        Arrays.stream(rows.get(31).split(",", -1)).mapToDouble(Double::parseDouble).toArray(),
        1e-8);
    assertFalse(rows.get(101).endsWith(","), "a point on the wall is in the fluid");
    assertEquals(List.of("1.01,0.5,1.01,0.0,,,,"), rows.subList(102, rows.size()));
    String report = Files.readString(run.folder().resolve("report.html"));
    assertTrue(report.contains("&lt;b&gt;&amp;, =1 <span>"));
    assertFalse(report.contains("<b>") || report.contains("NaN"));
  }

  @Test
  void earlierLinesAreRemovedButNotTheUsersFiles() throws IOException {
    Path lines = directory.resolve("out/lines");
    run("lines.old" + ENDS + "lines.edited" + ENDS + "lines.kept" + ENDS).solved();
    Files.copy(lines.resolve("old.csv"), lines.resolve("copy.csv"));
    Files.writeString(lines.resolve("edited.csv"), "the user's");
    Files.writeString(lines.resolve(".killed.csv.0123456789abcdef"), "half");
    run("lines.kept" + ENDS + "lines.new" + ENDS).solved();
    assertEquals(
        List.of(".written-by-solenoid", "copy.csv", "edited.csv", "kept.csv", "new.csv"),
        names(lines));

    assertEquals(3, run("lines.kept" + ENDS, "--set=solver.max_iterations=1").status());
    assertEquals(List.of("copy.csv", "edited.csv"), names(lines));

    Files.delete(lines.resolve("copy.csv"));
    run("lines.edited" + ENDS).solved();
    run("").solved();
    assertFalse(Files.exists(lines));

    Files.writeString(lines, "the user's");
    run("").solved();
    Run refused = run("lines.a" + ENDS);
    assertEquals(2, refused.status());
    assertTrue(refused.err().contains("lines is not a folder"), refused.err());
    assertEquals("the user's", Files.readString(lines));
  }

  private static List<String> names(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          torque_about = [0, 0, 0]                            | output.torque_about needs 2 entries
          torque_about = ["x", 0]                             | torque_about[0] must be a number
          lines."../x" = { from = [0, 0], to = [1, 1] }       | start with a dot
          lines."a/b" = { from = [0, 0], to = [1, 1] }        | cannot have a slash
          lines = { a = {}, A = {} }                          | by more than letter case
          lines = { from = [0, 0] }                           | Give each line a name
          lines.a = { from = [0, 0] }                         | output.lines.a.to is missing
          lines.a = { from = [0, 0], to = [0, 0] }            | are the same point
          lines.a = { from = [0, 0], to = [1, 1, 1] }         | the same number of entries
          lines.a = { from = [0, 0, 0], to = [1, 1, 1] }      | output.lines.a.from needs 2 entries
          lines.a = { from = [-1e308, 0], to = [1e308, 1] }   | too far apart
          lines.a = { from = [0, 0], to = [1, 1], points = 1} | points must be a whole number from 2
          lines.a = { from = [0, 0], to = [1, 1], point = 9 } | Did you mean output.lines.a.points?
          """)
  void checkNamesTheFault(String output, String cause) throws IOException {
    Run run = Run.command(directory, "check", caseWith(output).toString(), "--ranks", "2");
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains("case.toml:6") && run.err().contains(cause), run.err());
  }

  @Test
  void vtkFindsTheExactLoadOnTheSurface() throws IOException, InterruptedException {
    assumeTrue(
        Files.isExecutable(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import vtkmodules").start().waitFor() == 0,
        "python3-vtk9 is not installed");
    Path caseFile =
        caseWith(
            """
            report = false
            [boundary.'xmin <"é&']
            where = "x < 1e-9 * (y < 0.6)"
            type = "velocity"
            value = ["y^2", 0]
            """);
    String cube = "--set=boundary={'*' = { type = 'velocity', value = ['y^2', 'z^2', 'x^2'] }}";
    String gradient = "--set=method.scheme=mcs-gradient";
    List<Run> runs =
        List.of(
            Run.of(caseFile, directory.resolve("idle"), 5, "--set=mesh.box=[1, 1]"),
            Run.of(caseFile, directory.resolve("inland"), 16, "--set=mesh.box=[6, 6]", gradient),
            Run.of(caseFile, directory.resolve("square"), 1, "--order=4"),
            Run.of(caseFile, directory.resolve("cube"), 3, "--set=mesh.box=[2, 1, 1]", cube),
            Run.of(
                caseFile,
                directory.resolve("gradient"),
                2,
                "--set=mesh.box=[1, 1, 1]",
                "--order=4",
                cube,
                gradient));
    List<String> command = new ArrayList<>(List.of(PYTHON, "src/test/python/check_surface.py"));
    for (Run run : runs) {
      run.solved();
      command.add(run.folder().toString());
    }
    Process python = new ProcessBuilder(command).redirectErrorStream(true).start();
    String said = new String(python.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, python.waitFor(), said);
    assertEquals("read\n".repeat(runs.size()), said, "no complaint");
  }
}
