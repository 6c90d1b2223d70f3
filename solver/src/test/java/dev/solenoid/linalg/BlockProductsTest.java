package dev.solenoid.linalg;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.ThreadRanks;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Every rank draws the same dense matrices, keeps its rows, and checks its rows of the result. */
class BlockProductsTest {
  private static final int[] BLOCK_SIZES = {1, 2, 3, 6};

  /** Block indices without ghosts; some ranks own none. */
  private record Space(IndexMap map, int blockSize) {
    static Space random(Communicator communicator, Random random) {
      int[] counts = random.ints(communicator.size(), -2, 6).toArray();
      int owned = Math.max(0, counts[communicator.rank()]);
      return new Space(
          IndexMap.of(communicator, owned, new long[0]),
          BLOCK_SIZES[random.nextInt(BLOCK_SIZES.length)]);
    }

    int length() {
      return (int) map.globalCount() * blockSize;
    }
  }

  @Property(tries = 80, seed = "1")
  void productsMatchDenseOnes(@ForAll long seed, @ForAll @IntRange(min = 1, max = 5) int ranks) {
    ThreadRanks.run(
        ranks,
        communicator -> {
          Random random = new Random(seed);
          Space fine = Space.random(communicator, random);
          Space coarse = Space.random(communicator, random);
          DMatrixRMaj a = randomMatrix(fine, fine, random);
          DMatrixRMaj p = randomMatrix(fine, coarse, random);
          BlockMatrix sparseA = distribute(a, fine, fine);
          BlockMatrix sparseP = distribute(p, fine, coarse);

          DMatrixRMaj ap = times(a, p);
          DMatrixRMaj transposed = CommonOps_DDRM.transpose(p, null);
          assertRowsEqual(ap, BlockProducts.multiply(sparseA, sparseP));
          assertRowsEqual(times(transposed, a), BlockProducts.multiplyTransposed(sparseP, sparseA));
          BlockMatrix galerkin = BlockProducts.galerkin(sparseA, sparseP);
          assertRowsEqual(times(transposed, ap), galerkin);
          assertEquals(
              Arrays.stream(galerkin.column())
                  .filter(j -> j >= galerkin.rowCount())
                  .distinct()
                  .count(),
              galerkin.columns().ghostCount());
          return true;
        });
  }

  private static DMatrixRMaj times(DMatrixRMaj a, DMatrixRMaj b) {
    DMatrixRMaj product = new DMatrixRMaj(a.numRows, b.numCols);
    if (product.getNumElements() > 0 && a.numCols > 0) {
      CommonOps_DDRM.mult(a, b, product);
    }
    return product;
  }

  private static DMatrixRMaj randomMatrix(Space rows, Space columns, Random random) {
    DMatrixRMaj matrix = new DMatrixRMaj(rows.length(), columns.length());
    for (int row = 0; row < rows.length(); row += rows.blockSize) {
      for (int column = 0; column < columns.length(); column += columns.blockSize) {
        int entries = random.nextInt(3) == 0 ? rows.blockSize * columns.blockSize : 0;
        for (int k = 0; k < entries; k++) {
          matrix.set(row + k % rows.blockSize, column + k / rows.blockSize, random.nextGaussian());
        }
      }
    }
    return matrix;
  }

  private static BlockMatrix distribute(DMatrixRMaj dense, Space rows, Space columns) {
    long[] ghosts = LongStream.range(0, columns.map.globalCount()).toArray();
    IndexMap map = columns.map.withGhosts(LongArrays.shuffle(ghosts, new Random(1)));
    int[] start = new int[rows.map.ownedCount() + 1];
    IntArrayList column = new IntArrayList();
    DoubleArrayList values = new DoubleArrayList();
    for (int row = 0; row < rows.map.ownedCount(); row++) {
      int top = (int) rows.map.global(row) * rows.blockSize;
      for (int local = 0; local < map.size(); local++) {
        int left = (int) map.global(local) * columns.blockSize;
        if (dense.get(top, left) != 0) {
          column.add(local);
          for (int k = 0; k < rows.blockSize * columns.blockSize; k++) {
            values.add(dense.get(top + k / columns.blockSize, left + k % columns.blockSize));
          }
        }
      }
      start[row + 1] = column.size();
    }
    return new BlockMatrix(
        rows.map,
        map,
        rows.blockSize,
        columns.blockSize,
        start,
        column.toIntArray(),
        values.toDoubleArray());
  }

  private static void assertRowsEqual(DMatrixRMaj expected, BlockMatrix actual) {
    int height = actual.blockRows();
    int width = actual.blockColumns();
    assertEquals(expected.numRows, actual.rows().globalCount() * height);
    DMatrixRMaj found = new DMatrixRMaj(actual.rowCount() * height, expected.numCols);
    for (int row = 0; row < actual.rowCount(); row++) {
      for (int k = actual.rowStart()[row]; k < actual.rowStart()[row + 1]; k++) {
        assertTrue(k == actual.rowStart()[row] || actual.column()[k - 1] < actual.column()[k]);
        int left = (int) actual.columns().global(actual.column()[k]) * width;
        for (int i = 0; i < height * width; i++) {
          found.set(
              row * height + i / width, left + i % width, actual.values()[k * height * width + i]);
        }
      }
    }
    double[] wanted = new double[found.getNumElements()];
    int first = (int) actual.rows().firstGlobal() * height * expected.numCols;
    System.arraycopy(expected.data, first, wanted, 0, wanted.length);
    assertArrayEquals(wanted, found.data, 1e-10);
  }
}
