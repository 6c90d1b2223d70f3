package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;

/**
 * The convection of a velocity {@code u} by a wind {@code w}, upwinded on the facets. Over the
 * density, a cell's form is
 *
 * <pre>
 * c(w; u, v) = int_T (grad u w) . v + int_in w_n (u* - u_t) . v + int_out w_n (u* - u_t) . v^
 * </pre>
 *
 * <p>"in" and "out" are where the wind's outward component {@code w_n} is negative and positive.
 * {@code u_t} is the cell's tangential trace, and {@code v^} the facet's own test function. {@code
 * u*} is the facet's tangential velocity, which has one degree less, plus the <em>top modes</em> of
 * the upwind cell's trace. Newton's method adds {@code c(u; w, v)}, with the sides of {@code w}.
 *
 * <p>No matrix is formed. A product {@linkplain #begin begins} on each cell, and is {@linkplain
 * #finish finished} once the neighbours' top modes are known. An instance is a workspace for one
 * thread.
 */
public final class Convection {
  /** What a product is for. */
  public enum Use {
    /** Picard's product with the wind itself, which must come before any of Newton's. */
    WIND,
    PICARD,
    NEWTON
  }

  private final Layout layout;
  private final ConvectionTables tables;
  private final WindShape shape;
  private final Dense velocity;
  private final int d;
  private final int modalSums;
  private final double[] scaled;
  private final double[] modes;

  /** The reference velocity, in the columns of the trial table. */
  private final Dense values;

  /** What multiplies the test functions at each point. */
  private final Dense loads;

  private final Dense carried;

  // On one facet: a row for each tangent, and a column for each point.
  private final Dense trace;
  private final Dense jump;
  private final Dense upwind;
  private final Dense inward;
  private final Dense outward;
  private final Dense normal;

  /** Takes the polynomials of the mesh's curvature. */
  public Convection(ReferenceElement reference, LagrangeShape curvature) {
    layout = reference.layout();
    tables = ConvectionTables.of(reference, curvature);
    velocity = reference.velocity();
    shape = new WindShape(layout, tables);
    d = layout.dimension();
    modalSums = d * layout.cellModes();
    scaled = Storage.doubles(layout.unknowns());
    modes = Storage.doubles(modalSums);
    values = Dense.zeros(d, tables.trial.columns());
    loads = Dense.zeros(d, tables.points.length);
    carried = Dense.zeros(d, tables.inCell);
    trace = Dense.zeros(d - 1, tables.onFacet);
    jump = Dense.zeros(d - 1, tables.onFacet);
    upwind = Dense.zeros(d - 1, tables.onFacet);
    inward = Dense.zeros(d - 1, tables.onFacet);
    outward = Dense.zeros(d - 1, tables.onFacet);
    normal = Dense.zeros(1, tables.onFacet);
  }

  public CellWind newWind(boolean curved) {
    return new CellWind(layout, tables, curved);
  }

  /** The numbers that a cell's product keeps between its two halves. */
  public int sumCount() {
    return modalSums + layout.shears() * layout.tangentModes();
  }

  /** Takes a velocity on an element's cell as the wind. */
  public void setWind(Element element, double density, double[] x, CellWind cell) {
    shape.fill(element, density, cell);
    evaluate(cell, x);
    int n = tables.inCell;
    double mass = density * element.geometry().volume();
    Arrays.fill(cell.reaction, 0);
    Arrays.fill(cell.turning, 0);
    for (int k = 0; k < d * n; k++) {
      cell.wind[k] = mass * tables.weights[k % n] * values.get(k / n, k % n);
    }
    for (int k = 0; k < d * d * d; k++) {
      int ac = k / d;
      int b = k % d;
      int ab = ac - ac % d + b;
      addProducts(
          cell.metric,
          cell.at(ac, n),
          cell.step,
          values,
          ac % d,
          tables.slopes(b),
          cell.reaction,
          ab * n,
          n);
      for (int q = 0; q < cell.step * n; q++) {
        cell.turning[ac * n + q] += shape.twist[k * n + q] * cell.wind[b * n + q];
        cell.reaction[ab * n + q] += shape.twist[k * n + q] * values.get(ac % d, q);
      }
    }
    for (int k = 0; k < d * d * n; k++) {
      cell.reaction[k] *= mass * tables.weights[k % n];
    }
    for (int f = 0; f <= d; f++) {
      evaluateFlux(cell, f, x);
      System.arraycopy(normal.data(), 0, cell.flux, f * tables.onFacet, tables.onFacet);
    }
    Arrays.setAll(cell.entering, k -> cell.flux[k] < 0 ? 1 : 0);
  }

