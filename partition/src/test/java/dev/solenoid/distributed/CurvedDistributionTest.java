package dev.solenoid.distributed;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.mesh.CurvedSamples;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.mesh.SampleMeshes;
import dev.solenoid.parallel.ThreadRanks;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CurvedDistributionTest {
  @ParameterizedTest
  @CsvSource({"2, 1, 7, 0", "2, 10, 3, 2", "3, 2, 1, 1", "3, 4, 3, 1"})
  void ranksGetTheBitsOfTheWholeMesh(int d, int count, int ranks, int refinements) {
    Mesh coarse = CurvedSamples.sheared(SampleMeshes.irregular(d, count, 14));
    List<DistributedMesh> parts =
        new ThreadRanks(ranks)
            .perform(c -> Distributor.distribute(c, c.rank() == 0 ? coarse : null, refinements));
    Mesh whole = coarse;
    for (int level = 0; level < refinements; level++) {
      whole = new Refinement(whole).mesh();
    }
    assertEquals(whole.cellCount(), parts.stream().mapToInt(DistributedMesh::cellCount).sum());
    for (DistributedMesh part : parts) {
      assertEquals(3, part.curvature().shape().degree());
      for (int cell = 0; cell < part.cellCount(); cell++) {
        int key = (int) part.cellKey(cell);
        assertArrayEquals(
            SampleMeshes.corners(whole, key), part.cellCorners(cell, new double[d * (d + 1)]));
        assertArrayEquals(whole.curvature().shifts(key), part.curvature().shifts(cell));
      }
    }
  }
}
