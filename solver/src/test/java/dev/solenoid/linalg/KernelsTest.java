package dev.solenoid.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Both kinds of kernel against sums written out here. */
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

  private static float[] floats(int length, Random random) {
    float[] values = Storage.floats(length);
    for (int i = 0; i < values.length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  private static DoublePanels panels(int height, int width, Random random) {
    int[] table = random.ints(COLUMNS, -COLUMNS, COLUMNS).toArray();
    DoublePanels panels = DoublePanels.zeros(height, width, BlockPattern.ofTable(table, COLUMNS));
    fill(panels.values(), random);
    return panels;
  }

  @Property(tries = 150, seed = "1")
  void productsOfAnyShape(
      @ForAll @IntRange(min = 1, max = 11) int rows,
      @ForAll @IntRange(min = 1, max = 35) int columns,
      @ForAll @IntRange(max = 9) int inner,
      @ForAll boolean add,
      @ForAll long seed) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(seed);
      Dense a = random(inner, rows, random).transposed();
      Dense b = random(inner, columns, random);
      Dense c = random(rows, columns, random);
      double[] before = c.data().clone();
      kernels.multiply(-2, a, b, add, c);
      for (int k = 0; k < rows * columns; k++) {
        int i = k / columns;
        int j = k % columns;
        double expected = add ? before[c.index(i, j)] : 0;
        for (int l = 0; l < inner; l++) {
          expected -= 2 * a.get(i, l) * b.get(l, j);
        }
        assertEquals(expected, c.get(i, j), 1e-12);
      }
    }
  }

  @Property(tries = 100, seed = "2")
  void blockRowsInBothPrecisions(
      @ForAll @IntRange(min = 1, max = 36) int height,
      @ForAll @IntRange(min = 1, max = 36) int width,
      @ForAll long seed) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(seed);
      DoublePanels a = panels(height, width, random);
      float[] single = floats(COLUMNS * width, random);
      double[] x = Storage.doubles(COLUMNS * width);
      Arrays.setAll(x, i -> single[i]);
      double[] u = fill(Storage.doubles(height), random);
      double[] direct = Storage.doubles(height);
      double[] transposed = Storage.doubles(COLUMNS * width);
      for (int block = 0; block < a.pattern().blocks(); block++) {
        int at = a.pattern().column()[block] * width;
        for (int k = 0; k < height * width; k++) {
          double entry = a.block(block).get(k / width, k % width);
          direct[k / width] += entry * x[at + k % width];
          transposed[at + k % width] += entry * u[k / width];
        }
      }
      double[] y = Storage.doubles(height);
      double[] v = Storage.doubles(COLUMNS * width);
      kernels.multiplyRowBothWays(a, 0, x, y, u, v);
      assertArrayEquals(direct, y, 1e-12);
      assertArrayEquals(transposed, v, 1e-12);

      float[] sum = floats(height, random);
      kernels.multiplyRow(FloatPanels.of(a), 0, 1, single, false, sum);
      kernels.multiplyRow(FloatPanels.of(a), 0, -1, single, true, sum);
      for (int i = 0; i < height; i++) {
        assertEquals(2 * direct[i], sum[i], 1e-3);
      }
    }
  }

  @Property(tries = 100, seed = "3")
  void updatesTouchOnlyTheirEntries(@ForAll @IntRange(min = 1, max = 40) int count) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(count);
      float[] b = floats(50, random);
      float[] sum = floats(count, random);
      float[] x = floats(50, random);
      float[] y = x.clone();
      float[] relaxed = x.clone();
      float[] updated = x.clone();
      for (int i = 0; i < count; i++) {
        relaxed[3 + i] += 0.5f * (b[3 + i] - x[3 + i] - sum[i]);
        updated[3 + i] = -sum[i];
      }
      kernels.relax(b, sum, 0.5f, 3, count, x, Storage.floats(50));
      kernels.update(0, y, 3, count, -1, sum);
      assertArrayEquals(relaxed, x, 1e-5f);
      assertArrayEquals(updated, y, 1e-5f);
    }
  }

  @Property(tries = 100, seed = "4")
  void dotAndAddScaled(@ForAll @IntRange(max = 70) int count) {
    for (Kernels kernels : TWINS) {
      Random random = new Random(count);
      double[] x = fill(new double[count + 1], random);
      double[] y = fill(new double[count + 2], random);
      double[] expected = y.clone();
      double dot = 0;
      for (int i = 0; i < count; i++) {
        dot += x[1 + i] * y[2 + i];
        expected[2 + i] += 3 * x[1 + i];
      }
      assertEquals(dot, kernels.dot(x, 1, y, 2, count), 1e-12);
      kernels.addScaled(3, x, 1, y, 2, count);
      assertArrayEquals(expected, y, 1e-12);

      float[] single = floats(count + 2, random);
      dot = 0;
      for (int i = 2; i < count + 2; i++) {
        dot += single[i] * y[i];
        expected[i] -= single[i];
      }
      assertEquals(dot, kernels.dot(single, y, 2, count), 1e-12);
      kernels.addScaled(-1, single, y, 2, count);
      assertArrayEquals(expected, y, 1e-12);
    }
  }
}
