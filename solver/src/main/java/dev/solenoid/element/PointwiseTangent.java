package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;

/**
 * The {@link ShearTangent} of a viscosity that follows the shear rate at each point: {@code |T|
 * sum_q w_q nu_q m_q v_q v_q' / e_q}. The weights {@code w_q} and the squared strain {@code e_q}
 * are those of {@link StrainPoints}, {@code v_q} is half the derivative of {@code e_q} by the
 * unknowns, and {@code m_q} the slope of the viscosity's logarithm over that of the rate.
 *
 * <p>All {@code v_q} combine the same few rows {@code B}: the gradient's, and {@code s' S} times
 * the others. So the matrix is {@code B' H B}, with a small {@code H}.
 */
public final class PointwiseTangent implements Term {
  /** A law's {@code m}. */
  @FunctionalInterface
  public interface Slopes {
    double at(int cell, double[] place, double shearRate);
  }

  private final ViscousTerm viscous;
  private final Layout layout;
  private final Slopes slopes;
  private final CellVelocities velocities;
  private final double[] x;
  private final double[] rates;
  private final double[] values;
  private final double[] weightedValues;

  /** {@code B}, and {@code H B}. */
  private final Dense rows;

  private final Dense weighted;

  /** A row for each point: {@code v_q} in terms of {@code B}, over the rate; and that weighted. */
  private final Dense directions;

  private final Dense weightedDirections;
  private final Dense small;

  /** The viscous term must have points, and come first in the form. */
  public PointwiseTangent(
      ViscousTerm viscous, Layout layout, Slopes slopes, CellVelocities velocities) {
    this.viscous = viscous;
    this.layout = layout;
    this.slopes = slopes;
    this.velocities = velocities;
    int size = viscous.atPoints().gradientRows() + 1;
    x = Storage.doubles(layout.unknowns());
    rates = new double[viscous.points().size()];
    values = Storage.doubles(size);
    weightedValues = Storage.doubles(size);
    rows = Dense.zeros(size, layout.unknowns());
    weighted = Dense.zeros(size, layout.unknowns());
    directions = Dense.zeros(rates.length, size);
    weightedDirections = Dense.zeros(rates.length, size);
    small = Dense.zeros(size, size);
  }

  @Override
  public void moveTo(int cell) {
    velocities.gather(cell, x);
    viscous.shearRates(x, rates);
    viscous.spanOfSlopes(rows);
    StrainPoints strain = viscous.atPoints();
    CellQuadrature points = strain.points();
    int last = rows.rows() - 1;
    for (int q = 0; q < rates.length; q++) {
      double reciprocal = Double.isFinite(1 / (rates[q] * rates[q])) ? 1 / rates[q] : 0;
      // The squared rate is twice e_q.
      double weight = 2 * viscous.energyAt(q) * slopes.at(cell, points.place(q), rates[q]);
      for (int row = 0; row <= last; row++) {
        double entry = reciprocal * (row < last ? strain.slope(q, row) : 1 / points.growth());
        directions.set(q, row, entry);
        weightedDirections.set(q, row, weight * entry);
      }
    }
    small.setProduct(directions.transposed(), weightedDirections);
    weighted.setProduct(small, rows);
  }

  @Override
  public void addMatrix(Dense matrix) {
    matrix.addLowerProduct(1, rows, weighted);
  }

  @Override
  public void addBubbleBlock(Dense block) {
    int first = layout.facetUnknowns();
    block.addProduct(
        1,
        rows.part(0, first, rows.rows(), layout.bubbles()).transposed(),
        weighted.part(0, first, rows.rows(), layout.bubbles()));
  }

  @Override
  public boolean dissipates() {
    return false;
  }

  @Override
  public double addProduct(double factor, double[] velocity, double[] sum) {
    Kernels kernels = Kernels.get();
    kernels.multiply(rows, velocity, values);
    kernels.multiply(weighted, velocity, weightedValues);
    kernels.addTransposedProduct(factor, rows, weightedValues, sum);
    return kernels.dot(values, 0, weightedValues, 0, rows.rows());
  }
}
