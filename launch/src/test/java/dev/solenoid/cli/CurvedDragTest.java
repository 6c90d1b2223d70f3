package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Drags on curved meshes, against the values of a separate prototype. */
class CurvedDragTest {
  private static final Path CURVED = Path.of("src/test/resources/dev/solenoid/curved");

  @TempDir Path folder;

  private JsonNode solve(Path file, String mesh, int order, int ranks, String setting)
      throws IOException {
    Path found = Files.exists(CURVED.resolve(mesh + ".msh.gz")) ? CURVED : Run.MESHES;
    return Run.of(
            file,
            folder,
            ranks,
            "--mesh=" + found.resolve(mesh + ".msh.gz"),
            "--order=" + order,
            "--set=" + setting,
            "--set=output.fields=false",
            "--set=output.report=false")
        .solved();
  }

  private void check(
      Path file, String mesh, int order, String boundary, double expected, double bound)
      throws IOException {
    for (int ranks : new int[] {1, 3}) {
      JsonNode summary = solve(file, mesh, order, ranks, "solver.tolerance=1e-8");
      assertEquals(
          expected, summary.requiredAt("/boundaries/" + boundary + "/force/0").asDouble(), bound);
      assertEquals(0, summary.required("notes").size(), summary.get("notes")::toString);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "16-quadratic, 2, 132.12513",
    "32-quadratic, 2, 132.34148",
    "32-cubic, 3, 132.35777",
    "32-cubic, 4, 132.35755"
  })
  void aCylinderBetweenWalls(String mesh, int order, double drag) throws IOException {
    check(
        CURVED.resolve("cylinder.toml"), "cylinder-" + mesh, order, "cylinder", drag, 1e-4 * drag);
  }

  @ParameterizedTest
  @CsvSource({"4, 2, -6.48e-3", "4, 3, -3.19e-4", "8, 2, -7.51e-4"})
  void aSphereInASphere(int edges, int order, double error) throws IOException {
    double exact = 124.0 / 17;
    check(
        Run.MESHES.resolve("sphere-curved.toml"),
        "sphere-" + edges + "-quadratic",
        order,
        "sphere",
        -exact * (1 + error),
        1e-4 * exact);
  }

  @ParameterizedTest
  @CsvSource({"2, 2.79675", "3, 2.83894"})
  void theChannel(int order, double overViscosity) throws IOException {
    double drag = 5e-4 * overViscosity;
    check(
        Run.MESHES.resolve("channel.toml"), "channel-graded", order, "cylinder", drag, 1e-4 * drag);
  }

  @Test
  void curvingCostsFewIterationsAndCanBeTurnedOff() throws IOException {
    Path file = CURVED.resolve("cylinder.toml");
    JsonNode curved = solve(file, "cylinder-16-quadratic", 2, 2, "method.curved=true");
    JsonNode straight = solve(file, "cylinder-16-quadratic", 2, 2, "method.curved=false");
    assertEquals(127.20, straight.requiredAt("/boundaries/cylinder/force/0").asDouble(), 0.01);
    assertEquals(1, Run.notesOnInput(straight).size());
    assertTrue(straight.required("notes").toString().contains("allow curved cells"));
    assertTrue(
        curved.requiredAt("/solver/iterations").asInt()
            <= straight.requiredAt("/solver/iterations").asInt() + 4);
  }

  @Test
  void massIsConserved() throws IOException {
    JsonNode summary =
        solve(
            Run.MESHES.resolve("sphere-curved.toml"),
            "sphere-4-quadratic",
            3,
            3,
            "solver.tolerance=1e-12");
    assertTrue(summary.required("divergence").asDouble() < 1e-9);
  }
}
