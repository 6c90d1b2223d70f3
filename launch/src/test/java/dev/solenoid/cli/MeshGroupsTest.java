package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A lid drags two layers of fluid, each 1 deep and 1 long. The ends are in no group. */
@Timeout(120)
class MeshGroupsTest {
  private static final String MESH =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $PhysicalNames
      5
      1 1 "floor"
      1 2 "seam"
      1 3 "lid"
      2 1 "water"
      2 2 "oil"
      $EndPhysicalNames
      $Entities
      0 3 2 0
      1 0 0 0 1 0 0 1 1 0
      2 0 1 0 1 1 0 1 2 0
      3 0 2 0 1 2 0 1 3 0
      1 0 0 0 1 1 0 1 1 0
      2 0 1 0 1 2 0 1 2 0
      $EndEntities
      $Nodes
      1 6 1 6
      2 1 0 6
      1
      2
      3
      4
      5
      6
      0 0 0
      1 0 0
      0 1 0
      1 1 0
      0 2 0
      1 2 0
      $EndNodes
      $Elements
      5 7 1 7
      1 1 1 1
      1 1 2
      1 2 1 1
      2 3 4
      1 3 1 1
      3 5 6
      2 1 2 2
      4 1 2 4
      5 1 4 3
      2 2 2 2
      6 3 4 6
      7 3 6 5
      $EndElements
      """;

  private static final String CASE =
      """
      mesh = "absent.msh"
      refine = 1
      fluid.viscosity = { water = 1, 2 = 3 }
      boundary.floor.type = "wall"
      boundary.3 = { type = "velocity", value = [4, 0] }
      boundary."*" = { type = "pressure", value = 0 }
      solver.tolerance = 1e-11
      output.probes = [[0.4, 0.5], [0.4, 1.5]]
      """;

  @TempDir Path directory;

  @BeforeEach
  void writeFiles() throws IOException {
    Files.writeString(directory.resolve("layers.msh"), MESH);
    Files.writeString(directory.resolve("layers.toml"), CASE);
  }

  private Run run(String assignment) {
    Path mesh = Path.of("").toAbsolutePath().relativize(directory.resolve("layers.msh"));
    return Run.of(
        directory.resolve("layers.toml"),
        directory,
        3,
        "--mesh",
        mesh.toString(),
        "--set",
        assignment);
  }

  @ParameterizedTest
  @CsvSource({"fluid.viscosity.water=1", "'fluid.viscosity={oil=3, \"*\"=1}'"})
  void theShearStressIsTheSameInBothLayers(String assignment) throws IOException {
    JsonNode summary = run(assignment).solved();
    assertEquals(1.5, summary.requiredAt("/probes/0/velocity/0").asDouble(), 1e-8);
    assertEquals(3.5, summary.requiredAt("/probes/1/velocity/0").asDouble(), 1e-8);
    assertEquals(3, summary.requiredAt("/boundaries/floor/force/0").asDouble(), 1e-8);
    assertEquals(-3, summary.requiredAt("/boundaries/lid/force/0").asDouble(), 1e-8);
    assertEquals(
        List.of("floor", "lid", "*"),
        summary.get("boundaries").propertyStream().map(Map.Entry::getKey).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          boundary.seam.type=wall         | boundary.seam: this group lies inside the mesh
          boundary.lid.type=wall          | boundary.lid and boundary.3 both set a condition
          boundary={floor={type="wall"}}  | untagged: 8 facets between (0, 0.25) and (1, 1.75)
          fluid.viscosity={oil=1}         | fluid.viscosity gives no value to 8 cells
          fluid.viscosity.oil=1           | fluid.viscosity.oil shares 8 cells
          """)
  void refusesGapsAndOverlaps(String assignment, String expected) {
    Run run = run(assignment);
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(expected), run.err());
  }

  @Test
  void reportsFaultsOfSeveralKindsTogether() {
    String message = run("fluid={viscosity={tar=1}, force=[1, 2, 3]}").err();
    assertTrue(message.contains("no cell group \"tar\""), message);
    assertTrue(message.contains("fluid.force needs 2 entries"), message);
  }
}
