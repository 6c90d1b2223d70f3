package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.mesh.LagrangeShape;

/**
 * The matrix of Picard's {@link Convection} on one cell, without the neighbours' top modes. It is
 * formed on the reference velocity's modes and the facets' tangential unknowns, and then taken to
 * the cell's unknowns. An instance is a workspace for one thread.
 */
public final class ConvectionMatrix {
  private final ReferenceElement reference;
  private final Layout layout;
  private final ConvectionTables tables;
  private final int d;
  private final int n;

  /** The velocity's modes, which the unknowns of a facet follow. */
  private final int modal;

  private final int perFacet;
  private final Dense basis;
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

  /** Takes the polynomials of the mesh's curvature. */
  public ConvectionMatrix(ReferenceElement reference, LagrangeShape curvature) {
    this.reference = reference;
    layout = reference.layout();
    tables = ConvectionTables.of(reference, curvature);
    d = layout.dimension();
    n = layout.cellModes();
    modal = d * n;
    perFacet = (d - 1) * layout.tangentModes();
    int size = modal + layout.facets() * perFacet;
    basis = Dense.zeros(modal, layout.unknowns());
    onModes = Dense.zeros(size, size);
    half = Dense.zeros(size, layout.unknowns());
    carried = Dense.zeros(tables.inCell, n);
    inCell = Dense.zeros(tables.inCell, n);
    trace = Dense.zeros((d - 1) * tables.onFacet, modal + perFacet);
    jump = Dense.zeros(trace.rows(), trace.columns());
    weighted = Dense.zeros(trace.rows(), trace.columns());
    tests = Dense.zeros(trace.rows(), trace.columns());
    tops = Dense.zeros(tables.topModes, modal);
    upwind = Dense.zeros(tables.onFacet, modal);
    onFacet = Dense.zeros(trace.columns(), trace.columns());
  }

  /** Overwrites a matrix over the cell's unknowns. */
  public void write(CellWind cell, Dense matrix) {
    onModes.clear();
    addInside(cell);
    for (int f = 0; f <= d; f++) {
      addFacet(cell, f);
    }
    basis.copyFrom(reference.velocity());
    Kernels.get().scaleColumns(basis, cell.scale);
    // The tangential unknowns have no velocity in the cell, so their rows and columns only move.
    half.setProduct(onModes.part(0, 0, half.rows(), modal), basis);
    for (int f = 0; f <= d; f++) {
      half.part(0, tangential(f), half.rows(), perFacet)
          .copyFrom(onModes.part(0, modal + f * perFacet, half.rows(), perFacet));
    }
    matrix.setProduct(basis.transposed(), half.rowRange(0, modal));
    for (int f = 0; f <= d; f++) {
      matrix
          .rowRange(tangential(f), perFacet)
          .copyFrom(half.rowRange(modal + f * perFacet, perFacet));
    }
  }

  private int tangential(int f) {
    return f * layout.blockSize() + layout.normalModes();
  }

  /**
   * Adds half the inflow through an open facet, times the squared velocity there. The form loses
   * that much energy to a backflow, which no smoother could bear.
   */
  public void addBackflow(CellWind cell, int f, Dense matrix) {
    for (int q = 0; q < tables.onFacet; q++) {
      double weight = Math.max(0, -cell.flux[f * tables.onFacet + q] / 2);
      for (int axis = 0; axis < d && weight > 0; axis++) {
        int first = f * layout.blockSize() + (axis == 0 ? 0 : layout.tangential(axis - 1, 0));
        int count = axis == 0 ? layout.normalModes() : layout.tangentModes();
        Dense row = tables.facetBasis.part(q, 0, 1, count);
        matrix.part(first, first, count, count).addProduct(weight, row.transposed(), row);
      }
    }
  }

  private void addInside(CellWind cell) {
    int points = tables.inCell;
    carried.clear();
    for (int k = 0; k < d * points; k++) {
      for (int j = 0; j < n; j++) {
        carried.add(k % points, j, cell.wind[k] * tables.trial.get(j, tables.slopes(0) + k));
      }
    }
    for (int k = 0; k < d * d; k++) {
      inCell.clear();
      for (int q = 0; q < points; q++) {
        addRow(cell.metric[cell.at(k, points) + cell.step * q], carried, q, inCell, q, 0);
        if (cell.step > 0) {
          addRow(cell.turning[k * points + q], tables.basis, q, inCell, q, 0);
        }
      }
      onModes
          .part(k / d * n, k % d * n, n, n)
          .setProduct(tables.trial.part(0, 0, n, points), inCell);
    }
  }

  private void addFacet(CellWind cell, int f) {
    int points = tables.onFacet;
    trace.clear();
    jump.clear();
    weighted.clear();
    for (int t = 0; t < d - 1; t++) {
      writeJump(cell, f, t);
    }
    // Where the wind enters, the cell's trace is the test function; elsewhere the facet's own.
    int entering = 0;
    for (int row = 0, leaving = jump.rows(); row < jump.rows(); row++) {
      int q = row % points;
      double flux = cell.flux[f * points + q];
      int sorted = flux < 0 ? entering++ : --leaving;
      for (int s = 0; s < d - 1; s++) {
        double dual =
            cell.dualMetric[
                cell.at((f * (d - 1) + row / points) * (d - 1) + s, points) + cell.step * q];
        addRow(flux * dual, jump, s * points + q, weighted, sorted, 0);
      }
      tests.rowRange(sorted, 1).copyFrom((flux < 0 ? trace : jump).rowRange(row, 1));
    }
    int leaving = jump.rows() - entering;
    onFacet
        .rowRange(0, modal)
        .setProduct(tests.part(0, 0, entering, modal).transposed(), weighted.rowRange(0, entering));
    onFacet
        .rowRange(modal, perFacet)
        .setProduct(
            tests.part(entering, modal, leaving, perFacet).transposed(),
            weighted.rowRange(entering, leaving));
    int own = modal + f * perFacet;
    for (int row = 0; row < onFacet.rows(); row++) {
      int to = row < modal ? row : own + row - modal;
      addRow(1, onFacet.part(0, 0, onFacet.rows(), modal), row, onModes, to, 0);
      addRow(1, onFacet.part(0, modal, onFacet.rows(), perFacet), row, onModes, to, own);
    }
  }

  /** Writes one tangent's rows of {@code u_t} and of {@code u* - u_t}. */
  private void writeJump(CellWind cell, int f, int t) {
    int points = tables.onFacet;
    int low = layout.tangentModes();
    Dense own = trace.part(t * points, 0, points, modal);
    for (int k = 0; k < d * points; k++) {
      int q = k % points;
      double factor =
          cell.trace[cell.at((f * (d - 1) + t) * d + k / points, points) + cell.step * q];
      addRow(factor, tables.basis, tables.inCell + f * points + q, own, q, k / points * n);
    }
    tops.setProduct(tables.psiWeighted.part(0, low, points, tables.topModes).transposed(), own);
    upwind.setProduct(tables.facetBasis.part(0, low, points, tables.topModes), tops);
    jump.part(t * points, modal + t * low, points, low).copyFrom(tables.facetBasis);
    for (int q = 0; q < points; q++) {
      addRow(-1, own, q, jump, t * points + q, 0);
      addRow(cell.flux[f * points + q] >= 0 ? 1 : 0, upwind, q, jump, t * points + q, 0);
    }
  }

  private static void addRow(double factor, Dense from, int row, Dense to, int toRow, int column) {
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
