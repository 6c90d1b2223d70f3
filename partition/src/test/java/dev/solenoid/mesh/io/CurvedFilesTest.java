package dev.solenoid.mesh.io;

import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.CurvedSamples;
import dev.solenoid.mesh.Curving;
import dev.solenoid.mesh.Mesh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurvedFilesTest {
  private static final String TUBE = "src/test/resources/dev/solenoid/mesh/io/tube.geo";

  private Mesh read(Path folder, String text) throws IOException {
    return MeshReader.read(Files.writeString(folder.resolve("mesh"), text));
  }

  /** A triangle whose second side bulges by so much along both axes. */
  private static String triangle(String format, double origin, double bulge) {
    double[] points = {0, 0, 1, 0, 0, 1, 0.5, 0, 0.5 + bulge, 0.5 + bulge, 0, 0.5};
    StringBuilder text = new StringBuilder("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n");
    for (int node = 0; node < 6; node++) {
      text.append(
          String.format(
              Locale.ROOT,
              "%d " + format + " " + format + " 0\n",
              node + 1,
              origin + points[2 * node] / 3,
              origin + points[2 * node + 1] / 3));
    }
    return text + "$EndNodes\n$Elements\n1\n1 9 0 2 3 1 5 6 4\n$EndElements\n";
  }

  @ParameterizedTest
  @CsvSource({"%.17g, 0", "%.17g, 1e7", "%.6g, 1", "%.8f, 100"})
  void roundOffIsNoCurvature(String format, double origin, @TempDir Path folder)
      throws IOException {
    assertTrue(read(folder, triangle(format, origin, 0)).curvature().isNone());
    assertFalse(read(folder, triangle(format, origin, 1e-3)).curvature().isNone());
    // Archimedes: a parabola holds 4/3 of its triangle.
    assertEquals(
        (0.5 + 0.4 / 3) / 9, curvedMeasure(read(folder, triangle(format, origin, 0.1))), 1e-5);
  }

  @Test
  void missingNodeIsNamed(@TempDir Path folder) {
    String text = triangle("%f", 0, 0).replace("5 6 4", "5 6 44");
    assertTrue(
        assertThrows(InputException.class, () -> read(folder, text))
            .getMessage()
            .contains("node 44"));
  }

  /** The edge on the z axis bulges by 0.1 along -x, which adds 0.1 * 4/12 * 1/2. */
  @Test
  void netgenAndVtkHaveTheirOwnOrders(@TempDir Path folder) throws IOException {
    String points =
        "0 0 0  1 0 0  0 1 0  0 0 1  .5 0 0  0 .5 0  -.1 0 .5  .5 .5 0  .5 0 .5  0 .5 .5";
    String netgen =
        "mesh3d\nvolumeelements\n1\n1 10 1 2 3 4 5 6 7 8 9 10\npoints\n10\n"
            + points
            + "\nendmesh\n";
    String vtk =
        """
        <VTKFile type="UnstructuredGrid"><UnstructuredGrid>
        <Piece NumberOfPoints="10" NumberOfCells="1"><Points>
        <DataArray type="Float64" NumberOfComponents="3" format="ascii">POINTS</DataArray></Points>
        <Cells><DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3 4 7 5 6 8 9</DataArray>
        <DataArray type="Int32" Name="offsets" format="ascii">10</DataArray>
        <DataArray type="Int32" Name="types" format="ascii">24</DataArray></Cells>
        </Piece></UnstructuredGrid></VTKFile>
        """;
    for (String text : List.of(netgen, vtk.replace("POINTS", points))) {
      assertEquals(1.1 / 6, curvedMeasure(read(folder, text)), 1e-13);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0, 2, 1, 2e-4",
    "0, 4, 0, 1e-7",
    "1, 3, 1, 2e-5",
    "1, 5, 0, 1e-8",
    "2, 2, 0, 2e-5",
    "2, 5, 0, 1e-7"
  })
  void gmshsCellsKeepTheirShape(
      int kind, int order, int incomplete, double error, @TempDir Path folder)
      throws IOException, InterruptedException {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/gmsh")), "gmsh is not installed");
    Path file = folder.resolve("tube.msh");
    Process gmsh =
        new ProcessBuilder(
                "/usr/bin/gmsh",
                "-3",
                TUBE,
                "-setnumber",
                "kind",
                "" + kind,
                "-order",
                "" + order,
                "-string",
                "Mesh.SecondOrderIncomplete = " + incomplete + ";",
                "-o",
                file.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    assertEquals(0, gmsh.waitFor());
    Mesh mesh = Curving.of(MeshReader.read(file), new BitSet(), 0);
    assertEquals(List.of(), mesh.notes());
    assertEquals(0.75 * Math.PI, curvedMeasure(mesh), error);
    CurvedSamples.assertConforms(mesh);
  }
}
