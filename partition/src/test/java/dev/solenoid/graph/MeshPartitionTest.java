package dev.solenoid.graph;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.BoxMesh;
import dev.solenoid.mesh.CellShape;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SampleMeshes;
import java.util.Arrays;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MeshPartitionTest {
  @Property(tries = 60, seed = "21")
  void partsDifferByAtMostOneCell(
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
    assertTrue(sizes[parts - 1] - sizes[0] <= 1, Arrays.toString(sizes));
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
  void patchesOfSliversStayWhole(int parts) {
    Mesh mesh = SampleMeshes.read("channel-slivers");
    MeshPartition partition = MeshPartition.of(mesh, parts);
    int bad = 0;
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      if (CellShape.isBad(3, SampleMeshes.corners(mesh, cell))) {
        bad++;
        for (int corner = 0; corner < 4; corner++) {
          int neighbour = mesh.neighbour(cell, corner);
          assertTrue(neighbour < 0 || partition.part(neighbour) == partition.part(cell));
        }
      }
    }
    assertTrue(bad > 0);
    assertTrue(partition.imbalance() < 1.05);
  }

  @Test
  void balanceSurvivesWhenEveryCellIsBad() {
    Mesh flat = BoxMesh.of(new int[] {8, 8, 8}, new double[] {1, 1, 0.01});
    assertTrue(MeshPartition.of(flat, 6).imbalance() < 1.1);
  }
}
