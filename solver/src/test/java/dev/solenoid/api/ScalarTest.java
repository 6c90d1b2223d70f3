package dev.solenoid.api;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Quadrature;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Scalars against exact solutions. */
@Timeout(180)
class ScalarTest {
  private static final double SLOPE = 2.5 - Math.sqrt(31.25);

  private static Domain box(int nx, int ny, double length) {
    return Domain.box(new int[] {nx, ny}, new double[] {length, 1});
  }

  private static Stokes slot(int nx, int ny, double length) {
    return Stokes.on(box(nx, ny, length))
        .boundary("xmin", Condition.inflow(1))
        .boundary("xmax", Condition.pressure(0))
        .boundary("*", Condition.wall());
  }

  private static double figure(Flow flow, String name) {
    return requireNonNull(flow.figures().get("scalars." + name), name);
  }

  /** The values are those of a separate program with the same method. */
  @ParameterizedTest
  @CsvSource({
    "1,4,1,7.198e-3",
    "1,16,3,6.137e-4",
    "2,4,3,7.086e-4",
    "2,8,1,1.027e-4",
    "2,16,1,1.389e-5",
    "3,4,1,4.639e-5",
    "3,16,3,2.106e-7"
  })
  void aLayerHasTheErrorOfTheMethod(int order, int n, int ranks, double expected) {
    ScalarFunction exact = (x, y, z) -> Math.exp(5 * x + SLOPE * y - 5);
    Flow flow =
        Stokes.on(box(n, n, 1))
            .order(order)
            .tolerance(1e-11)
            .boundary("*", Condition.velocity((x, y, z) -> new double[] {1, 0.5}))
            .scalar(Scalar.named("c", 0.1).value("*", exact))
            .solve(ranks);
    Quadrature rule = Quadrature.of(2, 2 * order + 6);
    double squares = 0;
    // The four triangles between a square's diagonals each lie in one cell.
    for (int k = 0; k < 4 * n * n * rule.size(); k++) {
      int triangle = k / rule.size();
      int square = triangle / 4;
      double[] point = rule.points()[k % rule.size()];
      double across = (point[0] + point[1]) / 2 * (triangle % 2 == 0 ? 1 : -1);
      double along = (point[0] - point[1]) / 2;
      int row = square / n;
      double x = (square % n + 0.5 + (triangle % 4 < 2 ? across : along)) / n;
      double y = (row + 0.5 + (triangle % 4 < 2 ? along : across)) / n;
      squares +=
          rule.weights()[k % rule.size()]
              / 4
              * Math.pow((flow.scalar("c", x, y) - exact.at(x, y, 0)) / n, 2);
    }
    assertEquals(1, Math.sqrt(squares) / expected, 0.05);
  }

