package dev.solenoid.precondition;

import dev.solenoid.assembly.CellObserver;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.multigrid.AmgOptions;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.Hierarchy;
import dev.solenoid.multigrid.PostSmoother;
import dev.solenoid.multigrid.SmoothedAggregation;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.Spaces;
import org.jspecify.annotations.Nullable;

/**
 * The continuous vector space under the facet unknowns (Kogler, Lederer and Schöberl, section 6).
 * Its matrix is {@code E' A E}, formed cell by cell, with {@code E} the embedding. On outlets and
 * slip walls that includes the penalty of their section 6.2, with no constant to choose.
 */
final class AuxiliarySpace implements CellObserver {
  /** On an outlet, a quadratic function can have no free moments at all. */
  private static final double REGULARIZATION = 1e-8;

  private final Spaces spaces;
  private final DistributedMesh mesh;
  private final Precision precision;
  private final int d;
  private final NodalSpace space;
  private final FacetEmbedding embedding;
  private final Galerkin fromFacets;
  private final SymmetricAssembler assembler;
  private final @Nullable LinearLevel linear;
  private final @Nullable BubbleRemainder bubbles;

  /** The correction in this space, as seen from the facets and, where they stay, the bubbles. */
  record Correction(
      Transfer embedding,
      Operator solver,
      Hierarchy multigrid,
      @Nullable Transfer bubbles,
      BlockScaling scaling,
      BlockScaling linearScaling) {}

  /** Prepares the space to observe any number of assemblies. Collective. */
  AuxiliarySpace(Spaces spaces, int degree, boolean keepBubbles, Precision precision) {
    this.spaces = spaces;
    this.precision = precision;
    mesh = spaces.mesh();
    d = mesh.dimension();
    space =
        (degree == 1 ? NodalSpace.linear(mesh) : NodalSpace.quadratic(mesh))
            .vanishingOn(mesh, spaces::isFixed);
    embedding = new FacetEmbedding(spaces, space, precision);
    fromFacets = new Galerkin(spaces.layout().facetUnknowns(), space.perCell() * d);
    assembler = space.newAssembler(degree == 1 ? Precision.DOUBLE : precision, d);
    linear = degree == 1 ? null : new LinearLevel(spaces, space, precision);
    bubbles = keepBubbles ? new BubbleRemainder(spaces, space, precision) : null;
  }

  NodalSpace space() {
    return space;
  }

  FacetEmbedding embedding() {
    return embedding;
  }

  /** The level under a quadratic space, or null if this is the linear one. */
  @Nullable LinearLevel linear() {
    return linear;
  }

  @Override
  public void cell(int cell, CellGeometry geometry, CondensedCell matrices) {
    embedding.writeCell(geometry, fromFacets.interpolation());
    Dense matrix = fromFacets.project(matrices.velocityBlock());
    if (bubbles != null) {
      bubbles.add(cell, geometry, matrices, fromFacets.interpolation(), matrix);
    }
    assembler.add(cell, matrix);
    if (linear != null) {
      linear.add(cell, matrix);
    }
  }

  /** Builds the levels, once every cell has been seen. Collective. */
  Correction finish(BlockScaling facetScaling) {
    Normalized own = assembler.finish(linear == null ? 0 : REGULARIZATION);
    Normalized lowest = linear == null ? own : linear.finish(own.scaling());
    double[][] nearNull = RigidMotions.atVertices(mesh, spaces.method().scheme().isSymmetric());
    for (double[] motion : nearNull) {
      lowest.scaling().scaleSolution(motion);
    }
    Hierarchy multigrid =
        SmoothedAggregation.build(
            lowest.matrix(),
            nearNull,
            NodalSpace.vertexPositions(mesh),
            AmgOptions.DEFAULT,
            precision);
    Operator solver =
        linear == null
            ? multigrid
            : new Cycle(
                PostSmoother.sweeps(2).on(own.matrix(), precision),
                linear.interpolation(),
                multigrid);
    return new Correction(
        embedding.fill(facetScaling, own.scaling()),
        solver,
        multigrid,
        bubbles == null ? null : bubbles.finish(own.scaling()),
        own.scaling(),
        lowest.scaling());
  }
}
