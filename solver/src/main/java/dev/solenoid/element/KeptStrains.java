package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Storage;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.List;

/**
 * The strains of a rank's curved cells, as far as there is room. Each load visits a cell once or
 * twice and a nonlinear solve a dozen times, and forming one takes ten times as long as the rest of
 * a visit. The numbers are the same either way. An instance belongs to one thread.
 */
public final class KeptStrains {
  private final Int2ObjectMap<double[]> byCell = new Int2ObjectOpenHashMap<>();
  private double room;
  private double taken;

  /** Sets the bytes that it may take. With fewer than it has, it starts again. */
  public void allow(double bytes) {
    room = bytes;
    if (taken > room) {
      byCell.clear();
      taken = 0;
    }
  }

  /** Fills some matrices as they were kept, and returns whether they were. */
  boolean restore(int cell, List<Dense> matrices) {
    double[] kept = byCell.get(cell);
    if (kept == null) {
      return false;
    }
    int at = 0;
    for (Dense matrix : matrices) {
      matrix.copyFrom(Dense.packed(kept, at, matrix.rows(), matrix.columns()));
      at += matrix.rows() * matrix.columns();
    }
    return true;
  }

  void keep(int cell, List<Dense> matrices) {
    int size =
        room == 0
            ? 0
            : matrices.stream().mapToInt(matrix -> matrix.rows() * matrix.columns()).sum();
    if (size == 0 || taken + Double.BYTES * size > room) {
      return;
    }
    double[] kept = Storage.doubles(size);
    int at = 0;
    for (Dense matrix : matrices) {
      Dense.packed(kept, at, matrix.rows(), matrix.columns()).copyFrom(matrix);
      at += matrix.rows() * matrix.columns();
    }
    byCell.put(cell, kept);
    taken += Double.BYTES * size;
  }
}
