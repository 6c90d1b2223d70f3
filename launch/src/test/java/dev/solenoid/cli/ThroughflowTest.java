package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The pressure drop, the Reynolds number, backflow, and the facets in no group. */
class ThroughflowTest {
  private static final Path FAULTS = Path.of("src/test/resources/dev/solenoid/faults");
  private static final String SLOT =
      """
      mesh = { box = [8, 4], size = [4, 1] }
      fluid.viscosity = 0.5
      boundary."*".type = "wall"
      """;
  private static final String DRIVEN =
      SLOT
          + """
          boundary.xmin = { type = "inflow", flow_rate = 2 }
          boundary.xmax = { type = "pressure", value = 101325 }
          """;

  @TempDir Path folder;

  private Run run(String text, int ranks, String... flags) throws IOException {
    return Run.of(Files.writeString(folder.resolve("case.toml"), text), folder, ranks, flags);
  }

  private static double number(JsonNode summary, String pointer) {
    return summary.requiredAt(pointer).asDouble();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void poiseuillesFlowHasItsPressureDropEverywhere(int ranks) throws IOException {
    Run run = run(DRIVEN, ranks);
    assertEquals(48, number(run.solved(), "/pressure_drop"), 1e-5);
    assertFalse(run.summary().has("reynolds_number"));
    assertEquals(0, run.summary().required("notes").size());
    assertTrue(
        run.out()
            .contains(
                """
                whole flow             value
                pressure drop    4.80000e+01
                """),
        run.out());
    assertTrue(
        run.out()
            .matches("(?s).*\nboundary +mean pressure\nxmin +1\\.0137(30000|29999)\\d+e\\+05\n.*"),
        run.out());
    assertTrue(Files.readString(folder.resolve("report.html")).contains("pressure drop"));
  }

  @Test
  void inertiaAddsTheReynoldsNumber() throws IOException {
    Run run = run(DRIVEN, 2, "--set=fluid.density=10");
    // The greatest speed is 3, and four times the area over the perimeter is 1.6.
    assertEquals(10 * 3 * 1.6 / 0.5, number(run.solved(), "/reynolds_number"), 1e-4);
    assertTrue(run.out().contains("Reynolds number    9.60000e+01\n\naccuracy"), run.out());
    assertTrue(Files.readString(folder.resolve("report.html")).contains("Reynolds number"));
  }

  @Test
  void oneConditionForBothEndsHasADropAndNoNote() throws IOException {
    String ends =
        "boundary.ends = { where = 'abs(x - 2) > 1.999', type = 'pressure', value = '12 - 3 * x' }";
    JsonNode summary = run(SLOT + ends, 3).solved();
    assertEquals(12, number(summary, "/pressure_drop"), 1e-6);
    assertEquals(0, summary.required("notes").size());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.2, 4})
  void aPeriodicChannelsReynoldsNumberIsThatOfAnEndlessOne(double length) throws IOException {
    String periodic = "boundary.xmin = { type = 'periodic', partner = 'xmax' }";
    Run run =
        run(
            SLOT + periodic,
            2,
            "--set=mesh.size=[" + length + ", 1]",
            "--set=fluid={viscosity=0.5,density=1,force=[4,0]}");
    assertEquals(1 * 2 / 0.5, number(run.solved(), "/reynolds_number"), 1e-5);
  }

  @Test
  void outletsCountByTheirFlowRatesAndOverlappingNamesOnce() throws IOException {
    String side =
        "boundary.side = { where = '(y > 0.999) * (x > 3)', type = 'pressure', value = 101326 }";
    JsonNode summary = run(DRIVEN + side, 3).solved();
    double leaving = 0;
    for (String name : List.of("xmax", "side")) {
      JsonNode outlet = summary.requiredAt("/boundaries/" + name);
      leaving += number(outlet, "/flux") / 2 * number(outlet, "/mean_pressure");
    }
    assertEquals(
        number(summary, "/boundaries/xmin/mean_pressure") - leaving,
        number(summary, "/pressure_drop"),
        1e-3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          boundary.xmin = { type = "periodic", partner = "xmax", pressure_drop = 7 } | 7
          boundary.xmin = { type = "periodic", partner = "xmax" }                    |
          boundary.ymax = { type = "velocity", value = [1, 0] }                      |
          """)
  void thereIsADropOnlyWithAFlowThrough(String boundary, @Nullable Double drop) throws IOException {
    JsonNode summary = run(SLOT + boundary, 2).solved();
    assertEquals(drop != null, summary.has("pressure_drop"));
    if (drop != null) {
      assertEquals(drop, number(summary, "/pressure_drop"), 1e-6);
    }
  }

  /** A moving lid against a pressure gives u = 3 y^2 - 2 y, with 4/27 in and 4/27 out. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void fluidThatRunsAgainstTheRestGetsANote(int ranks) throws IOException {
    String text =
        SLOT
            + """
            boundary.ymax = { type = "velocity", value = [1, 0] }
            boundary.xmax = { type = "pressure", value = 0 }
            """;
    JsonNode summary =
        run(text, ranks, "--set=boundary.xmin={type='velocity',value=['3*y^2-2*y',0]}").solved();
    assertFalse(summary.has("pressure_drop"));
    assertEquals(1, summary.required("notes").size());
    String note = summary.requiredAt("/notes/0").asText();
    assertTrue(note.contains("\"xmax\", 50% runs against the rest"), note);

    // With u = y^2 - a y + a y^2, a share of about a^3 runs backwards.
    String profile = "--set=boundary.xmin={type='velocity',value=['y^2-a*y+a*y^2',0]}";
    assertEquals(
        0, run(text, ranks, profile, "--set=constants.a=0.25").solved().required("notes").size());
    JsonNode more = run(text, ranks, profile, "--set=constants.a=0.35").solved();
    assertTrue(more.requiredAt("/notes/0").asText().contains(", 1.4% runs"), more::toString);
  }

  @Test
  void facetsInNoGroupHaveResultsUnderTheStar() throws IOException {
    JsonNode summary = Run.of(FAULTS.resolve("star-wall/case.toml"), folder, 3).solved();
    JsonNode boundaries = summary.required("boundaries");
    assertEquals(
        List.of("in", "out", "*"), boundaries.propertyStream().map(Map.Entry::getKey).toList());
    assertEquals(2.249e-4, number(boundaries, "/out/flux"), 1e-7);
    assertEquals(number(boundaries, "/in/area"), number(boundaries, "/*/force/0"), 1e-6);
    assertFalse(run(DRIVEN, 1).solved().required("boundaries").has("*"));
  }

  /** The stream crosses the outlet at a slant, and must turn there within a layer. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theShearOnAnOutletIsViscousStress(int ranks) throws IOException {
    String text =
        """
        mesh = { box = [4, 2] }
        fluid = { viscosity = 1e-3, density = 1 }
        boundary.ymin = { type = "periodic", partner = "ymax" }
        boundary.xmin = { type = "velocity", value = [1, 1] }
        boundary.xmax = { type = "pressure", value = 0 }
        """;
    JsonNode outlet = run(text, ranks).solved().requiredAt("/boundaries/xmax");
    // The force turns the stream. No stress exceeds mu U over a fraction of a cell.
    assertEquals(1, number(outlet, "/force/1"), 1e-3);
    assertTrue(number(outlet, "/mean_shear_stress") > 1e-3 / 0.25, outlet::toString);
    assertTrue(number(outlet, "/max_shear_stress") < 20 * 1e-3 / 0.25, outlet::toString);
  }
}
