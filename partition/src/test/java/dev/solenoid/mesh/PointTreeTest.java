package dev.solenoid.mesh;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole coordinates give points that coincide, that tie, and that lie just at the reach. */
class PointTreeTest {
  private final Random random = new Random(1);

  private double[] whole(int count) {
    return random.ints(count, 0, 12).asDoubleStream().toArray();
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 1", "2, 300", "3, 40", "3, 1000"})
  void nearestIsThatOfAFullScan(int d, int count) {
    double[] points = whole(d * count);
    PointTree tree = new PointTree(d, points);
    for (int trial = 0; trial < 100; trial++) {
      double[] place = whole(d);
      double reach = random.nextInt(4);
      double[] squares = new double[count];
      for (int k = 0; k < points.length; k++) {
        squares[k / d] += Math.pow(points[k] - place[k % d], 2);
      }
      int expected =
          IntStream.range(0, count)
              .filter(i -> squares[i] <= reach * reach)
              .boxed()
              .min(Comparator.<Integer>comparingDouble(i -> squares[i]).thenComparingInt(i -> -i))
              .orElse(-1);
      assertEquals(expected, tree.nearest(place, reach));
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 300", "3, 1000"})
  void findsAPointInABoxIfAFullScanDoes(int d, int count) {
    double[] points = whole(d * count);
    PointTree tree = new PointTree(d, points);
    for (int trial = 0; trial < 100; trial++) {
      double[] low = whole(d);
      double[] high = Arrays.stream(low).map(x -> x + random.nextInt(4)).toArray();
      List<Integer> inside =
          IntStream.range(0, count)
              .filter(i -> i % 5 == 0)
              .filter(
                  i ->
                      IntStream.range(0, d)
                          .allMatch(
                              x -> low[x] <= points[i * d + x] && points[i * d + x] <= high[x]))
              .boxed()
              .toList();
      int found = tree.find(low, high, i -> i % 5 == 0);
      assertTrue(inside.isEmpty() ? found == -1 : inside.contains(found), found + " of " + inside);
    }
  }
}
