package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.Vectors;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Period;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/** Refuses a component without walls whose other boundaries let the fluid move as a rigid body. */
final class FreeMotion {
  /** The share of a motion's squared speed on the boundary below which nothing blocks it. */
  private static final double FREE = 1e-12;

  /** Only the corners between a round wall's facets resist a rotation, and by less than this. */
  private static final double FACETED = 0.1;

  /** A sharper bend between curved facets is a true corner, and not the error of their shape. */
  private static final double SHARPEST_ERROR = Math.toRadians(15);

  /** The precision of a {@link Surface}'s normals. */
  private static final double LEAST_ERROR = 1e-5;

  private final DistributedMesh mesh;
  private final int d;
  private final int motions;
  private final double[] centre;

  // The motions' products over the boundary: whole; their fixed parts; and those at circumcentres,
  // where a facet of a circle or a sphere has the true normal.
  private final DMatrixRMaj whole;
  private final DMatrixRMaj blocked;
  private final DMatrixRMaj blockedIfRound;

  /** What the error in the normals of curved facets could block by itself. */
  private final DMatrixRMaj doubt;

  private FreeMotion(Spaces spaces, int component) {
    mesh = spaces.mesh();
    d = mesh.dimension();
    motions = spaces.method().scheme().isSymmetric() ? d * (d + 1) / 2 : d;
    centre = spaces.parts().centre(component);
    whole = new DMatrixRMaj(motions, motions);
    blocked = whole.copy();
    blockedIfRound = whole.copy();
    doubt = whole.copy();
  }

