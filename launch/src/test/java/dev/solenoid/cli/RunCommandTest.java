package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.launcher.MpjHome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RunCommandTest {
  /** Plane Poiseuille flow, u = y (1 - y) and p = 6 (2 - x), which order 2 solves exactly. */
  private static final String POISEUILLE =
      """
      mesh = { box = [4, 2], size = [2, 1] }
      [fluid]
      viscosity = 3
      [boundary.xmin]
      type = "velocity"
      value = ["y * (1 - y)", 0]
      [boundary.xmax]
      type = "pressure"
      value = 0
      [boundary."*"]
      type = "wall"
      [solver]
      tolerance = 1e-11
      [output]
      probes = [[0.3, 0.4]]
      """;

  @TempDir Path directory;
  private Path caseFile;
  private Path folder;

  @BeforeEach
  void writeCase() throws IOException {
    caseFile = Files.writeString(directory.resolve("slot flow.toml"), POISEUILLE);
    folder = directory.resolve("out put");
  }

  private Run run(int ranks, String... flags) {
    return Run.of(caseFile, folder, ranks, flags);
  }

  private static void assertNear(double expected, JsonNode summary, String pointer) {
    assertTrue(summary.at(pointer).isNumber(), pointer);
    assertEquals(expected, summary.at(pointer).asDouble(), 1e-8, pointer);
  }

  private static void assertPoiseuille(JsonNode summary) {
    assertNear(2, summary, "/dissipation");
    assertNear(0, summary, "/divergence");
    assertNear(0, summary, "/stream_function/min");
    assertNear(1.0 / 6, summary, "/stream_function/max");
    assertNear(-1.0 / 6, summary, "/boundaries/xmin/flux");
    assertNear(1.0 / 6, summary, "/boundaries/xmax/flux");
    assertNear(12, summary, "/boundaries/xmin/mean_pressure");
    assertNear(2, summary, "/boundaries/ymin/area");
    assertNear(6, summary, "/boundaries/ymin/force/0");
    assertNear(0.4, summary, "/probes/0/point/1");
    assertNear(0.24, summary, "/probes/0/velocity/0");
    assertNear(10.2, summary, "/probes/0/pressure");
  }

  @Test
  void showsProgressAndResultsApartInAnyLocale() throws IOException {
    Locale usual = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    Run run;
    try {
      run = run(2);
    } finally {
      Locale.setDefault(usual);
    }
    JsonNode summary = run.solved();
    assertPoiseuille(summary);
    assertEquals(
        List.of(
            "format",
            "notes",
            "mesh",
            "unknowns",
            "ranks",
            "solver",
            "seconds",
            "dissipation",
            "divergence",
            "mesh_error",
            "pressure_drop",
            "rms_speed",
            "boundaries",
            "probes",
            "stream_function",
            "phases",
            "memory"),
        summary.propertyStream().map(entry -> entry.getKey()).toList());
    assertTrue(run.out().matches("(?s)boundary .*\nxmax [^\n]* 1\\.66667e-01\n.*"), run.out());
    assertTrue(
        run.err().matches("(?s).*kernels +vector.*mesh +16 triangles.*residual.*"), run.err());
    try (Stream<Path> files = Files.list(folder)) {
      assertEquals(
          List.of(), files.filter(file -> file.toFile().getName().startsWith(".")).toList());
    }
  }

  @Test
  void solvesWithMoreRanksThanCells() throws IOException {
    Run run = run(7, "--set", "mesh.box=[2, 1]", "--quiet");
    assertPoiseuille(run.solved());
    assertEquals(4, run.summary().requiredAt("/mesh/cells").asInt());
    assertEquals("", run.err());
  }

  @Test
  void refinesScalesAndRaisesTheOrder() throws IOException {
    JsonNode summary =
        run(3, "--refine", "1", "--order", "3", "--set", "mesh.size=[4, 2]", "--set", "scale=0.5")
            .solved();
    assertPoiseuille(summary);
    assertEquals(64, summary.requiredAt("/mesh/cells").asInt());
    assertTrue(
        summary.get("unknowns").asInt() > run(1, "--refine", "1").solved().get("unknowns").asInt());
  }

  @Test
  void takesTheExactTraction() throws IOException {
    assertPoiseuille(
        run(2, "--set", "boundary.xmax={type='traction', value=[0, '3 * (1 - 2 * y)']}").solved());
  }

  @Test
  void drivesHalfAChannelByABodyForce() throws IOException {
    JsonNode summary =
        run(
                2,
                "--set",
                "fluid.force=[6, 0]",
                "--set",
                "boundary.xmin={type='pressure', value=0}",
                "--set",
                "boundary.ymax.type=slip")
            .solved();
    assertNear(0.4 * (2 - 0.4), summary, "/probes/0/velocity/0");
    assertNear(12, summary, "/boundaries/ymin/force/0");
  }

  @Test
  void reportsNewNamesBesideTheMeshs() throws IOException {
    JsonNode summary =
        run(3, "--set", "boundary.'<b>&\"'={type='wall', where='(y < 1e-9) * (x < 0.5)'}").solved();
    assertPoiseuille(summary);
    assertNear(0.5, summary, "/boundaries/<b>&\"/area");
    assertNear(1.5, summary, "/boundaries/<b>&\"/force/0");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          boundary.ymx.type=wall           | no boundary "ymx". Did you mean "ymax"?
          boundary.top.type=wall           | It has: xmax, xmin, ymax, ymin
          boundary={xmin={type="wall"}}    | ymax: 4 facets between (0.25, 1) and (1.75, 1)
          boundary.a={type="wall",where="x<0.1"} | boundary.a and boundary.xmin both set a condition on 2 facets
          boundary.a={type="wall",where="x<0"}   | boundary.a.where holds at the centre of no exterior facet
          boundary.xmax.where=x>1.9        | the mesh has one of that name
          boundary.xmin.value=[1,0,0]      | boundary.xmin.value needs 2 entries
          boundary.xmax.value=log(y-0.5)   | boundary.xmax.value is NaN at (2,
          fluid.force=["sqrt(1.9-x)",0]    | fluid.force[0] is NaN at (1.9
          fluid.viscosity=if(x+y>2.4,-1,1) | fluid.viscosity is -1 at (1.
          fluid.viscosity={oil=1}          | no cell group "oil"
          output.probes=[[1,0.5],[3,0.5]]  | output.probes[1] = (3, 0.5) lies outside the mesh
          output.probes=[[1,0.5,0]]        | needs 2 entries
          mesh=absent.msh                  | there is no file
          solver.tolerence=1e-3            | Did you mean solver.tolerance?
          """)
  void refusesOnceAndKeepsEarlierResults(String assignment, String expected) throws IOException {
    Path earlier =
        Files.writeString(Files.createDirectory(folder).resolve("summary.json"), "earlier");
    for (int ranks : new int[] {1, 3}) {
      assertRefused(run(ranks, "--quiet", "--set", assignment), expected);
    }
    assertEquals("earlier", Files.readString(earlier));
  }

  private static void assertRefused(Run run, String expected) {
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(expected), run.err());
    assertEquals(run.err().indexOf(expected), run.err().lastIndexOf(expected), run.err());
    assertFalse(run.err().contains("Exception"), run.err());
    assertEquals("", run.out());
  }

  @Test
  void refusesBadCommandLines() {
    assertRefused(Run.command(folder), "solenoid --help");
    assertRefused(Run.command(folder, "rum"), "Did you mean \"run\"?");
    assertRefused(run(1, "--refnie", "1"), "Did you mean \"--refine\"?");
    assertRefused(run(0), "--ranks");
    assertRefused(run(2, "--ranks-per-task=2"), "--ranks-per-task needs --launcher mpi");
    assertRefused(run(2, "--launcher=niodev", "--ranks-per-task=2"), "--ranks-per-task needs");
    assertRefused(run(2, "--launcher=mpi", "--machines=hosts"), "--machines needs");
    assertRefused(run(1, "--order", "7"), "--order: method.order must be");
    assertRefused(Run.of(directory.resolve("absent.toml"), folder, 2), "no such case file");
    assertRefused(Run.of(Run.MESHES.resolve("channel-1k.msh.gz"), folder, 2), "not a case file");
    assertFalse(Files.exists(folder));
  }

  @Test
  void checksTheOutputFolderBeforeSolving() throws IOException {
    Files.writeString(folder, "a file");
    Run run = run(2);
    assertRefused(run, "is not a folder");
    assertFalse(run.err().contains("iteration"), run.err());
  }

  @ParameterizedTest
  @ValueSource(strings = {"threads", "multicore", "niodev"})
  void statusesAreTheSameUnderEveryLauncher(String launcher) throws IOException {
    assumeTrue(
        launcher.equals("threads") || MpjHome.find().isPresent(), "MPJ Express is not installed");
    assertRefused(
        run(2, "--launcher", launcher, "--set", "fluid.viscosity=if(x + y > 2.4, -1, 1)"),
        "fluid.viscosity is -1");

    Run run = run(2, "--launcher", launcher, "--set", "solver.max_iterations=2");
    assertEquals(3, run.status(), run.err());
    assertTrue(run.err().contains("Raise solver.max_iterations"), run.err());
    assertEquals("", run.out());
    assertFalse(run.summary().requiredAt("/solver/converged").asBoolean(true));
    assertEquals(2, run.summary().requiredAt("/solver/iterations").asInt());
  }

  @Test
  void saysHowManyDigitsRoundOffLeaves() throws IOException {
    JsonNode summary = run(1, "--set", "solver.tolerance=1e-30").solved();
    assertPoiseuille(summary);
    String note = summary.requiredAt("/notes/0").asText();
    assertTrue(note.matches("Round-off stopped .* about 1[2-5] correct digits .*"), note);
  }
}
