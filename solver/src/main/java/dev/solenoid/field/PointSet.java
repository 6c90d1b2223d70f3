package dev.solenoid.field;

import dev.solenoid.element.CellGeometry;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Points to visit in each cell or on each side, which depend on the degree of the cell's shape. So
 * a straight cell does not pay for the rule that a curved one needs. For one thread.
 */
public final class PointSet<P> {
  private final IntFunction<List<P>> ofShapeDegree;
  private @Nullable List<P> straight;
  private @Nullable List<P> curved;

  /** Takes the points for a degree of the shape, which is 1 on a straight cell. */
  public PointSet(IntFunction<List<P>> ofShapeDegree) {
    this.ofShapeDegree = ofShapeDegree;
  }

  List<P> in(CellGeometry cell) {
    if (cell.isCurved()) {
      if (curved == null) {
        curved = ofShapeDegree.apply(cell.shape().degree());
      }
      return curved;
    }
    if (straight == null) {
      straight = ofShapeDegree.apply(1);
    }
    return straight;
  }
}
