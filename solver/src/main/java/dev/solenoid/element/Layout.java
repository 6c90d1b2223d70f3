package dev.solenoid.element;

import org.jspecify.annotations.Nullable;

/**
 * The counts and the order of a cell's unknowns: a block for each facet, then the solenoidal
 * bubbles, then the bubbles that carry divergence. A block has the normal moments, the moments
 * along each tangent, and perhaps the normal vorticity.
 *
 * @param cellModes polynomials on the cell up to the order
 * @param pressureModes polynomials on the cell below the order
 * @param normalModes polynomials on a facet up to the order
 * @param tangentModes polynomials on a facet below the order
 */
public record Layout(
    int dimension,
    int order,
    int cellModes,
    int pressureModes,
    int normalModes,
    int tangentModes,
    boolean hasVorticity) {

  public static Layout of(int dimension, Method method) {
    method.check(dimension);
    int order = method.order();
    return new Layout(
        dimension,
        order,
        SimplexBasis.count(dimension, order),
        SimplexBasis.count(dimension, order - 1),
        SimplexBasis.count(dimension - 1, order),
        SimplexBasis.count(dimension - 1, order - 1),
        dimension == 3 && order == 1 && method.scheme().isSymmetric());
  }

  // The other components follow from these. A record's own methods are slow to link, and this is a
  // key.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Layout layout
        && dimension == layout.dimension
        && order == layout.order
        && hasVorticity == layout.hasVorticity;
  }

  @Override
  public int hashCode() {
    return 8 * order + 2 * dimension + (hasVorticity ? 1 : 0);
  }

  public int facets() {
    return dimension + 1;
  }

  public int tangents() {
    return dimension - 1;
  }

  public int blockSize() {
    return normalModes + tangents() * tangentModes + (hasVorticity ? 1 : 0);
  }

  /** The place in a block of a tangential moment. */
  public int tangential(int tangent, int mode) {
    return normalModes + tangent * tangentModes + mode;
  }

  /** The place in a block of the vorticity. */
  public int vorticity() {
    return blockSize() - 1;
  }

  public int facetUnknowns() {
    return facets() * blockSize();
  }

  public int bubbles() {
    return dimension * cellModes - facets() * normalModes;
  }

  public int solenoidalBubbles() {
    return bubbles() - (pressureModes - 1);
  }

  /** The unknown of the bubble that carries the divergence of a pressure mode above the first. */
  public int carrier(int mode) {
    return unknowns() - pressureModes + mode;
  }

  /** The velocity unknowns of a cell. */
  public int unknowns() {
    return facetUnknowns() + bubbles();
  }

  /** The pairs of a facet and one of its tangents. */
  public int shears() {
    return facets() * tangents();
  }

  /** A facet's tangential moments of the top degree, which are no unknowns. */
  public int topMoments() {
    return tangents() * (normalModes - tangentModes);
  }

  /** The papers' count for a mesh, fixed unknowns included. */
  public long totalUnknowns(long meshFacets, long meshCells) {
    return blockSize() * meshFacets + (bubbles() + pressureModes) * meshCells;
  }

  /**
   * The degree to which data are integrated. With a weaker rule, a gradient force would leak into
   * the velocity.
   */
  public int dataDegree() {
    return 2 * order + 6;
  }

  /** The degree of the rule at whose points a pointwise method takes its coefficients. */
  public int coefficientDegree() {
    return 2 * order + 4;
  }
}
