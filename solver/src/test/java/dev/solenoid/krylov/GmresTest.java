package dev.solenoid.krylov;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.solenoid.krylov.KrylovResult.Stop;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.parallel.ThreadRanks;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GmresTest {
  private static final int SIZE = 200;
  private static final double[] SOLUTION = new Random(1).doubles(SIZE + Storage.PADDING).toArray();

  /** Convection with diffusion, which is not symmetric. */
  private static final Operator STENCIL =
      (x, y) -> {
        for (int i = 0; i < SIZE; i++) {
          y.set(
              i,
              2.3 * x.get(i)
                  - (i > 0 ? 1.4 * x.get(i - 1) : 0)
                  - (i < SIZE - 1 ? 0.6 * x.get(i + 1) : 0));
        }
      };

  private static KrylovResult solve(
      Operator operator, int restart, double tolerance, int limit, double[] x) {

    STENCIL.apply(WorkVector.of(SOLUTION), WorkVector.of(x));
    return ThreadRanks.run(
            1,
            c ->
                new Gmres(
                        c, SIZE, operator, (r, z) -> z.copyFrom(r, SIZE), Precision.SINGLE, restart)
                    .solve(x, tolerance, limit, Monitor.NONE))
        .get(0);
  }

  @Test
  void reachesDoublePrecisionWithASinglePrecisionPreconditioner() {
    for (int restart : new int[] {5, 200}) {
      double[] x = Storage.doubles(SIZE);
      assertEquals(Stop.REACHED, solve(STENCIL, restart, 1e-12, 500, x).stop());
      assertArrayEquals(Arrays.copyOf(SOLUTION, SIZE), Arrays.copyOf(x, SIZE), 1e-11);
    }
  }

  /** With a restart after each step, the first solve ends with a full cycle. */
  @ParameterizedTest
  @ValueSource(ints = {200, 1, 7})
  void aResumedSolveIsTheDeeperOne(int restart) {
    double[] x = Storage.doubles(SIZE);
    double[] more = Storage.doubles(SIZE);
    int deep = solve(STENCIL, restart, 1e-9, 500, x).iterations();
    STENCIL.apply(WorkVector.of(SOLUTION), WorkVector.of(x));
    List<Integer> iterations =
        ThreadRanks.run(
            1,
            c -> {
              Gmres gmres =
                  new Gmres(
                      c, SIZE, STENCIL, (r, z) -> z.copyFrom(r, SIZE), Precision.DOUBLE, restart);
              KrylovResult first = gmres.solve(x, 1e-3, 500, Monitor.NONE);
              gmres.precondition(more);
              return first.iterations()
                  + gmres.resume(more, 1e-9 / first.residual(), 500, Monitor.NONE).iterations();
            });
    assertEquals(List.of(deep), iterations);
    Arrays.setAll(x, i -> x[i] + more[i]);
    assertArrayEquals(Arrays.copyOf(SOLUTION, SIZE), Arrays.copyOf(x, SIZE), 1e-7);
  }

  @Test
  void saysWhyItStopped() {
    double[] x = Storage.doubles(SIZE);
    assertEquals(Stop.ITERATION_LIMIT, solve(STENCIL, 100, 1e-10, 3, x).stop());
    Operator rotation =
        (v, y) ->
            IntStream.range(0, SIZE)
                .forEach(i -> y.set(i, i % 2 == 0 ? v.get(i + 1) : -v.get(i - 1)));
    assertEquals(Stop.STAGNATED, solve(rotation, 1, 1e-6, 500, x).stop());
    assertEquals(Stop.BREAKDOWN, solve((v, y) -> y.set(0, Double.NaN), 9, 1e-6, 9, x).stop());
  }
}
