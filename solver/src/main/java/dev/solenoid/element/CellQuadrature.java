package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The points of a quadrature rule in one true cell at a time. An instance is a workspace for one
 * thread.
 */
public final class CellQuadrature {
  private record Key(Layout layout, int geometryDegree, int degree) {}

  /** The rule, and for each point the shape's table and a row of the cell basis. */
  private record Tables(Quadrature rule, double[][][] shapes, Dense basis) {}

  private static final Map<Key, Tables> KNOWN = new ConcurrentHashMap<>();

  private final Tables tables;
  private final MapPoint point = new MapPoint();
  private final double[][] places;
  private final double[] weights;
  private double growth = 1;

  CellQuadrature(ReferenceElement reference, LagrangeShape shape, int degree) {
    tables =
        KNOWN.computeIfAbsent(
            new Key(reference.layout(), shape.degree(), degree),
            key -> tabulate(reference, shape, degree));
    places = new double[size()][3];
    weights = new double[size()];
  }

  /** The points at which {@link Method#pointwise} takes coefficients. */
  public static CellQuadrature ofCoefficients(ReferenceElement reference, LagrangeShape shape) {
    return new CellQuadrature(reference, shape, reference.layout().coefficientDegree());
  }

  private static Tables tabulate(ReferenceElement reference, LagrangeShape shape, int degree) {
    Quadrature rule = Quadrature.of(reference.layout().dimension(), degree);
    Dense basis = Dense.zeros(rule.size(), reference.layout().cellModes());
    for (int q = 0; q < rule.size(); q++) {
      double[] values = reference.basis().values(rule.points()[q]);
      System.arraycopy(values, 0, basis.data(), basis.index(q, 0), basis.columns());
    }
    return new Tables(
        rule,
        Arrays.stream(rule.points()).map(shape::valuesAndDerivatives).toArray(double[][][]::new),
        basis);
  }

  public Quadrature rule() {
    return tables.rule();
  }

  public int size() {
    return tables.rule().size();
  }

  /** A row of the cell basis for each point. */
  Dense basis() {
    return tables.basis();
  }

  /** The map at one point of a cell. It lasts until the next call. */
  MapPoint map(CellGeometry cell, int q) {
    return point.moveTo(cell, rule().points()[q], tables.shapes()[q]);
  }

  /** Finds the places and weights in a cell whose map is up to date. */
  public void moveTo(CellGeometry cell) {
    growth = 0;
    for (int q = 0; q < weights.length; q++) {
      if (cell.isCurved()) {
        System.arraycopy(map(cell, q).place(), 0, places[q], 0, 3);
      } else {
        cell.toPhysical(rule().points()[q], places[q]);
      }
      weights[q] = rule().weights()[q] * (cell.isCurved() ? point.determinant() : 1);
      growth += weights[q];
    }
  }

  public double[] place(int q) {
    return places[q];
  }

  /** A point's true volume over the straight cell's. */
  double weight(int q) {
    return weights[q];
  }

  /** The true cell's volume over the straight one's. */
  double growth() {
    return growth;
  }

  /** Writes the values at the points of a polynomial, whose modes start at a place in an array. */
  public void evaluate(double[] modes, int at, double[] values) {
    Dense basis = basis();
    for (int q = 0; q < weights.length; q++) {
      values[q] = Kernels.get().dot(basis.data(), basis.index(q, 0), modes, at, basis.columns());
    }
  }

  /**
   * Adds the modes of the polynomial that is nearest to some values on the straight cell. A
   * constant has no round-off.
   */
  public void project(double[] values, double[] modes, int at) {
    Dense basis = basis();
    for (int q = 1; q < weights.length; q++) {
      Kernels.get()
          .addScaled(
              rule().weights()[q] * (values[q] - values[0]),
              basis.data(),
              basis.index(q, 0),
              modes,
              at,
              basis.columns());
    }
    modes[at] += values[0];
  }

  /** The mean over the true cell. */
  public double mean(double[] values) {
    double sum = 0;
    for (int q = 0; q < weights.length; q++) {
      sum += weights[q] / growth * values[q];
    }
    return sum;
  }

  /**
   * Continues positive values to any point of any cell, by projecting their logarithm on the cell
   * basis, which keeps them positive.
   *
   * @param modes the cell basis at that point
   */
  public double continued(double[] values, double[] modes) {
    double logarithm = 0;
    for (int q = 0; q < values.length; q++) {
      logarithm += rule().weights()[q] * Math.log(values[q]) * basis().dotRow(q, modes);
    }
    return Math.exp(logarithm);
  }
}
