package dev.solenoid.mesh;

import java.util.Arrays;

/**
 * Samples {@code J}, the volume of a curved cell over that of the straight one, point by point. It
 * is a polynomial, which the samples determine: they are the nodes of at least its degree.
 */
public final class Jacobians {
  private static final int FEWEST_STEPS = 8;

  private final Mesh mesh;
  private final int d;
  private final LagrangeShape lattice;
  private final double[][][] tables;

  /** The most that shifts of size 1 can add to a row of the map's derivative, in its 1-norm. */
  private final double steepest;

  Jacobians(Mesh mesh, LagrangeShape shape) {
    this.mesh = mesh;
    d = mesh.dimension();
    lattice = new LagrangeShape(d, Math.max(FEWEST_STEPS, d * (shape.degree() - 1)));
    tables = new double[lattice.size()][][];
    Arrays.setAll(tables, node -> shape.valuesAndDerivatives(lattice.point(node)));
    steepest =
        Arrays.stream(tables)
            .mapToDouble(
                table ->
                    Arrays.stream(table, 1, d + 1)
                        .flatMapToDouble(Arrays::stream)
                        .map(Math::abs)
                        .sum())
            .max()
            .orElseThrow();
  }

  /** Whether shifts up to this size, in reference coordinates, leave every sample above 1/8. */
  boolean isSurelyPositive(double share) {
    return steepest * share < 0.5;
  }

  /** The total area or volume of the curved cells. */
  public static double curvedMeasure(Mesh mesh) {
    double sum = mesh.measure();
    if (mesh.curvature().isNone()) {
      return sum;
    }
    Jacobians jacobians = new Jacobians(mesh, mesh.curvature().shape());
    double[] weights = new double[jacobians.lattice.size()];
    Arrays.setAll(weights, jacobians::mean);
    double[] corners = new double[mesh.dimension() * (mesh.dimension() + 1)];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      double[] shifts = mesh.curvature().shifts(cell);
      if (shifts != null) {
        double straight = CellShape.measure(mesh.dimension(), mesh.cellCorners(cell, corners));
        double[] samples = jacobians.of(cell, shifts);
        for (int i = 0; i < samples.length; i++) {
          sum += straight * weights[i] * (samples[i] - 1);
        }
      }
    }
    return sum;
  }

  /** {@code J} at each sample of a cell with these shifts. */
  double[] of(int cell, double[] shifts) {
    double[] corners = mesh.cellCorners(cell, new double[d * (d + 1)]);
    double straight = CellShape.signedMeasure(d, corners);
    double[] tangents = new double[corners.length];
    double[] samples = new double[tables.length];
    for (int sample = 0; sample < samples.length; sample++) {
      for (int i = d; i < tangents.length; i++) {
        int x = i % d;
        double[] slopes = tables[sample][i / d];
        double tangent = corners[i] - corners[x];
        for (int node = 0; node < slopes.length; node++) {
          tangent += slopes[node] * shifts[node * d + x];
        }
        tangents[i] = tangent;
      }
      samples[sample] = CellShape.signedMeasure(d, tangents) / straight;
    }
    return samples;
  }

  /**
   * The mean of a node's polynomial, from {@code mean(prod l_i^a_i) = d! prod a_i! / (d + sum a)!}.
   */
  private double mean(int node) {
    // The coefficient of each total power, with the factorials of its exponents.
    double[] total = {1};
    for (int corner = 0; corner <= d; corner++) {
      int steps = lattice.steps(node, corner);
      double[] factor = new double[steps + 1];
      factor[0] = 1;
      for (int n = 0; n < steps; n++) {
        for (int a = n + 1; a >= 0; a--) {
          factor[a] =
              ((a > 0 ? a * lattice.degree() * factor[a - 1] : 0) - n * factor[a]) / (n + 1);
        }
      }
      double[] product = new double[total.length + steps];
      for (int i = 0; i < total.length; i++) {
        for (int a = 0; a <= steps; a++) {
          product[i + a] += total[i] * factor[a];
        }
      }
      total = product;
    }
    double mean = 0;
    for (int power = total.length - 1; power >= 0; power--) {
      mean = total[power] + mean / (d + power + 1);
    }
    return mean;
  }
}