  /** A ring between the radii 1 and 2, which turns, and whose diffusivity varies. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void curvedCellsHaveTheFullRate(int order) {
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      // With D = r, the flux r D dc/dr of c = 1 / r is constant.
      Flow flow =
          Stokes.on(ring(2 << level))
              .order(order)
              .tolerance(1e-11)
              .boundary(
                  "inner",
                  (x, y, z) -> Math.hypot(x, y) < 1.1,
                  Condition.velocity((x, y, z) -> new double[] {-y, x}).smooth())
              .boundary("*", Condition.wall().smooth())
              .scalar(
                  Scalar.named("c", 1)
                      .diffusivity("*", (x, y, z) -> Math.hypot(x, y))
                      .value("*", (x, y, z) -> 1 / Math.hypot(x, y)))
              .solve(1 + 2 * level);
      Random random = new Random(1);
      for (int i = 0; i < 2000; i++) {
        double r = 1.01 + 0.98 * random.nextDouble();
        double angle = 7 * random.nextDouble();
        errors[level] +=
            Math.pow(flow.scalar("c", r * Math.cos(angle), r * Math.sin(angle)) - 1 / r, 2);
      }
      assertEquals(-2 * Math.PI, figure(flow, "c.boundaries.inner.flux"), 3e-3);
    }
    assertEquals(order + 1, Math.log(errors[0] / errors[1]) / Math.log(4), 0.35);
  }

  private static Domain ring(int layers) {
    int around = 12 * layers;
    double[] coordinates = new double[2 * around * (layers + 1)];
    int[] cells = new int[6 * around * layers];
    for (int k = 0; k < around * (layers + 1); k++) {
      int layer = k / around;
      coordinates[2 * k] = (1 + (double) layer / layers) * Math.cos(2 * Math.PI * k / around);
      coordinates[2 * k + 1] = (1 + (double) layer / layers) * Math.sin(2 * Math.PI * k / around);
      int next = layer * around + (k + 1) % around;
      if (layer < layers) {
        System.arraycopy(
            new int[] {k, next, k + around, next, next + around, k + around}, 0, cells, 6 * k, 6);
      }
    }
    return Domain.of(2, coordinates, cells);
  }

  @ParameterizedTest
  @CsvSource({"2,1", "3,3", "3,60"})
  void aConstantStaysAndTheFluxesAddUpToTheSource(int dimension, int ranks) {
    Domain duct =
        dimension == 2 ? box(5, 3, 2) : Domain.box(new int[] {2, 2, 2}, new double[] {2, 1, 1});
    Flow flow =
        Stokes.on(duct)
            .boundary("xmin", Condition.inflow(1))
            .boundary("xmax", Condition.pressure(0))
            .boundary("*", Condition.wall())
            .scalar(
                Scalar.named("T", 1e-3)
                    .value("xmin", 293.15)
                    .transfer("ymin", 2, (x, y, z) -> 293.15))
            .scalar(
                Scalar.named("c", 0.05)
                    .capacity(3)
                    .source((x, y, z) -> x)
                    .value("xmin", (x, y, z) -> y * y)
                    .flux("ymax", (x, y, z) -> 0.3)
                    .transfer("ymin", 2, (x, y, z) -> -1))
            .scalar(Scalar.named("age", 1e-9).source((x, y, z) -> 1).value("xmin", 0))
            .solve(ranks);
    assertEquals(293.15, figure(flow, "T.min"), 1e-9);
    assertEquals(293.15, figure(flow, "T.max"), 1e-9);
    assertEquals(
        2,
        duct.boundaryNames().stream()
            .mapToDouble(name -> figure(flow, "c.boundaries." + name + ".flux"))
            .sum(),
        1e-6);
    assertEquals(0.6, figure(flow, "c.boundaries.ymax.flux"), 1e-12);
    assertEquals(2, figure(flow, "age.boundaries.xmax.mixed_mean"), 2e-4);
    assertFalse(flow.figures().containsKey("scalars.c.boundaries.ymax.mixed_mean"));
  }

  /** Three resistances in a row, in a fluid at rest. */
  @Test
  void heatPassesLayersAndAFilm() {
    Flow flow =
        Stokes.on(box(4, 2, 2))
            .boundary("*", Condition.wall())
            .scalar(
                Scalar.named("T", 1)
                    .diffusivity("*", (x, y, z) -> x < 1 ? 1 : 0.25)
                    .value("xmin", 310)
                    .transfer("xmax", 0.2, (x, y, z) -> 300))
            .solve(3);
    assertEquals(1, figure(flow, "T.boundaries.xmax.flux"), 1e-7);
    assertEquals(305, figure(flow, "T.boundaries.xmax.mean"), 1e-7);
    assertEquals(307, flow.scalar("T", 1.5, 0.3), 1e-7);
    assertEquals(0, figure(flow, "T.mesh_error"), 1e-12);
  }

  /** Its conduction is ten million times its transfer, so rounding keeps the residual large. */
  @ParameterizedTest
  @ValueSource(strings = {"auto", "direct"})
  void aCopperFilmFindsItsLevel(String linear) {
    Flow flow =
        Stokes.on(Domain.box(new int[] {8, 2}, new double[] {1e-3, 1e-5}))
            .linearSolver(linear)
            .boundary("*", Condition.wall())
            .scalar(
                Scalar.named("T", 400)
                    .source((x, y, z) -> 1e7)
                    .transfer("ymax", 5, (x, y, z) -> 300))
            .solve(2);
    assertEquals(320, figure(flow, "T.mean"), 1e-4);
  }

  /** Only round-off moves air that is warmer above. */
  @Test
  void aStratifiedFluidStaysAtRestInLongSteps() {
    UnsteadyFlow run =
        Stokes.on(Domain.box(new int[] {4, 4}, new double[] {0.02, 0.02}))
            .viscosity(1.8e-5)
            .density(1.2)
            .boundary("*", Condition.wall())
            .forceOfScalars((c, x, y, z) -> new double[] {0, -9.81 * 1.2 * (2 - c[0] / 300)})
            .scalar(
                Scalar.named("T", 0.026)
                    .capacity(1200)
                    .value("ymin", 295)
                    .value("ymax", 305)
                    .initial((x, y, z) -> 295 + 500 * y))
            .start(Timeline.until(20), 1);
    assertEquals(300, run.finish().scalar("T", 0.007, 0.01), 1e-5);
    assertTrue(run.steps() < 400, run.steps() + " steps");
  }

