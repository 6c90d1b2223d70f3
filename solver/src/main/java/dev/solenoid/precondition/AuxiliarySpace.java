package dev.solenoid.precondition;

import dev.solenoid.assembly.CellObserver;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.MeshGeometry;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.CellGeometry;
import dev.solenoid.element.CondensedCell;
import dev.solenoid.element.FacetFrame;
import dev.solenoid.element.Layout;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.linalg.SymmetricMatrix;
import dev.solenoid.multigrid.AmgOptions;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.Hierarchy;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.SmoothedAggregation;
import dev.solenoid.multigrid.Transfer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The continuous vector space under the facet unknowns. Its matrix is {@code E' A E}, formed cell
 * by cell, with {@code E} the embedding. On outlets and slip walls that includes a penalty on the
 * fixed components, with no constant to choose.
 */
final class AuxiliarySpace implements CellObserver {
  /** On an outlet, a quadratic function can have no free moments at all. */
  private static final double REGULARIZATION = 1e-8;

  private final Discretisation discretisation;
  private final DistributedMesh mesh;
  private final Layout layout;
  private final int d;
  private final NodalSpace linear;
  private final NodalSpace space;
  private final NodalEmbedding embedding;
  private final int[][] facetNodes;
  private final Galerkin fromFacets;
  private final Galerkin fromQuadratic;
  private final SymmetricAssembler assembler;
  private final SymmetricAssembler linearAssembler;
  private final @Nullable BubbleRemainder bubbles;

  /** The correction in this space, as seen from the facets and, where they stay, the bubbles. */
  record Correction(
      Transfer embedding, FloatOperator solver, Hierarchy multigrid, @Nullable Transfer bubbles) {}

  /** Prepares the space to observe the assembly. Collective. */
  AuxiliarySpace(Discretisation discretisation, int degree, boolean keepBubbles) {
    this.discretisation = discretisation;
    mesh = discretisation.mesh();
    layout = discretisation.layout();
    d = mesh.dimension();
    linear = NodalSpace.linear(mesh).vanishingOn(mesh, discretisation.conditions()::isFixed);
    space =
        degree == 1
            ? linear
            : NodalSpace.quadratic(mesh).vanishingOn(mesh, discretisation.conditions()::isFixed);
    embedding = new NodalEmbedding(discretisation.reference(), degree);
    facetNodes = NodalEmbedding.facetNodes(d, degree);
    fromFacets = new Galerkin(layout.facetUnknowns(), space.perCell() * d);
    fromQuadratic = new Galerkin(space.perCell() * d, linear.perCell() * d);
    int[][] nodes = NodalEmbedding.nodes(d + 1, degree);
    for (int k = 0; k < nodes.length * d; k++) {
      for (int corner : nodes[k / d]) {
        fromQuadratic.interpolation().add(k, corner * d + k % d, 0.5);
      }
    }
    bubbles = keepBubbles ? new BubbleRemainder(discretisation, space) : null;
    assembler = space.newAssembler(d);
    linearAssembler = degree == 1 ? assembler : linear.newAssembler(d);
  }

  @Override
  public void cell(int cell, CellGeometry geometry, CondensedCell matrices) {
    for (int f = 0; f <= d; f++) {
      Dense rows = fromFacets.interpolation().rowRange(f * layout.blockSize(), layout.blockSize());
      for (int node = 0; node < facetNodes[f].length; node++) {
        embedding.write(geometry.facet(f), node, rows, facetNodes[f][node] * d);
      }
    }
    Dense matrix = fromFacets.project(matrices.velocityBlock());
    if (bubbles != null) {
      bubbles.add(cell, geometry, matrices, fromFacets.interpolation(), matrix);
    }
    assembler.add(cell, matrix);
    if (space.degree() == 2) {
      linearAssembler.add(cell, fromQuadratic.project(matrix));
    }
  }

  /** Builds the levels, once every cell has been seen. Collective. */
  Correction finish(BlockScaling facetScaling) {
    SymmetricMatrix linearMatrix = linearAssembler.finish();
    BlockScaling linearScaling = linearMatrix.normalize();
    boolean rotations = discretisation.method().scheme().isSymmetric();
    double[][] nearNull = RigidMotions.atVertices(mesh, rotations);
    for (double[] motion : nearNull) {
      linearScaling.scaleSolution(motion);
    }
    Hierarchy multigrid = SmoothedAggregation.build(linearMatrix, nearNull, AmgOptions.DEFAULT);
    if (space.degree() == 1) {
      return correction(facetScaling, linearScaling, multigrid, multigrid);
    }
    SymmetricMatrix matrix = assembler.finish();
    matrix.regularize(REGULARIZATION);
    BlockScaling scaling = matrix.normalize();
    Cycle cycle =
        new Cycle(new L1Smoother(matrix, 1), interpolate(scaling, linearScaling), multigrid);
    return correction(facetScaling, scaling, cycle, multigrid);
  }

  private Correction correction(
      BlockScaling facetScaling, BlockScaling scaling, FloatOperator solver, Hierarchy multigrid) {
    Transfer toBubbles = bubbles == null ? null : bubbles.transfer(scaling);
    return new Correction(embed(facetScaling, scaling), solver, multigrid, toBubbles);
  }

  private Transfer embed(BlockScaling facetScaling, BlockScaling scaling) {
    int perFacet = facetNodes[0].length;
    int[] nodes = new int[mesh.facets().ownedCount() * perFacet];
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      int cell = mesh.facetCell(facet, 0);
      int[] locals = facetNodes[MeshGeometry.sideOf(mesh, cell, facet)];
      for (int i = 0; i < perFacet; i++) {
        nodes[facet * perFacet + i] = space.node(cell, locals[i]);
      }
    }
    BlockPattern pattern = BlockPattern.ofTable(nodes, perFacet);
    FacetFrame frame = new FacetFrame(d);
    return ScaledTransfer.of(
        new Transfer.Shape(pattern, layout.blockSize(), space.map(), d),
        facetScaling,
        scaling,
        (facet, panel) -> {
          MeshGeometry.frame(mesh, facet, frame);
          for (int i = 0, slot = 0; i < perFacet; i++) {
            if (nodes[facet * perFacet + i] >= 0) {
              embedding.write(frame, i, panel, d * slot++);
            }
          }
        });
  }

  /** From the linear space to the quadratic one. */
  private Transfer interpolate(BlockScaling scaling, BlockScaling linearScaling) {
    int owned = space.map().ownedCount();
    int[][] corners = NodalEmbedding.nodes(d + 1, 2);
    int[] ends = new int[2 * owned];
    Arrays.fill(ends, -1);
    boolean[] isVertex = new boolean[owned];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int local = 0; local < corners.length; local++) {
        int node = space.node(cell, local);
        if (node >= 0 && node < owned) {
          isVertex[node] = local <= d;
          ends[2 * node] = linear.node(cell, corners[local][0]);
          ends[2 * node + 1] = local <= d ? -1 : linear.node(cell, corners[local][1]);
        }
      }
    }
    return ScaledTransfer.of(
        new Transfer.Shape(BlockPattern.ofTable(ends, 2), d, linear.map(), d),
        scaling,
        linearScaling,
        (node, panel) -> {
          panel.clear();
          for (int column = 0; column < panel.columns(); column++) {
            panel.set(column % d, column, isVertex[node] ? 1 : 0.5);
          }
        });
  }
}
