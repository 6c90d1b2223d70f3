package dev.solenoid.mesh.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Extent;
import dev.solenoid.mesh.Jacobians;
import dev.solenoid.mesh.Mesh;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The formats of other solvers: Fluent's, SU2's and COMSOL's. */
@Timeout(120)
class SolverFormatsTest {
  private static final Path FIXTURES = Path.of("src/test/resources/dev/solenoid/mesh/io");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"mixed.su2", "mixed-fluent.msh"})
  void mixedCellsKeepTheShapeAndTheNamesOfTheirSource(String name) throws IOException {
    MeshFile read = MeshReader.read(FIXTURES.resolve(name), null);
    assertEquals(MeshReader.read(FIXTURES.resolve("mixed.msh"), null).cut(), read.cut());
    assertDuct(read.mesh());
    assertDuct(read(text(name).replace("\n", "\r\n")));
  }

  @ParameterizedTest
  @CsvSource({"2000, false", "2000, true", "3000, false", "3000, true"})
  void fluentMayBeBinary(int offset, boolean bigEndian) throws IOException {
    Pattern section = Pattern.compile("\\((1[023]) (\\([^)]*\\))\\s*\\(([^)]*)\\)(\\(\\))?\\)");
    String binary =
        section
            .matcher(text("mixed-fluent.msh"))
            .replaceAll(
                found -> {
                  int index = offset + Integer.parseInt(found.group(1));
                  return Matcher.quoteReplacement(
                      "("
                          + index
                          + " "
                          + found.group(2)
                          + "\n("
                          + packed(found.group(3), index, bigEndian)
                          + ")\nEnd of Binary Section   "
                          + index
                          + ")");
                });
    assertTrue(binary.contains("(" + (offset + 13)));
    assertDuct(read("(4 (" + (bigEndian ? "23 1" : "60 0") + " 0 1 2 4 4 4 8 4 4))\n" + binary));
  }

  @Test
  void fluentZonesBecomeGroups() throws IOException {
    Mesh mesh = read(text("slot-fluent.msh"));
    assertEquals(2, mesh.measure());
    assertEquals(List.of("gate", "inlet", "outlet", "wall"), mesh.facetGroups().names());
    assertBoundary(mesh, "inlet", 1, -1);
    assertBoundary(mesh, "outlet", 1, 1);
    assertBoundary(mesh, "wall", 4, 0);
    assertEquals(2, mesh.cellGroups().members("water").length);
    assertEquals(List.of(), mesh.notes());
  }

  @Test
  void fluentsSolidsAndInnerWallsAreNoted() throws IOException {
    String text =
        text("slot-fluent.msh").replace("fluid oil", "solid lid").replace("7 7 2 2", "7 7 3 2");
    List<String> notes = read(text).notes();
    assertTrue(notes.get(0).endsWith("solid zones: lid."), notes.toString());
    assertTrue(notes.get(1).endsWith("makes them walls: gate."), notes.toString());
  }

  @Test
  void aWallThatFluentHasOnceForEachSideIsNoted() throws IOException {
    String text =
        text("slot-fluent.msh")
            .replace(
                "(13 (4 7 7 2 2)(2 5 1 3))",
                "(13 (4 7 7 3 2)(2 5 1 0))(13 (6 9 9 3 2)(5 2 3 0))(45 (6 wall back)())");
    assertTrue(read(text).notes().get(0).endsWith("makes them walls: gate, back."));
  }

  @Test
  void fluentsNamesAndVariablesMayHoldAnything() throws IOException {
    String text =
        text("slot-fluent.msh")
            .replace("inlet inlet", "inlet port(1)")
            .replace("outlet outlet", "outlet port b")
            .replace(
                "(2 2)",
                "(0 \"C:\\\")(2 2)(37 ((title \"a \\\" )\") (sign #\\()))(59 (0 0 0 0)())");
    assertEquals(List.of("port(1)", "port b", "wall"), read(text).boundaryNames());
  }

  @Test
  void su2MayHaveCommentsAndMoreSections() throws IOException {
    String text =
        "% made today\nIZONE= 1\n" + text("mixed.su2").replace("= inlet", "= inlet % left");
    assertDuct(read(text.strip()));
    assertDuct(read(text + "NCHUNK= 1\nCHUNK_CORNER_POINTS= 8\n0 0 0\n"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 4, 8})
  void comsolsSelectionsAreNamedAndTheRestNumbered(int version) throws IOException {
    String text = text("slot.mphtxt").replace("4 # version", version + " # version");
    if (version == 2) {
      text =
          text.replaceAll(".*entity indices", "2\n2\n0 0.5\n0.5 1\n$0")
              .replace("# end of type", "1\n0 1");
    } else if (version == 8) {
      text = text.replace("2 # sdim", "2 # sdim\n0").replace("0 # lowest mesh vertex index", "");
    }
    Mesh mesh = read(text);
    assertEquals(2, mesh.measure());
    assertEquals(List.of("1", "4", "walls #1"), mesh.facetGroups().names());
    assertBoundary(mesh, "1", 1, -1);
    assertBoundary(mesh, "4", 1, 1);
    assertBoundary(mesh, "walls #1", 4, 0);
    assertEquals(List.of("1", "oil"), mesh.cellGroups().names());
  }

  /** Stretching z by 1 + x / 2 multiplies the volume by that factor at the centroid. */
  @ParameterizedTest
  @CsvSource({"tet2, 6, 0.25", "pyr2, 3, 0.375", "prism2, 2, 0.3333333333333333", "hex2, 1, 0.5"})
  void comsolsQuadraticCellsKeepTheirShape(String type, int inCube, double centroid)
      throws IOException {
    List<String> corners = new ArrayList<>();
    List<String> others = new ArrayList<>();
    for (int place = 0; place < 27; place++) {
      int x = place % 3;
      int y = place / 3 % 3;
      int z = place / 9;
      int reach =
          switch (type) {
            case "tet2" -> x + y + z;
            case "pyr2" -> Math.max(x, y) + z;
            case "prism2" -> x + y;
            default -> 0;
          };
      if (reach <= 2) {
        ((x | y | z) % 2 == 0 ? corners : others)
            .add(x / 2.0 + " " + y / 2.0 + " " + z / 2.0 * (1 + x / 4.0));
      }
    }
    corners.addAll(others);
    int count = corners.size();
    String nodes =
        IntStream.range(0, count).mapToObj(Integer::toString).collect(Collectors.joining(" "));
    Mesh mesh =
        read(
            "0 1\n1\n1 m\n1\n3 obj\n0 0 1\n4 Mesh\n4\n3\n"
                + count
                + "\n0\n"
                + String.join("\n", corners)
                + "\n1\n"
                + type.length()
                + " "
                + type
                + "\n"
                + count
                + "\n1\n"
                + nodes
                + "\n0\n");
    assertEquals(List.of(), mesh.notes());
    assertEquals((1 + centroid / 2) / inCube, Jacobians.curvedMeasure(mesh), 1e-12);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          slot-fluent.msh  | (2 6 3 2)   | (2 6 3 1)    | make no known shape
          slot-fluent.msh  | (2 3 6 2 0) | (5 3 6 2 0)  | :15: a face has 5 nodes
          slot-fluent.msh  | (10 3 6 3   | (10 3 5 3    | more faces than the section announces
          slot-fluent.msh  | (13(0 1 8   | (13(0 1 9    | truncated
          slot-fluent.msh  | (12 (0      | (59 (1       | hanging nodes
          slot-fluent.msh  | 1.0e+000    | 1,0          | :9: expected a finite coordinate
          mixed.su2        | NDIME= 3    | NZONE= 2     | several zones
          mixed.su2        | NDIME= 3    | NDIME= 2     | cannot be a cell
          mixed.su2        | NMARK= 3    | NMARK= 4     | truncated
          mixed.su2        | NPOIN= 33   | NPOIN= 32    | more lines than it announces
          mixed.su2        | = wall      | = SEND_RECEIVE | split mesh
          slot.mphtxt      | 4 Mesh      | 5 Geom2      | not a mesh
          slot.mphtxt      | 4 # version | 9 # version  | version 9
          slot.mphtxt      | 4 quad      | 4 poly       | poly is unknown
          slot.mphtxt      | 0 1 3 4     | 0 1 3 9      | node 9
          """)
  void namesTheFault(String name, String good, String bad, String cause) throws IOException {
    String text = text(name).replace(good, bad);
    String message =
        String.valueOf(assertThrows(InputException.class, () -> read(text)).getMessage());
    assertTrue(message.contains(cause), message);
  }

  @ParameterizedTest
  @ValueSource(strings = {"mixed.su2", "slot-fluent.msh", "slot.mphtxt"})
  void aTruncatedFileNeverPassesInSilence(String name) throws IOException {
    String whole = text(name).strip();
    Map<String, Integer> names = facetCounts(read(whole));
    for (int length = 1; length < whole.length(); length++) {
      try {
        Mesh mesh = read(whole.substring(0, length));
        assertTrue(!mesh.notes().isEmpty() || facetCounts(mesh).equals(names), "at " + length);
      } catch (InputException refused) {
        assertTrue(String.valueOf(refused.getMessage()).contains("mesh.dat"));
      }
    }
  }

  private static Map<String, Integer> facetCounts(Mesh mesh) {
    return mesh.boundaryNames().stream()
        .collect(Collectors.toMap(name -> name, name -> mesh.boundaryFacets(name).length));
  }

  private static void assertDuct(Mesh mesh) {
    assertEquals(3, mesh.measure(), 1e-13);
    assertBoundary(mesh, "inlet", 1, -1);
    assertBoundary(mesh, "outlet", 1, 1);
    assertBoundary(mesh, "wall", 12, 0);
    assertEquals(3, mesh.facetGroups().names().size());
    assertEquals(List.of(), mesh.notes());
  }

  private static void assertBoundary(Mesh mesh, String name, double area, double alongX) {
    Extent extent = Extent.of(mesh, mesh.boundaryFacets(name));
    assertEquals(area, extent.area(), 1e-13);
    assertArrayEquals(new double[] {alongX, 0, 0}, extent.normal(), 1e-13);
  }

  private static String packed(String numbers, int index, boolean bigEndian) {
    ByteBuffer bytes =
        ByteBuffer.allocate(8 * numbers.length())
            .order(bigEndian ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    for (String number : numbers.strip().split("\\s+", -1)) {
      switch (index) {
        case 2010 -> bytes.putFloat(Float.parseFloat(number));
        case 3010 -> bytes.putDouble(Double.parseDouble(number));
        default -> bytes.putInt(Integer.parseInt(number, 16));
      }
    }
    return new String(bytes.array(), 0, bytes.position(), StandardCharsets.ISO_8859_1);
  }

  private static String text(String fixture) throws IOException {
    return Files.readString(FIXTURES.resolve(fixture));
  }

  private Mesh read(String content) throws IOException {
    return MeshReader.read(
        Files.writeString(folder.resolve("mesh.dat"), content, StandardCharsets.ISO_8859_1));
  }
}
