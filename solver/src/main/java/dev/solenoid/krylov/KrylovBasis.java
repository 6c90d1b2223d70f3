package dev.solenoid.krylov;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * An orthonormal basis, grown by classical Gram-Schmidt with one reduction per vector.
 *
 * <p>A vector is kept in single precision, with what the rounding left in a second array if the
 * caller asks for it. A vector's error enters the result times the residual at its step, so only
 * the first vectors of a deep solve need that.
 */
final class KrylovBasis {
  /** Entries of the new vector that stay in the cache while all the old ones pass by. */
  static final int CHUNK = 4096;

  /** With less of its squared length left, a vector is orthogonalized a second time. */
  private static final double CANCELLATION = 1e-4;

  /** So is every vector, once lengths that should be one have drifted this far. */
  private static final double DRIFT = 1e-3;

  private final Communicator communicator;
  private final int unknowns;
  private final List<float[]> vectors = new ArrayList<>();
  private final List<float[]> remainders = new ArrayList<>();
  private final List<double[]> coefficients = new ArrayList<>();
  private double[] products = new double[0];

  /** Measured with the next reduction, since a vector is scaled by an estimate of its length. */
  private double[] squaredLengths = new double[0];

  private int size;
  private int withRemainder;
  private double newestSquared;
  private boolean drifted;

  KrylovBasis(Communicator communicator, int unknowns) {
    this.communicator = communicator;
    this.unknowns = unknowns;
  }

  /** The last vector, rounded. */
  float[] newest() {
    return vectors.get(size - 1);
  }

  /** Starts again from a vector of a known length, which is overwritten. */
  void start(double[] first, double length, boolean precise) {
    size = 0;
    withRemainder = 0;
    drifted = false;
    append(first, 1 / length, precise);
  }

  /**
   * Adds the part of a vector that is orthogonal to the basis, and overwrites it. Collective.
   *
   * @return the vector's coordinates in the enlarged basis
   */
  double[] extend(double[] w, boolean precise) {
    double[] column = coefficients.get(size - 1);
    Arrays.fill(column, 0);
    double remaining = project(w, column);
    drifted |= Math.abs(products[size + 1] - 1) > DRIFT;
    if (drifted || remaining < CANCELLATION * products[size]) {
      for (int at = 0; at < unknowns; at += CHUNK) {
        subtract(w, at);
      }
      remaining = project(w, column);
    }
    double length = Math.sqrt(Math.max(remaining, 0));
    column[size] = length;
    append(w, length == 0 ? 0 : 1 / length, precise);
    return column;
  }

  /** Adds the projections to {@code column}, and returns the squared length of what is left. */
  private double project(double[] w, double[] column) {
    Kernels kernels = Kernels.get();
    Arrays.fill(products, 0);
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      for (int i = 0; i < size; i++) {
        products[i] += kernels.dot(vectors.get(i), w, at, count);
        if (i < withRemainder) {
          products[i] += kernels.dot(remainders.get(i), w, at, count);
        }
      }
      products[size] += kernels.dot(w, at, w, at, count);
    }
    products[size + 1] = newestSquared;
    communicator.allReduce(products, size + 2, Reduction.SUM);
    double remaining = products[size];
    squaredLengths[size - 1] = products[size + 1] > 0 ? products[size + 1] : 1;
    for (int i = 0; i < size; i++) {
      products[i] /= squaredLengths[i];
      column[i] += products[i];
      remaining -= products[i] * products[i] * squaredLengths[i];
    }
    return remaining;
  }

  private void subtract(double[] w, int at) {
    int count = Math.min(CHUNK, unknowns - at);
    for (int i = 0; i < size; i++) {
      Kernels.get().addScaled(-products[i], vectors.get(i), w, at, count);
      if (i < withRemainder) {
        Kernels.get().addScaled(-products[i], remainders.get(i), w, at, count);
      }
    }
  }

  /** Subtracts the last projections, scales what is left and stores it. */
  private void append(double[] w, double factor, boolean precise) {
    boolean keepRemainder = precise && withRemainder == size;
    if (size == vectors.size()) {
      vectors.add(Storage.floats(unknowns));
      coefficients.add(new double[size + 2]);
      products = Arrays.copyOf(products, size + 3);
      squaredLengths = Arrays.copyOf(squaredLengths, size + 1);
    }
    if (keepRemainder && size == remainders.size()) {
      remainders.add(Storage.floats(unknowns));
    }
    newestSquared = 0;
    for (int at = 0; at < unknowns; at += CHUNK) {
      int count = Math.min(CHUNK, unknowns - at);
      subtract(w, at);
      newestSquared += factor * factor * Kernels.get().dot(w, at, w, at, count);
      round(w, factor, at, at + count, vectors.get(size));
      if (keepRemainder) {
        round(w, 1, at, at + count, remainders.get(size));
      }
    }
    withRemainder += keepRemainder ? 1 : 0;
    size++;
  }

  /** Rounds a multiple of {@code w}, and leaves the rounding error in its place. */
  private static void round(double[] w, double factor, int from, int to, float[] rounded) {
    for (int i = from; i < to; i++) {
      double value = factor * w[i];
      rounded[i] = (float) value;
      w[i] = value - rounded[i];
    }
  }
}
