package dev.solenoid.direct;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Precision;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;

class BlockFactorsTest {
  private static final int BLOCKS = 9;

  /** The blocks on the diagonal outweigh the rest, so any signs can be factorised in any order. */
  private static Dense randomMatrix(int size, BitSet negative, BlockGraph graph, Random random) {
    Dense matrix = Dense.zeros(BLOCKS * size, BLOCKS * size);
    for (int i = 0; i < BLOCKS; i++) {
      for (int j = 0; j <= i; j++) {
        if (i == j || random.nextInt(4) == 0) {
          graph.link(i, j);
          for (int k = 0; k < size * size; k++) {
            matrix.set(i * size + k / size, j * size + k % size, random.nextDouble(-1, 1));
          }
        }
      }
    }
    matrix.mirrorLower();
    for (int k = 0; k < matrix.rows(); k++) {
      matrix.set(k, k, negative.get(k / size) ? -matrix.rows() : matrix.rows());
    }
    return matrix;
  }

  @Property(tries = 60, seed = "1")
  void theWantedRowsAreSolved(
      @ForAll @IntRange(min = 1, max = 14) int size,
      @ForAll Precision precision,
      @ForAll long seed) {
    Random random = new Random(seed);
    BitSet negative = BitSet.valueOf(new long[] {random.nextInt(1 << BLOCKS)});
    BitSet wanted = BitSet.valueOf(new long[] {random.nextInt(1, 1 << BLOCKS)});
    BlockGraph graph = new BlockGraph(BLOCKS);
    Dense matrix = randomMatrix(size, negative, graph, random);
    Elimination plan = new Elimination(graph.factorPattern(), negative, wanted);
    BlockFactors factors =
        new BlockFactors(
            precision,
            new UpperRows(size),
            List.of(plan, plan),
            (which, target) -> write(matrix, size, target));
    DMatrixRMaj dense = new DMatrixRMaj(matrix.rows(), matrix.rows());
    Arrays.setAll(dense.data, k -> matrix.get(k / matrix.rows(), k % matrix.rows()));
    DMatrixRMaj load = new DMatrixRMaj(matrix.rows(), 1);
    Arrays.setAll(load.data, k -> wanted.get(k / size) ? random.nextDouble() : 0);
    DMatrixRMaj expected = load.createLike();
    assertTrue(CommonOps_DDRM.solve(dense, load, expected));
    IntStream.range(0, matrix.rows()).forEach(k -> factors.vector().set(k, load.get(k)));
    factors.solve(1);
    for (int k = 0; k < matrix.rows(); k++) {
      if (wanted.get(k / size)) {
        assertEquals(
            expected.get(k), factors.vector().get(k), precision == Precision.SINGLE ? 1e-6 : 1e-13);
      }
    }
  }

  private static void write(Dense matrix, int size, UpperRows target) {
    for (int i = 0; i < BLOCKS; i++) {
      for (int j = 0; j <= i; j++) {
        if (matrix.get(i * size, j * size) != 0) {
          target.block(i, j).copyFrom(matrix.part(i * size, j * size, size, size));
        }
      }
    }
  }

  @Test
  void aStarIsEliminatedFromItsTips() {
    BlockGraph star = new BlockGraph(6);
    IntStream.range(1, 6).forEach(tip -> star.link(0, tip));
    assertArrayEquals(new int[] {1, 2, 3, 4, 0, 5}, star.minimumDegreeOrder());
  }
}
