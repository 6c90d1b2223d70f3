package dev.solenoid.field;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.element.Quadrature;
import dev.solenoid.element.SimplexBasis;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * A point in reference coordinates, with the polynomials that every cell needs there.
 *
 * @param weight its weight in a rule for the mean; zero if it belongs to none
 * @param basis the values of the cell basis, then its derivatives along each axis
 * @param shape the same for the polynomials of a curved cell's shift
 */
public record CellPoint(double[] reference, double weight, double[][] basis, double[][] shape) {
  /**
   * By the dimension, and the degrees of the basis, the mesh's shapes and the rule. Each step in
   * time needs them.
   */
  private static final Map<List<Integer>, List<CellPoint>> RULES = new ConcurrentHashMap<>();

  /** A point on its own. Not collective. */
  public static CellPoint of(DistributedMesh mesh, SimplexBasis basis, double[] reference) {
    return of(mesh, basis, reference, 0);
  }

  private static CellPoint of(
      DistributedMesh mesh, SimplexBasis basis, double[] reference, double weight) {
    return new CellPoint(
        reference,
        weight,
        basis.valuesAndDerivatives(reference),
        mesh.curvature().shape().valuesAndDerivatives(reference));
  }

  /** A quadrature rule, whose degree is a function of that of the cell's shape. Not collective. */
  public static PointSet<CellPoint> rule(Spaces spaces, IntUnaryOperator degree) {
    DistributedMesh mesh = spaces.mesh();
    SimplexBasis basis = spaces.reference().basis();
    return new PointSet<>(
        shape ->
            RULES.computeIfAbsent(
                List.of(
                    mesh.dimension(),
                    spaces.layout().order(),
                    mesh.curvature().shape().degree(),
                    degree.applyAsInt(shape)),
                absent -> {
                  Quadrature rule = Quadrature.of(mesh.dimension(), degree.applyAsInt(shape));
                  return IntStream.range(0, rule.size())
                      .mapToObj(q -> of(mesh, basis, rule.points()[q], rule.weights()[q]))
                      .toList();
                }));
  }

  /** The same, but under a pointwise method that of the coefficients, whose values it can use. */
  public static PointSet<CellPoint> ruleWithCoefficients(Spaces spaces, IntUnaryOperator degree) {
    return rule(
        spaces,
        spaces.method().pointwise() ? shape -> spaces.layout().coefficientDegree() : degree);
  }

  /** The values of the cell basis. */
  public double[] phi() {
    return basis[0];
  }
}
