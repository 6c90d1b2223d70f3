package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CurvedKeysTest {
  /** A triangle of area 1/2 whose floor is a parabola that adds 1/10. */
  private static final String MESH =
      """
      $MeshFormat
      2.2 0 8
      $EndMeshFormat
      $Nodes
      6
      1 0 0 0
      2 1 0 0
      3 0 1 0
      4 0.5 -0.15 0
      5 0.5 0.5 0
      6 0 0.5 0
      $EndNodes
      $Elements
      1
      1 9 0 1 2 3 4 5 6
      $EndElements
      """;

  private static final String CASE =
      """
      mesh = "bow.msh"
      fluid.viscosity = 1
      boundary."*".type = "wall"
      """;

  @Test
  void meshGivesBothMeasures(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("bow.msh"), MESH);
    Run run = Run.command(folder, "mesh", file.toString(), "--json");
    JsonNode mesh = new ObjectMapper().readTree(run.out());
    assertEquals(0.5, mesh.get("measure").asDouble());
    assertEquals(0.6, mesh.get("curved_measure").asDouble(), 1e-13);
    assertEquals("", run.err());
  }

  @Test
  void checkSaysWhyCurvatureIsNotUsed(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("bow.msh"), MESH);
    String file = Files.writeString(folder.resolve("bow.toml"), CASE).toString();
    for (String setting :
        new String[] {"curved=true", "curved=false", "order=1", "scheme=stream-function"}) {
      Run run = Run.command(folder, "check", file, "--set=method." + setting);
      assertEquals(
          !setting.equals("curved=true"),
          (run.out() + run.err()).contains("only the corners"),
          setting);
    }
    Run run = Run.command(folder, "check", file, "--order=1", "--set=boundary.\"*\".smooth=true");
    assertTrue((run.out() + run.err()).contains("marked smooth"), run.err());
  }
}
