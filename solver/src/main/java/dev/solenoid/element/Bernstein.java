package dev.solenoid.element;

import java.util.ArrayList;
import java.util.List;

/**
 * A Bernstein polynomial: a product of powers of the barycentric coordinates. It vanishes on every
 * side that lacks one of its corners, so cells glue these into a continuous space without signs.
 *
 * @param support a bit for each corner with a positive power
 * @param ordinal its place among those of the same degree and support
 */
public record Bernstein(int[] powers, int support, int ordinal) {
  /** All of one degree. They add up to one. */
  public static List<Bernstein> all(int corners, int degree) {
    List<Bernstein> all = new ArrayList<>();
    add(new int[corners], 0, degree, new int[1 << corners], all);
    return all;
  }

  private static void add(
      int[] powers, int corner, int remaining, int[] counts, List<Bernstein> all) {
    if (corner < powers.length - 1) {
      for (int power = remaining; power >= 0; power--) {
        powers[corner] = power;
        add(powers, corner + 1, remaining - power, counts, all);
      }
      return;
    }
    powers[corner] = remaining;
    int support = 0;
    for (int i = 0; i < powers.length; i++) {
      support |= powers[i] > 0 ? 1 << i : 0;
    }
    all.add(new Bernstein(powers.clone(), support, counts[support]++));
  }

  public double value(double[] lambda) {
    return derivative(-1, lambda);
  }

  /** The derivatives along the reference axes. */
  public double[] slopes(double[] lambda) {
    double[] slopes = new double[3];
    for (int a = 0; a < lambda.length - 1; a++) {
      slopes[a] = derivative(a + 1, lambda) - derivative(0, lambda);
    }
    return slopes;
  }

  /** By one barycentric coordinate, or by none. */
  private double derivative(int corner, double[] lambda) {
    double product = corner < 0 ? 1 : powers[corner];
    int factors = 0;
    for (int i = 0; i < powers.length; i++) {
      for (int n = 1; n <= powers[i]; n++) {
        factors++;
        product *= (i == corner && n == 1 ? 1 : lambda[i]) * factors / n;
      }
    }
    return product;
  }
}
