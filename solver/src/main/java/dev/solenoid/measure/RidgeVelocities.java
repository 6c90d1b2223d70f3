package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.ReferenceElement;
import dev.solenoid.field.BoundarySides;
import dev.solenoid.field.SidePoint;
import dev.solenoid.field.SideValues;
import dev.solenoid.parallel.Halo;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.problem.Discretisation;
import java.util.BitSet;

/**
 * One velocity where boundary sides meet: on their edges in 3D, and their vertices in 2D. It is
 * zero beside a wall at rest, and else the mean of the sides' cells. A side's ridges are numbered
 * by the corner opposite. Only the constructor is collective.
 */
final class RidgeVelocities {
  private static final int SIDES = 0;
  private static final int WALLS = 1;
  private static final int VELOCITIES = 2;

  private final DistributedMesh mesh;
  private final BoundarySides sides;
  private final int d;
  private final Quadrature rule;
  private final int stride;

  /** By ridge and point of the rule. */
  private final SidePoint[][] points;

  /** For each local ridge: its sides, those at rest, and the sum of velocities at each point. */
  private final double[] sums;

  RidgeVelocities(
      Discretisation discretisation, BoundarySides sides, SideValues values, BitSet atRest) {
    this.sides = sides;
    mesh = discretisation.mesh();
    d = mesh.dimension();
    rule =
        Quadrature.of(
            d - 2, discretisation.method().order() + 2 * mesh.curvature().shape().degree() - 1);
    stride = VELOCITIES + d * rule.size();
    IndexMap ridges = d == 2 ? mesh.vertices() : mesh.edges();
    sums = new double[ridges.size() * stride];
    points = new SidePoint[d][rule.size()];
    for (int k = 0; k < d * rule.size(); k++) {
      points[k % d][k / d] =
          new SidePoint(
              discretisation.spaces(), ReferenceElement.onFacet(k % d, rule.points()[k / d]));
    }
    for (int side = 0; side < sides.count(); side++) {
      values.moveTo(side);
      for (int corner = 0; corner < d; corner++) {
        int at = ridge(side, corner) * stride;
        sums[at + SIDES]++;
        sums[at + WALLS] += atRest.get(side) ? 1 : 0;
        for (int q = 0; q < rule.size(); q++) {
          double[] velocity = values.velocity(points[corner][q]);
          for (int x = 0; x < d; x++) {
            sums[at + VELOCITIES + q * d + x] += velocity[x];
          }
        }
      }
    }
    Halo halo = new Halo(ridges, stride);
    halo.addToOwners(sums);
    halo.update(sums);
  }

  private int ridge(int side, int corner) {
    if (d == 2) {
      return mesh.facetVertex(sides.facet(side), 1 - corner);
    }
    // The edge joins the two corners of the cell that these leave, so its number is 5 less theirs.
    int f = sides.numberInCell(side);
    int g = corner < f ? corner : corner + 1;
    return mesh.cellEdge(sides.cell(side), 5 - (Math.min(f, g) == 0 ? f + g - 1 : f + g));
  }

  /** The rule for the mean over a ridge. Corners are sorted, so all sides see the same points. */
  Quadrature rule() {
    return rule;
  }

  /** A point of the rule on one of a side's ridges. */
  SidePoint point(int corner, int q) {
    return points[corner][q];
  }

  /** Has three entries. */
  double[] velocity(int side, int corner, int q) {
    int at = ridge(side, corner) * stride;
    double[] velocity = new double[3];
    for (int x = 0; x < d && sums[at + WALLS] == 0; x++) {
      velocity[x] = sums[at + VELOCITIES + q * d + x] / sums[at + SIDES];
    }
    return velocity;
  }
}
