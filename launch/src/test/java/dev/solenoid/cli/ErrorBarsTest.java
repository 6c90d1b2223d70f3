package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Flow;
import dev.solenoid.api.SolenoidException;
import dev.solenoid.api.Stokes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** {@code --estimate}. {@link ErrorBarsValidation} has the statistics of many more flows. */
class ErrorBarsTest {
  @TempDir Path folder;

  private static void assertReaches(
      double truth, JsonNode summary, String figure, double mostShare) {
    double bar = summary.requiredAt("/uncertainty" + KnownFlow.pointer(figure)).asDouble();
    assertEquals(truth, summary.requiredAt(KnownFlow.pointer(figure)).asDouble(), bar, figure);
    assertTrue(bar < mostShare * Math.abs(truth), figure + " +- " + bar);
  }

  @ParameterizedTest
  @CsvSource({
    "step, 2, 13",
    "step, 6, 1",
    "step-inertia, 2, 3",
    "couette-flat, 1, 2",
    "array-flat, 2, 3",
    "brinkman-thin, 3, 1",
    "carreau, 2, 2",
    "graded-viscosity, 2, 2",
    "cavity, 2, 2",
    "two-layers, 2, 3",
    "pipe-smooth, 3, 2",
    "cube, 2, 2",
    "sphere-flat, 2, 3"
  })
  void theTruthLiesWithinTwiceTheBar(String name, int order, int ranks) throws IOException {
    KnownFlow flow = new KnownFlow(name);
    JsonNode summary = flow.run(folder, ranks, "--estimate", "--order=" + order).solved();

    List<KnownFlow.Miss> misses = flow.misses(summary);
    assertFalse(misses.isEmpty());
    assertEquals(List.of(), misses.stream().filter(miss -> miss.error() > 2 * miss.bar()).toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"scheme='hdg',order=1", "scheme='mcs-gradient'"})
  void everySchemeHasBars(String method) throws IOException {
    JsonNode summary =
        new KnownFlow("duct")
            .run(folder, 2, "--estimate", "--set=method={" + method + "}")
            .solved();

    assertReaches(0.0351442537, summary, "boundaries.xmax.flux", method.contains("hdg") ? 2 : 0.01);
  }

  @Test
  void theFiguresThemselvesStayAsTheyAre() throws IOException {
    KnownFlow flow = new KnownFlow("couette-flat");
    JsonNode plain = flow.run(folder, 2).solved();
    JsonNode bounded = flow.run(folder, 2, "--set=accuracy.estimate=true").solved();

    assertFalse(plain.has("uncertainty"));
    for (String key : List.of("boundaries", "probes", "solver", "notes", "unknowns")) {
      assertEquals(plain.required(key), bounded.required(key));
    }
  }

  @Test
  void aFigureWithoutAFiniteValueGetsNull() throws IOException {
    Run run = new KnownFlow("block").run(folder, 3, "--estimate");

    for (String figure :
        List.of(
            "dissipation",
            "pressure_drop",
            "boundaries.inlet.force.x",
            "boundaries.block.max_shear_stress")) {
      assertTrue(
          run.solved().requiredAt("/uncertainty" + KnownFlow.pointer(figure)).isNull(), figure);
    }
    assertReaches(71.2110, run.solved(), "boundaries.block.force.x", 0.1);
    assertReaches(3, run.solved(), "boundaries.outlet.flux", 1e-5);
    assertTrue(run.out().matches("(?s).*pressure drop +\\S+ \\+- inf.*"), run.out());
  }

  @Test
  void theAtmosphereIsNoPartOfABar() throws IOException {
    KnownFlow flow = new KnownFlow("step");
    JsonNode plain = flow.run(folder, 1, "--estimate").solved().required("uncertainty");
    JsonNode raised =
        flow.run(
                folder,
                1,
                "--estimate",
                "--set=boundary.inlet.value=101326",
                "--set=boundary.outlet.value=101325")
            .solved()
            .required("uncertainty");

    for (String figure :
        List.of("boundaries.wall.force.y", "boundaries.wall.torque.z", "probes.0.pressure")) {
      double bar = plain.requiredAt(KnownFlow.pointer(figure)).asDouble();
      // A vector's larger components have up to twice the floor of the others.
      assertTrue(raised.requiredAt(KnownFlow.pointer(figure)).asDouble() < 2 * bar, figure);
    }
  }

  @Test
  void aLooseToleranceIsInTheBar() throws IOException {
    JsonNode summary =
        new KnownFlow("carreau")
            .run(folder, 1, "--estimate", "--set=fluid.viscosity=1", "--set=solver.tolerance=1e-3")
            .solved();

    assertReaches(1.0 / 12, summary, "boundaries.xmax.flux", 0.2);
  }

