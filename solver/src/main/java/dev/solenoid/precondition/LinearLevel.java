package dev.solenoid.precondition;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.NodalEmbedding;
import dev.solenoid.linalg.BlockPattern;
import dev.solenoid.linalg.BlockScaling;
import dev.solenoid.linalg.Dense;
import dev.solenoid.linalg.Normalized;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.SymmetricAssembler;
import dev.solenoid.multigrid.Transfer;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;

/**
 * The linear vector space under a quadratic one: the interpolation {@code P}, and {@code P' A P}.
 */
final class LinearLevel {
  private final int d;
  private final NodalSpace linear;
  private final Galerkin fromQuadratic;
  private final SymmetricAssembler assembler;
  private final boolean[] isVertex;
  private final Transfer interpolation;

  /** Collective. */
  LinearLevel(Spaces spaces, NodalSpace quadratic, Precision precision) {
    DistributedMesh mesh = spaces.mesh();
    d = mesh.dimension();
    linear = NodalSpace.linear(mesh).vanishingOn(mesh, spaces::isFixed);
    assembler = linear.newAssembler(Precision.DOUBLE, d);
    int[][] corners = NodalEmbedding.nodes(d + 1, 2);
    fromQuadratic = new Galerkin(quadratic.perCell() * d, linear.perCell() * d);
    for (int node = 0; node < corners.length; node++) {
      for (int corner : corners[node]) {
        for (int x = 0; x < d; x++) {
          fromQuadratic.interpolation().add(node * d + x, corner * d + x, 0.5);
        }
      }
    }
    int owned = quadratic.map().ownedCount();
    int[] ends = new int[2 * owned];
    Arrays.fill(ends, -1);
    isVertex = new boolean[owned];
    for (int cell = 0; cell < mesh.cellCount(); cell++) {
      for (int local = 0; local < corners.length; local++) {
        int node = quadratic.node(cell, local);
        if (node >= 0 && node < owned) {
          isVertex[node] = local <= d;
          ends[2 * node] = linear.node(cell, corners[local][0]);
          ends[2 * node + 1] = local <= d ? -1 : linear.node(cell, corners[local][1]);
        }
      }
    }
    interpolation = new Transfer(precision, BlockPattern.ofTable(ends, 2), d, linear.map(), d);
  }

  /** Takes a cell's matrix of the quadratic space. */
  void add(int cell, Dense quadraticMatrix) {
    assembler.add(cell, fromQuadratic.project(quadraticMatrix));
  }

  /** Likewise one that need not be symmetric; the result lasts until the next call. */
  Dense project(Dense quadraticMatrix) {
    return fromQuadratic.projectGeneral(quadraticMatrix);
  }

  NodalSpace space() {
    return linear;
  }

  /** Completes the matrix and the interpolation. Collective. */
  Normalized finish(BlockScaling quadraticScaling) {
    Normalized result = assembler.finish(0);
    ScaledTransfer.fill(
        interpolation,
        quadraticScaling,
        result.scaling(),
        (node, panel) -> {
          panel.clear();
          for (int column = 0; column < panel.columns(); column++) {
            panel.set(column % d, column, isVertex[node] ? 1 : 0.5);
          }
        });
    return result;
  }

  Transfer interpolation() {
    return interpolation;
  }
}
