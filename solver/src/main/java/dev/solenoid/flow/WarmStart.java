package dev.solenoid.flow;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.Unknowns;
import dev.solenoid.linalg.Storage;
import dev.solenoid.linalg.WorkVector;
import java.util.Arrays;

/**
 * The best multiples of a guess for a linear problem: on each connected part, the {@code a} and
 * {@code b} with the least {@code |r - a K u - b K p|}. Here {@code K} is the matrix, {@code r} the
 * residual at rest, and {@code u} and {@code p} are the guess's free velocities and its pressures.
 *
 * <p>A new flow rate scales both alike, but a new viscosity only one of them. The fit is by
 * Gram-Schmidt, and costs two products.
 */
final class WarmStart {
  /** With less of its squared length left, {@code K p} is {@code K u} and round-off. */
  private static final double DEPENDENT = 1e-20;

  private WarmStart() {}

  /**
   * Returns the multiples as a vector of the system, and leaves of the residual what they do. A
   * guess that overflows gives zero. Collective.
   */
  static double[] fit(
      CondensedSystem system, PartVectors vectors, Unknowns guess, double[] residual) {
    double[] start = Storage.doubles(system.room());
    double[] ofVelocity = start.clone();
    double[] ofPressure = start.clone();
    system.writeVelocity(guess, start);
    system.apply(WorkVector.of(start), WorkVector.of(ofVelocity));
    system.writePressure(guess, start);
    system.apply(WorkVector.of(start), WorkVector.of(ofPressure));

    double[] first = vectors.dots(ofVelocity, ofVelocity);
    double[] whole = vectors.dots(ofPressure, ofPressure);
    if (!Double.isFinite(Arrays.stream(first).sum() + Arrays.stream(whole).sum())) {
      Arrays.fill(start, 0);
      return start;
    }
    double[] overlap = project(vectors, ofVelocity, first, ofPressure);
    double[] second = vectors.dots(ofPressure, ofPressure);
    Arrays.setAll(second, part -> second[part] > DEPENDENT * whole[part] ? second[part] : 0);
    double[] a = project(vectors, ofVelocity, first, residual);
    double[] b = project(vectors, ofPressure, second, residual);
    Arrays.setAll(a, part -> overlap[part] * b[part] - a[part]);

    vectors.multiply(start, b);
    system.writeVelocity(guess, ofVelocity);
    vectors.subtract(a, ofVelocity, start);
    return start;
  }

  /**
   * Like {@link #fit}, for pressures in the system's basis. Their factor is 1 on the parts where
   * that lowers the residual, and else 0. Collective.
   */
  static double[] ifBetter(
      CondensedSystem system, PartVectors vectors, double[] pressures, double[] residual) {
    double[] start = Storage.doubles(system.room());
    double[] product = Storage.doubles(system.room());
    System.arraycopy(pressures, 0, start, system.velocityUnknowns(), system.pressureUnknowns());
    system.apply(WorkVector.of(start), WorkVector.of(product));
    double[] squares = vectors.dots(product, product);
    double[] taken = vectors.dots(product, residual);
    Arrays.setAll(taken, part -> squares[part] < 2 * taken[part] ? 1 : 0);
    vectors.subtract(taken, product, residual);
    vectors.multiply(start, taken);
    return start;
  }

  /** Takes a direction of known squared lengths out of a vector, and returns its factors. */
  private static double[] project(
      PartVectors vectors, double[] direction, double[] squares, double[] vector) {
    double[] factors = vectors.dots(direction, vector);
    Arrays.setAll(factors, part -> squares[part] == 0 ? 0 : factors[part] / squares[part]);
    vectors.subtract(factors, direction, vector);
    return factors;
  }
}
