package dev.solenoid.problem;

import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.MapPoint;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.element.Vectors;

/**
 * A point of a cell's facet, in its true shape. Vectors have three entries, and last until the next
 * move. An instance is a workspace for one thread.
 */
public final class FacetPoint {
  private final MapPoint map = new MapPoint();
  private final double[] place = new double[3];
  private final double[][] axes = new double[3][3];
  private final double[][] duals = new double[3][3];
  private double stretch;
  private double outward;

  /** Moves to a point, in the facet's reference coordinates. The cell must be up to date. */
  public FacetPoint moveTo(CellGeometry cell, int side, double[] reference) {
    FacetFrame frame = cell.facet(side);
    outward = cell.outward(side);
    if (cell.isCurved()) {
      map.moveTo(cell, ReferenceElement.onFacet(side, reference)).facetAxes(frame, axes);
      System.arraycopy(map.place(), 0, place, 0, 3);
      MapPoint.dualAxes(axes, duals);
      stretch = Math.sqrt(Vectors.dot(axes[0], axes[0]));
    } else {
      frame.toPhysical(reference, place);
      for (int axis = 0; axis < 3; axis++) {
        System.arraycopy(axis == 0 ? frame.normal() : frame.tangent(axis - 1), 0, axes[axis], 0, 3);
        System.arraycopy(axes[axis], 0, duals[axis], 0, 3);
      }
      stretch = 1;
    }
    return this;
  }

  public double[] place() {
    return place;
  }

  /**
   * One of {@link MapPoint#facetAxes}: a facet's unknowns are moments of the products with these.
   */
  double[] axis(int index) {
    return axes[index];
  }

  /** The velocity that has a product of one with that axis, and of zero with the others. */
  double[] dual(int index) {
    return duals[index];
  }

  /** The true area over the straight one. */
  public double stretch() {
    return stretch;
  }

  /** A component of the unit normal out of the cell. */
  public double outwardNormal(int x) {
    return outward * axes[0][x] / stretch;
  }
}
