package dev.solenoid.notes;

import dev.solenoid.distributed.DistributedMesh;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;

/**
 * The segments from the centre of a cell or a facet towards its corners. A plane that cuts the
 * simplex cuts one of them, but a curved interface that the mesh follows cuts none.
 */
final class Spokes {
  /** The tips keep this share of the height away from the sides, for rounded coordinates. */
  private static final double MARGIN = 0.01;

  private final DistributedMesh mesh;
  private final IntBinaryOperator vertex;
  private final double[] centre = new double[3];
  private final double[][] arms;

  private Spokes(DistributedMesh mesh, int corners, IntBinaryOperator vertex) {
    this.mesh = mesh;
    this.vertex = vertex;
    arms = new double[corners][3];
  }

  static Spokes ofCells(DistributedMesh mesh) {
    return new Spokes(mesh, mesh.dimension() + 1, mesh::cellVertex);
  }

  static Spokes ofFacets(DistributedMesh mesh) {
    return new Spokes(mesh, mesh.dimension(), mesh::facetVertex);
  }

  void moveTo(int simplex) {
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

  int count() {
    return arms.length;
  }

  double[] centre() {
    return centre;
  }

  /** The vector from the centre to a tip. */
  double[] arm(int corner) {
    return arms[corner];
  }

  /** The multiple of an arm that leads backwards to the opposite side. */
  double backwards() {
    return -1.0 / (count() - 1);
  }
}
