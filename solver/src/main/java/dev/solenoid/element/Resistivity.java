package dev.solenoid.element;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/**
 * The inverse of a permeability.
 *
 * @param entries row by row, with three in each, also in 2D
 * @param permeability the inverse, likewise
 * @param least its smallest eigenvalue
 */
public record Resistivity(
    double[] entries, double[] permeability, double least, boolean isIsotropic) {
  /** Takes a positive and finite permeability. */
  public static Resistivity isotropic(double permeability) {
    return new Resistivity(
        diagonal(1 / permeability), diagonal(permeability), 1 / permeability, true);
  }

  private static double[] diagonal(double value) {
    return new double[] {value, 0, 0, 0, value, 0, 0, 0, value};
  }

  /** Takes the rows of a permeability whose symmetric part is positive definite. */
  public static Resistivity of(double[][] permeability) {
    int d = permeability.length;
    DMatrixRMaj matrix = new DMatrixRMaj(d, d);
    double size = permeability[0][0];
    for (int k = 0; k < d * d; k++) {
      matrix.set(k, (permeability[k / d][k % d] + permeability[k % d][k / d]) / (2 * size));
    }
    double largest = size * SingularOps_DDRM.singularValues(matrix)[0];
    double[] given = padded(matrix, size);
    CommonOps_DDRM.invert(matrix);
    return new Resistivity(padded(matrix, 1 / size), given, 1 / largest, false);
  }

  private static double[] padded(DMatrixRMaj matrix, double factor) {
    int d = matrix.numRows;
    double[] entries = new double[9];
    for (int k = 0; k < d * d; k++) {
      entries[3 * (k / d) + k % d] =
          factor * (matrix.get(k / d, k % d) + matrix.get(k % d, k / d)) / 2;
    }
    return entries;
  }

  /** This with a further resistivity in all directions. */
  public Resistivity plus(double more) {
    if (isIsotropic) {
      return isotropic(1 / (least + more));
    }
    DMatrixRMaj matrix = new DMatrixRMaj(3, 3);
    double size = least + more;
    for (int k = 0; k < entries.length; k++) {
      matrix.set(k, (entries[k] + (k % 4 == 0 ? more : 0)) / size);
    }
    double[] sum = padded(matrix, size);
    CommonOps_DDRM.invert(matrix);
    return new Resistivity(sum, padded(matrix, 1 / size), size, false);
  }

  /** The sum of {@code g' K g} over the gradients of a cell's hat functions. */
  public double conductance(CellGeometry cell) {
    double sum = 0;
    for (int corner = 0; corner <= cell.dimension(); corner++) {
      sum +=
          product(permeability, cell.barycentricGradient(corner), cell.barycentricGradient(corner));
    }
    return sum;
  }

  /** {@code left' R right}. */
  public double between(double[] left, double[] right) {
    return product(entries, left, right);
  }

  private static double product(double[] entries, double[] left, double[] right) {
    double sum = 0;
    for (int x = 0; x < 3; x++) {
      sum +=
          left[x]
              * (entries[3 * x] * right[0]
                  + entries[3 * x + 1] * right[1]
                  + entries[3 * x + 2] * right[2]);
    }
    return sum;
  }
}
