package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ClustersTest {
  private static List<Integer> sizes(List<int[]> clusters) {
    return clusters.stream().map(cells -> cells.length).distinct().toList();
  }

  @Test
  void aGoodMeshHasNone() {
    assertEquals(0, Clusters.of(SampleMeshes.unitBox(3, 4)).size());
    assertEquals(0, Clusters.of(SampleMeshes.unitBox(2, 4)).size());
  }

  @Test
  void aSlabHasColumnsOfPrisms() {
    Mesh slab = BoxMesh.of(new int[] {4, 4, 24}, new double[] {1, 1, 0.01});
    assertEquals(List.of(3 * 24), sizes(Clusters.of(slab)));
    assertEquals(2 * 4 * 4, Clusters.of(slab).size());
  }

  @Test
  void aSweptDuctHasSlices() {
    Mesh duct = BoxMesh.of(new int[] {5, 4, 4}, new double[] {100, 1, 1});
    assertEquals(5, Clusters.of(duct).size());
    for (int[] slice : Clusters.of(duct)) {
      assertEquals(6 * 4 * 4, slice.length);
      assertEquals(
          1,
          Arrays.stream(slice).map(cell -> (int) duct.cellCentre(cell, 0) / 20).distinct().count());
    }
  }

  @Test
  void aLimitCutsAcrossTheLeastFlatFacets() {
    Mesh ribbon = BoxMesh.of(new int[] {2, 8, 8}, new double[] {100, 20, 1});
    List<int[]> clusters =
        Clusters.among(ribbon, IntStream.range(0, ribbon.cellCount()).toArray(), 30);
    assertEquals(List.of(3 * 8), sizes(clusters));
    assertEquals(
        ribbon.cellCount(), clusters.stream().flatMapToInt(Arrays::stream).distinct().count());
  }
}
