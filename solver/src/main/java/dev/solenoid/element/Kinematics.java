package dev.solenoid.element;

import dev.solenoid.linalg.Dense;

/**
 * The weak gradient and the tangential jumps of a cell's basis functions, from which each scheme
 * forms its strain:
 *
 * <pre>
 * j[f, q, r] = |F| / |T| mean_F((u - u^) . t_q psi_r)
 * G[i] = mean_T(grad u phi_i) - sum S[f, q] mean_F(psi_r phi_i) j[f, q, r]
 * </pre>
 *
 * <p>{@code u^} is the facet's own tangential velocity, {@code t_q} its tangents, {@code S[f, q] =
 * t_q n_f'} a shear, and {@code phi} and {@code psi} the orthonormal polynomials of cell and facet
 * below the order. {@code G} is the distributional gradient that the form {@code b} of Kogler,
 * Lederer and Schöberl, section 4, pairs with the stress. Columns are unknowns times the factors
 * {@code c} of {@link Element}, which leaves the tables unscaled.
 */
final class Kinematics {
  private final Element element;
  private final ReferenceElement reference;
  private final Layout layout;
  private final int d;

  /** The reference gradient (a, b, i), then the jumps lifted into the cell (f, q, i). */
  private final Dense sources;

  private final Dense tangentsInReference;

  /** Row (f, q) is tangent q times the outward normal of facet f: a basis of trace-free tensors. */
  private final Dense shears;

  /** Row (x, y) gives that entry of the weak gradient from the sources. */
  private final Dense weakGradient;

  Kinematics(Element element) {
    this.element = element;
    reference = element.reference();
    layout = reference.layout();
    d = layout.dimension();
    int modes = layout.pressureModes();
    sources = Dense.zeros((d * d + layout.shears()) * modes, layout.unknowns());
    sources.rowRange(0, d * d * modes).copyFrom(reference.velocityGradient());
    tangentsInReference = Dense.zeros(layout.shears(), layout.facets() * d);
    shears = Dense.zeros(layout.shears(), d * d);
    weakGradient = Dense.zeros(d * d, d * d + layout.shears());
  }

  /** Moves the shears and the weak gradient to a cell. */
  void moveTo(CellGeometry cell) {
    for (int f = 0; f <= d; f++) {
      updateFacet(cell, f);
    }
    updateGradient(cell);
  }

  /** The same with the sources, and writes the jumps, in rows (f, q, r). */
  void update(CellGeometry cell, Dense jumps) {
    moveTo(cell);
    int modes = layout.tangentModes();
    jumps
        .joinRows(modes)
        .setProduct(tangentsInReference, reference.velocityTrace().joinRows(modes));
    for (int shear = 0; shear < layout.shears(); shear++) {
      lift(shear, jumps.rowRange(shear * modes, modes));
    }
  }

  private void updateFacet(CellGeometry cell, int f) {
    FacetFrame frame = cell.facet(f);
    double ratio = frame.measure() / cell.volume();
    double sign = cell.outward(f);

    for (int q = 0; q < d - 1; q++) {
      int shear = f * (d - 1) + q;
      double[] tangent = frame.tangent(q);
      for (int x = 0; x < d; x++) {
        tangentsInReference.set(shear, f * d + x, ratio * Vectors.dot(tangent, cell.edge(x)));
        for (int y = 0; y < d; y++) {
          double entry = tangent[x] * sign * frame.normal()[y];
          shears.set(shear, x * d + y, entry);
          weakGradient.set(x * d + y, d * d + shear, -entry);
        }
      }
    }
  }

  private void updateGradient(CellGeometry cell) {
    for (int a = 0; a < d; a++) {
      for (int x = 0; x < d; x++) {
        double along = cell.edge(a)[x];
        for (int b = 0; b < d; b++) {
          double[] across = cell.barycentricGradient(b + 1);
          for (int y = 0; y < d; y++) {
            weakGradient.set(x * d + y, a * d + b, along * across[y]);
          }
        }
      }
    }
  }

  /** Subtracts the facet's own unknowns from one shear's jumps, and lifts them into the cell. */
  private void lift(int shear, Dense jumps) {
    int f = shear / (d - 1);
    int modes = layout.pressureModes();
    for (int r = 0; r < jumps.rows(); r++) {
      jumps.set(r, f * layout.blockSize() + layout.tangential(shear % (d - 1), r), -1);
    }
    sources
        .rowRange((d * d + shear) * modes, modes)
        .setProduct(reference.trace(f).part(0, 0, jumps.rows(), modes).transposed(), jumps);
  }

  /** The sources with one row for each of them, and all modes side by side. */
  Dense sources() {
    return sources.joinRows(layout.pressureModes());
  }

  Dense weakGradient() {
    return weakGradient;
  }

  Dense shears() {
    return shears;
  }

  /** The value of an unknown for a unit of its column. */
  double fromReference(int unknown) {
    return element.fromReference(unknown);
  }

  /** Rows are an orthonormal basis of the symmetric tensors, or of all tensors. */
  static Dense tensorBasis(int d, boolean symmetric) {
    Dense basis = Dense.zeros(symmetric ? d * (d + 1) / 2 : d * d, d * d);
    if (!symmetric) {
      basis.setIdentity();
      return basis;
    }
    int row = 0;
    for (int x = 0; x < d; x++) {
      for (int y = x; y < d; y++, row++) {
        basis.set(row, x * d + y, x == y ? 1 : Math.sqrt(0.5));
        basis.set(row, y * d + x, x == y ? 1 : Math.sqrt(0.5));
      }
    }
    return basis;
  }
}
