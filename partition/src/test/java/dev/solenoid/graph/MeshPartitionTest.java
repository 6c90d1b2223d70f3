package dev.solenoid.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.Clusters;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SampleMeshes;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MeshPartitionTest {
  @Property(tries = 60, seed = "21")
  void noPartIsTooLargeOrNeedlesslyEmpty(
      @ForAll @IntRange(min = 2, max = 3) int dimension,
      @ForAll @IntRange(min = 1, max = 4) int count,
      @ForAll @IntRange(min = 1, max = 40) int parts,
      @ForAll long seed) {
    Mesh mesh = SampleMeshes.irregular(dimension, count, seed);
    MeshPartition partition = MeshPartition.of(mesh, parts);
    int[] sizes = new int[parts];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      sizes[partition.part(cell)]++;
    }
    Arrays.sort(sizes);
    double mean = (double) mesh.cellCount() / parts;
    assertTrue(sizes[parts - 1] <= Math.max(Math.ceil(mean), 1.03 * mean), Arrays.toString(sizes));
    assertTrue(sizes[0] > 0 || mean < 1, Arrays.toString(sizes));
  }

  /** The cuts are those of METIS 5.1 for 4, 32 and 256 parts. */
  @ParameterizedTest
  @CsvSource({"channel-35k, 652, 3793, 9701", "airplane-35k, 998, 4228, 9968"})
  void cutsAreWithinTenPercentOfMetis(String name, int four, int some, int many) {
    Mesh mesh = SampleMeshes.read(name);
    for (int[] partsAndCut : new int[][] {{4, four}, {32, some}, {256, many}}) {
      MeshPartition partition = MeshPartition.of(mesh, partsAndCut[0]);
      assertTrue(partition.cutFacets() <= 1.1 * partsAndCut[1], "cut " + partition.cutFacets());
      assertTrue(partition.imbalance() <= 1.03, "imbalance " + partition.imbalance());
    }
  }

  @Test
  void equalComponentsAreNotCut() {
    assertEquals(0, MeshPartition.of(SampleMeshes.irregular(3, 6, 1), 2).cutFacets());
  }

  @Test
  void cutsABarAcrossItsFewestFacets() {
    // The longest side is x, but the cells make y the direction to cut across.
    Mesh bar = BoxMesh.of(new int[] {4, 12, 2}, new double[] {4, 3.9, 1});
    MeshPartition partition = MeshPartition.of(bar, 3);
    assertEquals(2 * 4 * 2 * 2, partition.cutFacets());
    assertEquals(1, partition.imbalance());
  }

  @Test
  void movingAndScalingChangeNothing() {
    Mesh box = SampleMeshes.unitBox(3, 5);
    double[] moved = Arrays.stream(box.coordinates()).map(x -> (x + 1e3 / 7) * 1e-6).toArray();
    MeshPartition before = MeshPartition.of(box, 7);
    MeshPartition after = MeshPartition.of(box.withCoordinates(moved), 7);
    for (int cell = 0; cell < box.cellCount(); cell++) {
      assertEquals(before.part(cell), after.part(cell));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3, 8})
  void clustersStayWhole(int parts) {
    Mesh mesh = SampleMeshes.read("channel-slivers");
    MeshPartition partition = MeshPartition.of(mesh, parts);
    assertTrue(Clusters.inseparable(mesh).size() > 50);
    for (int[] cluster : Clusters.inseparable(mesh)) {
      assertEquals(1, Arrays.stream(cluster).map(partition::part).distinct().count());
    }
    assertTrue(partition.imbalance() < 1.05);
  }

  @Test
  void balanceSurvivesWhenEveryCellIsBad() {
    Mesh flat = BoxMesh.of(new int[] {8, 8, 8}, new double[] {1, 1, 0.01});
    assertTrue(MeshPartition.of(flat, 6).imbalance() < 1.1);
  }
}
