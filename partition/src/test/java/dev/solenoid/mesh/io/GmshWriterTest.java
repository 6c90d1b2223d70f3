package dev.solenoid.mesh.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.Bends;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.MeshBuilder;
import dev.solenoid.mesh.SampleMeshes;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GmshWriterTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "2, 1", "3, 1", "2, 2", "3, 2", "2, 3", "3, 3", "3, 4", "2, 5", "3, 5", "2, 6", "3, 6"
  })
  void aMeshOfAnyDegreeIsReadAsItWasWritten(int d, int degree) throws IOException {
    Mesh straight = SampleMeshes.irregular(d, 1, degree);
    Bends bends = new Bends(straight, degree);
    Random random = new Random(degree);
    IntStream.range(0, straight.cellCount())
        .forEach(cell -> bends.fitCell(cell, weights -> random.doubles(d, -1e-3, 1e-3).toArray()));
    Mesh mesh = straight.withCurvature(bends.curvature());
    Mesh read = again(mesh, 1e-3, Set.of(), Set.of()).scaled(1e-3);
    assertEquals(mesh.cellCount(), read.cellCount());
    assertArrayEquals(mesh.coordinates(), read.coordinates(), 1e-14);
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      int same = cellWithCorners(read, mesh, cell);
      double[] weights = d == 2 ? new double[] {0.2, 0.3, 0.5} : new double[] {0.1, 0.2, 0.3, 0.4};
      assertArrayEquals(
          mesh.curvature().shiftAt(cell, weights), read.curvature().shiftAt(same, weights), 1e-12);
      assertEquals(
          Arrays.binarySearch(mesh.cellGroups().members("c"), cell) >= 0,
          Arrays.binarySearch(read.cellGroups().members("9"), same) >= 0);
    }
    for (String name : List.of("a", "b", "7")) {
      assertArrayEquals(mesh.facetGroups().members(name), read.facetGroups().members(name));
    }
  }

  @Test
  void groupsKeepEveryNumberThatTheyHad() throws IOException {
    Mesh mesh =
        new MeshBuilder(2, new double[] {0, 0, 1, 0, 0, 1, 1, 1}, new int[] {0, 1, 2, 1, 2, 3})
            .placeholder("default")
            .facetGroup("default", 1, new int[] {0, 1})
            .facetGroup("default", 2, new int[] {0, 2})
            .facetGroup("wand à", 3, new int[] {1, 3})
            .facetGroup("wand à", 4, new int[] {2, 3})
            .facetGroup("0", 0, new int[] {1, 2})
            .facetGroup("made", new int[] {1, 2})
            .build();
    Mesh read = again(mesh, 1, Set.of("made"), Set.of(Remark.FLAT_FACETS));
    for (String name : List.of("default", "1", "2", "wand à", "3", "4", "0")) {
      assertArrayEquals(mesh.facetGroups().members(name), read.facetGroups().members(name), name);
    }
    assertTrue(read.facetGroups().key("made").isEmpty());
    assertEquals(List.of(Remark.FLAT_FACETS.note()), read.notes());
  }

  private static int cellWithCorners(Mesh among, Mesh mesh, int cell) {
    return IntStream.range(0, among.cellCount())
        .filter(
            other ->
                IntStream.rangeClosed(0, mesh.dimension())
                    .allMatch(c -> among.cellVertex(other, c) == mesh.cellVertex(cell, c)))
        .findFirst()
        .orElseThrow();
  }

  private Mesh again(Mesh mesh, double unit, Set<String> leftOut, Set<Remark> remarks)
      throws IOException {
    Path file = folder.resolve("mesh.msh");
    try (Writer out = Files.newBufferedWriter(file)) {
      GmshWriter.write(mesh, unit, leftOut, remarks, out);
    }
    return MeshReader.read(file);
  }
}