  @Test
  void studiesHaveBarsToo() throws IOException {
    String flat = "--set=method={order=2,curved=false}";
    Run mobility =
        MobilityTest.mobility(
            Run.MESHES.resolve("couette.toml"), folder, 2, "--body=inner", flat, "--estimate");
    assertReaches(16 * Math.PI / 3, mobility.solved(), "mobility.resistance.2.2", 0.01);
    assertReaches(3 / (16 * Math.PI), mobility.solved(), "mobility.matrix.2.2", 0.01);

    String cell = Run.MESHES.resolve("cylinder-array.toml").toString();
    Run permeability =
        Run.command(folder, "permeability", cell, flat, "--estimate", "--out=" + folder);
    // Sangani and Acrivos (1982) give the drag 102.90 at this share of solid.
    assertReaches(1 / 102.90, permeability.solved(), "permeability.tensor.0.0", 0.06);
    assertTrue(permeability.out().contains("+-  [["), permeability.out());
  }

  @Test
  void aSweepHasAColumnAndAMarkForEachBar() throws IOException {
    String file = KnownFlow.FOLDER.resolve("step.toml").toString();
    Run run =
        Run.command(folder, "sweep", file, "--estimate", "--vary=refine=0,1", "--out=" + folder);

    assertEquals(0, run.status(), run.err());
    List<String> lines = Files.readAllLines(folder.resolve("sweep.csv"));
    List<String> header = List.of(lines.get(0).split(","));
    for (String line : lines.subList(1, 3)) {
      String[] cells = line.split(",", -1);
      assertEquals(
          0.03118052,
          Double.parseDouble(cells[header.indexOf("boundaries.outlet.flux")]),
          Double.parseDouble(cells[header.indexOf("uncertainty.boundaries.outlet.flux")]));
    }
    assertTrue(Files.readString(folder.resolve("report.html")).contains("class='error-bar'"));
  }

  @Test
  void theApiHasTheSameBars() throws IOException {
    JsonNode summary = new KnownFlow("step").run(folder, 2, "--estimate").solved();
    Stokes problem =
        Stokes.on(Domain.read(Run.MESHES.resolve("step.msh")))
            .boundary("inlet", Condition.pressure(1))
            .boundary("outlet", Condition.pressure(0))
            .boundary("*", Condition.wall());
    assertThrows(SolenoidException.class, () -> problem.solve(1).uncertainty());

    Flow flow = problem.estimate(true).solve(2);

    assertEquals(summary.required("mesh_error").asDouble(), flow.meshError().orElseThrow(), 1e-9);
    Map<String, Double> bars = flow.uncertainty(new double[] {1.3, 1.6});
    assertTrue(bars.keySet().containsAll(List.of("dissipation", "probes.0.velocity.x")));
    bars.forEach(
        (name, bar) -> {
          JsonNode stated = summary.requiredAt("/uncertainty" + KnownFlow.pointer(name));
          double expected = stated.isNull() ? Double.POSITIVE_INFINITY : stated.asDouble();
          assertEquals(expected, bar, stated.isNull() ? 0 : 1e-6 * expected, name);
        });
  }

  @Test
  void ifTheSecondSolveFailsTheFirstIsKept() throws IOException {
    // The viscosity is negative only between the cells' centres, where a pointwise solve takes it.
    Run refused =
        new KnownFlow("carreau").run(folder, 2, "--estimate", "--set=fluid.viscosity=y-0.02");
    assertEquals(2, refused.status());
    assertTrue(refused.err().contains("accuracy.estimate needs a second solve"), refused.err());

    Run stopped =
        new KnownFlow("step")
            .run(folder, 1, "--estimate", "--set=solver={tolerance=0.1,max_iterations=3}");
    assertEquals(3, stopped.status(), stopped.err());
    assertTrue(stopped.summary().requiredAt("/solver/converged").asBoolean());
    assertTrue(stopped.summary().required("notes").toString().contains("There are no error bars"));
  }

  @Test
  void checkCountsTheSecondSolve() {
    String file = KnownFlow.FOLDER.resolve("cube.toml").toString();
    List<Integer> megabytes =
        Stream.of("--order=2", "--estimate", "--order=3")
            .map(flag -> Run.command(folder, "check", file, flag).out())
            .map(text -> Integer.parseInt(text.replaceFirst("(?s).*at least (\\d+) MB.*", "$1")))
            .toList();

    assertTrue(megabytes.get(1) > 2 * megabytes.get(0), megabytes.toString());
    assertEquals(megabytes.get(2), megabytes.get(1), 0.2 * megabytes.get(2));
  }
}
