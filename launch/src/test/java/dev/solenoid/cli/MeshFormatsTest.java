package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Flows on meshes of every format, stirred by a force inside walls. */
@Timeout(300)
class MeshFormatsTest {
  private static final Path FIXTURES =
      Path.of("../partition/src/test/resources/dev/solenoid/mesh/io");

  /** Other projects' meshes, listed in an index.tsv. They are not ours to distribute. */
  private static final Path PUBLIC =
      Path.of(System.getProperty("solenoid.publicMeshes", "../../shared/public-meshes"));

  private static final Map<String, String> REFUSALS =
      Map.of("petsc-surfacesphere_bin.msh", "a surface without a volume");

  /** These depend on the diagonals, or on the precision in which a file is read. */
  private static final Map<String, Double> LOOSE_MEASURES =
      Map.of("dumux-channel_quad.msh.gz", 1e-4, "lifev-aorta.mesh", 1e-6);

  private static final int MOST_CELLS_TO_SOLVE = 30_000;

  @Test
  void fiveFormatsGiveOneSolution(@TempDir Path folder) throws IOException {
    JsonNode expected = stir(FIXTURES.resolve("wedge-41.msh"), 3, folder);
    double dissipation = expected.required("dissipation").asDouble();
    for (String format : List.of("22", "22-binary", "40", "41-binary")) {
      JsonNode found = stir(FIXTURES.resolve("wedge-" + format + ".msh"), 3, folder);
      assertEquals(
          dissipation, found.required("dissipation").asDouble(), 1e-7 * dissipation, format);
      for (int axis = 0; axis < 3; axis++) {
        String force = "/boundaries/the floor/force/" + axis;
        assertTrue(found.at(force).isNumber());
        assertEquals(expected.at(force).asDouble(), found.at(force).asDouble(), 1e-8, format);
      }
    }
  }

  @TestFactory
  Stream<DynamicTest> publicMeshesAreSolvedOrRefused(@TempDir Path folder) throws IOException {
    assumeTrue(Files.isDirectory(PUBLIC), "no meshes at " + PUBLIC);
    Map<String, Map<String, String>> rows = new TreeMap<>();
    // The second list replaces the first for the files that both have.
    for (String index : List.of("index.tsv", "index-more.tsv")) {
      List<String> lines = Files.readAllLines(PUBLIC.resolve(index));
      List<String> header = List.of(lines.get(0).split("\t", -1));
      assertFalse(lines.size() < 2);
      for (String line : lines.subList(1, lines.size())) {
        Map<String, String> row = new TreeMap<>();
        String[] values = line.split("\t", -1);
        header.forEach(key -> row.put(key, values[header.indexOf(key)]));
        rows.put(values[0], row);
      }
    }
    return rows.entrySet().stream()
        .map(row -> dynamicTest(row.getKey(), () -> check(row.getValue(), folder)));
  }

  private static void check(Map<String, String> row, Path folder) throws IOException {
    String name = row.getOrDefault("file", "");
    Path file = PUBLIC.resolve(name);
    Run run = Run.command(folder, "mesh", file.toString(), "--json");
    if ("refuse".equals(row.get("expect"))) {
      assertEquals(2, run.status());
      assertTrue(run.err().contains(REFUSALS.getOrDefault(name, name)), run.err());
      return;
    }
    assertEquals(0, run.status(), run.err());
    JsonNode mesh = new ObjectMapper().readTree(run.out());
    assertEquals(row.get("dim"), mesh.required("dimension").asText());
    if (!"-".equals(row.get("cells"))) {
      checkCounts(row, mesh);
    }
    if (mesh.required("cells").asInt() <= MOST_CELLS_TO_SOLVE) {
      stir(file, mesh.required("dimension").asInt(), folder);
    }
  }

  private static void checkCounts(Map<String, String> row, JsonNode mesh) {
    for (String key : List.of("cells", "vertices", "exterior_facets")) {
      assertEquals(row.get(key), mesh.required(key).asText(), key);
    }
    double measure = Double.parseDouble(row.getOrDefault("measure", ""));
    assertEquals(
        measure,
        mesh.required("measure").asDouble(),
        LOOSE_MEASURES.getOrDefault(row.get("file"), 1e-10) * measure);
    Map<String, String> expected = new TreeMap<>();
    for (String group : row.getOrDefault("boundary_names", "").split(";", -1)) {
      String[] nameAndCount = group.split("=", -1);
      expected.put(nameAndCount[0], nameAndCount[1]);
    }
    Map<String, String> found = new TreeMap<>();
    JsonNode boundaries = mesh.required("boundaries");
    boundaries
        .fieldNames()
        .forEachRemaining(key -> found.put(key, boundaries.required(key).asText()));
    assertEquals(expected, found);
  }

  private static JsonNode stir(Path mesh, int dimension, Path folder) throws IOException {
    Path here = Files.createTempDirectory(folder, "flow");
    Files.copy(mesh, here.resolve("mesh"));
    String text =
        """
        mesh = "mesh"
        fluid = { viscosity = 1, force = ["-y", "x"%s] }
        method = { order = 2 }
        boundary."*" = { type = "wall" }
        """
            .formatted(dimension == 3 ? ", 0" : "");
    Path caseFile = Files.writeString(here.resolve("case.toml"), text);
    JsonNode summary = Run.of(caseFile, here.resolve("out"), 1).solved();
    assertTrue(summary.required("dissipation").asDouble() > 0);
    assertTrue(summary.required("divergence").asDouble(1) < 1e-6, summary.toString());
    return summary;
  }
}
