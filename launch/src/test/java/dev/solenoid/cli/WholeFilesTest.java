package dev.solenoid.cli;

import static dev.solenoid.cli.MeshFaultsTest.FAULTS;
import static dev.solenoid.mesh.Jacobians.curvedMeasure;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whatever in a file shapes the mesh is used, noted or refused. */
@Timeout(120)
class WholeFilesTest {
  private static final String CUBE = "vtu-hidden-cells/cube.vtu";
  private static final String CHANNEL = "unv-groups/mesh.unv";
  private static final String TETRAHEDRON =
      """
      MeshVersionFormatted 2 Dimension 3
      Vertices 9  0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  1 0 1 0  0 1 1 0  0 0 .5 0  1 0 .5 0  0 1 .5 0
      MORE
      Tetrahedra 1  1 2 3 4 1
      End
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "vtkGhostType, 32, 26, 0",
    "vtkGhostType, 8, 26, 0",
    "vtkGhostType, 22, 27, 0",
    "vtkGhostType, 1, 26, 1",
    "vtkGhostLevels, 2, 26, 1",
    "other, 32, 27, 0"
  })
  void hiddenAndGhostCellsAreLeftOut(String array, int mark, int volume, int notes)
      throws IOException {
    Mesh mesh =
        read(text(CUBE).replace("vtkGhostType", array).replace("0 32 0", "0 " + mark + " 0"));
    assertEquals(volume, mesh.measure(), 1e-12);
    assertEquals(notes, mesh.notes().size());
  }

  @Test
  void aHiddenPointHidesItsCells() throws IOException {
    String array = "<PointData><DataArray type='UInt8' Name='vtkGhostType'>%s</DataArray>";
    String corner = text(CUBE).replace("<PointData>", array.formatted("2" + " 1".repeat(63)));
    assertEquals(25, read(corner).measure(), 1e-12);
    assertRefused(text(CUBE).replace("<PointData>", array.formatted(" 2".repeat(64))), "hidden");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Format=\"ascii\"", "", "format='ASCII'", "format='ascii' offset='0'"})
  void anArrayIsTextUnlessItSaysOtherwise(String attribute) throws IOException {
    String text = text("vtu-format-attribute/tet.vtu").replace("Format=\"ascii\"", attribute);
    assertEquals(1.0 / 6, read(text).measure(), 1e-15);
  }

  @Test
  void surfacesBesideAMeshHideCellsTooAndOtherFilesAreNoted() throws IOException {
    String ids =
        "<PointData><DataArray type='Int32' Name='GlobalNodeID'>1 2 3 4</DataArray></PointData>";
    Path surfaces = Files.createDirectory(folder.resolve("mesh-surfaces"));
    Files.writeString(surfaces.resolve("outlet.vtu"), "");
    Files.writeString(
        surfaces.resolve("inlet.vtp"),
        """
        <VTKFile type='PolyData'><PolyData><Piece NumberOfPoints='4' NumberOfPolys='2'>IDS
        <CellData><DataArray type='UInt8' Name='vtkGhostType'>32 0</DataArray></CellData>
        <Polys><DataArray type='Int32' Name='connectivity'>0 1 2 0 1 3</DataArray>
        <DataArray type='Int32' Name='offsets'>3 6</DataArray></Polys>
        </Piece></PolyData></VTKFile>
        """
            .replace("IDS", ids));
    Mesh mesh = read(text("vtu-format-attribute/tet.vtu").replace("<Points>", ids + "<Points>"));
    assertEquals(1, mesh.boundaryFacets("inlet").length);
    assertTrue(mesh.notes().get(0).contains("outlet.vtu is not read"));
  }

  @Test
  void netgensCurvingIsNotedAndItsSecondOrderIsUsed() throws IOException {
    String text = text("netgen-curved/curved.vol");
    assertTrue(read(text).notes().get(0).matches(".*curvedelements.*SecondOrder.*smooth = true."));
    assertEquals(List.of(), read(text.replaceAll("(?m)^0\\.0[12]$", "0.0")).notes());
    Mesh advised = read(text("netgen-curved/second-order.vol"));
    assertEquals(4 * Math.PI / 3, curvedMeasure(advised), 5e-3);
    assertEquals(List.of(), advised.notes());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "identificationnames\n2\npoints\nendmesh\n"})
  void netgensNamesAreNoKeywords(String section) throws IOException {
    String text = text("netgen-edge-names/edgedesc.vol");
    Mesh mesh = read(text.replace("\nmaterials\n", "\n" + section + "materials\n"));
    assertEquals(2, mesh.measure(), 1e-14);
    assertEquals(List.of("bottom", "outlet", "top", "inlet"), mesh.boundaryNames());
  }

  @Test
  void meditsPolyhedraAreRefusedInEitherForm() {
    Path file = FAULTS.resolve("meshb-polyhedra/mixed.meshb");
    assertTrue(Run.command(folder, "mesh", file.toString()).err().contains("or polyhedra"));
    assertRefused(TETRAHEDRON.replace("MORE", "InnerPolygonHeaders 1 1 0"), "or polyhedra");
    assertRefused(TETRAHEDRON.replace("MORE", "Wedges 1 1 2 3 4 5 6 0"), "\"Wedges\"");
  }

  @Test
  void meditsOtherSectionsAreReadOrHarmless() throws IOException {
    String texts = "Comments\n1\nEnd of the Vertices\nReferenceStrings\n1\n8 1 Tetrahedra\n";
    assertEquals(
        1.0 / 6, read(TETRAHEDRON.replace("MORE", texts + "Polyhedra 0")).measure(), 1e-15);
    Mesh prism =
        read(TETRAHEDRON.replaceFirst("MORE\\s+Tetra.*", "Prisms9 1  1 2 3 4 5 6 7 8 9 1"));
    assertEquals(0.5, prism.measure(), 1e-15);
    assertTrue(prism.notes().get(0).contains("Only the corners"));
    Mesh flat = read(TETRAHEDRON.replace("MORE", "TrianglesP2 1  1 2 4 5 8 7 1"));
    assertTrue(flat.notes().get(0).contains("boundary elements are of higher order"));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aUniversalFileKeepsItsGroups(int ranks) throws IOException {
    Path caseFile = FAULTS.resolve("unv-groups/case.toml");
    Run run = Run.of(caseFile, folder, ranks, "--mesh=" + FAULTS.resolve(CHANNEL));
    assertEquals(1, run.solved().requiredAt("/boundaries/Outlet/flux").asDouble(), 1e-6);
    assertEquals(-1, run.solved().requiredAt("/boundaries/Inlet/flux").asDouble(), 1e-6);
  }

  @Test
  void aUniversalFileMayHaveUnitsAndOtherDatasets() throws IOException {
    String start =
        """
            -1
           164
                 5  mm (milli-newton)         2
          1.0D+03  1.0D+03  1.0D+00
          2.7315D+02
            -1
            -1
          2420
                 1
        SMESH_Mesh
          -1 0 0
            -1
        """;
    String text = start + text(CHANNEL).replace("E+00", "D+00").replace("Wall", "No slip");
    Mesh mesh = read(text.replace("\n", "\r\n"));
    assertEquals(4, mesh.measure(), 1e-15);
    assertEquals(List.of("Inlet", "Outlet", "No slip"), mesh.boundaryNames());
    assertTrue(mesh.notes().get(0).contains("unit of length is 0.001 m"));
    String ofNodes = text.replaceAll("8( +[34] +0 +0)", "7$1");
    assertTrue(read(ofNodes).notes().get(1).contains("such as \"Outlet\""));
    assertRefused(text.replace("13        44", "13       137"), "descriptor 137");
    Path file = Files.writeString(folder.resolve("mutated.unv"), text);
    MeshMutations.check(file, file, 300);
  }

  private static String text(String file) throws IOException {
    return Files.readString(FAULTS.resolve(file));
  }

  private Mesh read(String text) throws IOException {
    return MeshReader.read(Files.writeString(folder.resolve("mesh"), text));
  }

  private void assertRefused(String text, String cause) {
    String message =
        String.valueOf(assertThrows(InputException.class, () -> read(text)).getMessage());
    assertTrue(message.contains(cause), message);
  }
}
