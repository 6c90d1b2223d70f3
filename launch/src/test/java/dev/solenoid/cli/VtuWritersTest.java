package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.io.MeshReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One Gmsh mesh, saved again by VTK and by meshio. */
@Timeout(120)
class VtuWritersTest {
  private static final Mesh ORIGINAL = MeshReader.read(MixedCellsTest.MIXED);

  @TempDir static Path folder;

  @BeforeAll
  static void writeTheFiles() throws Exception {
    String python = "/usr/bin/python3 ";
    assumeTrue(
        Shell.run(folder, python + "-c 'import vtkmodules, meshio'").status() == 0,
        "VTK or meshio is not installed");
    Path script = Path.of("src/test/python/write_meshes.py").toAbsolutePath();
    Shell shell = Shell.run(folder, python + "'" + script + "' '" + MixedCellsTest.MIXED + "' .");
    assertEquals(0, shell.status(), shell.output());
  }

  @Test
  void everyEncodingGivesTheSameCellsAndGroups() throws IOException {
    List<Path> files;
    try (Stream<Path> listed = Files.list(folder.resolve("same"))) {
      files = listed.toList();
    }
    assertEquals(68, files.size());
    for (Path file : files) {
      Mesh mesh = MeshReader.read(file);
      String name = file.toString();
      assertArrayEquals(ORIGINAL.coordinates(), mesh.coordinates(), 1e-11, name);
      assertArrayEquals(ORIGINAL.cells(), mesh.cells(), name);
      assertEquals(List.of("3", "7"), mesh.boundaryNames(), name);
      assertEquals(List.of("1", "2"), mesh.cellGroups().names(), name);
      for (String number : mesh.boundaryNames()) {
        assertArrayEquals(ORIGINAL.boundaryFacets(number), mesh.boundaryFacets(number), name);
      }
      for (String number : mesh.cellGroups().names()) {
        assertArrayEquals(
            ORIGINAL.cellGroups().members(number), mesh.cellGroups().members(number), name);
      }
      assertEquals(List.of(), mesh.notes(), name);
    }
  }

  @Test
  void piecesAreJoined() {
    assertLikeTheOriginal(MeshReader.read(folder.resolve("pieces.vtu")), List.of("3", "7"));
  }

  @Test
  void simVascularsSurfacesAreBoundaries() throws IOException {
    Path file = folder.resolve("mesh-complete/mesh-complete.mesh.vtu");
    assertLikeTheOriginal(MeshReader.read(file), List.of("floor", "side"));
    MeshMutations.check(file, file.resolveSibling("mesh-surfaces/side.vtp"), 100);
    Path stranger = Files.copy(folder.resolve("pieces.vtu"), file.resolveSibling("other.vtu"));
    Run run = Run.command(folder, "mesh", stranger.toString());
    assertEquals(2, run.status());
    assertTrue(run.err().contains("no point array GlobalNodeID"), run.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "vtk-ascii.vtu",
        "vtk-raw-None-UInt32-Little.vtu",
        "vtk-raw-LZ4-UInt64-Big.vtu",
        "vtk-base64-ZLib-UInt32-Little.vtu",
        "meshio-lzma-UInt64.vtu"
      })
  void mutationsGiveAMeshOrARefusal(String name) throws IOException {
    Path file = Files.copy(folder.resolve("same").resolve(name), folder.resolve(name));
    MeshMutations.check(file, file, 150);
  }

  /** The vertices are in another order, so the diagonals may differ. */
  private static void assertLikeTheOriginal(Mesh mesh, List<String> boundaries) {
    assertEquals(ORIGINAL.vertexCount(), mesh.vertexCount());
    assertEquals(ORIGINAL.facetCount(), mesh.facetCount());
    assertEquals(4, mesh.measure(), 1e-13);
    assertEquals(boundaries, mesh.boundaryNames());
    for (String name : boundaries) {
      assertEquals(ORIGINAL.boundaryFacets(name).length, mesh.boundaryFacets(name).length);
    }
    assertEquals(48, mesh.cellGroups().members("1").length);
    assertEquals(List.of(), mesh.notes());
  }
}
