package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshFile;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Quadrilaterals, pyramids, prisms and hexahedra, cut into simplices. */
@Timeout(120)
class MixedCellsTest {
  static final Path MIXED =
      Path.of("src/test/resources/dev/solenoid/cli/mixed-cells/mixed.msh").toAbsolutePath();

  private static final String[] TIGHT = {
    "--set=solver.tolerance=1e-12", "--set=output={fields=false, report=false}"
  };

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void theExampleIsExact(int ranks) throws IOException {
    assertExact(Run.of(Run.MESHES.resolve("pyramids.toml"), folder, ranks, TIGHT));
  }

  @ParameterizedTest
  @CsvSource({"Quadrilaterals, false", "Prisms, false", "Hexahedra, false", "Hexahedra, true"})
  void aQuadraticFlowIsExactOnEachShape(String keyword, boolean collapsed) throws IOException {
    boolean flat = keyword.equals("Quadrilaterals");
    int[][] cells =
        switch (keyword) {
          case "Quadrilaterals" -> MeditGrid.QUADRILATERALS;
          case "Prisms" -> MeditGrid.PRISMS;
          default -> collapsed ? MeditGrid.COLLAPSED_HEXAHEDRA : MeditGrid.HEXAHEDRA;
        };
    int[] counts = flat ? new int[] {4, 4} : new int[] {2, 2, 2};
    Mesh mesh = read(MeditGrid.of(counts, keyword, cells, MixedCellsTest::bent)).mesh();
    assertEquals(flat ? 32 : 48, mesh.cellCount());
    assertEquals(flat ? 16 : 48, exteriorFacets(mesh));
    String velocity = flat ? "['y^2', 'x^2']" : "['y^2', 'z^2', 'x^2']";
    String text =
        """
        mesh = "grid.mesh"
        fluid.viscosity = 1
        boundary."*" = { type = "velocity", value = %s }
        exact = { velocity = %s, pressure = "2 * (x + y + z)" }
        """
            .formatted(velocity, velocity);
    Path caseFile = Files.writeString(folder.resolve("case.toml"), text);
    for (int ranks : new int[] {1, 3}) {
      assertExact(Run.of(caseFile, folder.resolve("out" + ranks), ranks, TIGHT));
    }
  }

  @Test
  void groupsPassToThePiecesAndTheCommandSaysWhatWasCut() throws IOException {
    Run run = Run.command(folder, "mesh", MIXED.toString(), "--json");
    JsonNode mesh = new ObjectMapper().readTree(run.out());
    assertEquals("", run.err());
    assertEquals("{\"pyramids\":4,\"prisms\":8,\"hexahedra\":4}", mesh.get("cut").toString());
    assertEquals(0, mesh.get("added_vertices").asInt());
    assertEquals(4, mesh.get("measure").asDouble(), 1e-13);
    assertEquals(4 * 2 + 8, mesh.requiredAt("/boundaries/floor").asInt());
    assertEquals(4 * 6 + 8 * 3, mesh.requiredAt("/cell_groups/layer").asInt());
    String text = Run.command(folder, "mesh", MIXED.toString()).out();
    assertTrue(text.contains("4 pyramids, 8 prisms, 4 hexahedra of the file"), text);
  }

