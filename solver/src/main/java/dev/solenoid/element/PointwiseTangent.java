package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;

/**
 * The {@link TangentTerm} of a viscosity that follows the shear rate at each point. The strain
 * there is the vector {@code r = (G_t(q), s / sqrt(g))} of {@link StrainPoints}. Of the stress, a
 * point keeps the entries {@code t}, and the multiple of {@code s} that is nearest to the rest.
 *
 * <p>The derivatives of {@code r' dr} and {@code q' dr} all combine the same few rows {@code B}:
 * the gradient's, and {@code s' S} times the others. So the matrix is {@code B' H B}, with a small
 * {@code H}.
 */
public final class PointwiseTangent implements TangentTerm {
  /** A law's {@code m}. */
  @FunctionalInterface
  public interface Slopes {
    double at(int cell, double[] place, double shearRate);
  }

  private final ViscousTerm viscous;
  private final Layout layout;
  private final Slopes slopes;
  private final CellVelocities velocities;
  private final double[] stresses;
  private final int tensors;
  private final double[] x;

  /**
   * A row for each point: {@code r} and {@code q}, whose last entries are multiples of {@code s}.
   */
  private final Dense strains;

  private final Dense duals;

  /** By point: {@code m / (2 |r|^2)}. */
  private final double[] gains;

  private final double[] rates;
  private final double[] values;
  private final double[] weightedValues;

  /** {@code B}, and {@code H B}. */
  private final Dense rows;

  private final Dense weighted;

  /**
   * A row for each point: {@code r' dr} in terms of {@code B}, and {@code q' dr} with its weight.
   */
  private final Dense directions;

  private final Dense weightedDirections;
  private final Dense small;
  private double rest;

  /** The viscous term must have points, and come first in the form. The stresses may be empty. */
  public PointwiseTangent(
      ViscousTerm viscous,
      Layout layout,
      Slopes slopes,
      CellVelocities velocities,
      double[] stresses) {
    this.stresses = stresses;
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
    tensors = viscous.atPoints().tensors();
    strains = Dense.zeros(rates.length, tensors + 1);
    duals = Dense.zeros(rates.length, tensors + 1);
    gains = new double[rates.length];
  }

  @Override
  public void moveTo(int cell) {
    velocities.gather(cell, x);
    viscous.shearRates(x, rates);
    viscous.spanOfSlopes(rows);
    StrainPoints strain = viscous.atPoints();
    CellQuadrature points = strain.points();
    int last = rows.rows() - 1;
    rest = strain.rest();
    for (int q = 0; q < rates.length; q++) {
      double square = rates[q] * rates[q] / 2;
      gains[q] =
          Double.isFinite(1 / square) ? slopes.at(cell, points.place(q), rates[q]) / square / 2 : 0;
      findDual(cell, q, square);
      double weight = viscous.energyAt(q) * gains[q];
      for (int t = 0; t < tensors; t++) {
        strain.writeModes(strains.get(q, t), t, q, directions);
        strain.writeModes(weight * duals.get(q, t), t, q, weightedDirections);
      }
      directions.set(q, last, 1 / points.growth());
      weightedDirections.set(q, last, weight * duals.get(q, tensors) / points.growth());
    }
    small.setProduct(directions.transposed(), weightedDirections);
    for (int i = 0; i <= last; i++) {
      for (int j = 0; j <= i; j++) {
        small.add(i, j, small.get(j, i));
      }
    }
    small.mirrorLower();
    weighted.setProduct(small, rows);
  }

  /** Sets a point's {@code r} and {@code q}, given {@code |r|^2}. */
  private void findDual(int cell, int q, double square) {
    boolean known = gains[q] < 0 && stresses.length > 0;
    double length = 0;
    for (int t = 0, at = cell * stressSize() + q * (tensors + 1); t <= tensors; t++) {
      strains.set(q, t, t < tensors ? viscous.atPoints().gradient(t, q) : 1);
      double entry = known ? stresses[at + t] / viscous.viscosityAt(q) : strains.get(q, t);
      duals.set(q, t, entry);
      length += entry * entry * (t < tensors ? 1 : rest);
    }
    for (int t = 0; t <= tensors && known && length > square; t++) {
      duals.set(q, t, Math.sqrt(square / length) * duals.get(q, t));
    }
  }

  @Override
  public int stressSize() {
    return rates.length * (tensors + 1);
  }

  @Override
  public void writeStress(double[] change, double[] stress, int at) {
    StrainPoints strain = viscous.atPoints();
    double ofRest = rows.dotRow(rows.rows() - 1, change) / strain.points().growth();
    Kernels.get().addScaled(1, change, 0, x, 0, layout.unknowns());
    viscous.shearRates(x, rates);
    // What is left of the old s along the new one.
    double kept = strain.rest() == 0 ? 0 : (rest + ofRest) / strain.rest();
    for (int q = 0, next = at; q < rates.length; q++) {
      double alongStrain = ofRest;
      double alongDual = ofRest * duals.get(q, tensors);
      for (int t = 0; t < tensors; t++) {
        double step = strain.gradient(t, q) - strains.get(q, t);
        alongStrain += strains.get(q, t) * step;
        alongDual += duals.get(q, t) * step;
      }
      for (int t = 0; t <= tensors; t++) {
        double added = gains[q] * (alongStrain * duals.get(q, t) + alongDual * strains.get(q, t));
        stress[next++] =
            viscous.viscosityAt(q)
                * (t < tensors ? strain.gradient(t, q) + added : 1 + kept * added);
      }
    }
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
