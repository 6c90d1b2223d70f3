package dev.solenoid.study;

import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Reduction;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Anderson's (1965) acceleration of an iteration {@code z <- g(z)}: the combination of the last few
 * {@code g} whose changes {@code g - z} have the least sum. For a linear map it is GMRES. All
 * methods that compute are collective.
 *
 * @param <T> the iterates
 */
final class Anderson<T> {
  /** Keeps the weights bounded where the changes' differences are nearly dependent. */
  private static final double REGULARISATION = 1e-11;

  private final Communicator communicator;
  private final int depth;
  private final List<T> results = new ArrayList<>();

  /** Between successive changes, with the length one; and their lengths before that. */
  private final List<double[]> differences = new ArrayList<>();

  private final DoubleArrayList lengths = new DoubleArrayList();

  /** The lower triangle of their products. */
  private final List<DoubleArrayList> products = new ArrayList<>();

  private double[] last = {};

  Anderson(Communicator communicator, int depth) {
    this.communicator = communicator;
    this.depth = depth;
  }

  /** The {@code g} that the weights are for. */
  List<T> results() {
    return results;
  }

  /**
   * Takes a step's result and this rank's part of its change, in an array from {@link Storage}, and
   * returns the weights of the next iterate.
   */
  double[] add(T result, double[] change) {
    if (!results.isEmpty()) {
      addDifference(change);
    }
    results.add(result);
    last = change;
    int size = differences.size();
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int k = 0; k < size * size; k++) {
      int row = Math.max(k / size, k % size);
      matrix.data[k] =
          products.get(row).getDouble(Math.min(k / size, k % size))
              + (k / size == k % size ? REGULARISATION : 0);
    }
    DMatrixRMaj shares = new DMatrixRMaj(size, 1);
    double[] weights = new double[size + 1];
    weights[size] = 1;
    if (size > 0
        && CommonOps_DDRM.solve(matrix, DMatrixRMaj.wrap(size, 1, productsWith(change)), shares)) {
      for (int j = 0; j < size; j++) {
        weights[j + 1] -= shares.data[j] / lengths.getDouble(j);
        weights[j] += shares.data[j] / lengths.getDouble(j);
      }
    }
    return weights;
  }

  private void addDifference(double[] change) {
    if (differences.size() == depth) {
      results.remove(0);
      differences.remove(0);
      lengths.removeDouble(0);
      products.remove(0);
      products.forEach(row -> row.removeDouble(0));
    }
    double[] difference = new double[change.length];
    Arrays.setAll(difference, i -> change[i] - last[i]);
    double length =
        Math.max(
            Double.MIN_NORMAL,
            Math.sqrt(
                communicator.sum(
                    Kernels.get()
                        .dot(difference, 0, difference, 0, change.length - Storage.PADDING))));
    Arrays.setAll(difference, i -> difference[i] / length);
    differences.add(difference);
    lengths.add(length);
    products.add(DoubleArrayList.wrap(productsWith(difference)));
  }

  private double[] productsWith(double[] vector) {
    double[] sums =
        differences.stream()
            .mapToDouble(
                each -> Kernels.get().dot(each, 0, vector, 0, vector.length - Storage.PADDING))
            .toArray();
    communicator.allReduce(sums, sums.length, Reduction.SUM);
    return sums;
  }
}
