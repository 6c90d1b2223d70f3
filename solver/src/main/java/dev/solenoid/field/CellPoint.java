package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.problem.Spaces;
import java.util.Arrays;
import java.util.List;

/**
 * A point in reference coordinates, with the polynomials that every cell needs there.
 *
 * @param basis the values of the cell basis, then its derivatives along each axis
 * @param shape the same for the polynomials of a curved cell's shift
 */
public record CellPoint(double[] reference, double[][] basis, double[][] shape) {
  /** Not collective. */
  public static CellPoint of(DistributedMesh mesh, SimplexBasis basis, double[] reference) {
    return new CellPoint(
        reference,
        basis.valuesAndDerivatives(reference),
        mesh.curvature().shape().valuesAndDerivatives(reference));
  }

  /** The points of a rule. */
  public static List<CellPoint> of(Spaces spaces, Quadrature rule) {
    return Arrays.stream(rule.points())
        .map(point -> of(spaces.mesh(), spaces.reference().basis(), point))
        .toList();
  }

  /** The values of the cell basis. */
  public double[] phi() {
    return basis[0];
  }
}
