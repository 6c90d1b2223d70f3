package dev.solenoid.krylov;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.krylov.Convergence.Outcome;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.Operator;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConjugateGradientTest {
  private static final int SIZE = 20;
  private static final FloatOperator IDENTITY = (b, x) -> System.arraycopy(b, 0, x, 0, b.length);

  /** Second differences; with a constant load the solution is a parabola. */
  private static final Operator STRING =
      (x, y) ->
          Arrays.setAll(
              y, i -> 2 * x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < x.length ? x[i + 1] : 0));

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-80, 1e80})
  void findsTheParabolaBeyondTheRangeAndPrecisionOfFloat(double load) {
    double[] x = new double[SIZE];
    Convergence result = solve(STRING, load, x, 1e-12, 100);
    assertTrue(result.converged(), result::toString);
    assertEquals(result.iterations() + 1, result.history().size());
    for (int i = 0; i < SIZE; i++) {
      assertEquals((i + 1) * (SIZE - i) / 2.0, x[i] / load, 1e-9);
    }
  }

  @Test
  void saysWhyItStopped() {
    double[] x = new double[SIZE];
    assertEquals(Outcome.CONVERGED, solve(STRING, 0, x, 1e-8, 100).outcome());
    assertEquals(Outcome.ITERATION_LIMIT, solve(STRING, 1, x, 1e-8, 3).outcome());
    assertEquals(Outcome.STAGNATED, solve(STRING, 0.1, x, 1e-20, 1000).outcome());
    assertEquals(Outcome.BREAKDOWN, solve(STRING, Double.NaN, x, 1e-8, 100).outcome());
    Operator negative = (u, v) -> Arrays.setAll(v, i -> -u[i]);
    assertEquals(Outcome.BREAKDOWN, solve(negative, 1, x, 1e-8, 100).outcome());
  }

  /** Rank 0 holds everything, and rank 1 nothing. */
  private static Convergence solve(
      Operator a, double load, double[] x, double tolerance, int most) {
    return ThreadRanks.run(
            2,
            communicator -> {
              double[] mine = communicator.rank() == 0 ? x : new double[0];
              double[] b = new double[mine.length];
              Arrays.fill(b, load);
              return new ConjugateGradient(communicator, b.length, a, IDENTITY)
                  .solve(b, mine, tolerance, most);
            })
        .get(1);
  }
}
