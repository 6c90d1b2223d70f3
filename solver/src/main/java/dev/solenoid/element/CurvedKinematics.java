package dev.solenoid.element;

import dev.solenoid.linalg.Cholesky;
import dev.solenoid.linalg.Dense;
import dev.solenoid.mesh.LagrangeShape;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * The {@link Kinematics} of a curved cell. With the {@link MapPoint}'s {@code F} and {@code J}, the
 * velocity is {@code u = F u~ / J}, for the straight cell's {@code u~}. Means are over the straight
 * cell and its facets:
 *
 * <pre>
 * j[f, q, r] = |F| / |T| (mean_F(psi_r a_q . u) - u^[f, q, r])
 * R[i] = -mean_T(J u (F^-T grad phi_i)') + sum_f |F| / |T| mean_F(u N' phi_i)
 *        - sum mean_F(a^q N' psi_r phi_i) j[f, q, r]
 * G = U'^-1 R,  with U'U = mean_T(J phi phi')
 * </pre>
 *
 * <p>{@code a_q = F t_q} are the true tangents, {@code a^q} their dual basis, and {@code N = J F^-T
 * n}. {@code R} is the weak gradient integrated by parts, so it needs no second derivative of the
 * map, and {@code G} is that in a basis which is orthonormal on the true cell. With {@code F = I}
 * all this is the straight cell's closed form. An instance is a workspace for one thread.
 */
final class CurvedKinematics {
  private final ReferenceElement reference;
  private final Layout layout;
  private final CurvedTables tables;
  private final Dense tensors;
  private final int d;
  private final int low;
  private final MapPoint point = new MapPoint();
  private final Cholesky cholesky = new Cholesky();

  /** The true images of the cell's edges at a point, and other vectors there. */
  private final double[][] edges = new double[3][3];

  private final double[][] axes = new double[3][3];
  private final double[][] duals = new double[3][3];
  private final double[] image = new double[3];

  /** Row (vector, tensor) at one point; a column for each derivative, or just one. */
  private final Dense pairs;

  // A row for each point: what multiplies there the cell basis in R and in j, psi in the lift of j,
  // and phi in the mass matrix.
  private final Dense gradientWeights;
  private final Dense jumpWeights;
  private final Dense liftWeights;
  private final Dense massWeights;

  private final Dense moments;
  private final Dense massFactor;
  private final Dense massInverse;
  private final Dense raw;

  /** For each facet and tangent, what its jumps add to {@code R}. */
  private final Dense[] lifts;

  private final double[] lifted;

  /** Gives the gradient's products with some tensors, which are rows of entries (x, y). */
  CurvedKinematics(ReferenceElement reference, LagrangeShape shape, Dense tensors) {
    this.reference = reference;
    this.tensors = tensors;
    layout = reference.layout();
    tables = CurvedTables.of(reference, shape);
    d = layout.dimension();
    low = layout.pressureModes();
    pairs = Dense.zeros(tensors.rows() * d, d);
    gradientWeights = Dense.zeros(tables.points.length, d * tensors.rows() * low);
    jumpWeights = Dense.zeros(tables.onFacet, d * (d - 1) * layout.tangentModes());
    liftWeights = Dense.zeros(tables.onFacet, (d - 1) * tensors.rows() * low);
    massWeights = Dense.zeros(tables.inCell, low);
    moments = Dense.zeros(tensors.rows() * low, layout.cellModes());
    massFactor = Dense.zeros(low, low);
    massInverse = Dense.zeros(low, low);
    raw = Dense.zeros(tensors.rows() * low, layout.unknowns());
    lifts = new Dense[layout.shears()];
    Arrays.setAll(lifts, shear -> Dense.zeros(raw.rows(), layout.tangentModes()));
    lifted = new double[raw.rows()];
  }

  /** What an update leaves here for later calls. */
  Stream<Dense> results() {
    return Stream.concat(Stream.of(massInverse), Arrays.stream(lifts));
  }

  /** Writes {@code G} in rows (tensor, i), and {@code j} in rows (f, q, r). */
  void update(CellGeometry cell, Dense gradient, Dense jumps) {
    for (int q = 0; q < tables.inCell; q++) {
      weighInCell(cell, q);
    }
    raw.clear();
    jumps.clear();
    int perFacet = (d - 1) * layout.tangentModes();
    for (int f = 0; f <= d; f++) {
      for (int q = 0; q < tables.onFacet; q++) {
        weighOnFacet(cell, f, q);
      }
      addJumps(f, jumps.rowRange(f * perFacet, perFacet));
    }
    addVelocityMoments(gradientWeights, tables.basis, raw);
    massFactor.setProduct(massWeights.transposed(), tables.basis.part(0, 0, tables.inCell, low));
    massInverse.setIdentity();
    if (cholesky.eliminate(massFactor, massInverse) > 0) {
      throw DegenerateCell.fault(cell);
    }
    for (int t = 0; t < tensors.rows(); t++) {
      gradient.rowRange(t * low, low).setProduct(massInverse, raw.rowRange(t * low, low));
    }
  }

  /** {@code U'^-1}. A row of values of {@code G} times this gives modes of the ordinary basis. */
  Dense massInverse() {
    return massInverse;
  }

  /** The squared length of what some values of the jumps add to {@code G}. */
  double squaredLift(double[] jumps) {
    int modes = layout.tangentModes();
    Arrays.fill(lifted, 0);
    for (int shear = 0; shear < lifts.length; shear++) {
      double[] entries = lifts[shear].data();
      for (int row = 0; row < lifted.length; row++) {
        for (int r = 0, at = lifts[shear].index(row, 0); r < modes; r++) {
          lifted[row] += entries[at + r] * jumps[shear * modes + r];
        }
      }
    }
    double sum = 0;
    for (int first = 0; first < lifted.length; first += low) {
      for (int i = 0; i < low; i++) {
        double value = 0;
        for (int k = 0; k <= i; k++) {
          value += massInverse.get(i, k) * lifted[first + k];
        }
        sum += value * value;
      }
    }
    return sum;
  }

  private void moveTo(CellGeometry cell, int index) {
    point.moveTo(cell, tables.points[index], tables.shapes[index]);
    if (!(point.determinant() > 0)) {
      throw DegenerateCell.fault(cell);
    }
    for (int a = 0; a < d; a++) {
      point.mapTangent(cell.edge(a), edges[a]);
    }
  }

  private void weighInCell(CellGeometry cell, int q) {
    moveTo(cell, q);
    for (int b = 0; b < d; b++) {
      pair(
          edges,
          d,
          point.mapNormal(cell.barycentricGradient(b + 1), axes[0]),
          -tables.weights[q] / point.determinant(),
          b);
    }
    modesOf(gradientWeights, q, pairs.rows()).setProduct(pairs, tables.slopes[q]);
    for (int i = 0; i < low; i++) {
      massWeights.set(q, i, tables.weights[q] * point.determinant() * tables.basis.get(q, i));
    }
  }

  private void weighOnFacet(CellGeometry cell, int f, int q) {
    int index = tables.inCell + f * tables.onFacet + q;
    moveTo(cell, index);
    point.facetAxes(cell.facet(f), axes);
    MapPoint.dualAxes(axes, duals);
    double weight =
        tables.weights[index] * cell.facet(f).measure() / cell.volume() / point.determinant();
    Dense phi = tables.basis.part(index, 0, 1, low);
    pair(edges, d, axes[0], cell.outward(f) * weight, 0);
    modesOf(gradientWeights, index, pairs.rows())
        .setProduct(pairs.part(0, 0, pairs.rows(), 1), phi);
    int modes = layout.tangentModes();
    for (int k = 0; k < d * (d - 1); k++) {
      double along = weight * Vectors.dot(edges[k / (d - 1)], axes[1 + k % (d - 1)]);
      for (int r = 0; r < modes; r++) {
        jumpWeights.set(q, k * modes + r, along * tables.facetBasis.get(q, r));
      }
    }
    System.arraycopy(duals[1], 0, edges[0], 0, 3);
    System.arraycopy(duals[2], 0, edges[1], 0, 3);
    int rows = (d - 1) * tensors.rows();
    pair(edges, d - 1, axes[0], -cell.outward(f) * tables.weights[index], 0);
    modesOf(liftWeights, q, rows).setProduct(pairs.part(0, 0, rows, 1), phi);
  }

  /**
   * Sets a column of {@link #pairs}, in rows (a, tensor), to multiples of {@code lefts[a]' tensor
   * right}.
   */
  private void pair(double[][] lefts, int count, double[] right, double factor, int column) {
    double[] entries = tensors.data();
    for (int t = 0; t < tensors.rows(); t++) {
      for (int x = 0, at = tensors.index(t, 0); x < d; x++) {
        double sum = 0;
        for (int y = 0; y < d; y++) {
          sum += entries[at++] * right[y];
        }
        image[x] = factor * sum;
      }
      for (int a = 0; a < count; a++) {
        pairs.set(a * tensors.rows() + t, column, Vectors.dot(lefts[a], image));
      }
    }
  }

  /** One point's row of weights, as a matrix with a column for each pressure mode. */
  private Dense modesOf(Dense weights, int row, int groups) {
    return Dense.packed(weights.data(), weights.index(row, 0), groups, low);
  }

  /** Writes one facet's jumps, and adds their lift to {@code R}. */
  private void addJumps(int f, Dense jumps) {
    addVelocityMoments(
        jumpWeights,
        tables.basis.rowRange(tables.inCell + f * tables.onFacet, tables.onFacet),
        jumps);
    int modes = layout.tangentModes();
    for (int row = 0; row < jumps.rows(); row++) {
      jumps.set(row, f * layout.blockSize() + layout.tangential(row / modes, row % modes), -1);
    }
    for (int t = 0; t < d - 1; t++) {
      Dense lift = lifts[f * (d - 1) + t];
      lift.setProduct(
          liftWeights.part(0, t * raw.rows(), tables.onFacet, raw.rows()).transposed(),
          tables.facetBasis.part(0, 0, tables.onFacet, layout.tangentModes()));
      raw.addProduct(1, lift, jumps.rowRange(t * modes, modes));
    }
  }

  /** Sums over points the reference velocity's components, each times its share of some weights. */
  private void addVelocityMoments(Dense weights, Dense basis, Dense sum) {
    Dense part = moments.rowRange(0, sum.rows());
    for (int a = 0; a < d; a++) {
      part.setProduct(
          weights.part(0, a * sum.rows(), weights.rows(), sum.rows()).transposed(), basis);
      sum.addProduct(
          1, part, reference.velocity().rowRange(a * layout.cellModes(), layout.cellModes()));
    }
  }
}
