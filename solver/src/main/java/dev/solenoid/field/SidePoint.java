package dev.solenoid.field;

import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.problem.Spaces;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A point of a boundary side, with the polynomials that every side needs there. For one thread. */
public final class SidePoint {
  private final Spaces spaces;
  private final double[] reference;
  private final double weight;
  private final double[] psi;

  /** By the side's number in its cell. Made on first use. */
  private final @Nullable CellPoint[] inCell;

  /** A point on its own, in the facet's reference coordinates. */
  public SidePoint(Spaces spaces, double[] reference) {
    this(spaces, reference, 0);
  }

  private SidePoint(Spaces spaces, double[] reference, double weight) {
    this.weight = weight;
    this.spaces = spaces;
    this.reference = reference;
    psi = spaces.reference().facetBasis().values(reference);
    inCell = new CellPoint[spaces.layout().facets()];
  }

  /** A quadrature rule, whose degree is a function of that of the cell's shape. Not collective. */
  public static PointSet<SidePoint> rule(Spaces spaces, IntUnaryOperator degree) {
    return new PointSet<>(
        shape -> {
          Quadrature rule = Quadrature.of(spaces.layout().tangents(), degree.applyAsInt(shape));
          return IntStream.range(0, rule.size())
              .mapToObj(q -> new SidePoint(spaces, rule.points()[q], rule.weights()[q]))
              .toList();
        });
  }

  /** Its weight in a rule for the mean; zero if it belongs to none. */
  double weight() {
    return weight;
  }

  double[] reference() {
    return reference;
  }

  /** The values of the facet's basis. */
  public double[] psi() {
    return psi;
  }

  /** The same point in a cell, of which the side is this facet. */
  CellPoint inCell(int facet) {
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
