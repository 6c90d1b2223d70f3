package dev.solenoid.cli;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Medit's files, as text and in binary. */
@Timeout(120)
class MeditTest {
  private static final String HOUSE =
      """
      # A square with a roof.
      MeshVersionFormatted 1
      Identifier
      "Its Vertices come next"
      Dimension
      2
      Vertices 5
      0 0 1
      2 0 1  # Triangles
      2 1e0 1
      0 1 1
      1 2 0
      Corners 2 1 2
      Edges
      3
      1 2 7
      2 3 0
      3 5 -2
      Normals 1 0.0 -1e0
      Quadrilaterals 1 1 2 3 4 10
      triangles 1 3 4 5 20
      End
      """;

  @TempDir Path folder;

  @Test
  void referencesAreGroupsAndTheRestIsSkipped() throws IOException {
    for (byte[] content :
        List.of(
            HOUSE.getBytes(UTF_8),
            HOUSE.replace("\n", "\r\n").getBytes(UTF_16),
            HOUSE.replace("End\n", "").getBytes(UTF_8))) {
      Mesh mesh = MeshReader.read(write(content));
      assertEquals(3, mesh.measure());
      assertEquals(List.of("-2", "7"), mesh.boundaryNames());
      assertArrayEquals(new int[] {0, 1}, mesh.cellGroups().members("10"));
      assertArrayEquals(new int[] {2}, mesh.cellGroups().members("20"));
      assertEquals(List.of(), mesh.notes());
    }
  }

  @Test
  void aFileThatMayHaveLostItsEndGetsANote() throws IOException {
    for (String text :
        List.of(HOUSE.replace("0\nEnd\n", ""), HOUSE.replaceAll("Edges|End", "Other"))) {
      String notes = MeshReader.read(write(text.getBytes(UTF_8))).notes().toString();
      assertTrue(notes.contains("may be truncated"), notes);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Vertices 5  | Vertices 4          | :12: there are more vertices than
          Vertices 5  | Vertices 6          | :13: expected a finite coordinate, but found "Corners"
          Vertices 5  | Vertices 2000000000 | more than the file can hold
          Dimension   | Other               | needs "Dimension"
          3 4 5 20    | 3 4 0 20            | :21: the element uses node 0
          3 4 5 20    | 3 4 5 2.5           | expected an element's reference
          Normals     | Polygons            | the mesh has polygons
          """)
  void faultsAreNamed(String good, String bad, String cause) throws IOException {
    Run run =
        Run.command(folder, "mesh", write(HOUSE.replace(good, bad).getBytes(UTF_8)).toString());
    assertEquals(2, run.status());
    assertTrue(run.err().contains(cause), run.err());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void everyBinaryVersionIsReadInEitherByteOrder(int version) throws IOException {
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      Mesh mesh = MeshReader.read(write(binary(version, order)));
      assertArrayEquals(new double[] {0, 0, 2, 0, 0, 3}, mesh.coordinates());
      assertEquals(List.of("7"), mesh.boundaryNames());
    }
  }

  @Test
  void mutationsGiveAMeshOrARefusal() throws IOException {
    String solid = MeditGrid.of(new int[] {2, 1, 1}, "Hexahedra", MeditGrid.HEXAHEDRA, p -> p);
    for (byte[] content :
        List.of(HOUSE.getBytes(UTF_8), solid.getBytes(UTF_8), binary(3, ByteOrder.LITTLE_ENDIAN))) {
      Path file = write(content);
      MeshMutations.check(file, file, 300);
    }
  }

  /** In the layout, w is a word, i an integer, r a real, and a comma ends a section. */
  private static byte[] binary(int version, ByteOrder order) {
    String layout =
        "3 w2,4 i3 r0 r0 i0 r2 r0 i0 r0 r3 i0,13 i1 i1,5 i1 i1 i2 i7,6 i1 i1 i2 i3 i1,54";
    ByteBuffer bytes = ByteBuffer.allocate(1024).order(order).putInt(1).putInt(version);
    for (String section : layout.split(",", -1)) {
      String[] fields = section.split(" ", -1);
      ByteBuffer link = bytes.putInt(Integer.parseInt(fields[0])).duplicate().order(order);
      put(bytes, version >= 3, 0);
      for (String field : Arrays.asList(fields).subList(1, fields.length)) {
        int value = Integer.parseInt(field.substring(1));
        if (field.charAt(0) != 'r') {
          put(bytes, field.charAt(0) == 'i' && version == 4, value);
        } else {
          put(
              bytes,
              version > 1,
              version > 1 ? Double.doubleToLongBits(value) : Float.floatToIntBits(value));
        }
      }
      put(link, version >= 3, bytes.position());
    }
    return Arrays.copyOf(bytes.array(), bytes.position());
  }

  private static void put(ByteBuffer bytes, boolean wide, long value) {
    if (wide) {
      bytes.putLong(value);
    } else {
      bytes.putInt((int) value);
    }
  }

  private Path write(byte[] content) throws IOException {
    return Files.write(folder.resolve("house.mesh"), content);
  }
}
