package dev.solenoid.linalg;

/** The kernels as plain loops, for a JVM without the Vector API. */
final class PlainKernels implements Kernels {
  @Override
  public String description() {
    return "plain";
  }

  @Override
  public void multiply(double factor, Dense a, Dense b, boolean add, Dense c) {
    int last = c.rows() - 1;
    for (int row = 0; row <= last; row += 4) {
      for (int column = 0; column < c.columns(); column++) {
        multiplyTile(factor, a, b, add, c, row, Math.min(3, last - row), column);
      }
    }
  }

  /** Four entries of a column; rows past the last repeat it. All are read before any is written. */
  private static void multiplyTile(
      double factor, Dense a, Dense b, boolean add, Dense c, int row, int more, int column) {
    int row1 = row + Math.min(1, more);
    int row2 = row + Math.min(2, more);
    int row3 = row + more;
    double sum0 = 0;
    double sum1 = 0;
    double sum2 = 0;
    double sum3 = 0;
    double[] left = a.data();
    double[] right = b.data();
    int leftStep = a.columnStride();
    int rightStep = b.rowStride();
    int to1 = (row1 - row) * a.rowStride();
    int to2 = (row2 - row) * a.rowStride();
    int to3 = more * a.rowStride();
    for (int k = a.columns(), at = a.index(row, 0), from = b.index(0, column);
        k > 0;
        k--, at += leftStep, from += rightStep) {
      double entry = right[from];
      sum0 += left[at] * entry;
      sum1 += left[at + to1] * entry;
      sum2 += left[at + to2] * entry;
      sum3 += left[at + to3] * entry;
    }
    sum0 = factor * sum0 + (add ? c.get(row, column) : 0);
    sum1 = factor * sum1 + (add ? c.get(row1, column) : 0);
    sum2 = factor * sum2 + (add ? c.get(row2, column) : 0);
    sum3 = factor * sum3 + (add ? c.get(row3, column) : 0);
    c.set(row, column, sum0);
    c.set(row1, column, sum1);
    c.set(row2, column, sum2);
    c.set(row3, column, sum3);
  }

  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int count) {
    double sum = 0;
    for (int i = 0; i < count; i++) {
      sum += x[xAt + i] * y[yAt + i];
    }
    return sum;
  }

  @Override
  public double dot(float[] x, double[] y, int at, int count) {
    double sum = 0;
    for (int i = at; i < at + count; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int count) {
    for (int i = 0; i < count; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }

  @Override
  public void addScaled(double factor, float[] x, int xAt, double[] y, int yAt, int count) {
    for (int i = 0; i < count; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }

  @Override
  public void round(double factor, double[] x, int xAt, float[] y, int yAt, int count) {
    for (int i = 0; i < count; i++) {
      y[yAt + i] = (float) (factor * x[xAt + i]);
    }
  }

  @Override
  public void update(float factor, float[] x, float[] y, int at, int count) {
    for (int i = 0; i < count; i++) {
      y[at + i] += factor * x[i];
    }
  }

  @Override
  public void relax(
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest) {
    relaxFrom(0, b, product, damping, at, count, x, pending, rest);
  }

  /** Leaves out some first entries. */
  static void relaxFrom(
      int first,
      float[] b,
      float[] product,
      float damping,
      int at,
      int count,
      float[] x,
      float[] pending,
      float[] rest) {
    for (int i = at + first; i < at + count; i++) {
      float left = b[i] - x[i] - product[i - at];
      float step = damping * (left - pending[i]);
      x[i] += step;
      rest[i] = left - step;
      pending[i] = 0;
    }
  }

  @Override
  public void join(Panels from, int row, Dense to) {
    for (int i = 0; i < to.rows(); i++) {
      float[] high = from.high[i % from.planes];
      float[] low = from.low[i % from.planes];
      int at = from.start(row) + i / from.planes * from.length(row);
      for (int j = 0; j < to.columns(); j++) {
        to.set(i, j, high[at + j] + from.lowWeight * low[at + j]);
      }
    }
  }

  @Override
  public void split(double factor, Dense from, double keep, Panels to, int row, int column) {
    int start = to.start(row) + column;
    for (int i = 0, plane = 0; i < from.rows(); i++) {
      float[] high = to.high[plane];
      float[] low = to.low[plane];
      int in = from.index(i, 0);
      for (int at = start, end = start + from.columns();
          at < end;
          at++, in += from.columnStride()) {
        double value = factor * from.data()[in] + keep * high[at];
        if (to.lowWeight != 0) {
          value += keep * low[at];
          low[at] = (float) (value - (float) value);
        }
        high[at] = (float) value;
      }
      if (++plane == to.planes) {
        plane = 0;
        start += to.length(row);
      }
    }
  }

  @Override
  public void multiplyRow(Panels a, int row, boolean backwards, float[] x, float[] sum) {
    for (int i = 0; i < a.height; i++) {
      float[] high = a.high[i % a.planes];

      int next = a.start(row) + i / a.planes * a.length(row);
      float total = 0;
      for (int k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
        for (int j = a.column[k] * a.width, end = j + a.width; j < end; j++, next++) {
          total += high[next] * x[j];
        }
      }
      sum[i] = total;
    }
  }

  @Override
  public void multiplyRow(Panels a, int row, double[] x, double[] sum) {
    for (int i = 0; i < a.height; i++) {
      float[] high = a.high[i % a.planes];
      float[] low = a.low[i % a.planes];
      int next = a.start(row) + i / a.planes * a.length(row);
      double total = 0;
      for (int k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
        for (int j = a.column[k] * a.width, end = j + a.width; j < end; j++, next++) {
          total += (high[next] + a.lowWeight * low[next]) * x[j];
        }
      }
      sum[i] = total;
    }
  }

  @Override
  public void addTransposedRow(Panels a, int row, float factor, float[] u, int at, float[] v) {
    for (int i = 0; i < a.height; i++) {
      float[] high = a.high[i % a.planes];

      int next = a.start(row) + i / a.planes * a.length(row);
      float weight = factor * u[at + i];
      for (int k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
        for (int j = a.column[k] * a.width, end = j + a.width; j < end; j++, next++) {
          v[j] += weight * high[next];
        }
      }
    }
  }

  @Override
  public void addTransposedRow(Panels a, int row, double factor, double[] u, int at, double[] v) {
    for (int i = 0; i < a.height; i++) {
      float[] high = a.high[i % a.planes];
      float[] low = a.low[i % a.planes];
      int next = a.start(row) + i / a.planes * a.length(row);
      double weight = factor * u[at + i];
      for (int k = a.rowStart[row]; k < a.rowStart[row + 1]; k++) {
        for (int j = a.column[k] * a.width, end = j + a.width; j < end; j++, next++) {
          v[j] += weight * (high[next] + a.lowWeight * low[next]);
        }
      }
    }
  }

  @Override
  public void multiplyRowBothWays(
      Panels a, int row, double[] x, double[] sum, double[] u, int at, double[] v) {
    multiplyRow(a, row, x, sum);
    addTransposedRow(a, row, 1, u, at, v);
  }

  @Override
  public void multiplyEntries(double factor, Dense a, Dense b, boolean add, Dense c) {
    for (int row = 0; row < c.rows(); row++) {
      for (int column = 0; column < c.columns(); column++) {
        c.set(
            row,
            column,
            (add ? c.get(row, column) : 0) + factor * a.get(row, column) * b.get(row, column));
      }
    }
  }

  @Override
  public void subtractProduct(
      float[] a,
      int at,
      int stride,
      int rows,
      int columns,
      double[] x,
      int xAt,
      double[] y,
      int yAt) {
    for (int i = 0; i < rows; i++) {
      double sum = 0;
      for (int j = 0; j < columns; j++) {
        sum += a[at + i * stride + j] * x[xAt + j];
      }
      y[yAt + i] -= sum;
    }
  }

  @Override
  public void subtractTransposedProduct(
      float[] a, int at, int rows, int columns, double[] x, int xAt, double[] y, int yAt) {
    for (int i = 0; i < rows; i++) {
      addScaled(-x[xAt + i], a, at + i * columns, y, yAt, columns);
    }
  }

  @Override
  public void multiply(Dense a, double[] x, double[] y) {
    for (int row = 0; row < a.rows(); row++) {
      y[row] = a.dotRow(row, x);
    }
  }

  @Override
  public void addTransposedProduct(double factor, Dense a, double[] x, double[] y) {
    for (int row = 0; row < a.rows(); row++) {
      addScaled(factor * x[row], a.data(), a.index(row, 0), y, 0, a.columns());
    }
  }

  @Override
  public void scaleColumns(Dense a, double[] factors) {
    for (int row = 0; row < a.rows(); row++) {
      for (int column = 0, at = a.index(row, 0); column < a.columns(); column++) {
        a.data()[at + column] *= factors[column];
      }
    }
  }
}
