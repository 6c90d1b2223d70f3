package dev.solenoid.krylov;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.krylov.Convergence.Outcome;
import dev.solenoid.linalg.Operator;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Random;
import org.junit.jupiter.api.Test;

class GmresTest {
  private static final int SIZE = 200;
  private static final double[] SOLUTION = new Random(1).doubles(SIZE).toArray();

  /** Convection with diffusion, which is not symmetric. */
  private static final Operator STENCIL =
      (x, y) -> {
        for (int i = 0; i < SIZE; i++) {
          y[i] = 2.3 * x[i] - (i > 0 ? 1.4 * x[i - 1] : 0) - (i < SIZE - 1 ? 0.6 * x[i + 1] : 0);
        }
      };

  private static Convergence solve(
      Operator operator, int restart, double tolerance, int limit, double[] x) {
    double[] b = new double[SIZE];
    STENCIL.apply(SOLUTION, b);
    return ThreadRanks.run(
            1,
            c ->
                new Gmres(c, SIZE, operator, (r, z) -> System.arraycopy(r, 0, z, 0, SIZE), restart)
                    .solve(b, x, tolerance, limit, Monitor.NONE))
        .get(0);
  }

  @Test
  void reachesDoublePrecisionWithASinglePrecisionPreconditioner() {
    for (int restart : new int[] {5, 200}) {
      double[] x = new double[SIZE];
      Convergence result = solve(STENCIL, restart, 1e-13, 500, x);
      assertEquals(Outcome.CONVERGED, result.outcome());
      assertEquals(result.iterations() + 1, result.history().size());
      assertArrayEquals(SOLUTION, x, 1e-11);
    }
  }

  @Test
  void saysWhyItStopped() {
    double[] x = new double[SIZE];
    assertEquals(Outcome.ITERATION_LIMIT, solve(STENCIL, 100, 1e-10, 3, x).outcome());
    Convergence floor = solve(STENCIL, 100, 1e-20, 5000, x);
    assertEquals(Outcome.STAGNATED, floor.outcome());
    assertTrue(floor.residual() < 1e-14 && floor.iterations() < 500, floor::toString);
    assertEquals(Outcome.BREAKDOWN, solve((v, y) -> y[0] = Double.NaN, 9, 1e-6, 9, x).outcome());
  }
}
