package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Curving;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SampleMeshes;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeshReaderTest {
  /** Two triangles at z = 5, with sparse tags, an unused node and one number in two dimensions. */
  private static final String SQUARE =
      """
      $MeshFormat
      4.1 0 8
      $EndMeshFormat
      $PhysicalNames
      3
      1 1 "entrée sud"
      1 3 "cut"
      2 1 "fluid"
      $EndPhysicalNames
      $Entities
      0 2 1 0
      1 0 0 5 2 0 5 2 1 -2 0
      2 0 0 5 2 1 5 1 3 0
      1 0 0 5 2 1 5 1 1 1 -1
      $EndEntities
      $Nodes
      1 5 10 9000000000
      2 1 0 5
      40
      10
      9000000000
      20
      77
      0 0 5
      2.0 0 5
      2e0 1 5
      0 +1. 5
      8 8 8
      $EndNodes
      $Elements
      3 4 1 4
      1 1 1 1
      1 10 40
      1 2 1 1
      2 40 9000000000
      2 1 2 2
      3 40 10 9000000000
      4 40 20 9000000000
      $EndElements
      """;

  @ParameterizedTest
  @CsvSource({"channel-1k, 1287, 2955", "channel-8k, 8334, 18138"})
  void readsTheChannel(String name, int cells, int facets) {
    Mesh mesh = SampleMeshes.read(name);
    assertEquals(cells, mesh.cellCount());
    assertEquals(facets, mesh.facetCount());
    // The cylinder makes one hole through the channel.
    assertEquals(0, SampleMeshes.eulerCharacteristic(mesh));
    assertEquals(0.41 * (2.5 * 0.41 - Math.PI * 0.05 * 0.05), mesh.measure(), 1e-3);
    assertEquals(List.of("inlet", "outlet", "wall", "cylinder"), mesh.boundaryNames());
    assertEquals(0.41 * 0.41, SampleMeshes.facetMeasure(mesh, mesh.boundaryFacets("inlet")), 1e-14);
    int tagged = mesh.boundaryNames().stream().mapToInt(b -> mesh.boundaryFacets(b).length).sum();
    assertEquals(2 * facets - 4 * cells, tagged);
    assertEquals(cells, mesh.cellGroups().members("fluid").length);
  }

  @Test
  void readsTheSameMeshHoweverItWasSaved(@TempDir Path directory) throws IOException {
    int nodes = SQUARE.indexOf("$Nodes");
    int elements = SQUARE.indexOf("$Elements");
    String reordered =
        "$Comments\nsee $Nodes\n$EndComments\n"
            + SQUARE.substring(elements)
            + SQUARE.substring(0, elements);
    String parametric =
        SQUARE.substring(0, nodes)
            + SQUARE
                .substring(nodes)
                .replaceAll("(?m)^(\\S+ \\S+ [58])$", "$1 0.5 0.5")
                .replace("2 1 0 5", "2 1 1 5");
    for (byte[] content :
        List.of(
            SQUARE.getBytes(UTF_8),
            SQUARE.getBytes(ISO_8859_1),
            gzip(SQUARE),
            SQUARE.getBytes(UTF_16),
            SQUARE.getBytes(UTF_16LE),
            ("\ufeff" + SQUARE).getBytes(UTF_16LE),
            SQUARE.replace('\n', '\r').getBytes(UTF_8),
            ("\ufeff" + SQUARE.replace("\n", "\r\n")).getBytes(UTF_8),
            reordered.getBytes(UTF_8),
            parametric.getBytes(UTF_8))) {
      Mesh mesh = read(directory, content);
      assertArrayEquals(new double[] {0, 0, 2, 0, 2, 1, 0, 1}, mesh.coordinates());
      assertArrayEquals(new int[] {0, 1, 2, 0, 2, 3}, mesh.cells());
      assertEquals(List.of("entrée sud", "2", "cut"), mesh.facetGroups().names());
      assertEquals(List.of("entrée sud", "2"), mesh.boundaryNames());
      assertEquals(2, SampleMeshes.facetMeasure(mesh, mesh.boundaryFacets("1")));
      assertArrayEquals(new int[] {0, 1}, mesh.cellGroups().members("1"));
    }
  }

  @Test
  void straightensCellsWhoseNodesMakeNoSense(@TempDir Path directory) throws IOException {
    String curved =
        SQUARE.replace("2 1 2 2", "2 1 9 2").replaceAll("(?m)^([34] 40 .*)$", "$1 77 77 77");
    Mesh mesh = read(directory, curved.getBytes(UTF_8));
    assertEquals(2, mesh.measure());
    assertTrue(Curving.of(mesh, new BitSet(), 0).notes().get(0).contains("2 cells inside out"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4.1 0 8     | 3.0 0 8        | :2: this file has Gmsh's format 3.0 in ASCII
          4.1 0 8     | 4 1 8          | :2: this file has Gmsh's format 4.0 in binary
          $MeshFormat | solid          | :1: this is not a Gmsh mesh
          "cut"       | "cut           | :7: the name has no closing quote
          2.0 0 5     | 2,0 0 5        | :25: expected a finite coordinate, but found "2,0"
          2.0 0 5     | NaN 0 5        | :25: expected a finite coordinate
          2.0 0 5     | 1e999 0 5      | :25: expected a finite coordinate
          2.0 0 5     | 4 2 5          | :37: the cell at (2.00000, 1.00000) is degenerate
          2.0 0 5     | 2 0 6          | : the mesh is a surface without a volume
          77          | 20             | :23: node 20 is defined twice
          4 40 20     | 4 40 21        | :38: the element uses node 21
          2 1 0 5     | 2 1 0 2000000000 | :18: the number of nodes in a block is given as 2000000000
          3 4 1 4     | 3 5 1 4        | :38: the section announces 5 elements but holds 4
          2 1 2 2     | 2 1 999 2      | :36: Gmsh's element type 999 is not supported
          2 1 2 2     | 2 8 2 2        | :37: the element belongs to entity 8
          """)
  void namesTheFaultAndItsLine(String good, String bad, String expected, @TempDir Path directory) {
    String message = refusal(directory, SQUARE.replace(good, bad).getBytes(UTF_8));
    assertTrue(message.contains("square.msh" + expected), message);
  }

  @Test
  void refusesMissingFilesAndDirectories(@TempDir Path directory) {
    assertThrows(InputException.class, () -> MeshReader.read(directory));
    assertThrows(InputException.class, () -> MeshReader.read(directory.resolve("absent")));
  }

  @Test
  void everyTruncationIsCalledOne(@TempDir Path directory) throws IOException {
    for (byte[] whole : List.of(SQUARE.strip().getBytes(UTF_8), gzip(SQUARE))) {
      for (int length = 2; length < whole.length; length++) {
        String message = refusal(directory, Arrays.copyOf(whole, length));
        assertTrue(message.contains("truncated"), message);
      }
    }
  }

  @Test
  void changedBytesGiveAMeshOrARefusal(@TempDir Path directory) throws IOException {
    Random random = new Random(3);
    byte[] likely = "0123456789 \n-.$\"e".getBytes(UTF_8);
    for (int trial = 0; trial < 2000; trial++) {
      byte[] content = SQUARE.getBytes(UTF_8);
      for (int changes = 1 + random.nextInt(3); changes > 0; changes--) {
        content[random.nextInt(content.length)] =
            trial % 4 == 0 ? (byte) random.nextInt() : likely[random.nextInt(likely.length)];
      }
      try {
        assertTrue(read(directory, content).measure() > 0);
      } catch (InputException e) {
        assertTrue(String.valueOf(e.getMessage()).contains("square.msh"), e.getMessage());
      }
    }
  }

  @Test
  void numbersAreRoundedAsJavaRoundsThem() throws IOException {
    Random random = new Random(4);
    String[] numbers = new String[20_000];
    for (int i = 0; i < numbers.length; i++) {
      double value = random.nextGaussian() * Math.pow(10, random.nextInt(30) - 15);
      String format = "%." + random.nextInt(25) + (i % 4 == 0 ? "e" : "f");
      numbers[i] = String.format(Locale.ROOT, format, value);
    }
    byte[] text = String.join(" ", numbers).getBytes(UTF_8);
    Tokenizer tokens = new Tokenizer(new ByteArrayInputStream(text), "numbers", text.length);
    for (String number : numbers) {
      assertEquals(Double.parseDouble(number), tokens.real("a number"), number);
    }
  }

  private static Mesh read(Path directory, byte[] content) throws IOException {
    return MeshReader.read(Files.write(directory.resolve("square.msh"), content));
  }

  private static String refusal(Path directory, byte[] content) {
    return String.valueOf(
        assertThrows(InputException.class, () -> read(directory, content)).getMessage());
  }

  private static byte[] gzip(String text) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(text.getBytes(UTF_8));
    }
    return bytes.toByteArray();
  }
}
