package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * The tables of the {@link ScalarForm} on the unit simplex. A cell's unknowns are its own modes,
 * and then those of each facet. They never change, so ranks in one JVM use the same ones.
 */
final class ScalarTables {
  private static final Map<Layout, ScalarTables> KNOWN = new ConcurrentHashMap<>();

  /** Row (f, r): the jump {@code j}. */
  final Dense jumps;

  /** Row (a, i): the weak gradient along reference axis a. */
  final Dense gradient;

  /**
   * Row (a, m), column (i, j): the mean of {@code phi_m phi_i} times the derivative of {@code
   * phi_j} along a.
   */
  final Dense convection;

  /** Row r, column q: a facet's mode at a point of its rule. */
  final Dense facetModes;

  /** Row q, column (r, s): the weight of that point, times two modes. */
  final Dense facetProducts;

  private ScalarTables(ReferenceElement reference) {
    Layout layout = reference.layout();
    int d = layout.dimension();
    int n = layout.cellModes();
    int m = layout.normalModes();
    int low = layout.pressureModes();
    jumps = Dense.zeros((d + 1) * m, n + (d + 1) * m);
    for (int f = 0; f <= d; f++) {
      jumps.part(f * m, 0, m, n).copyFrom(reference.trace(f));
      for (int r = f * m; r < (f + 1) * m; r++) {
        jumps.set(r, n + r, -1);
      }
    }
    gradient = Dense.zeros(d * low, jumps.columns());
    for (int a = 0; a < d; a++) {
      Dense rows = gradient.rowRange(a * low, low);
      rows.part(0, 0, low, n).copyFrom(reference.derivative(a));
      for (int f : new int[] {0, a + 1}) {
        rows.addProduct(
            f == 0 ? -d : d,
            reference.trace(f).part(0, 0, m, low).transposed(),
            jumps.rowRange(f * m, m));
      }
    }
    convection = tabulateConvection(reference);
    Quadrature rule = Quadrature.of(d - 1, 3 * layout.order());
    facetModes = Dense.zeros(m, rule.size());
    facetProducts = Dense.zeros(rule.size(), m * m);
    for (int q = 0; q < rule.size(); q++) {
      double[] psi = reference.facetBasis().values(rule.points()[q]);
      for (int k = 0; k < m * m; k++) {
        facetModes.set(k / m, q, psi[k / m]);
        facetProducts.set(q, k, rule.weights()[q] * psi[k / m] * psi[k % m]);
      }
    }
  }

  static ScalarTables of(ReferenceElement reference) {
    return KNOWN.computeIfAbsent(reference.layout(), absent -> new ScalarTables(reference));
  }

  private static Dense tabulateConvection(ReferenceElement reference) {
    int d = reference.layout().dimension();
    int n = reference.layout().cellModes();
    int low = reference.layout().pressureModes();
    Quadrature rule = Quadrature.of(d, 3 * reference.layout().order() - 1);
    Dense values = Dense.zeros(rule.size(), n);
    for (int q = 0; q < rule.size(); q++) {
      System.arraycopy(
          reference.basis().values(rule.points()[q]), 0, values.data(), values.index(q, 0), n);
    }
    Dense weighted = Dense.zeros(rule.size(), low);
    Dense triple = Dense.zeros(n, low);
    Dense table = Dense.zeros(d * n, n * n);
    for (int mode = 0; mode < n; mode++) {
      for (int k = 0; k < rule.size() * low; k++) {
        int q = k / low;
        weighted.set(q, k % low, rule.weights()[q] * values.get(q, mode) * values.get(q, k % low));
      }
      triple.setProduct(values.transposed(), weighted);
      for (int a = 0; a < d; a++) {
        Dense.packed(table.data(), table.index(a * n + mode, 0), n, n)
            .setProduct(triple, reference.derivative(a));
      }
    }
    return table;
  }
}
