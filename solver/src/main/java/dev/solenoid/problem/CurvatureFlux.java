package dev.solenoid.problem;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far a given velocity's flux through flat facets may be from that through the curved wall that
 * they stand for. By Gauss' theorem the difference is the integral of {@code div u} over the gap
 * between them. A facet's gap has the volume {@code sum(angle * length * height^2) / 24}, over its
 * ridges: the bend there, the ridge's length (1 in 2D) and the facet's height above it. Curved
 * facets leave only the small bends of their own error, and so a gap as small.
 */
final class CurvatureFlux {
  /** A sharper bend is a true corner. */
  private static final double SHARPEST = Math.toRadians(85);

  /** The step of the difference quotients, over the facet's size. */
  private static final double STEP = 1e-3;

  private final DistributedMesh mesh;
  private final int d;
  private final Surface surface;
  private final FacetFrame frame;
  private final CellGeometry geometry;

  /** Collective. */
  CurvatureFlux(StokesProblem problem) {
    mesh = problem.mesh();
    d = mesh.dimension();
    int[] exterior =
        IntStream.range(0, mesh.facets().ownedCount()).filter(mesh::isExterior).toArray();
    surface = new Surface(mesh, exterior);
    frame = new FacetFrame(d);
    geometry = new CellGeometry(d);
  }

  /** The gap's volume times the size of the divergence. Not collective. */
  double of(int facet, List<ScalarField> velocity) {
    MeshGeometry.frame(mesh, facet, frame);
    double gap = 0;
    for (int corner = 0; corner < d; corner++) {
      double[][] normals = surface.normalsAt(facet, corner);
      double angle = Surface.angle(normals[0], normals[1]);
      if (angle < SHARPEST) {
        double length = ridgeLength(corner);
        double height =
            mesh.coarseness(mesh.facetCell(facet, 0)) * (d - 1) * frame.measure() / length;
        gap += angle * length * height * height / 24;
      }
    }
    return gap == 0
        ? 0
        : gap * Math.abs(divergence(facet, velocity, Surface.outwardNormal(mesh, facet, geometry)));
  }

  private double ridgeLength(int corner) {
    if (d == 2) {
      return 1;
    }
    double[] edge = new double[3];
    Arrays.setAll(edge, x -> frame.corner((corner + 1) % 3)[x] - frame.corner((corner + 2) % 3)[x]);
    return Math.sqrt(Vectors.dot(edge, edge));
  }

  private double divergence(int facet, List<ScalarField> velocity, double[] outward) {
    double[] middle = new double[d - 1];
    Arrays.fill(middle, 1.0 / d);
    double[] centre =
        new FacetPoint()
            .moveTo(geometry, MeshGeometry.sideOf(mesh, mesh.facetCell(facet, 0), facet), middle)
            .place();
    double step = STEP * Math.pow(frame.measure(), 1.0 / (d - 1));
    double sum = 0;
    for (int axis = 0; axis < d; axis++) {
      // The steps lead inwards, since the data may be undefined outside the mesh.
      double inward = outward[axis] > 0 ? -step : step;
      double[] values = new double[3];
      double[] point = centre.clone();
      for (int i = 0; i < values.length; i++, point[axis] += inward) {
        values[i] = velocity.get(axis).unchecked().at(point);
      }
      // The smaller of two slopes does not see a jump.
      double near = (values[1] - values[0]) / inward;
      double far = (values[2] - values[1]) / inward;
      double gentler = Math.abs(near) < Math.abs(far) ? near : far;
      sum += Double.isFinite(gentler) ? gentler : 0;
    }
    return sum;
  }
}
