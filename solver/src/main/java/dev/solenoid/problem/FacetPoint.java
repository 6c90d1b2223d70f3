package dev.solenoid.problem;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;

/**
 * A point of a cell's facet, in its true shape. Vectors have three entries, and last until the next
 * move. An instance is a workspace for one thread; not collective.
 */
public final class FacetPoint {
  private final MapPoint map = new MapPoint();
  private final double[] place = new double[3];
  private final double[] arm = new double[3];
  private final double[] normal = new double[3];
  private final double[][] axes = new double[3][3];
  private final double[][] duals = new double[3][3];
  private boolean curved;
  private double stretch;

  /** Moves to a point, in the facet's reference coordinates. The cell must be up to date. */
  public FacetPoint moveTo(CellGeometry cell, int side, double[] reference) {
    if (cell.isCurved()) {
      map.moveTo(cell, ReferenceElement.onFacet(side, reference));
    }
    return update(cell, side, reference);
  }

  /** The same, faster, given the cell's coordinates of the point and the shape's table there. */
  public FacetPoint moveTo(
      CellGeometry cell, int side, double[] reference, double[] inCell, double[][] table) {
    if (cell.isCurved()) {
      map.moveTo(cell, inCell, table);
    }
    return update(cell, side, reference);
  }

  private FacetPoint update(CellGeometry cell, int side, double[] reference) {
    FacetFrame frame = cell.facet(side);
    double[] anchor = frame.corner(0);
    curved = cell.isCurved();
    if (curved) {
      map.facetAxes(frame, axes);
      MapPoint.dualAxes(axes, duals);
      stretch = Math.sqrt(Vectors.dot(axes[0], axes[0]));
      for (int x = 0; x < 3; x++) {
        arm[x] = map.arm()[x] - (anchor[x] - cell.corner(0)[x]);
        place[x] = map.place()[x];
      }
    } else {
      stretch = 1;
      for (int x = 0; x < 3; x++) {
        axes[0][x] = frame.normal()[x];
        axes[1][x] = frame.tangent(0)[x];
        axes[2][x] = frame.tangent(1)[x];
        arm[x] = 0;
        for (int a = 0; a < reference.length; a++) {
          arm[x] += reference[a] * (frame.corner(a + 1)[x] - anchor[x]);
        }
        place[x] = anchor[x] + arm[x];
      }
    }
    for (int x = 0; x < 3; x++) {
      normal[x] = cell.outward(side) * axes[0][x] / stretch;
    }
    return this;
  }

  public double[] place() {
    return place;
  }

  /** The place less the facet's first corner, which keeps its digits far from the origin. */
  public double[] arm() {
    return arm;
  }

  /**
   * One of {@link MapPoint#facetAxes}: a facet's unknowns are moments of the products with these.
   */
  public double[] axis(int index) {
    return axes[index];
  }

  /** The velocity that has a product of one with that axis, and of zero with the others. */
  public double[] dual(int index) {
    return curved ? duals[index] : axes[index];
  }

  /** The true area over the straight one. */
  public double stretch() {
    return stretch;
  }

  /** The unit normal out of the cell. */
  public double[] normal() {
    return normal;
  }
}
