package dev.solenoid.stokes;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Vectors;
import dev.solenoid.problem.MeshGeometry;

/**
 * The points, axes and weights of one boundary side at a time, for all that is read off a wall.
 * Points are given in the facet's reference coordinates, and vectors have three entries. An
 * instance is a workspace for one thread; not collective.
 */
public final class SideGeometry {
  private final DistributedMesh mesh;
  private final BoundarySides sides;
  private final CellGeometry cell;
  private final double[] normal = new double[3];
  private int number;

  public SideGeometry(DistributedMesh mesh, BoundarySides sides) {
    this.mesh = mesh;
    this.sides = sides;
    cell = new CellGeometry(mesh.dimension());
  }

  public void moveTo(int side) {
    MeshGeometry.place(mesh, sides.cell(side), cell).update();
    number = sides.numberInCell(side);
    for (int x = 0; x < 3; x++) {
      normal[x] = outward() * frame().normal()[x];
    }
  }

  FacetFrame frame() {
    return cell.facet(number);
  }

  /** Which of its cell's facets the side is. */
  public int numberInCell() {
    return number;
  }

  /** The factor on the weights of a rule for the mean. */
  double area() {
    return frame().measure();
  }

  /** The facet's own normal, then its tangents: the directions of its unknowns. */
  double[] axis(int index) {
    return index == 0 ? frame().normal() : frame().tangent(index - 1);
  }

  /** 1 where the facet's own normal points out of the fluid, else -1. */
  public double outward() {
    return cell.outward(number);
  }

  /** The unit normal out of the fluid. */
  double[] normal() {
    return normal;
  }

  /** The first corner, from which {@link #arm} counts. */
  double[] anchor() {
    return frame().corner(0);
  }

  public double[] point(double[] reference) {
    double[] point = new double[3];
    frame().toPhysical(reference, point);
    return point;
  }

  /** A point less the anchor, which keeps its digits however far away the origin is. */
  double[] arm(double[] reference) {
    double[] arm = new double[3];
    for (int a = 0; a < reference.length; a++) {
      for (int x = 0; x < 3; x++) {
        arm[x] += reference[a] * (frame().corner(a + 1)[x] - anchor()[x]);
      }
    }
    return arm;
  }

  /**
   * {@code m x n} times the measure of the ridge opposite one of the side's corners, where {@code
   * m} points out of the side, in its plane. A ridge is an edge in 3D, and a vertex in 2D.
   */
  double[] alongRidge(int corner) {
    double[] along = new double[3];
    Vectors.cross(normal, cell.barycentricGradient(corner < number ? corner : corner + 1), along);
    for (int x = 0; x < 3; x++) {
      along[x] *= (mesh.dimension() - 1) * area();
    }
    return along;
  }
}
