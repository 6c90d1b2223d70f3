package dev.solenoid.mesh.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.SampleMeshes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Meshes that can be read, but may not be what the user meant. */
class MeshNotesTest {
  private static final Path FIXTURES = Path.of("src/test/resources/dev/solenoid/mesh/io");
  private static final String TOUCH = "touch without sharing facets";

  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"22", "41"})
  void onePartOfASplitMeshIsReadWithoutItsGhosts(String format) {
    Mesh part = MeshReader.read(FIXTURES.resolve("wedge-" + format + "-ghosts-binary.msh"));
    assertEquals(part.cellCount(), part.cellGroups().members("fluid").length);
    assertEquals(70 / 3.0, part.cellCount(), 1);
    assertOneNote(part, "one part of a split mesh");
  }

  /** A small box beside the face x = 1 of a unit box. No two nodes coincide. */
  @ParameterizedTest
  @CsvSource({"0, true", "1e-8, true", "-0.05, true", "-0.6, true", "1e-4, false", "0.5, false"})
  void boxesTouchOrAreOnlyNear(double gap, boolean touch) {
    for (int dimension = 2; dimension <= 3; dimension++) {
      Mesh both = union(box(dimension, 5, 1, 0, 0), box(dimension, 2, 0.07, 1 + gap, 0.43));
      for (double scale : new double[] {1e-9, 1, 1e9}) {
        List<String> notes = UnjoinedParts.noted(both.scaled(scale)).notes();
        assertEquals(touch ? 1 : 0, notes.size(), notes.toString());
        assertEquals(touch, notes.toString().contains(TOUCH));
      }
    }
  }

  @Test
  void twoMeshesOfOneCircleTouch() {
    assertOneNote(UnjoinedParts.noted(union(ring(1, 2, 40), ring(0.5, 1, 7))), TOUCH);
    assertOneNote(UnjoinedParts.noted(union(ring(1, 2, 7), ring(0.5, 1, 40))), TOUCH);
    assertEquals(List.of(), UnjoinedParts.noted(union(ring(1, 2, 40), ring(0.5, 0.99, 7))).notes());
  }

  @Test
  void aHangingNodeAndACommonCornerJoinNothing() {
    double[] points = {0, 0, 2, 0, 1, 1, 1, 0, 1, -1, 3, 0};
    int[] hanging = {0, 1, 2, 0, 3, 4, 3, 1, 4, 1, 5, 2, 1, 5, 4};
    for (int[] cells : List.of(hanging, new int[] {0, 1, 2, 1, 5, 4})) {
      assertOneNote(UnjoinedParts.noted(new MeshBuilder(2, points, cells).build()), TOUCH);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"channel-slivers", "airplane-9k", "pillars", "sphere"})
  void soundMeshesGetNoNote(String name) {
    assertEquals(List.of(), SampleMeshes.read(name).notes());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0     | 2 1 "fluid"            | false |
          0     | 2 1 "inlet"            | false | named "inlet", like a boundary
          0     | 2 1 "top"~3 2 "fluid"  | true  | a volume without cells
          2     | 2 1 "top"              | false | lies at z = 2
          1e-16 | 2 1 "top"              | false |
          2     | 2 1 "fluid"~1 2 "wall" | true  |
          """)
  void aFaceOfA3dModelIsToldFromA2dMesh(String z, String names, boolean curve, String sign)
      throws IOException {
    Mesh mesh = triangle(names, curve, "0 0 " + z, "1 0 " + z, "0 1 " + z);
    if (sign == null) {
      assertEquals(List.of(), mesh.notes());
    } else {
      assertOneNote(mesh, sign);
    }
  }

  @Test
  void aVolumeAmongTheEntitiesShowsA3dModel() throws IOException {
    String face =
        """
        $MeshFormat 4.1 0 8 $EndMeshFormat
        $Entities 0 0 1 1  1 0 0 0 1 1 0 0 0  1 0 0 0 1 1 1 0 0 $EndEntities
        $Nodes 1 3 1 3  2 1 0 3  1 2 3  0 0 0  1 0 0  0 1 0 $EndNodes
        $Elements 1 1 1 1  2 1 2 1  1 1 2 3 $EndElements
        """;
    assertOneNote(
        MeshReader.read(Files.writeString(directory.resolve("face.msh"), face)), "read as 2D");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 0 0 | 0 0 1 | {1, 0, 0}, {0, 0, 0}, -Pi/2
          0 1 0 | 0 0 1 | {0, 1, 0}, {0, 0, 0}, Pi/2
          1 0 0 | 0 3 4 | {-0.8,
          """)
  void anotherPlaneIsRefusedWithItsRotation(String second, String third, String turn) {
    InputException refusal =
        assertThrows(
            InputException.class, () -> triangle("2 1 \"fluid\"", true, "0 0 0", second, third));
    assertTrue(String.valueOf(refusal.getMessage()).contains(turn), refusal.getMessage());
  }

  private Mesh triangle(String names, boolean curve, String... corners) throws IOException {
    String text =
        String.join(
            "\n",
            "$MeshFormat 2.2 0 8 $EndMeshFormat $PhysicalNames " + names.split("~", -1).length,
            names.replace('~', '\n'),
            "$EndPhysicalNames $Nodes 3 1 " + corners[0] + " 2 " + corners[1] + " 3 " + corners[2],
            "$EndNodes $Elements " + (curve ? "2 2 1 2 2 1 1 2" : "1"),
            "1 2 2 1 1 1 2 3 $EndElements\n");
    return MeshReader.read(Files.writeString(directory.resolve("triangle.msh"), text));
  }

  private static void assertOneNote(Mesh mesh, String words) {
    assertEquals(1, mesh.notes().size(), mesh.notes().toString());
    assertTrue(mesh.notes().get(0).contains(words), mesh.notes().toString());
  }

  private static Mesh box(int dimension, int count, double size, double x, double across) {
    Mesh box =
        BoxMesh.of(
            IntStream.generate(() -> count).limit(dimension).toArray(),
            DoubleStream.generate(() -> size).limit(dimension).toArray());
    double[] points = box.coordinates();
    Arrays.setAll(points, i -> points[i] + (i % dimension == 0 ? x : across));
    return box.withCoordinates(points);
  }

  private static Mesh ring(double inner, double outer, int sides) {
    double[] points = new double[4 * sides];
    int[] cells = new int[6 * sides];
    for (int side = 0; side < sides; side++) {
      double angle = 2 * Math.PI * side / sides + inner;
      double cos = Math.cos(angle);
      double sin = Math.sin(angle);
      double[] pair = {inner * cos, inner * sin, outer * cos, outer * sin};
      System.arraycopy(pair, 0, points, 4 * side, 4);
      int here = 2 * side;
      int next = 2 * ((side + 1) % sides);
      System.arraycopy(
          new int[] {here, here + 1, next, next, here + 1, next + 1}, 0, cells, 6 * side, 6);
    }
    return new MeshBuilder(2, points, cells).build();
  }

  private static Mesh union(Mesh first, Mesh second) {
    DoubleStream points =
        DoubleStream.concat(
            Arrays.stream(first.coordinates()), Arrays.stream(second.coordinates()));
    IntStream cells =
        IntStream.concat(
            Arrays.stream(first.cells()),
            Arrays.stream(second.cells()).map(vertex -> vertex + first.vertexCount()));
    return new MeshBuilder(first.dimension(), points.toArray(), cells.toArray()).build();
  }
}
