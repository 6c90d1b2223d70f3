package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scalars and particles in case files: their faults, their files, and the other features. */
@Timeout(180)
class ScalarCaseTest {
  static final String SLOT =
      """
      mesh = { box = [6, 4], size = [4, 1] }
      constants.Pe = 10
      fluid.viscosity = 1
      output = { fields = false, report = false }
      boundary.xmin = { type = "inflow", flow_rate = 1 }
      boundary.xmax = { type = "pressure", value = 0 }
      boundary."*".type = "wall"
      [scalars.c]
      diffusivity = "1 / Pe"
      boundary.xmin.value = "y > 0.5"
      """;

  static final String CAVITY =
      """
      mesh = { box = [16, 16] }
      constants.Pe = 1
      fluid.viscosity = 1
      output = { fields = false, report = false }
      boundary.ymax = { type = "velocity", value = [1, 0] }
      boundary."*".type = "wall"
      scalars.c = { diffusivity = "1 / Pe", boundary = { ymax.value = 1, ymin.value = 0 } }
      """;

  @TempDir Path folder;

  static Run run(Path folder, String text, int ranks, String... settings) throws IOException {
    return Run.of(
        Files.writeString(folder.resolve("case.toml"), text),
        folder.resolve("out"),
        ranks,
        Stream.of(settings)
            .map(each -> each.startsWith("--") ? each : "--set=" + each)
            .toArray(String[]::new));
  }

