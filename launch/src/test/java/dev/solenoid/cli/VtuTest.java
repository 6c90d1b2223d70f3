package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.api.Domain;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.zip.DeflaterOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** VTK's unstructured grids: the choice of groups, the kinds of cell, and refusals. */
@Timeout(120)
class VtuTest {
  /** A voxel, and the pixel below it. */
  private static final String CUBE =
      """
      <?xml version="1.0"?>
      <VTKFile type="UnstructuredGrid" byte_order="BigEndian" compressor="vtkZLibDataCompressor">
      <UnstructuredGrid><Piece NumberOfPoints="8" NumberOfCells="2">
      <Points><DataArray type="Float64" Name="xyz" NumberOfComponents="3" format="ascii">
      0 0 0 1 0 0 0 1 0 1 1 0 0 0 1 1 0 1 0 1 1 1 1 1</DataArray></Points>
      <Cells>
      <DataArray type="Int32" Name="connectivity" format="ascii">0 1 2 3 0 1 2 3 4 5 6 7</DataArray>
      <DataArray type="Int32" Name="offsets" format="ascii">4 12</DataArray>
      <DataArray type="UInt8" Name="types" format="ascii">8 11</DataArray>
      </Cells>
      <CellData>
      <DataArray type="Int32" Name="ModelRegionID" format="ascii">0 6</DataArray>
      <DataArray type="Int32" Name="ModelFaceID" format="ascii">5 0</DataArray>
      <DataArray type="Float32" Name="my tags" format="ascii">9.0 1</DataArray>
      </CellData>
      </Piece></UnstructuredGrid></VTKFile>
      """;

  @TempDir Path folder;

  @Test
  void theUsualArraysGiveTheGroups() throws IOException {
    Mesh mesh = MeshReader.read(write(CUBE));
    assertEquals(1, mesh.measure(), 1e-15);
    assertEquals(2, mesh.boundaryFacets("5").length);
    assertEquals(6, mesh.cellGroups().members("6").length);
    assertEquals(List.of(), mesh.notes());
    String notes = MeshReader.read(write(CUBE.replace("Model", ""))).notes().toString();
    assertTrue(notes.contains("\"my tags\"; choose one with mesh_groups"), notes);
  }

  @Test
  void everyWayInOffersTheChoiceOfArray() throws IOException {
    String file = write(CUBE).toString();
    assertEquals(List.of("9"), Domain.read(Path.of(file), "my tags").boundaryNames());
    assertTrue(Run.command(folder, "mesh", file, "--mesh-groups=my tags").out().contains("\n  9 "));
    String template = Run.command(folder, "init", file, "--mesh-groups=my tags").out();
    assertTrue(template.contains("[boundary.9]"), template);
    String caseFile = Files.writeString(folder.resolve("case.toml"), template).toString();
    assertEquals(0, Run.command(folder, "check", caseFile).status());
    assertRefused(
        Run.command(folder, "check", caseFile, "--set=mesh_groups='tags'"),
        "The file has \"ModelRegionID\", \"ModelFaceID\", \"my tags\".");
    assertRefused(
        Run.command(folder, "check", caseFile, "--mesh=" + MixedCellsTest.MIXED),
        "only a .vtu file");
    assertRefused(
        Run.command(folder, "check", caseFile, "--set=mesh={box=[1, 1]}"), "the mesh is a box");
  }