  /**
   * Writes a cell's {@link #sumCount} sums, from {@code at}.
   *
   * @param tops gets the top modes of each facet's trace, in rows (facet, tangent)
   */
  public void begin(Use use, CellWind cell, double[] x, Dense tops, double[] sums, int at) {
    evaluate(cell, x);
    loads.clear();
    carried.clear();
    int n = tables.inCell;
    for (int k = 0; k < d * d; k++) {
      addProducts(
          cell.wind,
          k % d * n,
          1,
          values,
          k / d,
          tables.slopes(k % d),
          carried.data(),
          carried.index(k / d, 0),
          n);
    }
    for (int k = 0; k < d * d; k++) {
      int to = loads.index(k / d, 0);
      addProducts(cell.metric, cell.at(k, n), cell.step, carried, k % d, 0, loads.data(), to, n);
      addProducts(cell.turning, k * n, 1, values, k % d, 0, loads.data(), to, cell.step * n);
      addProducts(
          cell.reaction, k * n, 1, values, k % d, 0, loads.data(), to, use == Use.NEWTON ? n : 0);
    }
    int perFacet = (d - 1) * layout.tangentModes();
    for (int f = 0; f <= d; f++) {
      findJump(cell, f, x, tops.rowRange(f * (d - 1), d - 1));
      if (use == Use.NEWTON) {
        evaluateFlux(cell, f, x);
      }
      weighJump(use, false, cell, f);
      Dense.packed(sums, at + modalSums + f * perFacet, d - 1, layout.tangentModes())
          .setProduct(outward, tables.facetBasis);
    }
    Dense.packed(sums, at, d, layout.cellModes()).setProduct(loads, tables.basis);
  }

  /**
   * Writes the product, on the cell's unknowns.
   *
   * @param tops those that the wind brings in, laid out as in {@link #begin}
   */
  public void finish(Use use, CellWind cell, Dense tops, double[] sums, int at, double[] result) {
    loads.clear();
    for (int f = 0; f <= d; f++) {
      jump.setProduct(tops.rowRange(f * (d - 1), d - 1), topPsi());
      for (int t = 0; t < d - 1; t++) {
        for (int q = 0, k = jump.index(t, 0); q < tables.onFacet; q++, k++) {
          jump.data()[k] *= cell.entering[f * tables.onFacet + q];
        }
      }
      weighJump(use, true, cell, f);
    }
    System.arraycopy(sums, at, modes, 0, modalSums);
    Dense.packed(modes, 0, d, layout.cellModes())
        .addProduct(
            1,
            loads.part(0, tables.inCell, d, tables.onFacets),
            tables.basis.rowRange(tables.inCell, tables.onFacets));
    Arrays.fill(scaled, 0);
    Kernels.get().addTransposedProduct(1, velocity, modes, scaled);
    for (int i = 0; i < layout.unknowns(); i++) {
      result[i] = cell.scale[i] * scaled[i];
    }
    int perFacet = (d - 1) * layout.tangentModes();
    for (int f = 0; f <= d; f++) {
      System.arraycopy(
          sums,
          at + modalSums + f * perFacet,
          result,
          f * layout.blockSize() + layout.normalModes(),
          perFacet);
    }
  }