  @Test
  void aStiffReactionInAUniformMixtureHasNoMeshError() throws IOException {
    String text =
        """
 mesh = { box = [2, 2], size = [1e-3, 1e-3] }
 fluid.viscosity = 1e-3
 boundary."*".type = "wall"
 time.end = 10
 output = { fields = false, report = false }
 scalars.A = { diffusivity = 1e-9, source = "B - 1e6 * A", initial = 1 }
 scalars.B = { diffusivity = 1e-9, source = "1e6 * A - B", initial = 0 }
 """;
    JsonNode found = run(folder, text, 1).solved().requiredAt("/scalars/A");
    assertEquals(1 / (1 + 1e6), found.get("mean").asDouble(), 1e-10);
    assertEquals(0, found.get("mesh_error").asDouble());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      scalars.pressure.diffusivity=1 | this name is taken
      scalars.Pe.diffusivity=1 | a constant has this name
      scalars.sin.diffusivity=1 | built in
      scalars.c.diffusivity=0 | must be positive
      scalars.c.diffusivity='x - 1' | It must be positive and finite
      scalars.c.diffusivity='1 + c' | cannot depend on a scalar
      scalars.c.source='t' | the flow is steady
      scalars.c.source='log(c - 2)' | guard it
      scalars.c.boundary.xmin={flux=1} | no single steady state
      scalars.c.boundary={ymin.value=1} | fluid enters by the boundary "xmin"
      boundary.xmin.flow_rate=-1 | fluid enters by the boundary "xmax"
      scalars.c.boundary.ymim.value=1 | Did you mean "ymin"
      scalars.c.boundary.ymin={transfer=1} | a transfer with a value
      scalars.c.boundary.ymin={transfer=-1,value=0} | It must be 0 or more
      fluid.viscosity='c - 0.7' | positive and finite
      particles.p={from='ymin'} | whose velocity is zero
      particles.p={points=[[5,0.5]]} | lies outside the mesh
      particles.p={from='xmin',diameter=1} | both a diameter and a density
      particles.p={from='xmin',diameter=0.1,density=1,gravity=[0,-1]} | needs fluid.density
      particles.p={count=3} | needs either from
      particles={'../p'={from='xmin'}} | cannot be blank or start with a dot
      """)
  void aFaultIsNamed(String setting, String cause) throws IOException {
    Run run = run(folder, SLOT, 2, setting);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      time.end=1 | particles.p.from='xmin' | need a steady flow
      time={end=1,flow='steady'} | fluid.force=[0,'c'] | depends on them
      time={end=1,flow='steady'} | boundary.xmin.flow_rate='t' | the flow is steady
      method.scheme='mcs-gradient' | fluid.viscosity='1 + c^2' | lacks the symmetric gradient
      """)
  void aCombinationIsRefusedByName(String one, String other, String cause) throws IOException {
    Run run = run(folder, SLOT, 2, one, other);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  @Test
  void theResultsHaveTheScalarsAndTheParticles() throws IOException, InterruptedException {
    JsonNode summary =
        run(
                folder,
                SLOT,
                3,
                "scalars.c={diffusivity=1,source='4 * x - 2',boundary={'*'.value='x^2'}}",
                "particles={'<a>'={from='xmin',count=20}}",
                "output={probes=[[3,0.3]],lines.l={from=[1,0.4],to=[2,0.4],points=2}}",
                "boundary.xmin={type='velocity',value=[2,0]}",
                "boundary.'*'.type='slip'")
            .solved();
    Path out = folder.resolve("out");
    assertEquals(9, summary.requiredAt("/probes/0/c").asDouble(), 1e-6);
    assertEquals(2, summary.requiredAt("/rms_speed").asDouble(), 1e-6);
    assertEquals(20, summary.requiredAt("/particles/<a>/ends/xmax").intValue());
    assertTrue(summary.required("notes").toString().contains("flux = 0"));
    List<String> line = Files.readAllLines(out.resolve("lines/l.csv"));
    assertEquals("s,x,y,z,u,v,w,p,c", line.get(0));
    assertEquals(4, Double.parseDouble(line.get(2).split(",", -1)[8]), 1e-6);
    assertEquals(21, Files.readAllLines(out.resolve("particles/<a>.csv")).size());
    String report = Files.readString(out.resolve("report.html"));
    assertTrue(
        report.contains("Share of &lt;a&gt; at")
            && report.contains("aria-label='c'")
            && !report.contains("<a>"));
    assumeTrue(Shell.run(folder, "/usr/bin/python3 -c 'import vtk'").status() == 0);
    Shell check =
        Shell.run(
            folder,
            "/usr/bin/python3 '"
                + Path.of("src/test/python/check_carried.py").toAbsolutePath()
                + "' out");
    assertEquals(0, check.status(), check.output());
    run(folder, SLOT, 1).solved();
    assertFalse(Files.exists(out.resolve("particles")));
  }

  @ParameterizedTest
  @CsvSource({"1,false", "1e4,true"})
  void aNoteTellsOfAnOvershoot(String peclet, boolean isNoted) throws IOException {
    JsonNode summary =
        run(
                folder,
                SLOT,
                2,
                "constants.Pe=" + peclet,
                "scalars.c.boundary.xmin.value='min(1, 3 * y)'")
            .solved();
    assertEquals(
        isNoted,
        summary.required("notes").toString().contains("leaves the bounds of its data"),
        summary.toString());
  }

  @ParameterizedTest
  @CsvSource({"1,1,iterative,90", "1e4,1,iterative,90", "1e6,8,iterative,90", "1e6,3,direct,3"})
  void theCavityTakesFewIterations(String peclet, int ranks, String linear, int most)
      throws IOException {
    JsonNode summary =
        run(folder, CAVITY, ranks, "constants.Pe=" + peclet, "solver.linear=" + linear).solved();
    assertTrue(summary.requiredAt("/solver/scalars/iterations").asInt() <= most);
    double out = summary.requiredAt("/scalars/c/boundaries/ymin/flux").asDouble();
    assertEquals(
        -out, summary.requiredAt("/scalars/c/boundaries/ymax/flux").asDouble(), 1e-6 * out);
  }

  /** The scalar stays uniform, so the mesh leaves no error. */
  @Test
  void aPulseInASourceIsFound() throws IOException {
    JsonNode summary =
        run(
                folder,
                CAVITY,
                2,
                "mesh.box=[3,3]",
                "time={end=10,flow='steady'}",
                "scalars.c={diffusivity=1,source='10 * (1 - c) * (t > 5) * (t < 5.1)'}")
            .solved();
    assertEquals(-Math.expm1(-1), summary.requiredAt("/scalars/c/mean").asDouble(), 1e-3);
    assertEquals(0, summary.requiredAt("/scalars/c/mesh_error").asDouble());
  }

  @Test
  void aRunawayHasNoSteadyState() throws IOException {
    Run run =
        run(
            folder,
            CAVITY,
            2,
            "mesh.box=[3,3]",
            "scalars.c.source='10 * exp(c)'",
            "solver.max_steps=20");
    assertEquals(3, run.status(), run.err());
    assertTrue(run.err().contains("no steady state"), run.err());
  }

  /** Each lane keeps its value behind the splitter only if that insulates. */
  @Test
  void aBaffleInsulates() throws IOException {
    String text =
        SLOT.replace(
            "boundary.xmax",
            "boundary.plate = { type = 'wall', interior = true, where = 'abs(y - 0.5) < 1e-9' }\nboundary.xmax");
    assertEquals(
        0.5,
        run(folder, text, 3)
            .solved()
            .requiredAt("/scalars/c/boundaries/xmax/mixed_deviation")
            .asDouble(),
        1e-6);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time.flow='steady'", "fluid={viscosity=0.1,density=1,force=[0,'c']}"})
  void aResumedRunHasTheHistoryOfAnUnbrokenOne(String setting) throws IOException {
    String[] settings = {
      "time={end=0.6,step=0.05}",
      setting,
      "scalars.c.boundary.xmin.value='y * min(1, t / 0.2)'",
      "--overwrite"
    };
    run(folder, SLOT, 1, settings).solved();
    Rows expected = Rows.of(folder.resolve("out"));
    settings[0] = "time={end=0.35,step=0.05}";
    run(folder, SLOT, 2, settings).solved();
    settings[0] = "time={end=0.6,step=0.05}";
    settings[3] = "--resume";
    run(folder, SLOT, 3, settings).solved();
    for (String name :
        List.of("mean", "mesh_error", "boundaries.xmin.flux", "boundaries.xmin.mixed_deviation")) {
      assertArrayEquals(
          expected.column("scalars.c." + name),
          Rows.of(folder.resolve("out")).column("scalars.c." + name),
          1e-5,
          name);
    }
  }

  @Test
  void aSweepEqualsItsRunsAndTheBarsHold() throws IOException {
    String path = "/scalars/c/boundaries/xmax/mixed_deviation";
    double truth =
        run(folder, SLOT, 1, "constants.Pe=100", "method.order=5", "refine=1")
            .solved()
            .requiredAt(path)
            .asDouble();
    JsonNode single = run(folder, SLOT, 1, "constants.Pe=100", "--estimate").solved();
    assertEquals(
        truth,
        single.requiredAt(path).asDouble(),
        single.requiredAt("/uncertainty" + path).asDouble());
    Run sweep =
        Run.command(
            folder,
            "sweep",
            folder.resolve("case.toml").toString(),
            "--out=" + folder.resolve("sweep"),
            "--ranks=3",
            "--vary=constants.Pe=10,100");
    assertEquals(0, sweep.status(), sweep.err());
    List<String> rows = Files.readAllLines(folder.resolve("sweep/sweep.csv"));
    int column = List.of(rows.get(0).split(",", -1)).indexOf(path.substring(1).replace('/', '.'));
    assertEquals(
        single.requiredAt(path).asDouble(),
        Double.parseDouble(rows.get(2).split(",", -1)[column]),
        1e-7);
  }
}
