package dev.solenoid.field;

import dev.solenoid.element.ReferenceElement;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A point of a boundary side, with the polynomials that every side needs there. For one thread. */
public final class SidePoint {
  private final Spaces spaces;
  private final double[] reference;
  private final double[] psi;

  /** By the side's number in its cell. Made on first use, as flat walls seldom need them. */
  private final @Nullable CellPoint[] inCell;

  /** Takes the facet's reference coordinates. */
  public SidePoint(Spaces spaces, double[] reference) {
    this.spaces = spaces;
    this.reference = reference;
    psi = spaces.reference().facetBasis().values(reference);
    inCell = new CellPoint[spaces.layout().facets()];
  }

  public static List<SidePoint> of(Spaces spaces, double[][] references) {
    return Arrays.stream(references).map(point -> new SidePoint(spaces, point)).toList();
  }

  double[] reference() {
    return reference;
  }

  /** The values of the facet's basis. */
  public double[] psi() {
    return psi;
  }

  /** The same point in a cell, of which the side is this facet. */
  public CellPoint inCell(int facet) {
    CellPoint point = inCell[facet];
    if (point == null) {
      point =
          CellPoint.of(
              spaces.mesh(),
              spaces.reference().basis(),
              ReferenceElement.onFacet(facet, reference));
      inCell[facet] = point;
    }
    return point;
  }
}
