package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;

/**
 * The matrix of the {@link Convection} on one cell, without the neighbours' top modes. It is formed
 * on the reference velocity's modes and the facets' tangential unknowns, and then taken to the
 * cell's unknowns. A facet's part is formed on the fewer modes of the traces there. An instance is
 * a workspace for one thread.
 */
public final class ConvectionMatrix {
  private final ReferenceElement reference;
  private final Layout layout;
  private final ConvectionTables tables;
  private final int d;
  private final int n;

  /** The velocity's modes in the cell and on a facet. The tangential unknowns follow them. */
  private final int modal;

  private final int traced;
  private final int perFacet;

  /** Takes the carried unknowns to the modes, in rows (component, mode). */
  private final Dense basis;

  /**
   * For each row of {@link #onModes} once it is transformed: the cell's unknown, and its factor.
   */
  private final int[] unknowns;

  private final double[] scales;
  private final Dense onModes;
  private final Dense half;
  private final Dense carried;
  private final Dense inCell;

  // On one facet: a row for each tangent and point.
  private final Dense trace;
  private final Dense jump;
  private final Dense weighted;
  private final Dense tests;
  private final Dense tops;
  private final Dense upwind;
  private final Dense onFacet;
  private final Dense widened;

  /** Takes the polynomials of the mesh's curvature. */
  public ConvectionMatrix(ReferenceElement reference, LagrangeShape curvature) {
    this.reference = reference;
    layout = reference.layout();
    tables = ConvectionTables.of(reference, curvature);
    d = layout.dimension();
    n = layout.cellModes();
    modal = d * n;
    traced = d * layout.normalModes();
    perFacet = (d - 1) * layout.tangentModes();
    int size = modal + layout.facets() * perFacet;
    basis = Dense.zeros(modal, modal);
    for (int row = 0; row < modal; row++) {
      basis.rowRange(row, 1).copyFrom(tables.velocity.rowRange(row % n * d + row / n, 1));
    }
    unknowns = Arrays.copyOf(tables.carried, size);
    for (int k = 0; k < size - modal; k++) {
      unknowns[modal + k] = k / perFacet * layout.blockSize() + layout.normalModes() + k % perFacet;
    }
    scales = new double[size];
    Arrays.fill(scales, 1);
    onModes = Dense.zeros(size, size);
    half = Dense.zeros(size, size);
    carried = Dense.zeros(tables.inCell, n);
    inCell = Dense.zeros(tables.inCell, n);
    trace = Dense.zeros((d - 1) * tables.onFacet, traced + perFacet);
    jump = Dense.zeros(trace.rows(), trace.columns());
    weighted = Dense.zeros(trace.rows(), trace.columns());
    tests = Dense.zeros(trace.rows(), trace.columns());
    tops = Dense.zeros(tables.topModes, traced);
    upwind = Dense.zeros(tables.onFacet, traced);
    onFacet = Dense.zeros(trace.columns(), trace.columns());
    widened = Dense.zeros(trace.columns(), modal);
  }

  /**
   * Adds to a matrix over the cell's unknowns.
   *
   * @param newton the share of Newton's term, from 0 for Picard's matrix to 1
   */
  public void addTo(CellWind cell, double newton, Dense matrix) {
    onModes.clear();
    addInside(cell, newton);
    for (int f = 0; f <= d; f++) {
      findFacet(cell, newton, f);
      addFacet(f);
    }
    int size = onModes.rows();
    // The tangential unknowns have no velocity in the cell, so their rows and columns only move.
    half.copyFrom(onModes);
    half.part(0, 0, size, modal).setProduct(onModes.part(0, 0, size, modal), basis);
    onModes.rowRange(0, modal).setProduct(basis.transposed(), half.rowRange(0, modal));
    for (int i = 0; i < modal; i++) {
      scales[i] = cell.at(cell.batch().scale, i);
    }
    double[] sum = matrix.data();
    for (int i = 0; i < size; i++) {
      double[] entries = (i < modal ? onModes : half).data();
      for (int j = 0, from = half.index(i, 0), to = matrix.index(unknowns[i], 0); j < size; j++) {
        sum[to + unknowns[j]] += scales[i] * scales[j] * entries[from + j];
      }
    }
  }

  /** Adds a multiple of the inflow through a facet, times the squared velocity there. */
  public void addInflow(CellWind cell, int f, double factor, Dense matrix) {
    for (int q = 0; q < tables.onFacet; q++) {
      double weight = Math.max(0, -factor * cell.at(cell.batch().flux[f], q));
      for (int axis = 0; axis < d && weight > 0; axis++) {
        int first = f * layout.blockSize() + (axis == 0 ? 0 : layout.tangential(axis - 1, 0));
        int count = axis == 0 ? layout.normalModes() : layout.tangentModes();
        Dense row = tables.facetBasis.part(q, 0, 1, count);
        matrix.part(first, first, count, count).addProduct(weight, row.transposed(), row);
      }
    }
  }

