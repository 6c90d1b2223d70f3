package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The quadrature of a curved cell, of degree {@code 2 k + 2}. Shared by the ranks of one JVM. */
final class CurvedTables extends QuadratureTables {
  private static final Map<Key, CurvedTables> KNOWN = new ConcurrentHashMap<>();

  /** By point in the cell: a row of the pressure modes' derivatives for each reference axis. */
  final Dense[] slopes;

  private CurvedTables(ReferenceElement reference, LagrangeShape shape, int degree) {
    super(reference, shape, degree, degree);
    Layout layout = reference.layout();
    slopes = new Dense[inCell];
    for (int q = 0; q < inCell; q++) {
      double[][] phi = reference.basis().valuesAndDerivatives(points[q]);
      slopes[q] = Dense.zeros(layout.dimension(), layout.pressureModes());
      for (int a = 0; a < layout.dimension(); a++) {
        setRow(slopes[q], a, phi[1 + a]);
      }
    }
  }

  static CurvedTables of(ReferenceElement reference, LagrangeShape shape) {
    return KNOWN.computeIfAbsent(
        new Key(reference.layout(), shape.degree()),
        key -> new CurvedTables(reference, shape, 2 * key.layout().order() + 2));
  }
}
