package dev.solenoid.study;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.element.Vectors;
import dev.solenoid.measure.BoundaryIntegrals;
import dev.solenoid.measure.ErrorNorms;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.measure.Solution;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.problem.BoundaryCondition;
import dev.solenoid.problem.ScalarField;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Flows that the element contains must come out to round-off. */
class ExactFlowTest {
  private static final double VISCOSITY = 0.7;

  /** A random orthonormal frame, whose third axis is z in 2D. */
  private static double[][] frame(int d, Random random) {
    double[] first = {random.nextGaussian(), random.nextGaussian(), d == 3 ? 0.6 : 0};
    double[] other = d == 3 ? random.doubles(3).toArray() : new double[] {0, 0, 1};
    double[][] frame = {first, new double[3], new double[3]};
    Vectors.cross(other, first, frame[1]);
    Vectors.normalize(first);
    Vectors.normalize(frame[1]);
    Vectors.cross(first, frame[1], frame[2]);
    return frame;
  }

  private static List<ScalarField> fields(int count, IntFunction<ScalarField> field) {
    return IntStream.range(0, count).mapToObj(field).toList();
  }

  /** A derivative of {@code (1 + n . x)^degree} along {@code n}. */
  private static ScalarField ramp(double[] n, int degree, int derivative, double factor) {
    double product = factor;
    for (int i = 0; i < derivative; i++) {
      product *= degree - i;
    }
    double scale = product;
    int power = Math.max(0, degree - derivative);
    return (x, y, z) -> scale * Math.pow(1 + n[0] * x + n[1] * y + n[2] * z, power);
  }

  @ParameterizedTest
  @CsvSource({
    "2, MCS, 1, 1", "2, MCS, 2, 2", "2, MCS, 4, 3", "2, MCS, 6, 2", "2, MCS_GRADIENT, 1, 20",
    "2, MCS_GRADIENT, 6, 1", "3, MCS, 1, 2", "3, HDG, 1, 3", "3, MCS, 2, 1", "3, MCS, 3, 3",
    "3, MCS, 5, 2", "3, MCS, 6, 2", "3, MCS_GRADIENT, 1, 2", "3, MCS_GRADIENT, 6, 1"
  })
  void polynomialFlowsOnShuffledMeshes(int d, Scheme scheme, int k, int ranks) {
    Random random = new Random(100 * d + k);
    double[][] frame = frame(d, random);
    double[] along = frame[0];
    double[] across = frame[1];
    double[] slope = frame(d, random)[0];
    ScalarField pressure = ramp(slope, k - 1, 0, 1);
    List<ScalarField> gradient =
        fields(d * d, i -> ramp(across, k, 1, along[i / d] * across[i % d]));
    ExactSolution exact =
        new ExactSolution(fields(d, i -> ramp(across, k, 0, along[i])), pressure, gradient);
    List<ScalarField> force =
        fields(
            d,
            i -> sum(ramp(across, k, 2, -VISCOSITY * along[i]), ramp(slope, k - 1, 1, slope[i])));
    double twin = scheme.isSymmetric() ? 1 : 0;
    List<ScalarField> traction =
        fields(
            d,
            i ->
                sum(
                    ramp(
                        across,
                        k,
                        1,
                        VISCOSITY * (along[i] * across[0] + twin * along[0] * across[i])),
                    ramp(slope, k - 1, 0, i == 0 ? -1 : 0)));
    Mesh mesh = Flows.shuffledBox(d, d == 3 && k > 4 ? 1 : 2, random);
    for (boolean open : new boolean[] {false, true}) {
      Map<String, Double> errors =
          Flows.solve(
              ranks,
              mesh,
              part ->
                  Flows.problem(
                      part,
                      VISCOSITY,
                      force,
                      name ->
                          open && name.equals("xmax")
                              ? BoundaryCondition.traction(traction)
                              : BoundaryCondition.velocity(exact.velocity())),
              Method.of(scheme, k),
              Flows.TIGHT,
              solution -> ErrorNorms.of(solution, exact));
      errors.forEach((name, error) -> assertEquals(0, error, 1e-9 * Math.pow(2, k), name));
    }
  }

  private static ScalarField sum(ScalarField a, ScalarField b) {
    return (x, y, z) -> a.at(x, y, z) + b.at(x, y, z);
  }

  /** Half of a plane Poiseuille flow: one wall, and slip on the centre plane and the sides. */
  @ParameterizedTest
  @CsvSource({"2, MCS, 1", "3, MCS, 3", "3, MCS_GRADIENT, 2"})
  void rotatedChannelWithSlipWalls(int d, Scheme scheme, int ranks) {
    Random random = new Random(d);
    double[][] frame = frame(d, random);
    Mesh straight = Flows.shuffledBox(d, 3, random);
    double[] turned = new double[d * straight.vertexCount()];
    for (int k = 0; k < turned.length * d; k++) {
      turned[k / d] += straight.coordinate(k / d / d, k % d) * frame[k % d][k / d % d];
    }
    Map<String, BoundaryCondition> conditions =
        Map.of(
            "xmin", BoundaryCondition.pressure((x, y, z) -> 3),
            "xmax", BoundaryCondition.pressure((x, y, z) -> 0),
            "ymin", BoundaryCondition.wall());
    Flows.solve(
        ranks,
        straight.withCoordinates(turned),
        part ->
            Flows.problem(
                part,
                VISCOSITY,
                List.of(),
                name -> conditions.getOrDefault(name, BoundaryCondition.slip())),
        Method.of(scheme, 2),
        Flows.TIGHT,
        solution -> {
          BoundaryIntegrals outlet = integrate(solution, "xmax");
          assertEquals(1 / VISCOSITY, outlet.flux(), 1e-9);
          assertEquals(3 / VISCOSITY, solution.dissipation(), 1e-9);
          assertTrue(solution.divergence() < 1e-11);
          BoundaryIntegrals wall = integrate(solution, "ymin");
          assertEquals(1.5, wall.meanPressure(), 1e-9);
          double[] expected = new double[d];
          for (int x = 0; x < d; x++) {
            expected[x] = 3 * frame[0][x] - 1.5 * frame[1][x];
          }
          assertArrayEquals(expected, wall.load().force(), 1e-9);
          return wall;
        });
  }

  private static BoundaryIntegrals integrate(Solution solution, String name) {
    return solution.integrate(solution.discretisation().mesh().boundaryFacets(name));
  }
}
