package dev.solenoid.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** Both kinds of kernel against sums written out here. Whole arrays are compared, padding too. */
class KernelsTest {
  private static final List<Kernels> TWINS = List.of(new PlainKernels(), Kernels.get());
  private static final int COLUMNS = 7;

  static Dense random(int rows, int columns, Random random) {
    Dense matrix = Dense.zeros(rows, columns);
    fill(matrix.data(), random);
    return matrix;
  }

  private static double[] fill(double[] values, Random random) {
    Arrays.setAll(values, i -> random.nextGaussian());
    return values;
  }

  private static double[] doubles(int length, Random random) {
    return fill(Storage.doubles(length), random);
  }

  private static float[] rounded(double[] values) {
    float[] floats = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      floats[i] = (float) values[i];
    }
    return floats;
  }

  @Test
  void theTwinsAreDifferentKernels() {
    assumeTrue(VectorKernels.suitProcessor(), "this processor takes the plain kernels");
    assertTrue(Kernels.get() instanceof VectorKernels);
  }

  @Property(tries = 200, seed = "1")
  void aProductChangesItsResultAndNothingElse(
      @ForAll @IntRange(min = 1, max = 11) int rows,
      @ForAll @IntRange(min = 1, max = 35) int columns,
      @ForAll @IntRange(max = 140) int inner,
      @ForAll @IntRange(max = 9) int gap,
      @ForAll boolean add,
      @ForAll long seed) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(seed);
      Dense a = random(inner, rows, random).transposed();
      Dense b = random(inner, columns, random);
      Dense c =
          new Dense(
              doubles(3 + rows * (columns + gap), random), 3, rows, columns, columns + gap, 1);
      double[] expected = c.data().clone();
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          expected[c.index(i, j)] *= add ? 1 : 0;
          for (int k = 0; k < inner; k++) {
            expected[c.index(i, j)] -= 2 * a.get(i, k) * b.get(k, j);
          }
        }
      }
      kernels.multiply(-2, a, b, add, c);
      assertArrayEquals(expected, c.data(), 1e-12);
    }
  }

  @Property(tries = 100, seed = "11")
  void roundedRowsTimesVectors(
      @ForAll @IntRange(max = 9) int rows, @ForAll @IntRange(max = 35) int columns) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(columns);
      float[] a = rounded(doubles(2 + rows * columns, random));
      double[] x = doubles(1 + columns, random);
      double[] u = doubles(3 + rows, random);
      double[] y = u.clone();
      double[] v = x.clone();
      double[] expectedY = y.clone();
      double[] expectedV = v.clone();
      for (int k = 0; k < rows * columns; k++) {
        expectedY[3 + k / columns] -= a[2 + k] * x[1 + k % columns];
        expectedV[1 + k % columns] -= a[2 + k] * u[3 + k / columns];
      }
      kernels.subtractProduct(a, 2, columns, rows, columns, x, 1, y, 3);
      kernels.subtractTransposedProduct(a, 2, rows, columns, u, 3, v, 1);
      assertArrayEquals(expectedY, y, 1e-12);
      assertArrayEquals(expectedV, v, 1e-12);
    }
  }

  @Property(tries = 30, seed = "12")
  void entriesTimesEntries(
      @ForAll @IntRange(max = 9) int rows,
      @ForAll @IntRange(min = 1, max = 3) int vectors,
      @ForAll boolean add) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(rows);
      int columns = vectors * Dense.ALIGNMENT;
      Dense oneRow = new Dense(doubles(columns, random), 0, rows, columns, 0, 1);
      Dense b = random(rows, columns, random);
      Dense c = random(rows, 2 * columns, random).part(0, 3, rows, columns);
      double[] expected = c.data().clone();
      for (int k = 0; k < rows * columns; k++) {
        int at = c.index(k / columns, k % columns);
        expected[at] =
            (add ? expected[at] : 0)
                - 2 * oneRow.get(0, k % columns) * b.get(k / columns, k % columns);
      }
      kernels.multiplyEntries(-2, oneRow, b, add, c);
      assertArrayEquals(expected, c.data(), 1e-12);
    }
  }

  @Property(tries = 100, seed = "5")
  void rowsAndColumnsTimesVectors(
      @ForAll @IntRange(min = 1, max = 9) int rows,
      @ForAll @IntRange(min = 1, max = 35) int columns) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(columns);
      Dense a = Dense.packed(doubles(1 + rows * columns, random), 1, rows, columns);
      double[] x = doubles(rows, random);
      double[] y = doubles(columns, random);
      double[] sum = y.clone();
      double[] scaled = a.data().clone();
      double[] product = doubles(rows, random);
      double[] direct = product.clone();
      Arrays.fill(direct, 0, rows, 0);
      for (int i = 0; i < rows; i++) {
        for (int j = 0; j < columns; j++) {
          scaled[a.index(i, j)] *= y[j];
          direct[i] += scaled[a.index(i, j)];
          sum[j] += 3 * x[i] * scaled[a.index(i, j)];
        }
      }
      kernels.multiply(a, y, product);
      assertArrayEquals(direct, product, 1e-12);
      kernels.scaleColumns(a, y);
      assertArrayEquals(scaled, a.data(), 0);
      kernels.addTransposedProduct(3, a, x, y);
      assertArrayEquals(sum, y, 1e-12);
    }
  }

  @Test
  void blocksThatHaveLoopsOfTheirOwn() {
    int[] sizes = {1, 2, 3, 4, 5, 6, 7, 8, 9, 12, 22};
    for (int height : sizes) {
      for (int width : sizes) {
        for (int seed = 0; seed < 4; seed++) {
          blockRowsInBothPrecisions(height, width, seed % 2 == 0, seed);
        }
      }
    }
  }

  /** A block is written in whole vectors, which reach into its neighbours. */
  @Property(tries = 100, seed = "6")
  void aBlockIsAddedAndCopiedAlone(
      @ForAll @IntRange(min = 1, max = 13) int size,
      @ForAll Precision precision,
      @ForAll long seed) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(seed);
      Panels a =
          new Panels(precision, size, size, BlockPattern.ofTable(new int[] {0, 1, 2, 0, 1, 2}, 3));
      Dense[] rows = {random(size, 3 * size, random), random(size, 3 * size, random)};
      a.write(0, rows[0]);
      a.write(1, rows[1]);
      int column = random.nextInt(3) * size;
      int keep = random.nextInt(2);
      Dense block = random(size, size, random);
      kernels.split(2, block, keep, a, 0, column);
      if (keep == 0) {
        rows[0].part(0, column, size, size).clear();
      }
      rows[0].part(0, column, size, size).add(2, block);
      for (int row = 0; row < 2; row++) {
        Dense room = random(size, 4 * size, random);
        Dense expected = new Dense(room.data().clone(), 0, size, 3 * size, room.rowStride(), 1);
        expected.copyFrom(rows[row]);
        kernels.join(a, row, room.part(0, 0, size, 3 * size));
        assertArrayEquals(
            expected.data(), room.data(), precision == Precision.SINGLE ? 2e-6 : 1e-13);
      }
    }
  }

  @Property(tries = 200, seed = "2")
  void blockRowsInBothPrecisions(
      @ForAll @IntRange(min = 1, max = 36) int height,
      @ForAll @IntRange(min = 1, max = 36) int width,
      @ForAll boolean backwards,
      @ForAll long seed) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(seed);
      BlockPattern pattern =
          BlockPattern.ofTable(random.ints(3 * COLUMNS, -COLUMNS, COLUMNS).toArray(), COLUMNS);
      Panels a = new Panels(Precision.DOUBLE, height, width, pattern);
      Dense panel = random(height, pattern.length(1) * width, random);
      a.write(0, random(height, COLUMNS * width, random));
      a.write(2, random(height, COLUMNS * width, random));
      kernels.split(0.5, panel, 0, a, 1, 0);
      kernels.split(0.5, panel, 1, a, 1, 0);
      Dense copy = Dense.zeros(height, panel.columns());
      kernels.join(a, 1, copy);

      double[] x = doubles(COLUMNS * width, random);
      double[] u = doubles(2 + height, random);
      double[] v = doubles(COLUMNS * width, random);
      double[] direct = new double[height];
      double[] transposed = v.clone();
      for (int i = 0; i < height; i++) {
        for (int j = 0; j < panel.columns(); j++) {
          int at = pattern.column()[pattern.rowStart()[1] + j / width] * width + j % width;
          assertEquals(panel.get(i, j), copy.get(i, j), 1e-13);
          direct[i] += panel.get(i, j) * x[at];
          transposed[at] += panel.get(i, j) * u[2 + i];
        }
      }

      double[] sum = doubles(height, random);
      double[] result = v.clone();
      kernels.multiplyRowBothWays(a, 1, x, sum, u, 2, result);
      assertArrayEquals(direct, Arrays.copyOf(sum, height), 1e-11);
      assertArrayEquals(transposed, result, 1e-11);
      kernels.multiplyRow(a, 1, x, fill(sum, random));
      kernels.addTransposedRow(a, 1, -1.0, u, 2, result);
      assertArrayEquals(direct, Arrays.copyOf(sum, height), 1e-11);
      assertArrayEquals(v, result, 1e-11);

      float[] singleSum = rounded(fill(sum, random));
      float[] singleResult = rounded(transposed);
      kernels.multiplyRow(a, 1, backwards, rounded(x), singleSum);
      kernels.addTransposedRow(a, 1, -1f, rounded(u), 2, singleResult);
      assertArrayEquals(rounded(direct), Arrays.copyOf(singleSum, height), 1e-4f);
      assertArrayEquals(rounded(v), singleResult, 1e-4f);
    }
  }

  @Property(tries = 100, seed = "3")
  void updatesTouchOnlyTheirEntries(@ForAll @IntRange(min = 1, max = 40) int count) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(count);
      float[][] given = new float[5][];
      Arrays.setAll(given, k -> rounded(doubles(50, random)));
      float[] b = given[0];
      float[] product = given[1];
      float[] x = given[2].clone();
      float[] pending = given[3].clone();
      float[] rest = given[4].clone();
      float[] updated = b.clone();
      for (int i = 3; i < 3 + count; i++) {
        x[i] += 0.5f * (b[i] - x[i] - product[i - 3] - pending[i]);
        rest[i] = b[i] - x[i] - product[i - 3];
        pending[i] = 0;
        updated[i] -= 2 * product[i - 3];
      }
      kernels.relax(b, product, 0.5f, 3, count, given[2], given[3], given[4]);
      assertArrayEquals(x, given[2], 1e-5f);
      assertArrayEquals(pending, given[3], 0);
      assertArrayEquals(rest, given[4], 1e-5f);
      kernels.update(-2, product, b, 3, count);
      assertArrayEquals(updated, b, 1e-5f);
    }
  }

  @Property(tries = 100, seed = "4")
  void dotAddScaledAndRound(@ForAll @IntRange(max = 70) int count) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(count);
      double[] x = fill(new double[count + 1], random);
      double[] y = fill(new double[count + 3], random);
      float[] single = rounded(fill(y.clone(), random));
      double[] expected = y.clone();
      float[] roundedX = single.clone();
      double dot = 0;
      double mixedDot = 0;
      for (int i = 0; i < count; i++) {
        dot += x[1 + i] * y[2 + i];
        mixedDot += single[2 + i] * y[2 + i];
        expected[2 + i] += 3 * x[1 + i] - single[1 + i];
        roundedX[2 + i] = (float) (3 * x[1 + i]);
      }
      assertEquals(dot, kernels.dot(x, 1, y, 2, count), 1e-12);
      assertEquals(mixedDot, kernels.dot(single, y, 2, count), 1e-12);
      kernels.addScaled(3, x, 1, y, 2, count);
      kernels.addScaled(-1, single, 1, y, 2, count);
      assertArrayEquals(expected, y, 1e-12);
      kernels.round(3, x, 1, single, 2, count);
      assertArrayEquals(roundedX, single, 0);
    }
  }
}
