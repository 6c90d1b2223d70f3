package dev.solenoid.linalg;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CholeskyTest {
  @Property(tries = 100, seed = "5")
  void solvesAndSkipsAZeroRow(
      @ForAll @IntRange(min = 2, max = 30) int size,
      @ForAll @IntRange(min = 1, max = 20) int columns,
      @ForAll long seed) {
    Random random = new Random(seed);
    int skipped = random.nextInt(size);
    Dense root = KernelsTest.random(2 * size, size, random);
    root.part(0, skipped, 2 * size, 1).copyFrom(Dense.zeros(2 * size, 1));
    Dense matrix = Dense.zeros(size, size);
    matrix.setProduct(root.transposed(), root);
    Dense expected = KernelsTest.random(size, columns, random);
    Dense right = Dense.zeros(size, columns);
    right.setProduct(matrix, expected);

    Cholesky cholesky = new Cholesky();
    assertEquals(1, cholesky.eliminate(matrix, right));
    cholesky.solveUpper(matrix, right);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < columns; j++) {
        assertEquals(i == skipped ? 0 : expected.get(i, j), right.get(i, j), 1e-9);
      }
    }
  }
}