  /** The nodes beyond the corners are all point 0, which must not matter to the straight cells. */
  @ParameterizedTest
  @CsvSource({
    "24, 0 1 2 4, 10, 1",
    "71, 0 1 2 4, 20, 1",
    "27, 0 1 3 2 4, 13, 2",
    "13, 0 2 1 4 6 5, 6, 3",
    "26, 0 1 2 4 5 6, 15, 3",
    "73, 0 1 2 4 5 6, 18, 3",
    "25, 0 1 3 2 4 5 7 6, 20, 6",
    "72, 0 1 3 2 4 5 7 6, 64, 6",
    "12, 0 1 3 2 4 4 4 4, 8, 2",
    "12, 0 1 2 2 4 4 4 4, 8, 1"
  })
  void cellsAreReadByTheirCorners(int type, String corners, int nodes, int sixths)
      throws IOException {
    int extra = nodes - corners.split(" ", -1).length;
    String text =
        CUBE.replace("0 1 2 3 0 1 2 3 4 5 6 7", "0 " + corners + " 0".repeat(extra))
            .replace("4 12", "1 " + (1 + nodes))
            .replace("8 11", "1 " + type);
    Mesh mesh = MeshReader.read(write(text));
    assertEquals(sixths / 6.0, mesh.measure(), 1e-15);
    assertEquals(sixths, mesh.cellCount());
    assertEquals(type == 72 || type == 73 ? 1 : 0, mesh.notes().size());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          8 11         | 8 42                 | cell 1: the cell is a general polyhedron
          8 11         | 8 10                 | cannot have 8 points
          5 6 7<       | 5 6 8<               | :7: the array "connectivity" uses point 8
          4 12         | 12 4                 | do not ascend
          4 12         | 4 2000000000         | more than the file can hold
          Points="8"   | Points="2000000000"  | more than the file can hold
          Points="8"   | Points="99999999999" | no count that can be read
          Cells="2"    | Cells="1"            | more than the 1 number that the piece needs
          1 1 1 1<     | 1 1 1 nan<           | :5: expected a finite number, but found "nan"
          5 0<         | 5.5 0<               | must hold whole numbers
          </VTKFile>   | ''                   | the XML is truncated or damaged
          5 0<         | &unknown; 0<         | :13: the XML is truncated or damaged
          "UnstructuredGrid" | "PolyData"     | a surface without a volume
          "UnstructuredGrid" | "PUnstructuredGrid" | not an UnstructuredGrid in one file
          """)
  void faultsAreNamed(String good, String bad, String cause) throws IOException {
    assertRefused(describe(CUBE.replace(good, bad)), cause);
  }

  @Test
  void entitiesAreNeverResolved() throws IOException {
    Path other = Files.writeString(folder.resolve("other.txt"), "elsewhere");
    String doctype = "<!DOCTYPE VTKFile [<!ENTITY e SYSTEM \"" + other.toUri() + "\">]>\n<VTKFile";
    Run run = describe(CUBE.replace("<VTKFile", doctype).replace("5 0<", "&e; 0<"));
    assertRefused(run, "DOCTYPE");
    assertFalse(run.err().contains("elsewhere"));
  }

  @ParameterizedTest
  @CsvSource({
    "8, 192, does not unpack to the length",
    "8, 24000000, but the piece needs 192 bytes",
    "1000000, 24000000, more than the file can hold"
  })
  void aZipBombIsNotUnpacked(int points, int announced, String cause) throws IOException {
    ByteArrayOutputStream block = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(block)) {
      out.write(new byte[24_000_000]);
    }
    byte[] header =
        ByteBuffer.allocate(16).putInt(1).putInt(announced).putInt(0).putInt(block.size()).array();
    Base64.Encoder base64 = Base64.getEncoder();
    String data = base64.encodeToString(header) + base64.encodeToString(block.toByteArray());
    assertRefused(
        describe(
            CUBE.replace("Points=\"8\"", "Points=\"" + points + "\"")
                .replaceFirst("ascii\">[^<]*", "binary\">" + data)),
        cause);
  }

  @Test
  void anOversizedFileIsNotRead() throws IOException {
    Path file = write(CUBE);
    try (RandomAccessFile sparse = new RandomAccessFile(file.toFile(), "rw")) {
      sparse.setLength(3L << 30);
    }
    assertRefused(Run.command(folder, "mesh", file.toString()), "too much to read");
  }

  @Test
  void mutationsGiveAMeshOrARefusal() throws IOException {
    Path file = write(CUBE);
    MeshMutations.check(file, file, 400);
  }

  private static void assertRefused(Run run, String cause) {
    assertEquals(2, run.status(), run.err());
    assertTrue(run.err().contains(cause), run.err());
  }

  private Run describe(String text) throws IOException {
    return Run.command(folder, "mesh", write(text).toString());
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("cube.vtu"), text);
  }
}
