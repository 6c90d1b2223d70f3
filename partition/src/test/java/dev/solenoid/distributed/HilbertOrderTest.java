package dev.solenoid.distributed;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.mesh.SampleMeshes;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HilbertOrderTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void walksAGridFromNeighbourToNeighbour(int dimension) {
    double[] grid = SampleMeshes.unitBox(dimension, 15).coordinates();
    int[] order = HilbertOrder.of(dimension, grid);
    for (int i = 1; i < order.length; i++) {
      double step = 0;
      for (int axis = 0; axis < dimension; axis++) {
        step += Math.abs(grid[order[i] * dimension + axis] - grid[order[i - 1] * dimension + axis]);
      }
      assertEquals(1.0 / 15, step, 1e-12);
    }
  }
}
