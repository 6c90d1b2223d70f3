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

/** Flat and long cells must cost few iterations, and no accuracy. */
class StretchedCellsTest {
  private static final String BOX =
      """
      [fluid]
      viscosity = 1
      [boundary.xmin]
      type = "pressure"
      value = 1
      [boundary.xmax]
      type = "pressure"
      value = 0
      [boundary."*"]
      type = "wall"
      """;

  @TempDir Path folder;

  private Run run(Path file, int ranks, String settings) {
    String all = "solver.tolerance=1e-6 output.fields=false output.report=false " + settings;
    return Run.of(
        file,
        folder,
        ranks,
        Stream.of(all.split(" ")).map(each -> "--set=" + each).toArray(String[]::new));
  }

  private JsonNode solve(Path file, int ranks, String settings) throws IOException {
    return run(file, ranks, settings).solved();
  }

  private JsonNode solveBox(int ranks, String settings) throws IOException {
    return solve(Files.writeString(folder.resolve("box.toml"), BOX), ranks, settings);
  }

  private static void assertAtMost(int bound, JsonNode summary) {
    int iterations = summary.requiredAt("/solver/iterations").asInt();
    assertTrue(iterations <= bound, iterations + " iterations");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          12,12,3 | 1,1,0.01 | 30 |
          12,6,6  | 100,1,1  | 20 |
          4,6,6   | 100,10,1 | 20 | method.order=3
          8,8,4   | 1,1,0.01 | 45 | method.order=1
          8,8,4   | 1,1,0.01 | 30 | solver.condense=false
          6,8,8   | 0.01,1,1 | 30 |
          10,10,6 | 1,1,0.01 | 30 | boundary.zmin.type=slip boundary.zmax.type=slip
          32,16   | 1000,1   | 20 |
          """)
  void boxes(String counts, String size, int bound, String more) throws IOException {
    String settings =
        "mesh.box=[" + counts + "] mesh.size=[" + size + "] " + (more == null ? "" : more);
    JsonNode serial = solveBox(1, settings);
    JsonNode parallel = solveBox(8, settings);
    assertAtMost(bound, serial);
    assertAtMost(bound, parallel);
    double flux = serial.requiredAt("/boundaries/xmax/flux").asDouble();
    assertEquals(flux, parallel.requiredAt("/boundaries/xmax/flux").asDouble(), 1e-4 * flux);
  }

  private JsonNode solveWithSlivers(int ranks, String settings) throws IOException {
    return solve(
        Run.MESHES.resolve("channel.toml"), ranks, "mesh=channel-slivers.msh.gz " + settings);
  }

  @Test
  void anInteriorPenaltyOnSlivers() throws IOException {
    String settings = "method.scheme=hdg method.order=1 solver.tolerance=1e-8";
    JsonNode serial = solveWithSlivers(1, settings);
    JsonNode parallel = solveWithSlivers(8, settings);
    assertAtMost(100, serial);
    assertAtMost(100, parallel);
    double dissipation = serial.required("dissipation").asDouble();
    assertEquals(dissipation, parallel.required("dissipation").asDouble(), 1e-6 * dissipation);
  }

  /** The last column has the iterations of release c26a5ab. */
  @ParameterizedTest
  @CsvSource({
    "mcs, 1, fast, 1e-10, 55",
    "mcs, 2, fast, 1e-10, 38",
    "mcs, 3, fast, 1e-10, 37",
    "mcs-gradient, 1, fast, 1e-10, 55",
    "mcs-gradient, 2, fast, 1e-10, 41",
    "mcs-gradient, 3, fast, 1e-10, 45",
    "mcs, 1, paper, 1e-6, 336",
    "mcs, 2, paper, 1e-6, 243"
  })
  void sliversCostAtMostAFifthMoreThanTheyDid(
      String scheme, int order, String preset, String tolerance, int earlier) throws IOException {
    String settings = "method.scheme=%s method.order=%s solver.preset=%s solver.tolerance=%s";
    assertAtMost(
        earlier * 6 / 5, solveWithSlivers(1, settings.formatted(scheme, order, preset, tolerance)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1,1,0.03", "100,1,1"})
  void anInteriorPenaltyOnColumnsAndSlices(String size) throws IOException {
    assertAtMost(
        45,
        solveBox(1, "method.scheme=hdg method.order=1 mesh.box=[6,6,4] mesh.size=[" + size + "]"));
  }

  @Test
  void anInteriorPenaltyThatRanksCutIsToldToUseOne() throws IOException {
    String settings =
        "method.scheme=hdg method.order=1 mesh.box=[6,6,4] mesh.size=[1,1,0.03] solver.max_iterations=45";
    Run cut = run(Files.writeString(folder.resolve("box.toml"), BOX), 4, settings);
    assertEquals(3, cut.status());
    assertTrue(cut.err().contains("Use --ranks 1"), cut.err());
    assertAtMost(45, solveBox(1, settings));
  }

  @Test
  void aBallUnderLayersOfPrisms() throws IOException {
    JsonNode summary = solve(Run.MESHES.resolve("ball-layers.toml"), 8, "");
    assertAtMost(25, summary);
    assertEquals(-124.0 / 17, summary.requiredAt("/boundaries/sphere/force/0").asDouble(), 0.1);
  }

  @Test
  void aSweptPipeWithAGivenFlowRate() throws IOException {
    assertAtMost(
        30,
        solve(
            Run.MESHES.resolve("pipe-layers.toml"),
            8,
            "boundary.inlet.type=inflow boundary.inlet.flow_rate=1"));
  }

  @Test
  void aClosedBoxThatIsOneCluster() throws IOException {
    String closed =
        "mesh.box=[1,8] mesh.size=[100,1] boundary.xmin.type=wall boundary.xmax.type=wall"
            + " boundary.ymax.type=velocity boundary.ymax.value=[1,0]";
    double expected =
        solveBox(1, closed + " solver.patches=false").required("dissipation").asDouble();
    for (int ranks : new int[] {1, 3}) {
      // Some of these meet the error bound in one round, and the others need a second.
      for (String tolerance : List.of("1e-5", "3e-6", "1e-6", "5e-7", "1e-7", "1e-8")) {
        JsonNode summary = solveBox(ranks, closed + " solver.tolerance=" + tolerance);
        assertAtMost(15, summary);
        assertEquals(expected, summary.required("dissipation").asDouble(), 1e-4 * expected);
      }
    }
  }
}
