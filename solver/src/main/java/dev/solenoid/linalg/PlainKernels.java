package dev.solenoid.linalg;

import java.util.Arrays;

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
    for (int k = 0; k < a.columns(); k++) {
      double entry = b.get(k, column);
      sum0 += a.get(row, k) * entry;
      sum1 += a.get(row1, k) * entry;
      sum2 += a.get(row2, k) * entry;
      sum3 += a.get(row3, k) * entry;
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
  public void multiplyRow(
      FloatPanels a, int row, int direction, float[] x, boolean add, float[] sum) {
    int height = a.height();
    float[] values = a.values();
    if (!add) {
      Arrays.fill(sum, 0, height, 0);
    }
    for (int k = a.rowStart()[row]; k < a.rowStart()[row + 1]; k++) {
      float x0 = x[a.source()[k]];
      float x1 = x[a.source()[k] + 1];
      float x2 = x[a.source()[k] + 2];
      for (int i = 0, at = k * FloatPanels.STRIP * height; i < height; i++, at++) {
        sum[i] += values[at] * x0 + values[at + height] * x1 + values[at + 2 * height] * x2;
      }
    }
  }

  @Override
  public void update(float keep, float[] y, int at, int count, float factor, float[] sum) {
    for (int i = 0; i < count; i++) {
      y[at + i] = keep * y[at + i] + factor * sum[i];
    }
  }

  @Override
  public void relax(
      float[] b, float[] sum, float factor, int at, int count, float[] x, float[] change) {
    for (int i = 0; i < count; i++) {
      change[at + i] = factor * (b[at + i] - x[at + i] - sum[i]);
      x[at + i] += change[at + i];
    }
  }

  @Override
  public void multiplyRowBothWays(
      DoublePanels a, int row, double[] x, double[] y, double[] u, double[] v) {
    int height = a.height();
    int width = a.blockWidth();
    BlockPattern pattern = a.pattern();
    for (int k = pattern.rowStart()[row]; k < pattern.rowStart()[row + 1]; k++) {
      for (int j = 0; j < width; j++) {
        int entry = (k * width + j) * height;
        int column = pattern.column()[k] * width + j;
        addScaled(x[column], a.values(), entry, y, row * height, height);
        v[column] += dot(a.values(), entry, u, row * height, height);
      }
    }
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
  public void addScaled(double factor, float[] x, double[] y, int at, int count) {

    for (int i = at; i < at + count; i++) {
      y[i] += factor * x[i];
    }
  }
}
