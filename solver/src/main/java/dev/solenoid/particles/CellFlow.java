package dev.solenoid.particles;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellField;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.linalg.Storage;
import dev.solenoid.mesh.LagrangeShape;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.Spaces;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The flow in one cell at a time, as the polynomial {@code U} in its reference coordinates {@code
 * r}. Fluid moves by {@code dr/dt = U / J}, where {@code J} is that of a curved cell's {@link
 * MapPoint}. An instance is a workspace for one thread, and nothing here is collective.
 */
final class CellFlow {
  /**
   * A step moves by this share of the cell at least, and aims this far beyond the facet that it
   * heads for.
   */
  private static final double LEAST_MOVE = 0.02;

  private static final double BEYOND = 1.2;

  final DistributedMesh mesh;
  final int d;
  final int terms;

  /** Each monomial but the first is an earlier one times a coordinate. */
  final int[] parents;

  final int[] axes;

  /** By cell, monomial and each of three axes. They are found when a particle first comes. */
  final double[] coefficients;

  /** By cell, the greatest of those in size. */
  final double[] greatest;

  private final CellField velocity;
  private final BitSet known = new BitSet();
  private final DMatrixRMaj toMonomials;
  private final CellGeometry geometry;
  private final MapPoint map = new MapPoint();
  private final double[] monomials;
  private final double[] point;
  private int placed = -1;

  CellFlow(Spaces spaces, CellField velocity) {
    this.velocity = velocity;
    mesh = spaces.mesh();
    d = mesh.dimension();
    terms = spaces.layout().cellModes();
    parents = new int[terms];
    axes = new int[terms];
    for (int parent = 0, next = 1; next < terms; parent++) {
      for (int axis = axes[parent]; axis < d; axis++, next++) {
        parents[next] = parent;
        axes[next] = axis;
      }
    }
    monomials = new double[terms];
    point = new double[d];
    LagrangeShape lattice = new LagrangeShape(d, spaces.layout().order());
    DMatrixRMaj powers = new DMatrixRMaj(terms, terms);
    DMatrixRMaj modes = new DMatrixRMaj(terms, terms);
    for (int node = 0; node < terms; node++) {
      System.arraycopy(monomials(lattice.point(node)), 0, powers.data, node * terms, terms);
      System.arraycopy(
          spaces.reference().basis().values(lattice.point(node)),
          0,
          modes.data,
          node * terms,
          terms);
    }
    toMonomials = new DMatrixRMaj(terms, terms);
    CommonOps_DDRM.solve(powers, modes, toMonomials);
    coefficients = Storage.doubles(3L * mesh.cellCount() * terms);
    geometry = new CellGeometry(d);
    greatest = new double[mesh.cellCount()];
  }

  private double[] monomials(double[] reference) {
    monomials[0] = 1;
    for (int m = 1; m < terms; m++) {
      monomials[m] = monomials[parents[m]] * reference[axes[m]];
    }
    return monomials;
  }

  /** Where a cell's {@link #coefficients} start. */
  int start(int cell) {
    int at = 3 * cell * terms;
    if (!known.get(cell)) {
      known.set(cell);
      findCoefficients(cell, at);
    }
    return at;
  }

  private void findCoefficients(int cell, int at) {
    for (int k = 0; k < d * terms; k++) {
      double mode = 0;
      for (int x = 0; x < d; x++) {
        mode +=
            geometry(cell).barycentricGradient(k / terms + 1)[x]
                * velocity.coefficients()[velocity.start(cell, x) + k % terms];
      }
      for (int m = 0; m < terms; m++) {
        coefficients[at + 3 * m + k / terms] += toMonomials.data[m * terms + k % terms] * mode;
      }
    }
    for (int k = at; k < at + 3 * terms; k++) {
      greatest[cell] = Math.max(greatest[cell], Math.abs(coefficients[k]));
    }
  }

  CellGeometry geometry(int cell) {
    if (cell != placed) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      placed = cell;
    }
    return geometry;
  }

  /** Writes {@code U}. */
  void evaluate(int cell, double[] reference, double[] result) {
    int at = start(cell);
    monomials(reference);
    double x = 0;
    double y = 0;
    double z = 0;
    for (int m = 0; m < terms; m++, at += 3) {
      x += coefficients[at] * monomials[m];
      y += coefficients[at + 1] * monomials[m];
      z += coefficients[at + 2] * monomials[m];
    }
    result[0] = x;
    result[1] = y;
    result[2] = z;
  }

  /** It lasts until the next call. */
  MapPoint map(int cell, double[] reference) {
    System.arraycopy(reference, 0, point, 0, d);
    return map.moveTo(geometry(cell), point);
  }

  /** A corner's weight at a point; it vanishes on the facet opposite. */
  double weight(double[] reference, int corner) {
    return corner > 0 ? reference[corner - 1] : 1 - reference[0] - reference[1] - reference[2];
  }

  /**
   * A time in which a point with some rate of its coordinates leaves the cell, and not by far.
   * Infinite at rest.
   */
  double timeToLeave(double[] reference, double[] rate) {
    double fastest = 0;
    double soonest = Double.POSITIVE_INFINITY;
    for (int f = 0; f <= d; f++) {
      double slope = f > 0 ? rate[f - 1] : -rate[0] - rate[1] - rate[2];
      fastest = Math.abs(slope) > fastest ? Math.abs(slope) : fastest;
      double weight = weight(reference, f);
      soonest = slope < 0 && weight < -slope * soonest ? weight / -slope : soonest;
    }
    return Math.max(LEAST_MOVE / fastest, Math.min(BEYOND * soonest, 1 / fastest));
  }
}