  /** Tests the parts that are marked as loose. Collective. */
  static void refuse(Spaces spaces, boolean[] loose) {
    DistributedMesh mesh = spaces.mesh();
    SortedMap<Integer, FreeMotion> tests = new TreeMap<>();
    IntStream.range(0, loose.length)
        .filter(part -> loose[part])
        .forEach(part -> tests.put(part, new FreeMotion(spaces, part)));
    if (tests.isEmpty()) {
      return;
    }
    FacetFrame frame = new FacetFrame(mesh.dimension());
    int degree = mesh.curvature().shape().degree();
    Quadrature rule = Quadrature.of(mesh.dimension() - 1, 2 * degree + 2);
    int[] bent =
        IntStream.range(0, mesh.facets().ownedCount())
            .filter(facet -> mesh.isExterior(facet) && Surface.isBent(mesh, facet))
            .toArray();
    Surface surface = degree > 1 ? new Surface(mesh, bent) : null;
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      BoundaryCondition.Type type = spaces.type(facet);
      FreeMotion test = tests.get(spaces.parts().ofFacet(facet));
      if (type != null && test != null) {
        boolean isBent = Surface.isBent(mesh, facet);
        test.addCorners(MeshGeometry.frame(mesh, facet, frame), type, isBent);
        if (isBent && surface != null) {
          test.addBentFacet(facet, type, rule, test.normalError(surface, facet));
        }
      }
    }
    for (Period period : mesh.periods()) {
      for (int side : mesh.boundaryFacets(period.name())) {
        FreeMotion test = tests.get(spaces.parts().ofFacet(side));
        if (test != null) {
          test.addPeriodic(MeshGeometry.frame(mesh, side, frame), period.translation());
        }
      }
    }
    tests.forEach((part, test) -> test.refuse(spaces.parts().name(part)));
  }

  private void refuse(String subject) {
    String motion = find();
    if (!motion.isEmpty()) {
      throw new InputException(
          subject
              + " has no unique solution: its boundaries leave it free to "
              + motion
              + (mesh.periods().isEmpty()
                  ? ". Make one of these boundaries a \"wall\" or a \"velocity\"."
                  : ". A periodic cell needs a \"wall\", or fluid.permeability, to hold the fluid."));
    }
  }

  /** A periodic pair blocks a motion that differs between its sides, as most rotations do. */
  private void addPeriodic(FacetFrame frame, double[] translation) {
    IntStream.range(0, d * d).forEach(k -> addPair(frame, k / d, k % d, translation));
  }

  private void addPair(FacetFrame frame, int corner, int axis, double[] translation) {
    double[] direction = new double[3];
    direction[axis] = 1;
    double[] image = new double[3];
    Arrays.setAll(image, x -> frame.corner(corner)[x] + translation[x]);
    double[] here = speeds(frame.corner(corner), direction);
    double[] there = speeds(image, direction);
    add(here, frame.measure(), whole);
    add(there, frame.measure(), whole);
    Arrays.setAll(there, i -> there[i] - here[i]);
    add(there, frame.measure(), blocked);
    add(there, frame.measure(), blockedIfRound);
  }

  /** The bends that are left between curved facets show how far off their normals are. */
  private double normalError(Surface surface, int facet) {
    double error = LEAST_ERROR;
    for (int corner = 0; corner < d; corner++) {
      double[][] normals = surface.normalsAt(facet, corner);
      double bend = Surface.angle(normals[0], normals[1]);
      error = bend < SHARPEST_ERROR ? Math.max(error, bend) : error;
    }
    return error;
  }

  private void addBentFacet(int facet, BoundaryCondition.Type type, Quadrature rule, double error) {
    CellGeometry geometry = new CellGeometry(d);
    int side = MeshGeometry.placeAtFacet(mesh, facet, geometry);
    FacetPoint point = new FacetPoint();
    double[][] directions = new double[3][3];
    for (int q = 0; q < rule.size(); q++) {
      point.moveTo(geometry, side, rule.points()[q]);
      directions[0] = point.normal().clone();
      directions[1] = point.axis(1).clone();
      Vectors.normalize(directions[1]);
      Vectors.cross(directions[0], directions[1], directions[2]);
      // A flat facet counts with its whole measure at each of its corners.
      double weight = d * geometry.facet(side).measure() * point.stretch() * rule.weights()[q];
      for (int axis = 0; axis < d; axis++) {
        add(point.place(), directions[axis], weight, whole);
        if (axis == 0 ? type.fixesNormal() : type.fixesTangential()) {
          add(point.place(), directions[axis], weight, blocked);
        }
        if (type.fixesNormal() || type.fixesTangential()) {
          add(point.place(), directions[axis], weight * error * error, doubt);
        }
      }
    }
  }

  /** The corners of a bent facet tell only whether it is part of a circle or a sphere. */
  private void addCorners(FacetFrame frame, BoundaryCondition.Type type, boolean isBent) {
    double flatMeasure = isBent ? 0 : frame.measure();
    double[] middle = circumcentre(frame);
    for (int axis = 0; axis < d; axis++) {
      double[] direction = axis == 0 ? frame.normal() : frame.tangent(axis - 1);
      boolean fixed = axis == 0 ? type.fixesNormal() : type.fixesTangential();
      for (int corner = 0; corner < d; corner++) {
        add(frame.corner(corner), direction, flatMeasure, whole);
        if (fixed) {
          add(frame.corner(corner), direction, flatMeasure, blocked);
          add(
              axis == 0 ? middle : frame.corner(corner),
              direction,
              frame.measure(),
              blockedIfRound);
        }
      }
    }
  }

  private double[] circumcentre(FacetFrame frame) {
    double[] first = new double[3];
    double[] second = new double[3];
    Arrays.setAll(first, x -> frame.corner(1)[x] - frame.corner(0)[x]);
    Arrays.setAll(second, x -> frame.corner(d - 1)[x] - frame.corner(0)[x]);
    double along = Vectors.dot(first, frame.tangent(0)) / 2;
    double across =
        d == 2
            ? 0
            : (Vectors.dot(second, second) / 2 - along * Vectors.dot(second, frame.tangent(0)))
                / Vectors.dot(second, frame.tangent(1));
    double[] point = new double[3];
    Arrays.setAll(
        point,
        x -> frame.corner(0)[x] + along * frame.tangent(0)[x] + across * frame.tangent(1)[x]);
    return point;
  }

  private void add(double[] point, double[] direction, double weight, DMatrixRMaj products) {
    add(speeds(point, direction), weight, products);
  }

  /** The motions are the translations, then the rotations about z, y and x. */
  private double[] speeds(double[] point, double[] direction) {
    double[] arm = new double[3];
    double[] moment = new double[3];
    Arrays.setAll(arm, x -> point[x] - centre[x]);
    Vectors.cross(arm, direction, moment);
    double[] speeds = new double[motions];
    Arrays.setAll(speeds, i -> i < d ? direction[i] : moment[2 - (i - d)]);
    return speeds;
  }

  private void add(double[] speeds, double weight, DMatrixRMaj products) {
    for (int i = 0; i < motions; i++) {
      for (int j = 0; j < motions; j++) {
        products.add(i, j, weight * speeds[i] * speeds[j]);
      }
    }
  }

  /** The free motion in words, or nothing. */
  private String find() {
    for (DMatrixRMaj products : new DMatrixRMaj[] {whole, blocked, blockedIfRound, doubt}) {
      mesh.communicator().allReduce(products.data, motions * motions, Reduction.SUM);
    }
    DMatrixRMaj translation = leastBlocked(blocked, d);
    if (share(blocked, translation) < FREE + share(doubt, translation)) {
      return "translate along " + direction(d, Arrays.copyOf(translation.data, 3));
    }
    for (DMatrixRMaj products : new DMatrixRMaj[] {blocked, blockedIfRound}) {
      DMatrixRMaj motion = leastBlocked(products, motions);
      if (motions > d
          && share(products, motion) < FREE + share(doubt, motion)
          && share(blocked, motion) < FACETED) {
        return d == 2
            ? "rotate"
            : "rotate about an axis along "
                + direction(3, new double[] {motion.get(5), motion.get(4), motion.get(3)});
      }
    }
    return "";
  }

  private static String direction(int dimension, double[] vector) {
    Vectors.normalize(vector);
    double sign = Math.signum(vector[0] + 0.9 * vector[1] + 0.8 * vector[2]);
    Arrays.setAll(vector, x -> Math.round(sign * vector[x] * 1000) / 1000.0);
    return Wording.point(dimension, vector);
  }

  /** The combination of the first motions with the least share in some products. */
  private DMatrixRMaj leastBlocked(DMatrixRMaj products, int count) {
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(count, true);
    cholesky.decompose(CommonOps_DDRM.extract(whole, 0, count, 0, count));
    DMatrixRMaj whitening = cholesky.getT(null);
    TriangularSolver_DDRM.invertLower(whitening.data, count);
    DMatrixRMaj half =
        CommonOps_DDRM.mult(whitening, CommonOps_DDRM.extract(products, 0, count, 0, count), null);
    DMatrixRMaj least =
        SingularOps_DDRM.nullspaceSVD(CommonOps_DDRM.multTransB(half, whitening, null), 1);
    return DMatrixRMaj.wrap(
        motions, 1, Arrays.copyOf(CommonOps_DDRM.multTransA(whitening, least, null).data, motions));
  }

  private double share(DMatrixRMaj products, DMatrixRMaj motion) {
    return CommonOps_DDRM.dot(motion, CommonOps_DDRM.mult(products, motion, null))
        / CommonOps_DDRM.dot(motion, CommonOps_DDRM.mult(whole, motion, null));
  }
}
