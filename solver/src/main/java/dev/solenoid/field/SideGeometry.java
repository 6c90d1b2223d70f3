package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.Vectors;
import dev.solenoid.problem.MeshGeometry;
import java.util.Arrays;

/**
 * The points, axes and weights of one boundary side at a time, for all that is read off a wall. On
 * a curved side they change from point to point. Vectors have three entries. An instance is a
 * workspace for one thread; not collective.
 */
public final class SideGeometry {
  private final DistributedMesh mesh;
  private final BoundarySides sides;
  private final CellGeometry cell;
  private final double[] normal = new double[3];
  private final MapPoint map = new MapPoint();
  private final double[][] axes = new double[3][3];
  private double stretch;
  private int number;

  public SideGeometry(DistributedMesh mesh, BoundarySides sides) {
    this.mesh = mesh;
    this.sides = sides;
    cell = new CellGeometry(mesh.dimension());
  }

  public void moveTo(int side) {
    MeshGeometry.place(mesh, sides.cell(side), cell).update();
    number = sides.numberInCell(side);
    for (int axis = 0; axis < 3; axis++) {
      System.arraycopy(
          axis == 0 ? frame().normal() : frame().tangent(axis - 1), 0, axes[axis], 0, 3);
    }
    stretch = 1;
    updateNormal();
  }

  /** Moves the axes, the normal and the stretch to a point of the side. */
  public void moveTo(SidePoint point) {
    if (isCurved()) {
      mapAt(point).facetAxes(frame(), axes);
      stretch = Math.sqrt(Vectors.dot(axes[0], axes[0]));
      updateNormal();
    }
  }

  private MapPoint mapAt(SidePoint point) {
    CellPoint inCell = point.inCell(number);
    return map.moveTo(cell, inCell.reference(), inCell.shape());
  }

  private void updateNormal() {
    for (int x = 0; x < 3; x++) {
      normal[x] = outward() * axes[0][x] / stretch;
    }
  }

  /** Whether the side's cell is curved, though the side itself may be flat. */
  public boolean isCurved() {
    return cell.isCurved();
  }

  /** The true area over the straight one, at the present point. */
  public double stretch() {
    return stretch;
  }

  /** Writes the vectors that have a product of one with one axis, and of zero with the others. */
  public void dualAxes(double[][] duals) {
    MapPoint.dualAxes(axes, duals);
  }

  public FacetFrame frame() {
    return cell.facet(number);
  }

  /** Which of its cell's facets the side is. */
  public int numberInCell() {
    return number;
  }

  /** That of the straight facet. */
  public double area() {
    return frame().measure();
  }

  /** The facet's own normal, then its tangents: its {@link MapPoint#facetAxes}. */
  public double[] axis(int index) {
    return axes[index];
  }

  /** 1 where the facet's own normal points out of the fluid, else -1. */
  public double outward() {
    return cell.outward(number);
  }

  /** The unit normal out of the fluid. */
  public double[] normal() {
    return normal;
  }

  /** The first corner, from which {@link #arm} counts. */
  public double[] anchor() {
    return frame().corner(0);
  }

  public double[] place(SidePoint point) {
    if (isCurved()) {
      return mapAt(point).place().clone();
    }
    double[] place = new double[3];
    frame().toPhysical(point.reference(), place);
    return place;
  }

  /** A point less the anchor, which keeps its digits however far away the origin is. */
  public double[] arm(SidePoint point) {
    double[] arm = new double[3];
    if (isCurved()) {
      double[] fromCell = mapAt(point).arm();
      Arrays.setAll(arm, x -> fromCell[x] - (anchor()[x] - cell.corner(0)[x]));
      return arm;
    }
    double[] reference = point.reference();
    for (int a = 0; a < reference.length; a++) {
      for (int x = 0; x < 3; x++) {
        arm[x] += reference[a] * (frame().corner(a + 1)[x] - anchor()[x]);
      }
    }
    return arm;
  }

  /**
   * {@code m x n} times the measure of the ridge opposite one of the side's corners, where {@code
   * m} points out of the side, in its plane. A ridge is an edge in 3D, and a vertex in 2D. A curved
   * one has its own value at each point.
   */
  public double[] alongRidge(int corner, SidePoint point) {
    double[] along = new double[3];
    Vectors.cross(
        frame().normal(), cell.barycentricGradient(corner < number ? corner : corner + 1), along);
    for (int x = 0; x < 3; x++) {
      along[x] *= outward() * (mesh.dimension() - 1) * area();
    }
    return isCurved() ? mapAt(point).mapTangent(along, new double[3]) : along;
  }
}
