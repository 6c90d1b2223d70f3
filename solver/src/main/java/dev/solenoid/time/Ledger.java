package dev.solenoid.time;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.problem.MeshGeometry;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A checkpoint that is being written or read. One method serves both ways, so what is read comes in
 * the order in which it was written. That order is a released format. All methods are collective.
 */
public interface Ledger {
  /** Takes numbers on which all ranks agree. Returns the same, or else those that were stored. */
  double[] numbers(double... values);

  /** The same for bytes, of which only rank 0's count. */
  byte[] bytes(byte[] content);

  /**
   * Stores or overwrites a row of numbers for each of this rank's keys, which do not depend on the
   * number of ranks.
   */
  void rows(long[] keys, int width, double[] values);

  boolean isReading();

  default int count(int value) {
    return (int) numbers(value)[0];
  }

  default List<String> texts(List<String> texts) {
    List<String> stored = new ArrayList<>();
    for (int count = count(texts.size()); stored.size() < count; ) {
      String own = isReading() ? "" : texts.get(stored.size());
      stored.add(new String(bytes(own.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8));
    }
    return stored;
  }

  /** The keys of some boundary sides. Not collective. */
  static long[] keysOf(DistributedMesh mesh, int[] sides) {
    return Arrays.stream(sides)
        .mapToLong(
            side -> {
              int cell = mesh.facetCell(side, 0);
              return 4 * mesh.cellKey(cell) + MeshGeometry.sideOf(mesh, cell, side);
            })
        .toArray();
  }
}
