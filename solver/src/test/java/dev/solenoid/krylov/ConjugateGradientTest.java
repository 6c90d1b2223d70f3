package dev.solenoid.krylov;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.krylov.KrylovResult.Stop;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConjugateGradientTest {
  private static final int SIZE = 20;

  /** Second differences; with a constant load the solution is a parabola. */
  private static final Operator STRING =
      (x, y) -> {
        for (int i = 0; i < SIZE; i++) {
          y.set(i, 2 * x.get(i) - (i > 0 ? x.get(i - 1) : 0) - (i + 1 < SIZE ? x.get(i + 1) : 0));
        }
      };

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-80, 1e80})
  void findsTheParabolaBeyondTheRangeAndPrecisionOfFloat(double load) {
    double[] x = Storage.doubles(SIZE);
    KrylovResult result = solve(STRING, load, x, 1e-12, 100);
    assertTrue(result.converged(), result::toString);

    for (int i = 0; i < SIZE; i++) {
      assertEquals((i + 1) * (SIZE - i) / 2.0, x[i] / load, 1e-9);
    }
  }

  @Test
  void saysWhyItStopped() {
    double[] x = Storage.doubles(SIZE);
    assertEquals(Stop.REACHED, solve(STRING, 0, x, 1e-8, 100).stop());
    assertEquals(Stop.ITERATION_LIMIT, solve(STRING, 1, x, 1e-8, 3).stop());
    assertEquals(Stop.STAGNATED, solve(STRING, 0.1, x, 1e-20, 1000).stop());
    assertEquals(Stop.BREAKDOWN, solve(STRING, Double.NaN, x, 1e-8, 100).stop());
    Operator negative = (u, v) -> v.copyFrom(-1, u, 0, 0, SIZE);
    assertEquals(Stop.BREAKDOWN, solve(negative, 1, x, 1e-8, 100).stop());
  }

  /** Rank 0 holds everything, and rank 1 nothing. */
  private static KrylovResult solve(
      Operator a, double load, double[] x, double tolerance, int most) {
    return ThreadRanks.run(
            2,
            communicator -> {
              int size = communicator.rank() == 0 ? SIZE : 0;
              double[] b = Storage.doubles(size);
              Arrays.fill(b, load);
              Operator own = size == 0 ? (u, v) -> {} : a;
              return new ConjugateGradient(
                      communicator, size, own, (r, z) -> z.copyFrom(r, size), Precision.SINGLE)
                  .solve(b, size == 0 ? b : x, tolerance, most);
            })
        .get(1);
  }
}
