package dev.solenoid.element;

import dev.solenoid.linalg.Dense;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * The tables on the unit simplex from which every cell matrix follows. They never change, so ranks
 * in one JVM use the same ones. Velocity tables have one column for each unknown of {@link Layout}.
 */
public final class ReferenceElement {
  private static final Map<Layout, ReferenceElement> KNOWN = new ConcurrentHashMap<>();

  private final Layout layout;
  private final SimplexBasis basis;
  private final SimplexBasis facetBasis;
  private final Dense[] derivative;
  private final Dense[] trace;
  private final Dense[] topLift;
  private final Dense topGram;
  private final Dense velocity;
  private final Dense dualVelocity;
  private final Dense velocityGradient;
  private final Dense velocityTrace;
  private final Dense barycentricModes;

  private ReferenceElement(Layout layout) {
    this.layout = layout;
    int d = layout.dimension();
    basis = new SimplexBasis(d, layout.order());
    facetBasis = new SimplexBasis(d - 1, layout.order());
    derivative = new Dense[d];
    barycentricModes = Dense.zeros(d + 1, d + 1);
    tabulateCell();
    trace = new Dense[d + 1];
    topLift = new Dense[d + 1];
    int modes = layout.tangentModes();
    Dense lifts = Dense.zeros(layout.normalModes(), (d + 1) * modes);
    for (int f = 0; f <= d; f++) {
      trace[f] = tabulateTrace(f);
      topLift[f] = invertTopTrace(trace[f]);
      lifts.part(0, f * modes, layout.normalModes(), modes).copyFrom(topLift[f]);
    }
    topGram = Dense.zeros(lifts.columns(), lifts.columns());
    topGram.setProduct(lifts.transposed(), lifts);
    dualVelocity = Dense.zeros(layout.unknowns(), d * layout.cellModes());
    velocity = dualBasis();
    velocityGradient = Dense.zeros(d * d * layout.pressureModes(), layout.unknowns());
    velocityTrace = Dense.zeros((d + 1) * d * modes, layout.unknowns());
    tabulateVelocity();
  }

  public static ReferenceElement of(Layout layout) {
    return KNOWN.computeIfAbsent(layout, ReferenceElement::new);
  }

  private void tabulateCell() {
    int d = layout.dimension();
    for (int a = 0; a < d; a++) {
      derivative[a] = Dense.zeros(layout.pressureModes(), layout.cellModes());
    }
    Quadrature rule = Quadrature.of(d, 2 * layout.order());
    for (int q = 0; q < rule.size(); q++) {
      double[][] phi = basis.valuesAndDerivatives(rule.points()[q]);
      for (int a = 0; a < d; a++) {
        addOuterProduct(rule.weights()[q], phi[0], phi[1 + a], derivative[a]);
      }
      addOuterProduct(rule.weights()[q], barycentric(rule.points()[q]), phi[0], barycentricModes);
    }
  }

  private Dense tabulateTrace(int facet) {
    Dense table = Dense.zeros(layout.normalModes(), layout.cellModes());
    Quadrature rule = Quadrature.of(layout.dimension() - 1, 2 * layout.order());
    for (int q = 0; q < rule.size(); q++) {
      double[] point = rule.points()[q];
      double[] phi = basis.values(onFacet(facet, point));
      addOuterProduct(rule.weights()[q], facetBasis.values(point), phi, table);
    }
    return table;
  }

  /** The cell coordinates of a point on a facet, whose corners are the cell's, in order. */
  public static double[] onFacet(int facet, double[] point) {
    double[] inCell = new double[point.length + 1];
    double[] weights = barycentric(point);
    for (int i = 0; i < weights.length; i++) {
      int corner = i < facet ? i : i + 1;
      if (corner > 0) {
        inCell[corner - 1] = weights[i];
      }
    }
    return inCell;
  }

  /** The weights of a simplex's corners at a point in its reference coordinates. */
  public static double[] barycentric(double[] point) {
    double[] weights = new double[point.length + 1];
    weights[0] = 1;
    for (int a = 0; a < point.length; a++) {
      weights[a + 1] = point[a];
      weights[0] -= point[a];
    }
    return weights;
  }

  /** Adds {@code weight * left * right'}, as far as {@code sum} reaches. */
  public static void addOuterProduct(double weight, double[] left, double[] right, Dense sum) {
    for (int i = 0; i < sum.rows(); i++) {
      for (int j = 0; j < sum.columns(); j++) {
        sum.add(i, j, weight * left[i] * right[j]);
      }
    }
  }

  private Dense invertTopTrace(Dense table) {
    int size = layout.normalModes();
    DMatrixRMaj top = new DMatrixRMaj(size, size);
    view(top).copyFrom(table.part(0, layout.pressureModes(), size, size));
    CommonOps_DDRM.invert(top);
    Dense lift = Dense.zeros(size, layout.tangentModes());
    lift.copyFrom(view(top));
    return lift;
  }

  private static Dense view(DMatrixRMaj matrix) {
    return Dense.packed(matrix.data, 0, matrix.numRows, matrix.numCols);
  }