  /** Far downstream, the temperature decays at the Nusselt number times the diffusivity. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void platesHaveGraetzsNusseltNumber(int ranks) {
    Flow flow =
        slot(30, 4, 400)
            .order(4)
            .scalar(Scalar.named("T", 1e-3).value("xmin", 1).value("ymin", 0).value("ymax", 0))
            .solve(ranks);
    assertEquals(
        1,
        Math.log(flow.scalar("T", 150, 0.5) / flow.scalar("T", 300, 0.5)) / 150e-3 / 7.540701,
        1e-3);
  }

  /** A long wave in a periodic slot, seen from the mean flow. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aWaveDecaysByTaylorsDispersion(int ranks) {
    double k = 2 * Math.PI / 400;
    UnsteadyFlow run =
        Stokes.on(box(12, 2, 400))
            .order(4)
            .boundary("xmax", Condition.periodic("xmin", 12 * 400))
            .boundary("*", Condition.velocity((x, y, z) -> new double[] {-1, 0}))
            .scalar(Scalar.named("c", 0.05).initial((x, y, z) -> Math.sin(k * x)))
            .start(Timeline.until(20000).steadyFlow(), ranks);
    double dispersion = -Math.log(run.finish().scalar("c", 100, 0.5)) / (k * k * 20000);
    assertEquals(1, dispersion / (0.05 * (1 + 400.0 / 210)), 1e-2);
    assertEquals(0, figure(run.flow(), "c.mean"), 1e-6);
  }

  /** The mesh holds {@code c = g(t) (x^2 + x y)}, so all error is the steps'. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stepsConvergeAtTheRateThree(boolean hasInertia) {
    TimeFunction exact = (x, y, z, t) -> Math.sin(3 * t) * (x * x + x * y);
    Scalar scalar =
        Scalar.named("c", 0.1)
            .capacity(2)
            .valueInTime("*", exact)
            .reaction((c, x, y, z) -> -c[0] * c[0])
            .sourceInTime(
                (x, y, z, t) ->
                    6 * Math.cos(3 * t) * (x * x + x * y)
                        + Math.sin(3 * t) * (2 * Math.cos(t) * (2 * x + y) - 0.2)
                        + Math.pow(exact.at(x, y, z, t), 2));
    Stokes problem =
        Stokes.on(box(2, 2, 1))
            .density(hasInertia ? 1 : 0)
            .boundary("*", Condition.velocityInTime((x, y, z, t) -> new double[] {Math.cos(t), 0}))
            .scalar(scalar);
    double[] errors =
        DoubleStream.of(0.04, 0.01)
            .map(
                step ->
                    problem.start(Timeline.until(1.2).step(step), 2).finish().scalar("c", 0.6, 0.4)
                        - exact.at(0.6, 0.4, 0, 1.2))
            .toArray();
    assertEquals(3, Math.log(errors[0] / errors[1]) / Math.log(4), 0.3, Arrays.toString(errors));
    assertEquals(
        exact.at(0.6, 0.4, 0, 1.2),
        problem.start(Timeline.until(1.2), 1).finish().scalar("c", 0.6, 0.4),
        1e-3);
  }

  /** In a plug flow without diffusion, a second-order reaction leaves {@code 1 / (1 + k x)}. */
  @Test
  void reactionsFollowTheirKinetics() {
    Flow flow =
        Stokes.on(box(12, 1, 1))
            .order(3)
            .boundary("xmin", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .boundary("xmax", Condition.pressure(0))
            .boundary("*", Condition.slip())
            .scalar(
                Scalar.named("A", 1e-7).value("xmin", 1).reaction((c, x, y, z) -> -4 * c[0] * c[0]))
            .scalar(
                Scalar.named("B", 1e-7)
                    .value("xmin", 0)
                    .reaction((c, x, y, z) -> 4 * c[0] * c[0] + 1e6 * (c[2] * 1e6 - 3 * c[1])))
            .scalar(
                Scalar.named("C", 1e-7)
                    .value("xmin", 0)
                    .reaction((c, x, y, z) -> 3 * c[1] - c[2] * 1e6))
            .solve(2);
    assertEquals(0.2, figure(flow, "A.boundaries.xmax.mixed_mean"), 1e-5);
    assertEquals(0.2, figure(flow, "B.boundaries.xmax.mixed_mean"), 1e-5);
    assertEquals(0.6e-6, figure(flow, "C.boundaries.xmax.mixed_mean"), 1e-11);
  }

  @ParameterizedTest
  @CsvSource({"1e4,1", "1e8,1", "1,1e6", "1,1e16"})
  void fluxesBalanceUnderAContrast(double contrast, double transfer) {
    Flow flow =
        slot(8, 8, 4)
            .scalar(
                Scalar.named("c", 1)
                    .diffusivity("*", (x, y, z) -> y < 0.25 ? contrast : 1e-3)
                    .value("xmin", 0)
                    .transfer("ymin", transfer, (x, y, z) -> 0)
                    .value("ymax", 1))
            .solve(2);
    double sum =
        Stream.of("xmin", "xmax", "ymin", "ymax")
            .mapToDouble(name -> figure(flow, "c.boundaries." + name + ".flux"))
            .sum();
    assertEquals(0, sum / figure(flow, "c.boundaries.ymax.flux"), 1e-6);
  }

  /** Neither grows by itself. */
  @Test
  void scalarsThatFeedEachOtherLeaveZero() {
    Flow flow =
        Stokes.on(box(2, 2, 1))
            .boundary("*", Condition.wall())
            .scalar(
                Scalar.named("A", 1)
                    .initial((x, y, z) -> 1e-3)
                    .reaction((c, x, y, z) -> 4 * c[1] - Math.pow(c[0], 3)))
            .scalar(
                Scalar.named("B", 1)
                    .initial((x, y, z) -> 1e-3)
                    .reaction((c, x, y, z) -> 4 * c[0] - Math.pow(c[1], 3)))
            .solve(1);
    assertEquals(2, figure(flow, "A.mean"), 1e-6);
  }

  /** Zero is a steady state too, but time leaves it. */
  @Test
  void growthEndsAtTheStableState() {
    Flow flow =
        Stokes.on(box(2, 2, 1))
            .boundary("*", Condition.wall())
            .scalar(
                Scalar.named("c", 1)
                    .initial((x, y, z) -> 1e-6 * x)
                    .reaction((c, x, y, z) -> 5 * c[0] * (2 - c[0])))
            .solve(1);
    assertEquals(2, figure(flow, "c.mean"), 1e-6);
  }

  /**
   * Blankenbach and others (1989), case 1a. Conduction is a steady state too, and the least
   * disturbance leaves it.
   */
  @ParameterizedTest
  @CsvSource({"0.1,3", "1e-7,1"})
  void aLayerThatIsHeatedFromBelowConvects(double disturbance, int ranks) {
    Flow flow =
        Stokes.on(box(6, 6, 1))
            .order(4)
            .boundary("*", Condition.slip())
            .forceOfScalars((c, x, y, z) -> new double[] {0, 1e4 * c[0]})
            .scalar(
                Scalar.named("T", 1)
                    .value("ymin", 1)
                    .value("ymax", 0)
                    .initial(
                        (x, y, z) ->
                            1 - y + disturbance * Math.cos(Math.PI * x) * Math.sin(Math.PI * y)))
            .solve(ranks);
    assertEquals(1, figure(flow, "T.boundaries.ymax.flux") / 4.884409, 1e-3);
    assertEquals(1, requireNonNull(flow.figures().get("rms_speed")) / 42.864947, 1e-3);
    assertTrue(flow.velocity(0.1, 0.5)[1] > 0);
  }

  /**
   * Between plates at 0 and 1, the viscosity {@code exp(T)} leaves the velocity {@code (1 -
   * exp(-y)) / (1 - 1 / e)}.
   */
  @ParameterizedTest
  @CsvSource({"0,false", "1,false", "1,true"})
  void aViscosityFollowsTheTemperature(double density, boolean inTime) {
    Stokes problem =
        Stokes.on(box(3, 3, 1))
            .order(3)
            .density(density)
            .boundary("xmin", Condition.periodic("xmax"))
            .boundary("ymin", Condition.wall())
            .boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .viscosityOfScalars((c, x, y, z) -> Math.exp(c[0]))
            .scalar(Scalar.named("T", 1).value("ymin", 0).value("ymax", 1));
    Flow flow = inTime ? problem.start(Timeline.until(2), 2).finish() : problem.solve(2);
    assertEquals(Math.expm1(-0.4) / Math.expm1(-1), flow.velocity(0.5, 0.4)[0], 1e-4);
    assertEquals(1 / -Math.expm1(-1), flow.force("ymin")[0], 1e-4);
  }

  @Test
  void aTargetRefinesForTheMixing() {
    String name = "scalars.c.boundaries.xmax.mixed_deviation";
    Flow flow =
        Stokes.on(box(3, 3, 1))
            .boundary("xmin", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .boundary("xmax", Condition.pressure(0))
            .boundary("*", Condition.slip())
            .scalar(Scalar.named("c", 1e-4).value("xmin", (x, y, z) -> y > 0.5 ? 1 : 0))
            .target(5e-3, name)
            .solve(3);
    double exact =
        Math.sqrt(
            IntStream.range(0, 1000)
                .mapToDouble(i -> Math.pow((2 * i + 1) * Math.PI, 2))
                .map(square -> 2 / square * Math.exp(-2e-4 * square))
                .sum());
    assertTrue(flow.adaptedMesh().orElseThrow().reached());
    assertEquals(
        exact,
        requireNonNull(flow.figures().get(name)),
        requireNonNull(flow.uncertainty().get(name)));
  }
}
