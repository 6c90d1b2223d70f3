package dev.solenoid.linalg;

/** A symmetric matrix {@code A} as {@code W A W'}, and the scaling {@code W}. */
public record Normalized(SymmetricMatrix matrix, BlockScaling scaling) {
  /** Takes a matrix with whole rows, and entries of about size one. Collective. */
  public static Normalized of(BlockMatrix rows) {
    int size = rows.blockRows();
    BlockSums sums =
        new BlockSums(
            Precision.DOUBLE,
            rows.columns(),
            size,
            new BlockPattern(rows.rowStart(), rows.column()));
    for (int row = 0; row < rows.rowCount(); row++) {
      for (int k = rows.rowStart()[row]; k < rows.rowStart()[row + 1]; k++) {
        sums.add(
            row, rows.column()[k], 1, Dense.packed(rows.values(), k * size * size, size, size));
      }
    }
    return sums.normalize(1, 0);
  }
}
