package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/**
 * A cell's strain at the {@link CellQuadrature}, and the weights that a viscosity there puts on it.
 *
 * <p>The strain's first rows are the modes {@code G[t, i]} of the weak gradient: {@code t} counts
 * tensors, and {@code chi_i} are the polynomials below the order, orthonormal on the true cell. The
 * other rows {@code s}, chiefly jumps, belong to the cell as a whole. With {@code w_q} a point's
 * true volume over the straight cell's, and {@code g} the sum of these,
 *
 * <pre>
 * W[i, j] = sum_q w_q mu_q / mean(mu) chi_i(q) chi_j(q)
 * e_q = sum_t G_t(q)^2 + s' S s / g
 * </pre>
 *
 * <p>{@code W} weights each tensor's modes, and {@code s} keeps the weight one. {@code e_q} is the
 * squared strain at a point, so the weighted energy is {@code sum_q w_q mu_q e_q / mean(mu)}. An
 * instance is a workspace for one thread.
 */
final class StrainPoints {
  private final ViscousForm form;
  private final CellQuadrature points;
  private final int low;
  private final Dense straightModes;

  /** {@code chi}, with a column for each point. */
  private final Dense modes;

  private final Dense weightedModes;
  private final Dense weights;
  private final Dense gradient;
  private final Dense scratch;
  private final Dense weightedStrain;
  private double rest;

  StrainPoints(ViscousForm form, CellQuadrature points, int low) {
    this.form = form;
    this.points = points;
    this.low = low;
    straightModes = Dense.zeros(low, points.size());
    straightModes.copyFrom(points.basis().part(0, 0, points.size(), low).transposed());
    modes = Dense.zeros(low, points.size());
    weightedModes = Dense.zeros(points.size(), low);
    weights = Dense.zeros(low, low);
    gradient = Dense.zeros(form.tensors(), points.size());
    scratch = Dense.zeros(form.tensors(), low);
    weightedStrain = Dense.zeros(form.strain().rows(), form.strain().columns());
  }

  CellQuadrature points() {
    return points;
  }

  /** How many of the strain's rows are the gradient's. */
  int gradientRows() {
    return form.tensors() * low;
  }

  /** Takes up the cell that the form has been moved to. */
  void moveTo(CellGeometry cell) {
    points.moveTo(cell);
    Dense change = form.changeOfBasis();
    if (change == null) {
      modes.copyFrom(straightModes);
    } else {
      modes.setProduct(change, straightModes);
    }
  }

  /** Forms {@code W}, from the viscosity at the points over its mean. */
  void weigh(double[] relative) {
    for (int q = 0; q < relative.length; q++) {
      double weight = points.weight(q) * relative[q];
      for (int i = 0; i < low; i++) {
        weightedModes.set(q, i, weight * modes.get(i, q));
      }
    }
    weights.setProduct(modes, weightedModes);
  }

  /** The strain with {@code W} on its gradient. It lasts until the next call. */
  Dense weightedStrain() {
    weightedStrain.copyFrom(form.strain());
    for (int first = 0; first < gradientRows(); first += low) {
      weightedStrain.rowRange(first, low).setProduct(weights, form.strain().rowRange(first, low));
    }
    return weightedStrain;
  }

  /** Applies {@code W} to values of the strain, and returns the gradient's energy. */
  double applyWeights(double[] values) {
    scratch.setProduct(Dense.packed(values, 0, form.tensors(), low), weights);
    double energy = 0;
    for (int row = 0; row < gradientRows(); row++) {
      double weighted = scratch.get(row / low, row % low);
      energy += values[row] * weighted;
      values[row] = weighted;
    }
    return energy;
  }

  /** Writes {@code e_q} for values of the strain. */
  void squares(double[] values, double[] squares) {
    int rows = form.strain().rows();
    rest = 0;
    for (int row = gradientRows(); row < rows; row++) {
      rest += (row < rows - form.negativeRows() ? 1 : -1) * values[row] * values[row];
    }
    gradient.setProduct(Dense.packed(values, 0, form.tensors(), low), modes);
    for (int q = 0; q < squares.length; q++) {
      double sum = rest / points.growth();
      for (int t = 0; t < gradient.rows(); t++) {
        sum += gradient.get(t, q) * gradient.get(t, q);
      }
      squares[q] = Math.max(0, sum);
    }
  }

  /** The squared length {@code s' S s / g} of the other rows, after {@link #squares}. */
  double rest() {
    return rest / points.growth();
  }

  /** {@code G_t(q)}, after {@link #squares}. */
  double gradient(int t, int q) {
    return gradient.get(t, q);
  }

  int tensors() {
    return form.tensors();
  }

  /** Writes what a multiple of {@code G_t(q)} takes from each of the gradient's rows. */
  void writeModes(double factor, int t, int q, Dense byPoint) {
    for (int i = 0; i < low; i++) {
      byPoint.set(q, t * low + i, factor * modes.get(i, q));
    }
  }
}
