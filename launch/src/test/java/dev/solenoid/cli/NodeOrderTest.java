package dev.solenoid.cli;

import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Cells of higher order whose nodes are not listed in their format's order. */
@Timeout(120)
class NodeOrderTest {
  private static final Path CURVED = Path.of("src/test/resources/dev/solenoid/cli/curved-results");
  private static final Path TUBE =
      Path.of("../partition/src/test/resources/dev/solenoid/mesh/io/tube.geo").toAbsolutePath();

  @TempDir Path folder;

  @Test
  void exodusHexahedraGiveTheFlowInASquareDuct() throws IOException {
    Path files = MeshFaultsTest.FAULTS.resolve("hex20-node-order");
    Run run = Run.of(files.resolve("case.toml"), folder, 1, "--set=output.report=false");
    assertEquals(0.035144, run.solved().requiredAt("/boundaries/outlet/flux").asDouble(), 1e-4);
    assertTrue(run.err().contains("order of the nodes is not the format's in 54 cells"), run.err());
    assertEquals(List.of(), MeshReader.read(files.resolve("good.vtu")).notes());
  }

  @ParameterizedTest
  @CsvSource({
    "sphere-4-quadratic, 0 1 2 3 4 5 6 7 9 8, 1",
    "sphere-4-quadratic, 0 1 2 3 4 6 7 5 9 8, 2",
    "sphere-4-quadratic, 0 1 2 3 5 4 6 7 8 9, 400",
    "annulus-quadratic, 0 1 2 4 5 3, 1",
    "annulus-quadratic, 0 1 2 3 5 4, 3"
  })
  void curvedCellsKeepTheirShape(String name, String order, int every) throws IOException {
    assertSorted(unzipped(name), order, every);
  }

  /** The orders are Exodus's with the centre first, VTK's, and one with its edges reversed. */
  @ParameterizedTest
  @CsvSource({
    "0, 2, 0 1 2 3 4 5 6 7 8 11 13 9 10 12 14 15 16 18 19 17 26 20 25 22 23 21 24",
    "1, 2, 0 1 2 3 4 5 6 9 7 12 14 13 8 10 11 15 17 16",
    "2, 3, 0 1 2 3 5 4 7 6 9 8 11 10 13 12 15 14 16 17 18 19"
  })
  void soDoOtherShapesAndDegrees(int kind, int degree, String order) throws Exception {
    String flags = " -setnumber kind " + kind + " -order " + degree;
    assertSorted(meshed("-3 '" + TUBE + "'" + flags), order, 1);
  }

  /** The wall bulges through many layers, so its nodes are nearest to the places of others. */
  @Test
  void thinLayersRaiseNoAlarm() throws Exception {
    Files.writeString(
        folder.resolve("layers.geo"),
        """
        SetFactory("OpenCASCADE"); Rectangle(1) = {-3, -3, 0, 6, 6}; Disk(2) = {0, 0, 0, 1};
        BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Mesh.MeshSizeMax = 0.8;
        Field[1] = BoundaryLayer; Field[1].CurvesList = {5}; Field[1].Size = 1e-4;
        Field[1].Ratio = 2; Field[1].Thickness = 0.1; Field[1].Quads = 1; BoundaryLayer Field = 1;
        """);
    String text = meshed("-2 layers.geo -order 2");
    assertEquals(36 - Math.PI, curvedMeasure(read(text)), 3e-3);
    assertSorted(text, "0 1 2 3 7 4 5 6 8", 1);
  }

  @ParameterizedTest
  @CsvSource({"annulus-quadratic, 0 3 1 4 2 5", "sphere-4-quadratic, 0 4 1 5 2 6 7 9 8 3"})
  void cornersMustComeFirst(String name, String order) throws IOException {
    String text = reordered(unzipped(name), order, 1);
    String message =
        String.valueOf(assertThrows(InputException.class, () -> read(text)).getMessage());
    assertTrue(message.contains("the order of the nodes"), message);
  }

  /** Both triangles have nodes 5 and 6, but only one of those can be on their common edge. */
  @Test
  void nodesThatNoOrderMendsAreNotUsed() throws IOException {
    Mesh mesh =
        read(
            """
            $MeshFormat 2.2 0 8 $EndMeshFormat
            $Nodes 8
            1 0 0 0  2 1 0 0  3 1 1 0  4 0 1 0  5 .5 .5 0  6 .5 0 0  7 1 .5 0  8 0 .5 0
            $EndNodes
            $Elements 2  1 9 0 1 2 3 6 7 5  2 9 0 1 3 4 5 6 8 $EndElements
            """);
    assertEquals(1, curvedMeasure(mesh), 1e-15);
    assertTrue(mesh.notes().get(0).matches("The order of the nodes.*Only the corners.*"));
  }

  private void assertSorted(String text, String order, int every) throws IOException {
    Mesh right = read(text);
    assertEquals(List.of(), right.notes());
    Mesh mesh = read(reordered(text, order, every));
    assertEquals(curvedMeasure(right), curvedMeasure(mesh), 1e-12);
    assertTrue(mesh.notes().get(0).contains("Each node is taken"), mesh.notes().toString());
  }

  /** Changes every so-manieth element of format 4.1 that has as many nodes as the order. */
  static String reordered(String text, String order, int every) {
    int[] positions = Arrays.stream(order.split(" ", -1)).mapToInt(Integer::parseInt).toArray();
    int start = text.indexOf("$Elements");
    StringBuilder changed = new StringBuilder(text.substring(0, start));
    for (String line : text.substring(start).lines().toList()) {
      String[] words = line.strip().split(" ", -1);
      boolean chosen =
          words.length == 1 + positions.length && Integer.parseInt(words[0]) % every == 0;
      changed
          .append(
              chosen
                  ? Arrays.stream(positions)
                      .mapToObj(position -> words[1 + position])
                      .collect(Collectors.joining(" ", words[0] + " ", ""))
                  : line)
          .append('\n');
    }
    return changed.toString();
  }

  private String meshed(String arguments) throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    Shell gmsh = Shell.run(folder, "/usr/bin/gmsh " + arguments + " -o made.msh");
    assertEquals(0, gmsh.status(), gmsh.output());
    return Files.readString(folder.resolve("made.msh"));
  }

  private static String unzipped(String name) throws IOException {
    try (InputStream in =
        new GZIPInputStream(Files.newInputStream(CURVED.resolve(name + ".msh.gz")))) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  private Mesh read(String text) throws IOException {
    return MeshReader.read(Files.writeString(folder.resolve("mesh.msh"), text));
  }
}