  /** Rows: the flux moments of each facet, then the higher moments of the divergence. */
  private DMatrixRMaj functionals() {
    int d = layout.dimension();
    int modes = layout.cellModes();
    int fluxes = layout.facets() * layout.normalModes();
    DMatrixRMaj rows = new DMatrixRMaj(fluxes + layout.pressureModes() - 1, d * modes);
    for (int column = 0; column < d * modes; column++) {
      int a = column / modes;
      int i = column % modes;
      for (int row = 0; row < fluxes; row++) {
        int f = row / layout.normalModes();
        double slope = f == 0 ? -1 : f == a + 1 ? 1 : 0;
        rows.set(row, column, -d * slope * trace[f].get(row % layout.normalModes(), i));
      }
      for (int l = 1; l < layout.pressureModes(); l++) {
        rows.set(fluxes + l - 1, column, derivative[a].get(l, i));
      }
    }
    return rows;
  }

  /**
   * The Brezzi-Douglas-Marini basis: the functionals' pseudo-inverse and their null space. Also
   * fills in its dual.
   */
  private Dense dualBasis() {
    DMatrixRMaj functionals = functionals();
    int rank = functionals.numRows;
    QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
    qr.decompose(CommonOps_DDRM.transpose(functionals, null));
    DMatrixRMaj q = qr.getQ(null, false);
    DMatrixRMaj r = qr.getR(null, true);
    CommonOps_DDRM.invert(r);
    DMatrixRMaj range = CommonOps_DDRM.extract(q, 0, q.numRows, 0, rank);
    Dense inverse = view(CommonOps_DDRM.multTransB(range, r, null));

    int rows = q.numRows;
    int normal = layout.normalModes();
    int solenoidal = layout.solenoidalBubbles();
    int carriers = layout.pressureModes() - 1;
    Dense table = Dense.zeros(rows, layout.unknowns());
    for (int f = 0; f < layout.facets(); f++) {
      table
          .part(0, f * layout.blockSize(), rows, normal)
          .copyFrom(inverse.part(0, f * normal, rows, normal));
      dualVelocity
          .rowRange(f * layout.blockSize(), normal)
          .copyFrom(view(functionals).rowRange(f * normal, normal));
    }
    table
        .part(0, layout.facetUnknowns(), rows, solenoidal)
        .copyFrom(view(q).part(0, rank, rows, solenoidal));
    table
        .part(0, layout.facetUnknowns() + solenoidal, rows, carriers)
        .copyFrom(inverse.part(0, rank - carriers, rows, carriers));
    dualVelocity
        .rowRange(layout.facetUnknowns(), solenoidal)
        .copyFrom(view(q).part(0, rank, rows, solenoidal).transposed());
    dualVelocity
        .rowRange(layout.facetUnknowns() + solenoidal, carriers)
        .copyFrom(view(functionals).rowRange(rank - carriers, carriers));
    return table;
  }

  private void tabulateVelocity() {
    int d = layout.dimension();
    int low = layout.pressureModes();
    int modes = layout.tangentModes();
    for (int a = 0; a < d; a++) {
      Dense component = velocity.rowRange(a * layout.cellModes(), layout.cellModes());
      for (int b = 0; b < d; b++) {
        velocityGradient.rowRange((a * d + b) * low, low).setProduct(derivative[b], component);
      }
      for (int f = 0; f <= d; f++) {
        velocityTrace.rowRange((f * d + a) * modes, modes).setProduct(trace[f], component);
      }
    }
  }

  public Layout layout() {
    return layout;
  }

  public SimplexBasis basis() {
    return basis;
  }

  public SimplexBasis facetBasis() {
    return facetBasis;
  }

  /** Entry (i, j) is the mean of {@code phi_i} times the derivative of {@code phi_j}. */
  public Dense derivative(int axis) {
    return derivative[axis];
  }

  /** Entry (r, i) is the mean over a facet of {@code psi_r phi_i}. */
  public Dense trace(int facet) {
    return trace[facet];
  }

  /** Column r is the polynomial of top degree whose trace on a facet is {@code psi_r}. */
  Dense topLift(int facet) {
    return topLift[facet];
  }

  /** The products of all facets' top lifts with each other. */
  Dense topGram() {
    return topGram;
  }

  /** Row (a, i) is coefficient i of the basis functions' component a. */
  public Dense velocity() {
    return velocity;
  }

  /** The inverse of {@link #velocity}: it takes a field's modes to its unknowns. */
  public Dense dualVelocity() {
    return dualVelocity;
  }

  /** Row (a, b, i) is coefficient i of component a's derivative along b. */
  Dense velocityGradient() {
    return velocityGradient;
  }

  /** Row (f, a, r) is moment r of component a on facet f. */
  Dense velocityTrace() {
    return velocityTrace;
  }

  /** Entry (c, i) is coefficient i of corner c's hat function. */
  public Dense barycentricModes() {
    return barycentricModes;
  }
}