  private void addInside(CellWind cell, double newton) {
    WindBatch batch = cell.batch();
    int points = tables.inCell;
    carried.clear();
    for (int k = 0; k < d * points; k++) {
      addRow(
          cell.at(batch.wind[k / points], k % points),
          tables.slopes[k / points],
          k % points,
          carried,
          k % points,
          0);
    }
    for (int k = 0; k < d * d; k++) {
      inCell.clear();
      for (int q = 0; q < points; q++) {
        addRow(cell.at(batch.metric[k], q), carried, q, inCell, q, 0);
        double reaction =
            newton * cell.at(batch.reaction[k], q)
                + (batch.isCurved ? cell.at(batch.turning[k], q) : 0);
        addRow(reaction, tables.basis, q, inCell, q, 0);
      }
      onModes
          .part(k / d * n, k % d * n, n, n)
          .setProduct(tables.basisTransposed.part(0, 0, n, points), inCell);
    }
  }

  private void findFacet(CellWind cell, double newton, int f) {
    WindBatch batch = cell.batch();
    int points = tables.onFacet;
    trace.clear();
    jump.clear();
    weighted.clear();
    for (int t = 0; t < d - 1; t++) {
      writeJump(cell, f, t);
    }
    // The reference velocity's flux is -d U . grad(lambda_f) per unit of the cell's volume.
    double moved = -d * newton * batch.density * cell.at(batch.volume, 0);
    // Where the wind enters, the cell's trace is the test function; elsewhere the facet's own.
    int entering = 0;
    for (int row = 0, leaving = jump.rows(); row < jump.rows(); row++) {
      int q = row % points;
      int shear = f * (d - 1) + row / points;
      double flux = cell.at(batch.flux[f], q);
      int sorted = flux < 0 ? entering++ : --leaving;
      for (int s = 0; s < d - 1; s++) {
        addRow(
            flux * cell.at(batch.dualMetric[shear * (d - 1) + s], q),
            jump,
            s * points + q,
            weighted,
            sorted,
            0);
      }
      for (int a = 0; a < d; a++) {
        int slope = f == 0 ? -1 : f == a + 1 ? 1 : 0;
        addRow(
            slope * moved * cell.at(batch.slip[shear], q),
            tables.psiWeighted,
            q,
            weighted,
            sorted,
            a * layout.normalModes());
      }
      tests.rowRange(sorted, 1).copyFrom((flux < 0 ? trace : jump).rowRange(row, 1));
    }
    int leaving = jump.rows() - entering;
    onFacet
        .rowRange(0, traced)
        .setProduct(
            tests.part(0, 0, entering, traced).transposed(), weighted.rowRange(0, entering));
    onFacet
        .rowRange(traced, perFacet)
        .setProduct(
            tests.part(entering, traced, leaving, perFacet).transposed(),
            weighted.rowRange(entering, leaving));
  }

  /** Takes {@link #onFacet} from the modes of the traces to those of the cell. */
  private void addFacet(int f) {
    Dense restriction = reference.trace(f);
    int each = layout.normalModes();
    int own = modal + f * perFacet;
    for (int a = 0; a < d; a++) {
      widened
          .part(0, a * n, widened.rows(), n)
          .setProduct(onFacet.part(0, a * each, widened.rows(), each), restriction);
    }
    for (int a = 0; a < d; a++) {
      onModes
          .part(a * n, 0, n, modal)
          .addProduct(1, restriction.transposed(), widened.rowRange(a * each, each));
      onModes
          .part(a * n, own, n, perFacet)
          .setProduct(restriction.transposed(), onFacet.part(a * each, traced, each, perFacet));
    }
    onModes.part(own, 0, perFacet, modal).copyFrom(widened.rowRange(traced, perFacet));
    onModes
        .part(own, own, perFacet, perFacet)
        .copyFrom(onFacet.part(traced, traced, perFacet, perFacet));
  }

  /** Writes one tangent's rows of {@code u_t} and of {@code u* - u_t}. */
  private void writeJump(CellWind cell, int f, int t) {
    int points = tables.onFacet;
    int low = layout.tangentModes();
    Dense own = trace.part(t * points, 0, points, traced);
    for (int k = 0; k < d * points; k++) {
      double factor = cell.at(cell.batch().trace[(f * (d - 1) + t) * d + k / points], k % points);
      addRow(
          factor,
          tables.facetBasis,
          k % points,
          own,
          k % points,
          k / points * layout.normalModes());
    }
    tops.setProduct(tables.toModes.rowRange(low, tables.topModes), own);
    upwind.setProduct(tables.facetBasis.part(0, low, points, tables.topModes), tops);
    jump.part(t * points, traced + t * low, points, low).copyFrom(tables.facetBasis);
    for (int q = 0; q < points; q++) {
      addRow(-1, own, q, jump, t * points + q, 0);
      addRow(1 - cell.at(cell.batch().entering[f], q), upwind, q, jump, t * points + q, 0);
    }
  }

  private static void addRow(double factor, Dense from, int row, Dense to, int toRow, int column) {
    if (factor != 0) {
      Kernels.get()
          .addScaled(
              factor,
              from.data(),
              from.index(row, 0),
              to.data(),
              to.index(toRow, column),
              from.columns());
    }
  }
}
