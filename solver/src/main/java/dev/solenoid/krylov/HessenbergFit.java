package dev.solenoid.krylov;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The least-squares problem of GMRES, kept triangular by Givens rotations. */
final class HessenbergFit {
  private final List<double[]> columns = new ArrayList<>();
  private final DoubleArrayList cosines = new DoubleArrayList(128);
  private final DoubleArrayList sines = new DoubleArrayList(128);
  private final DoubleArrayList rightSide = new DoubleArrayList(128);
  private final DoubleArrayList residuals = new DoubleArrayList(128);
  private double remainder;

  HessenbergFit(double residual) {
    remainder = residual;
    residuals.add(residual);
  }

  int size() {
    return columns.size();
  }

  double residual() {
    return Math.abs(remainder);
  }

  /** The residual when there were only so many columns. */
  double residual(int size) {
    return residuals.getDouble(size);
  }

  /** Takes over the next column, unless it is singular or not finite. */
  boolean add(double[] column) {
    int j = size();
    for (int i = 0; i < j; i++) {
      double upper = cosines.getDouble(i) * column[i] + sines.getDouble(i) * column[i + 1];
      column[i + 1] = cosines.getDouble(i) * column[i + 1] - sines.getDouble(i) * column[i];
      column[i] = upper;
    }
    double length = Math.hypot(column[j], column[j + 1]);
    if (length == 0 || !Double.isFinite(length)) {
      return false;
    }
    cosines.add(column[j] / length);
    sines.add(column[j + 1] / length);
    column[j] = length;
    columns.add(column);
    rightSide.add(cosines.getDouble(j) * remainder);
    remainder *= -sines.getDouble(j);
    residuals.add(residual());
    return true;
  }

  /** The weights of the first columns that leave the least residual. */
  double[] solve(int size) {
    double[] weights = Arrays.copyOf(rightSide.elements(), size);
    for (int j = size - 1; j >= 0; j--) {
      double[] column = columns.get(j);
      weights[j] /= column[j];
      for (int i = 0; i < j; i++) {
        weights[i] -= weights[j] * column[i];
      }
    }
    return weights;
  }

  /** The residual's coordinates in the basis: what is left, with the rotations undone. */
  double[] remainder() {
    double[] coordinates = new double[size() + 1];
    coordinates[size()] = remainder;
    for (int j = size() - 1; j >= 0; j--) {
      coordinates[j] = -sines.getDouble(j) * coordinates[j + 1];
      coordinates[j + 1] *= cosines.getDouble(j);
    }
    return coordinates;
  }
}
