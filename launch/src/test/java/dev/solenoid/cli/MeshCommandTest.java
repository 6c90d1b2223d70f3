package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeshCommandTest {
  /** A unit square in two triangles, and apart from it a thin triangle of area 0.05. */
  private static final String MESH =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $PhysicalNames
      3
      1 1 "floor"
      1 2 "diagonal"
      2 5 "oil"
      $EndPhysicalNames
      $Entities
      0 3 2 0
      1 0 0 0 1 0 0 1 1 0
      2 0 0 0 1 1 0 1 2 0
      3 1 0 0 1 1 0 1 7 0
      1 0 0 0 1 1 0 1 5 0
      2 2 0 0 3 0.1 0 1 6 0
      $EndEntities
      $Nodes
      1 7 1 7
      2 1 0 7
      1
      2
      3
      4
      5
      6
      7
      0 0 0
      1 0 0
      1 1 0
      0 1 0
      2 0 0
      3 0 0
      2.5 0.1 0
      $EndNodes
      $Elements
      5 6 1 6
      1 1 1 1
      1 1 2
      1 2 1 1
      2 1 3
      1 3 1 1
      3 2 3
      2 1 2 2
      4 1 2 3
      5 1 3 4
      2 2 2 1
      6 5 6 7
      $EndElements
      """;

  @TempDir Path folder;

  private Run mesh(String... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("small.msh"), MESH);
    return Run.command(
        folder,
        Stream.concat(Stream.of("mesh", file.toString()), Stream.of(flags)).toArray(String[]::new));
  }

  private JsonNode json(String... flags) throws IOException {
    Run run = mesh(flags);
    assertEquals(0, run.status(), run.err());
    return new ObjectMapper().readTree(run.out());
  }

  @Test
  void describesSizesGroupsAndQuality() throws IOException {
    JsonNode found = json("--json");
    assertEquals(2, found.get("dimension").asInt());
    assertEquals(3, found.get("cells").asInt());
    assertEquals(7, found.get("vertices").asInt());
    assertEquals(8, found.get("facets").asInt());
    assertEquals(7, found.get("exterior_facets").asInt());
    assertEquals(2, found.get("components").asInt());
    assertEquals(1.05, found.get("measure").asDouble(), 1e-14);
    assertEquals("[3.0,1.0]", found.requiredAt("/bounding_box/max").toString());
    assertEquals(
        new ObjectMapper().readTree("{\"floor\":1,\"7\":1,\"untagged\":5}"),
        found.get("boundaries"));
    assertEquals("{\"diagonal\":1}", found.get("interior_groups").toString());
    assertEquals(2, found.requiredAt("/cell_groups/oil").asInt());
    assertEquals(1, found.requiredAt("/quality/bad_cells").asInt());
    assertEquals(2.5, found.requiredAt("/quality/worst_at/0").asDouble(), 1e-14);
    assertFalse(found.has("partition"));
  }

  @Test
  void tellsWhereEachBoundaryLiesAndFaces() throws IOException {
    JsonNode found = json("--json", "--refine", "1").get("boundary_extents");
    assertEquals(1, found.requiredAt("/7/area").asDouble(), 1e-14);
    assertEquals(0.5, found.requiredAt("/7/centre/1").asDouble(), 1e-14);
    assertEquals(1, found.requiredAt("/7/normal/0").asDouble(), 1e-14);
    // The square's other two sides, and a closed triangle.
    double length = 3 + 2 * Math.hypot(0.5, 0.1);
    assertEquals(length, found.requiredAt("/untagged/area").asDouble(), 1e-14);
    assertEquals(-1 / length, found.requiredAt("/untagged/normal/0").asDouble(), 1e-14);
    String text = mesh().out();
    assertTrue(text.contains("1 facet, length 1, centre (0.5, 0), normal (0, -1)"), text);
  }

  @Test
  void refinesBeforePartitioning() throws IOException {
    JsonNode found = json("--json", "--refine", "2", "--parts", "3");
    assertEquals(48, found.get("cells").asInt());
    assertEquals(4, found.requiredAt("/boundaries/floor").asInt());
    // The square must be halved: along its diagonal at best, which has 4 facets.
    int cut = found.requiredAt("/partition/cut_facets").asInt();
    assertTrue(cut >= 4 && cut <= 8, "cut " + cut);
    assertEquals(1, found.requiredAt("/partition/imbalance").asDouble());
  }

  @Test
  void textNamesEveryGroupAndAllowsMorePartsThanCells() throws IOException {
    String text = mesh("--parts", "6").out();
    for (String piece :
        new String[] {"3 triangles", "floor", "diagonal", "oil", "1 cut facet, imbalance 2.000"}) {
      assertTrue(text.contains(piece), text);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--refine, -1, 0 or more",
    "--refine, 20, does not fit in memory",
    "--refine, 2147483647, does not fit in memory",
    "--parts, 0, from 1",
    "--parts, 2147483647, from 1"
  })
  void refusesImpossibleFlags(String flag, String value, String cause) throws IOException {
    Run run = mesh(flag, value);
    assertEquals(2, run.status());
    assertTrue(run.err().contains(flag) && run.err().contains(cause), run.err());
    assertEquals("", run.out());
  }
}