  @Test
  void straightCellsOfGmshsHigherOrdersStayStraight() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    String script =
        """
        for order in 2 3 4 5; do
          save() { /usr/bin/gmsh -3 '%s' -order $order "$@"; }
          save -format msh41 -o $order-0.msh
          save -format msh22 -bin -string 'Mesh.SecondOrderIncomplete = 1;' -o $order-1.msh
        done
        """;
    Shell gmsh = Shell.run(folder, script.formatted(MIXED.resolveSibling("mixed.geo")));
    assertEquals(0, gmsh.status(), gmsh.output());
    for (int i = 0; i < 8; i++) {
      MeshFile file = MeshReader.read(folder.resolve((2 + i / 2) + "-" + i % 2 + ".msh"), null);
      assertEquals(MeshReader.read(MIXED, null).cut(), file.cut());
      assertEquals(4, file.mesh().measure(), 1e-12);
      assertEquals(List.of(), file.mesh().notes());
      assertTrue(file.mesh().curvature().isNone());
    }
  }

  @Test
  void netgensCellsAreCutToo() throws IOException {
    // A cube with a pyramid on top and a prism beside it.
    MeshFile file =
        read(
            """
            mesh3d
            surfaceelements 1
            1 4 1 0 4 1 2 3 4
            volumeelements 3
            1 8 1 2 3 4 5 6 7 8
            2 5 5 6 7 8 9
            2 6 2 10 3 6 11 7
            points 11
            0 0 0  1 0 0  1 1 0  0 1 0  0 0 1  1 0 1  1 1 1  0 1 1  0.5 0.5 2.5  2 0 0  2 0 1
            endmesh
            """);
    assertEquals(2, file.mesh().measure(), 1e-14);
    assertEquals(5, file.mesh().cellGroups().members("2").length);
    assertEquals(2, file.mesh().boundaryFacets("4").length);
    assertEquals(List.of(), file.mesh().notes());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-6})
  void layersThinnerThanTheirWarpAreCutWithoutANote(double thickness) throws IOException {
    int[] counts = {4, 4, 2};
    Mesh mesh =
        read(MeditGrid.of(
                counts,
                "Hexahedra",
                MeditGrid.HEXAHEDRA,
                p -> new double[] {p[0], p[1], p[0] * p[1] + thickness * p[2]}))
            .mesh();
    assertEquals(thickness, mesh.measure(), 1e-8 * thickness);
    assertEquals(2 * (2 * 16 + 4 * 8), exteriorFacets(mesh));
    assertEquals(32, mesh.boundaryFacets("5").length);
    assertEquals(List.of(), mesh.notes());
  }

  @Test
  void aCentreMendsAnInvertedPieceAndARepeatedCellGetsOnlyOne() throws IOException {
    // The top's diagonal is a valley, and the plane of its far half passes below the first corner.
    String points = "0 0 0 0  1 0 0 0  1 1 0 0  0 1 0 0  1 0 .4 0  0 1 .4 0  0 0 1 0  1 1 1 0";
    MeshFile file = read(medit(3, points, "Hexahedra 2\n1 2 3 4 7 5 8 6 1\n1 2 3 4 7 5 8 6 2"));
    assertEquals(1, file.cut().addedVertices());
    assertEquals(1, file.cut().kinds().get(0).count());
    assertEquals(12, file.mesh().cellCount());
    assertEquals(12, file.mesh().cellGroups().members("2").length);
    assertEquals(0.6, file.mesh().measure(), 1e-14);
  }

  @ParameterizedTest
  @CsvSource({"0.3, 0.3", "0.5, 0.5"})
  void aSideThatIsNotConvexIsCutFromItsInwardCorner(double corner, double area) throws IOException {
    String flat = "1 0 0  0 0 0  0 1 0  " + corner + " " + corner + " 0";
    assertEquals(area, read(medit(2, flat, "Quadrilaterals 1\n1 2 3 4 1")).mesh().measure(), 1e-14);
    String solid = flat.replaceAll("(\\S+ \\S+) 0( {2}|$)", "$1 0 0  $1 1 0$2");
    Mesh mesh = read(medit(3, solid, "Hexahedra 1\n1 3 5 7 2 4 6 8 1")).mesh();
    assertEquals(area, mesh.measure(), 1e-14);
  }

  @Test
  void aTangledCellIsNamed() {
    String cube = "0 0 0 0  1 0 0 0  1 1 0 0  0 1 0 0  0 0 1 0  1 0 1 0  1 1 1 0  0 1 1 0";
    String text = medit(3, cube, "Hexahedra 1\n1 2 4 3 5 6 8 7 1");
    String message =
        String.valueOf(assertThrows(InputException.class, () -> read(text)).getMessage());
    assertTrue(message.contains("grid.mesh:4: the hexahedron at (0.5, 0.5, 0.5)"), message);
  }

  private static String medit(int dimension, String points, String cells) {
    int count = points.split(" {2}", -1).length;
    return "MeshVersionFormatted 2 Dimension "
        + dimension
        + "\nVertices "
        + count
        + " "
        + points
        + "\n"
        + cells
        + "\nEnd\n";
  }

  private static double[] bent(double[] point) {
    return IntStream.range(0, point.length)
        .mapToDouble(axis -> point[axis] * (1 + 0.2 * point[(axis + 1) % point.length] * point[0]))
        .toArray();
  }

  private static long exteriorFacets(Mesh mesh) {
    return IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).count();
  }

  private static void assertExact(Run run) throws IOException {
    JsonNode errors = run.solved().get("errors");
    assertEquals(0, errors.get("velocity").asDouble(), 1e-8);
    assertEquals(0, errors.get("pressure").asDouble(), 1e-8);
  }

  private MeshFile read(String text) throws IOException {
    return MeshReader.read(Files.writeString(folder.resolve("grid.mesh"), text), null);
  }
}
