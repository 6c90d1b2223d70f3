package dev.solenoid.mesh.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SampleMeshes;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class FormatsTest {
  private static final Path FIXTURES = Path.of("src/test/resources/dev/solenoid/mesh/io");
  private static final long MOST_ALLOCATED = 32L << 20;

  private Path file = Path.of("");

  @BeforeEach
  void nameTheFile(@TempDir Path directory) {
    file = directory.resolve("mesh.dat");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "22",
        "22-binary",
        "22-parts",
        "40",
        "41",
        "41-binary",
        "41-parts",
        "41-cubic-binary"
      })
  void readsWhatGmshWrites(String format) {
    Mesh mesh = MeshReader.read(FIXTURES.resolve("wedge-" + format + ".msh"));
    assertEquals(MeshReader.read(FIXTURES.resolve("wedge-41.msh")).cellCount(), mesh.cellCount());
    assertEquals(0.5, mesh.measure(), 1e-14);
    assertEquals(List.of("the floor", "2"), mesh.facetGroups().names());
    assertEquals(0.5, SampleMeshes.facetMeasure(mesh, mesh.boundaryFacets("the floor")), 1e-14);
    assertEquals(1, SampleMeshes.facetMeasure(mesh, mesh.facetGroups().members("2")), 1e-14);
    assertEquals(mesh.cellCount(), mesh.cellGroups().members("fluid").length);
    assertEquals(mesh.cellCount(), mesh.cellGroups().members("all").length);
    assertEquals(0, mesh.notes().size());
    assertTrue(mesh.curvature().isNone());
  }

  @ParameterizedTest
  @CsvSource({"2.2, 8", "4.1, 4", "4.1, 8"})
  void readsBinaryInEitherByteOrder(String version, int dataSize) throws IOException {
    // In these layouts i is an int, s a size and d a double. Tag 10 looks like a line end.
    String nodes =
        version.equals("2.2")
            ? "t3 i10 d0 d0 d0 i13 d2 d0 d0 i32 d0 d3 d0"
            : "s1 s3 s10 s32 i2 i1 i0 s3 s10 s13 s32 d0 d0 d0 d2 d0 d0 d0 d3 d0";
    String elements =
        version.equals("2.2")
            ? "t1 i2 i1 i0 i1 i10 i13 i32"
            : "s1 s1 s1 s1 i2 i1 i2 s1 s1 s10 s13 s32";
    for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
      String content =
          "$MeshFormat\n"
              + version
              + " 1 "
              + dataSize
              + "\n"
              + binary("i1", order, dataSize)
              + "\n$EndMeshFormat\n$Nodes\n"
              + binary(nodes, order, dataSize)
              + "\n$EndNodes\n$Elements\n"
              + binary(elements, order, dataSize)
              + "\n$EndElements\n";
      assertArrayEquals(
          new double[] {0, 0, 2, 0, 0, 3}, read(content.getBytes(ISO_8859_1)).coordinates());
    }
  }

  @Test
  void readsNetgenInEveryDialectAndEncoding() throws IOException {
    String usual = text("square.vol").replace("outlet", "cœur");
    String segment = "(?m)^ (\\d) 0 (\\d \\d) -1 -1 .*$";
    String oldest =
        usual
            .replace("gi2", "")
            .replaceAll(segment, " $1 0 $2")
            .replace("surfaceelements", "surfaceelementsgi")
            .replaceAll("(?m)^( \\d \\d 0 0 3 .*)$", "$1 1 1 1");
    String newest = usual.replace("gi2", "gi3");
    for (int group = 1; group <= 4; group++) {
      newest =
          newest.replaceAll(
              "(?m)^ " + group + " 0 (\\d \\d) -1 -1 .*$", " $1 -1 -1 0 1 " + (group - 1));
    }
    for (String dialect : List.of(usual, oldest, newest, usual.replace("\n", "\r\n"))) {
      for (Charset charset : List.of(UTF_8, UTF_16, Charset.forName("windows-1252"))) {
        Mesh mesh = read(dialect.getBytes(charset));
        assertEquals(1, mesh.measure());
        assertEquals(List.of("side wall", "cœur", "4"), mesh.boundaryNames());
        assertEquals(2, mesh.boundaryFacets("side wall").length);
        assertEquals(1, mesh.boundaryFacets("4").length);
        assertEquals(2, mesh.facetGroups().members("4").length);
        assertArrayEquals(new int[] {1}, mesh.cellGroups().members("water"));
        assertEquals(charset.name().startsWith("UTF") ? 0 : 1, mesh.notes().size());
      }
    }
  }

  @Test
  void readsNetgenVolumesAndDoubtsThoseWithoutAnEnd() throws IOException {
    Mesh mesh = read(text("corner.vol").replace("endmesh", "").getBytes(UTF_8));
    assertEquals(1.0 / 6, mesh.measure(), 1e-15);
    assertEquals(List.of("floor", "slope"), mesh.boundaryNames());
    assertTrue(mesh.notes().get(0).contains("truncated"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          corner.vol   | 1 4 1 3 2 4            | 1 6 1 3 2 4 1 2 | :12: the prism at (0.25, 0.25, 0.25) is degenerate
          corner.vol   | 1 4 1 3 2 4            | 1 4 1 3 2 2     | is degenerate
          corner.vol   | volumeelements         | other           | a surface without a volume
          corner.vol   | points~4               | points~3        | more points than
          corner.vol   | points~4               | points~99999999 | more than the file can hold
          corner.vol   | 1~1 4 1 3 2 4          | 1~1 4 1 3 2 5   | :12: the element uses node 5
          square.vol   | 3 1 4 3                | 4 1 3 4 2       | :11: the quadrilateral at (0.5, 0.5)
          wedge-22.msh | $Elements~             | $Elements~99999 | more than the file can hold
          wedge-22.msh | $MeshFormat            | $NOD            | Gmsh's format 1
          """)
  void refusesByName(String fixture, String good, String bad, String cause) throws IOException {
    String content = text(fixture).replace(good.replace('~', '\n'), bad.replace('~', '\n'));
    String message = refusal(content.getBytes(UTF_8));
    assertTrue(message.contains(cause), message);
  }

  @Test
  void warnsOfMissingPartitionsAndOfNamesWithoutFacets() throws IOException {
    Mesh part = MeshReader.read(FIXTURES.resolve("wedge-41-one-part.msh"));
    assertTrue(part.notes().get(0).contains("only 1 of 2 partitions"));
    String untagged =
        text("wedge-22.msh").replaceAll("(?m)^(\\d+ 2 2) \\d( \\d+ \\d+ \\d+ \\d+)$", "$1 0$2");
    assertTrue(read(untagged.getBytes(UTF_8)).notes().get(0).contains("Mesh.SaveAll"));
  }

  @Test
  void refusesAFacetWithThreeCells() {
    String fan = gmsh2(new double[] {0, 0, 1, 0, 0, 1, 0, -1, 1, 1}, "1 2 3", "1 2 4", "1 2 5");
    assertTrue(refusal(fan.getBytes(UTF_8)).contains("third cell on one facet"));
  }

  @ParameterizedTest
  @CsvSource({"1, 0", "1e-9, 0", "1e9, 0", "1, 1e8", "1e-6, -100"})
  void warnsOfUnmergedNodesAtAnyScaleAndPlace(double scale, double shift) throws IOException {
    for (double gap : new double[] {0, 1e-7, 1e-2}) {
      double[] points = {0, 0, 1, 0, 0, 1, 1 + gap, 0, gap, 1, 1, 1};
      Arrays.setAll(points, i -> points[i] * scale + shift);
      String notes = read(gmsh2(points, "1 2 3", "4 5 6").getBytes(UTF_8)).notes().toString();
      assertEquals(gap < 1e-2, notes.contains("2 coincident but unmerged nodes"), notes);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"22", "22-binary", "40", "41-binary", "41-parts"})
  void truncationIsCalledSo(String format) throws IOException {
    byte[] whole = Files.readAllBytes(FIXTURES.resolve("wedge-" + format + ".msh"));
    for (int length = 1; length < whole.length - 2; length += 37) {
      String message = refusal(Arrays.copyOf(whole, length));
      assertTrue(message.contains("truncated"), message);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "wedge-22.msh",
        "wedge-22-binary.msh",
        "wedge-40.msh",
        "wedge-41-binary.msh",
        "wedge-41-parts.msh",
        "square.vol",
        "corner.vol",
        "mixed.su2",
        "mixed-fluent.msh",
        "slot-fluent.msh",
        "slot.mphtxt"
      })
  void mutationsGiveAMeshOrARefusalInLittleMemory(String fixture) throws IOException {
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    byte[] whole = Files.readAllBytes(FIXTURES.resolve(fixture));
    assertTrue(read(whole).measure() > 0);
    Random random = new Random(6);
    for (int trial = 0; trial < 400; trial++) {
      byte[] content = mutated(whole, random);
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        assertTrue(read(content).measure() > 0);
      } catch (InputException e) {
        assertTrue(String.valueOf(e.getMessage()).contains("mesh.dat"), e.getMessage());
      }
      assertTrue(threads.getCurrentThreadAllocatedBytes() - before < MOST_ALLOCATED);
    }
  }

  private static byte[] mutated(byte[] whole, Random random) {
    StringBuilder content = new StringBuilder(new String(whole, ISO_8859_1));
    // Counts follow the start of a section, so half of the changes go there.
    int at = random.nextInt(whole.length);
    if (random.nextBoolean()) {
      at = Math.min(whole.length - 1, content.lastIndexOf("s\n", at) + 2 + random.nextInt(12));
    }
    switch (random.nextInt(6)) {
      case 0 -> content.setLength(at);
      case 1 -> content.setCharAt(at, (char) random.nextInt(256));
      case 2 -> content.setCharAt(at, "0123456789 \n-".charAt(random.nextInt(13)));
      case 3 -> content.insert(at, "199999999");
      case 4 -> content.replace(at, at + 4, "ÿÿÿ" + (char) Byte.MAX_VALUE);
      default -> content.delete(at, at + random.nextInt(40));
    }
    return content.toString().getBytes(ISO_8859_1);
  }

  private static String gmsh2(double[] points, String... triangles) {
    StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n");
    text.append(points.length / 2).append('\n');
    for (int i = 0; i < points.length; i += 2) {
      text.append(i / 2 + 1)
          .append(' ')
          .append(points[i])
          .append(' ')
          .append(points[i + 1])
          .append(" 0\n");
    }
    text.append("$EndNodes\n$Elements\n").append(triangles.length).append('\n');
    for (String triangle : triangles) {
      text.append("1 2 0 ").append(triangle).append('\n');
    }
    return text.append("$EndElements\n").toString();
  }

  private static String binary(String layout, ByteOrder order, int sizeBytes) {
    ByteBuffer bytes = ByteBuffer.allocate(1024).order(order);
    for (String field : layout.split(" ", -1)) {
      int value = Integer.parseInt(field.substring(1));
      switch (field.charAt(0)) {
        case 't' -> bytes.put((value + "\n").getBytes(UTF_8));
        case 'd' -> bytes.putDouble(value);
        default -> {
          if (field.charAt(0) == 's' && sizeBytes == Long.BYTES) {
            bytes.putLong(value);
          } else {
            bytes.putInt(value);
          }
        }
      }
    }
    byte[] written = new byte[bytes.position()];
    bytes.get(0, written);
    return new String(written, ISO_8859_1);
  }

  private static String text(String fixture) throws IOException {
    return Files.readString(FIXTURES.resolve(fixture));
  }

  private Mesh read(byte[] content) throws IOException {
    return MeshReader.read(Files.write(file, content));
  }

  private String refusal(byte[] content) {
    return String.valueOf(assertThrows(InputException.class, () -> read(content)).getMessage());
  }
}
