package dev.solenoid.linalg;

/**
 * A view of a small dense matrix. A product changes its result and nothing else, provided that all
 * numbers in the arrays are finite.
 */
public record Dense(
    double[] data, int offset, int rows, int columns, int rowStride, int columnStride) {
  /** The most lanes that a vector of doubles has. */
  public static final int ALIGNMENT = 8;

  /** A matrix of zeros, whose rows are padded to whole vectors. */
  public static Dense zeros(int rows, int columns) {
    int stride = aligned(columns);
    return new Dense(Storage.doubles((long) rows * stride), 0, rows, columns, stride, 1);
  }

  /** A view of rows that follow each other without padding. */
  public static Dense packed(double[] data, int offset, int rows, int columns) {
    return new Dense(data, offset, rows, columns, columns, 1);
  }

  public static int aligned(int columns) {
    return (columns + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  }

  public int index(int row, int column) {
    return offset + row * rowStride + column * columnStride;
  }

  public double get(int row, int column) {
    return data[index(row, column)];
  }

  public void set(int row, int column, double value) {
    data[index(row, column)] = value;
  }

  public void add(int row, int column, double value) {
    data[index(row, column)] += value;
  }

  public Dense part(int row, int column, int height, int width) {
    return new Dense(data, index(row, column), height, width, rowStride, columnStride);
  }

  public Dense rowRange(int first, int count) {
    return part(first, 0, count, columns);
  }

  /** A view that can be copied, or be a product's left factor, but not its right or result. */
  public Dense transposed() {
    return new Dense(data, offset, columns, rows, columnStride, rowStride);
  }

  /** The same numbers with every {@code count} rows, padding included, laid end to end. */
  public Dense joinRows(int count) {
    return packed(data, offset, rows / count, count * rowStride);
  }

  public void clear() {
    if (rowStride == columns) {
      Storage.clear(data, offset, offset + rows * rowStride);
      return;
    }
    for (int row = 0; row < rows; row++) {
      Storage.clear(data, index(row, 0), index(row, columns));
    }
  }

  public void setIdentity() {
    clear();
    for (int row = 0; row < rows; row++) {
      set(row, row, 1);
    }
  }

  public void copyFrom(Dense source) {
    if (columnStride == 1 && source.columnStride == 1) {
      for (int row = 0; row < rows; row++) {
        System.arraycopy(source.data, source.index(row, 0), data, index(row, 0), columns);
      }
    } else {
      copyEntries(source);
    }
  }

  private void copyEntries(Dense source) {
    for (int row = 0; row < rows; row++) {
      int to = index(row, 0);
      int from = source.index(row, 0);
      for (int column = 0; column < columns; column++) {
        data[to + column * columnStride] = source.data[from + column * source.columnStride];
      }
    }
  }

  /** Adds a multiple of a matrix. The rows of both must be contiguous. */
  public void add(double factor, Dense other) {
    for (int row = 0; row < rows; row++) {
      Kernels.get()
          .addScaled(factor, other.data, other.index(row, 0), data, index(row, 0), columns);
    }
  }

  /** Sets this to {@code left * right}. With at most four rows, {@code right} may be this. */
  public void setProduct(Dense left, Dense right) {
    Kernels.get().multiply(1, left, right, false, this);
  }

  public void addProduct(double factor, Dense left, Dense right) {
    Kernels.get().multiply(factor, left, right, true, this);
  }

  /**
   * Sets each entry to the product of those of two matrices. See {@link Kernels#multiplyEntries}.
   */
  public void setEntrywise(Dense left, Dense right) {
    Kernels.get().multiplyEntries(1, left, right, false, this);
  }

  public void addEntrywise(double factor, Dense left, Dense right) {
    Kernels.get().multiplyEntries(factor, left, right, true, this);
  }

  /** Adds the lower triangle of {@code factor * left' * right}; the upper one becomes scratch. */
  public void addLowerProduct(double factor, Dense left, Dense right) {
    for (int row = 0; row < rows; row += ALIGNMENT) {
      int height = Math.min(ALIGNMENT, rows - row);
      part(row, 0, height, row + height)
          .addProduct(factor, left.part(0, row, left.rows, height).transposed(), right);
    }
  }

  /** Copies the lower triangle to the upper one. */
  public void mirrorLower() {
    int row = 0;
    // Four rows at once, so that one range check serves four stores.
    for (; row + 4 <= rows; row += 4) {
      int from = index(row, 0);
      for (int column = 0, to = offset + row; column < row; column++, to += rowStride) {
        data[to] = data[from + column];
        data[to + 1] = data[from + rowStride + column];
        data[to + 2] = data[from + 2 * rowStride + column];
        data[to + 3] = data[from + 3 * rowStride + column];
      }
    }
    for (int i = 1; i < rows; i++) {
      for (int column = i < row ? i & -4 : 0; column < i; column++) {
        data[offset + column * rowStride + i] = data[offset + i * rowStride + column];
      }
    }
  }

  /** The product of one row with a vector. */
  public double dotRow(int row, double[] x) {
    double sum = 0;
    int start = index(row, 0);
    for (int column = 0; column < columns; column++) {
      sum += data[start + column * columnStride] * x[column];
    }
    return sum;
  }
}