  private void evaluate(CellWind cell, double[] x) {
    for (int i = 0; i < layout.unknowns(); i++) {
      scaled[i] = cell.scale[i] * x[i];
    }
    Arrays.fill(modes, 0);
    Kernels.get().addTransposedProduct(1, tables.velocityTransposed, scaled, modes);
    values.setProduct(Dense.packed(modes, 0, d, layout.cellModes()), tables.trial);
  }

  /** Sets {@link #normal} to {@code rho u_n dS}. */
  private void evaluateFlux(CellWind cell, int f, double[] x) {
    normal.setProduct(Dense.packed(x, f * layout.blockSize(), 1, layout.normalModes()), tables.psi);
    for (int q = 0; q < tables.onFacet; q++) {
      normal.data()[q] *= cell.area[f] * tables.weights[tables.inCell + q];
    }
  }

  /** Sets {@link #jump} to {@code u* - u_t}, without a neighbour's top modes. */
  private void findJump(CellWind cell, int f, double[] x, Dense tops) {
    int n = tables.onFacet;
    trace.clear();
    for (int k = 0; k < (d - 1) * d; k++) {
      addProducts(
          cell.trace,
          cell.at(f * (d - 1) * d + k, n),
          cell.step,
          values,
          k % d,
          tables.inCell + f * n,
          trace.data(),
          trace.index(k / d, 0),
          n);
    }
    tops.setProduct(trace, tables.psiWeighted.part(0, layout.tangentModes(), n, tables.topModes));
    upwind.setProduct(tops, topPsi());
    jump.setProduct(
        Dense.packed(
            x, f * layout.blockSize() + layout.normalModes(), d - 1, layout.tangentModes()),
        tables.psi);
    for (int t = 0; t < d - 1; t++) {
      for (int q = 0, k = jump.index(t, 0); q < n; q++, k++) {
        jump.data()[k] += (1 - cell.entering[f * n + q]) * upwind.data()[k] - trace.data()[k];
      }
    }
  }

  /** Takes {@link #jump} to {@link #outward}, and where the wind enters to {@link #loads}. */
  private void weighJump(Use use, boolean second, CellWind cell, int f) {
    int n = tables.onFacet;
    int tangents = d - 1;
    upwind.clear();
    for (int k = 0; k < tangents * tangents; k++) {
      addProducts(
          cell.dualMetric,
          cell.at(f * tangents * tangents + k, n),
          cell.step,
          jump,
          k % tangents,
          0,
          upwind.data(),
          upwind.index(k / tangents, 0),
          n);
    }
    boolean moves = use == Use.NEWTON && !second;
    for (int t = 0; t < tangents; t++) {
      for (int q = 0, k = upwind.index(t, 0), own = (f * tangents + t) * n;
          q < n;
          q++, k++, own++) {

        if (use == Use.WIND) {
          cell.lag[own] = upwind.data()[k] + (second ? cell.lag[own] : 0);
        }
        double load =
            cell.flux[f * n + q] * upwind.data()[k]
                + (moves ? normal.data()[q] * cell.lag[own] : 0);
        inward.data()[k] = cell.entering[f * n + q] * load;
        outward.data()[k] = load - inward.data()[k];
      }
    }
    for (int k = 0; k < tangents * d; k++) {
      addProducts(
          cell.trace,
          cell.at(f * tangents * d + k, n),
          cell.step,
          inward,
          k / d,
          0,
          loads.data(),
          loads.index(k % d, tables.inCell + f * n),
          n);
    }
  }

  private Dense topPsi() {
    return tables.psi.rowRange(layout.tangentModes(), tables.topModes);
  }

  /** Adds a run of factors, or with a step of 0 one factor, times a run in a row of a matrix. */
  private static void addProducts(
      double[] factors,
      int from,
      int step,
      Dense source,
      int row,
      int column,
      double[] sum,
      int at,
      int count) {
    double[] data = source.data();
    int start = source.index(row, column);
    if (step == 0) {
      Kernels.get().addScaled(factors[from], data, start, sum, at, count);
      return;
    }
    for (int q = 0; q < count; q++) {
      sum[at + q] += factors[from + q] * data[start + q];
    }
  }
}
