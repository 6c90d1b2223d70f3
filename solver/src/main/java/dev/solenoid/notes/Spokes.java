package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.problem.MeshGeometry;
import dev.solenoid.problem.ScalarField;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * The segments from the centre of a cell or a facet towards its corners. A plane that cuts the
 * simplex cuts one of them, but a curved interface that the mesh follows cuts none. In a curved
 * cell they bend with it.
 */
final class Spokes {
  /** The tips keep this share of the height away from the sides, for rounded coordinates. */
  private static final double MARGIN = 0.01;

  private final DistributedMesh mesh;
  private final IntBinaryOperator vertex;
  private final double[] centre = new double[3];
  private final double[][] arms;
  private final CellGeometry geometry;
  private final MapPoint map = new MapPoint();

  /** Which facet of the curved cell the simplex is, if it is a facet. */
  private int side;

  private boolean curved;

  private Spokes(DistributedMesh mesh, int corners, IntBinaryOperator vertex) {
    this.mesh = mesh;
    this.vertex = vertex;
    arms = new double[corners][3];
    geometry = new CellGeometry(mesh.dimension());
  }

  static Spokes ofCells(DistributedMesh mesh) {
    return new Spokes(mesh, mesh.dimension() + 1, mesh::cellVertex);
  }

  static Spokes ofFacets(DistributedMesh mesh) {
    return new Spokes(mesh, mesh.dimension(), mesh::facetVertex);
  }

  void moveTo(int simplex) {
    int cell = isFacet() ? mesh.facetCell(simplex, 0) : simplex;
    curved = mesh.curvature().isCurved(cell);
    if (curved) {
      MeshGeometry.place(mesh, cell, geometry).updateMap();
      side = isFacet() ? MeshGeometry.sideOf(mesh, cell, simplex) : 0;
      System.arraycopy(alongCurve(0, 0), 0, centre, 0, 3);
      return;
    }
    Arrays.fill(centre, 0);
    for (int axis = 0; axis < mesh.dimension(); axis++) {
      // Offsets from one corner keep a side's constant coordinate exact.
      double origin = mesh.coordinate(vertex.applyAsInt(simplex, 0), axis);
      double mean = 0;
      for (int corner = 0; corner < count(); corner++) {
        arms[corner][axis] = mesh.coordinate(vertex.applyAsInt(simplex, corner), axis) - origin;
        mean += arms[corner][axis] / count();
      }
      centre[axis] = origin + mean;
      for (double[] arm : arms) {
        arm[axis] = (arm[axis] - mean) * (1 - count() * MARGIN);
      }
    }
  }

  private boolean isFacet() {
    return count() == mesh.dimension();
  }

  int count() {
    return arms.length;
  }

  double[] centre() {
    return centre;
  }

  /** A field on the spoke to a corner, at a multiple of the way from the centre to the tip. */
  double valueAt(ScalarField field, int corner, double t) {
    if (curved) {
      return field.at(alongCurve(corner, t));
    }
    double[] arm = arms[corner];
    return field.at(centre[0] + t * arm[0], centre[1] + t * arm[1], centre[2] + t * arm[2]);
  }

  private double[] alongCurve(int corner, double t) {
    double reach = t * (1 - count() * MARGIN);
    double[] reference = new double[count() - 1];
    Arrays.setAll(reference, a -> (1 - reach) / count() + (a + 1 == corner ? reach : 0));
    return curvedPlace(reference);
  }

  int vertex(int simplex, int corner) {
    return vertex.applyAsInt(simplex, corner);
  }

  /** The true place of the point with some weights on the corners. */
  double[] place(double[] weights) {
    if (curved) {
      return curvedPlace(Arrays.copyOfRange(weights, 1, weights.length)).clone();
    }
    double[] place = centre.clone();
    for (int k = 0; k < 3 * count(); k++) {
      place[k % 3] += weights[k / 3] * arms[k / 3][k % 3] / (1 - count() * MARGIN);
    }
    return place;
  }

  boolean isCurved() {
    return curved;
  }

  /** The true place of a curved simplex's point. It lasts until the next call. */
  double[] curvedPlace(double[] reference) {
    return map.moveTo(geometry, isFacet() ? ReferenceElement.onFacet(side, reference) : reference)
        .place();
  }

  /** The multiple of an arm that leads backwards to the opposite side. */
  double backwards() {
    return -1.0 / (count() - 1);
  }
}
