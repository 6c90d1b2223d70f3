package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Schaefer and Turek's benchmarks in time, and two heart beats, for {@code launch/validate}. */
class TimeValidation {
  private static final String DRAG = "boundaries.cylinder.force.x";
  private static final String INFLOW =
      "boundary.inlet.value=['36 * sin(pi * t / 8) * y * z * (H - y) * (H - z) / H^4', 0, 0]";
  private static final String LIFT = "boundaries.cylinder.force.y";

  @TempDir Path folder;

  private JsonNode run(String name, int ranks, String... settings) throws IOException {
    String[] flags =
        Stream.concat(Stream.of("output.fields=false", "output.report=false"), Stream.of(settings))
            .map(each -> "--set=" + each)
            .toArray(String[]::new);
    return Run.of(Run.MESHES.resolve(name + ".toml"), folder, ranks, flags).solved();
  }

  /** The values are those of a separate program with the same scheme. */
  @ParameterizedTest
  @CsvSource({"3, 0.005, 2.951430, 0.48038", "4, 0.0025, 2.950955, 0.47813"})
  void theCylinderShedsItsVortices(int order, double step, double drag, double lift)
      throws IOException {
    JsonNode summary =
        run("shedding", 2, "method.order=" + order, "time={end=5.8,step=" + step + "}");
    double[] found = {
      20 * Rows.statistic(summary, DRAG, "max"), 20 * Rows.statistic(summary, LIFT, "max")
    };
    System.out.printf(
        Locale.ROOT,
        "2D-3 at order %d: %.6f, and %.5f at %.4f%n",
        order,
        found[0],
        found[1],
        Rows.statistic(summary, LIFT, "max_at"));
    assertEquals(drag, found[0], 1e-4);
    assertEquals(1, found[1] / lift, 5e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pressure", "inflow"})
  void aPipeHasWomersleysFlow(String drive) throws Exception {
    WomersleyTest.compare(folder, 2, drive, 2);
  }

  /**
   * 3D-3Z on half of the channel and until both extremes are past, against Bayraktar, Mierka and
   * Turek (2012).
   */
  @Test
  void theCylinderInASquareChannel() throws IOException, InterruptedException {
    Shell meshing =
        Shell.run(
            folder,
            "gmsh -3 -format msh22 '%s' -o quarter.msh && python3 '%s' <quarter.msh >half.msh"
                .formatted(
                    Run.MESHES.resolve("channel-quarter.geo").toAbsolutePath(),
                    Path.of("src/test/python/mirror.py").toAbsolutePath()));
    assertEquals(0, meshing.status(), meshing.output());
    JsonNode summary =
        run(
            "channel-curved",
            2,
            "mesh=" + folder.resolve("half.msh"),
            "method.order=4",
            "fluid={viscosity=1e-3,density=1}",
            "solver={linear='direct'}",
            "time.end=4.2",
            "boundary.symmetry.type=slip",
            "boundary.cylinder.smooth=true",
            "output.probes=[]",
            INFLOW);
    double drag = Rows.statistic(summary, DRAG, "max") / (0.025 * 0.41);
    double lift = Rows.statistic(summary, LIFT, "min") / (0.025 * 0.41);
    System.out.printf(Locale.ROOT, "3D-3Z: %.5f and %.6f; %s%n", drag, lift, effort(summary));
    assertEquals(1, drag / 3.2978, 2e-3);
    assertEquals(1, lift / -0.0110, 5e-2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 8})
  void multigridTakesFewIterationsThere(int ranks) throws IOException {
    JsonNode summary =
        run(
            "channel-curved",
            ranks,
            "mesh=channel-curved-coarse.msh.gz",
            "method.order=2",
            "fluid={viscosity=1e-3,density=1}",
            "solver={linear='iterative'}",
            "time.end=8",
            INFLOW);
    System.out.printf(Locale.ROOT, "3D-3Z with multigrid on %d: %s%n", ranks, effort(summary));
    assertTrue(
        summary.requiredAt("/solver/iterations").asInt()
            <= 15 * summary.requiredAt("/time/steps").asInt());
  }

  private static String effort(JsonNode summary) {
    double steps = summary.requiredAt("/time/steps").asDouble();
    return String.format(
        Locale.ROOT,
        "%s cells, %.0f steps of %.1f iterations, %.1f microseconds for each unknown and step",
        summary.requiredAt("/mesh/cells"),
        steps,
        summary.requiredAt("/solver/iterations").asDouble() / steps,
        1e6
            * summary.requiredAt("/seconds/solve").asDouble()
            / steps
            / summary.requiredAt("/unknowns").asDouble());
  }

  /**
   * Over a beat, each outlet's mean pressure is that of its two resistances, once its store has
   * settled.
   */
  @Test
  void theHeartBeatsTwice() throws IOException {
    JsonNode summary = run("heart-beat", 2);
    System.out.println("heart-beat: " + effort(summary));
    double flow = Rows.statistic(summary, "boundaries.ica.flux", "mean");
    assertEquals(
        1, Rows.statistic(summary, "boundaries.ica.mean_pressure", "mean") / (3.4e9 * flow), 0.03);
    assertEquals(
        -1,
        (flow + Rows.statistic(summary, "boundaries.eca.flux", "mean"))
            / Rows.statistic(summary, "boundaries.inlet.flux", "mean"),
        1e-6);
  }
}
