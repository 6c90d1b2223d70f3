package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.element.Vectors;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Torque and wall shear, against formulas. */
@Timeout(120)
class WallLoadTest {
  private static final double ATMOSPHERE = 101325;
  private static final double VISCOSITY = 0.5;

  private static Domain unitBox(int d, int n) {
    int[] counts = new int[d];
    Arrays.fill(counts, n);
    return Domain.box(counts, Shapes.vector(d, 1, 1, 1));
  }

  private static Stokes tight(Domain domain, String scheme, int order) {
    return Stokes.on(domain).viscosity(VISCOSITY).scheme(scheme).order(order).tolerance(1e-12);
  }

  /**
   * A drop of 3 along a slot of unit length and height {@code h} gives the shear {@code 3 h / 2}.
   */
  @ParameterizedTest
  @CsvSource({
    "2, mcs, 2, 1",
    "2, mcs-gradient, 2, 1",
    "2, mcs, 4, 1",
    "2, mcs, 2, 0.01",
    "3, mcs, 2, 1",
    "3, mcs-gradient, 2, 1",
    "3, mcs-gradient, 3, 1"
  })
  void poiseuillesShearIsExactAtAnyPressureLevel(int d, String scheme, int order, double height) {
    Domain slot =
        Domain.box(d == 2 ? new int[] {3, 2} : new int[] {2, 2, 1}, Shapes.vector(d, 1, height, 1));
    double shear = 1.5 * height;
    for (int ranks : List.of(1, 3)) {
      for (double level : List.of(0.0, ATMOSPHERE)) {
        Stokes problem =
            tight(slot, scheme, order)
                .boundary("xmin", Condition.pressure(level + 3))
                .boundary("xmax", Condition.pressure(level))
                .boundary("ymin", Condition.wall())
                .boundary("ymax", Condition.wall());
        Flow flow = (d == 2 ? problem : problem.boundary("*", Condition.slip())).solve(ranks);
        for (String wall : List.of("ymin", "ymax")) {
          assertEquals(1, flow.meanShearStress(wall) / shear, 1e-8);
          assertEquals(1, flow.maxShearStress(wall) / shear, 1e-8);
        }
        // The gradient form has no shear of its own on a cross-section.
        assertEquals(1, flow.maxShearStress("xmax") / shear, 1e-8);
        assertEquals(0.5, flow.meanShearStress("xmax") / shear, 1e-8);
        double[] middle = Shapes.vector(d, 0.5, height / 2, 0.5);
        double turn = 0.25 + shear * height / 2;
        assertArrayEquals(new double[] {0, 0, turn}, flow.torque("ymin", middle), 1e-8);
        assertArrayEquals(new double[3], flow.torque("xmax", middle), 1e-8);
      }
    }
  }

  /** The stress of {@code u = (2 x + y, 3 x - 2 y, 0)} is {@code mu [[4, 4], [4, -4]]}. */
  @ParameterizedTest
  @CsvSource({"2, mcs", "2, mcs-gradient", "3, mcs", "3, mcs-gradient", "3, hdg"})
  void aLinearFlowIsExactAtOrderOne(int d, String scheme) {
    Flow flow =
        tight(unitBox(d, 2), scheme, 1)
            .boundary(
                "*", Condition.velocity((x, y, z) -> Shapes.vector(d, 2 * x + y, 3 * x - 2 * y, 0)))
            .solve(3);
    assertEquals(2, flow.meanShearStress("xmax"), 1e-9);
    assertEquals(2, flow.maxShearStress("ymin"), 1e-9);
    // The traction (-2, -2) acts at (1, 0.5, 0.5).
    assertArrayEquals(new double[] {d - 2, 2 - d, -1}, flow.torque("xmax"), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({
    "2, mcs, 1",
    "2, mcs, 3",
    "2, mcs-gradient, 1",
    "2, mcs-gradient, 2",
    "3, mcs, 1",
    "3, mcs, 2",
    "3, mcs-gradient, 1",
    "3, mcs-gradient, 2",
    "3, hdg, 1"
  })
  void aRigidRotationHasNoShearAndNoTorque(int d, String scheme, int order) {
    double tilt = d - 2;
    Domain box = unitBox(d, 2);
    VectorFunction turning =
        (x, y, z) -> Shapes.vector(d, 1 + 2 * tilt * z - y, x - 3 * tilt * z, 3 * y - 2 * x);
    Flow flow = tight(box, scheme, order).boundary("*", Condition.velocity(turning)).solve(3);
    for (String side : box.boundaryNames()) {
      assertEquals(0, flow.maxShearStress(side), 1e-9, side);
      assertArrayEquals(new double[3], flow.torque(side, Shapes.vector(d, 3, -1, 2)), 1e-9, side);
    }
  }

  /** On the unit box, {@code f = (y^2, -9, x)} has the torque {@code (19/4, -1/6, -19/4)} in 3D. */
  @ParameterizedTest
  @CsvSource({
    "2, mcs, 1", "2, mcs-gradient, 1", "2, mcs-gradient, 3", "2, stream-function, 1",
    "2, stream-function, 2", "3, mcs, 1", "3, mcs, 2", "3, mcs-gradient, 1",
    "3, mcs-gradient, 2", "3, hdg, 1", "3, stream-function, 2"
  })
  void torquesAddUpToThatOfTheBodyForce(int d, String scheme, int order) {
    Domain box = unitBox(d, 2);
    Stokes problem = tight(box, scheme, order).force((x, y, z) -> Shapes.vector(d, y * y, -9, x));
    if (!scheme.equals("stream-function")) {
      problem =
          problem
              .boundary("ymax", Condition.velocity((x, y, z) -> Shapes.vector(d, 1 + z, 0, x * x)))
              .boundary("xmin", Condition.slip())
              .boundary("xmax", Condition.pressure((x, y, z) -> ATMOSPHERE + y));
    }
    Flow flow = problem.boundary("*", Condition.wall()).solve(3);
    double[] sum = new double[3];
    for (String side : box.boundaryNames()) {
      Arrays.setAll(sum, x -> sum[x] + flow.torque(side)[x]);
    }
    assertArrayEquals(new double[] {(d - 2) * 4.75, (2 - d) / 6.0, -4.75}, sum, 1e-8);
    double[] point = {2, -3, d - 2};
    double[] shifted = new double[3];
    Vectors.cross(point, Arrays.copyOf(flow.force("ymin"), 3), shifted);
    Arrays.setAll(shifted, x -> flow.torque("ymin")[x] - shifted[x]);
    assertArrayEquals(shifted, flow.torque("ymin", Arrays.copyOf(point, d)), 1e-8);
  }

  /** Water under an atmosphere, in a tank a million of its sizes from the origin. */
  @ParameterizedTest
  @CsvSource({"2, mcs, 1", "3, hdg, 1", "3, mcs-gradient, 2"})
  void hydrostaticsKeepsItsDigitsFarFromTheOrigin(int d, String scheme, int order) {
    double far = 1e6;
    Domain tank = Shapes.mapped(d, 2, p -> new double[] {far + p[0], far + p[1], far + p[2]});
    Flow flow =
        tight(tank, scheme, order)
            .force((x, y, z) -> Shapes.vector(d, 0, -9810, 0))
            .boundary("top", (x, y, z) -> y > far + 0.99, Condition.pressure(ATMOSPHERE))
            .boundary("dam", (x, y, z) -> x > far + 0.99, Condition.wall())
            .boundary("*", Condition.wall())
            .solve(2);
    double[] centre = Shapes.vector(d, far + 1, far + 0.5, far + 0.5);
    assertArrayEquals(new double[] {0, 0, 9810.0 / 12}, flow.torque("dam", centre), 1e-8);
    assertEquals(0, flow.maxShearStress("dam"), 1e-10);
  }

  @ParameterizedTest
  @CsvSource({"mcs, 1", "mcs, 2", "mcs-gradient, 1", "mcs-gradient, 2"})
  void couettesTorqueConvergesAtSecondOrder(String scheme, int order) {
    double[] errors = new double[2];
    for (int level = 0; level < 2; level++) {
      Flow flow =
          tight(annulus(4 << level), scheme, order)
              .tolerance(1e-9)
              .boundary(
                  "inner",
                  (x, y, z) -> Math.hypot(x, y) < 1.5,
                  Condition.velocity((x, y, z) -> new double[] {-y, x}))
              .boundary("outer", (x, y, z) -> Math.hypot(x, y) > 1.5, Condition.wall())
              .solve(2);
      errors[level] = Math.abs(flow.torque("inner")[2] / (-16 * Math.PI / 3 * VISCOSITY) - 1);
      assertEquals(-flow.torque("inner")[2], flow.torque("outer")[2], 1e-6);
    }
    String found = Arrays.toString(errors);
    assertTrue(errors[1] < 0.01, found);
    assertEquals(2, Math.log(errors[0] / errors[1]) / Math.log(2), 0.25, found);
  }

  /** Between the radii 1 and 2, with so many layers of cells. */
  private static Domain annulus(int layers) {
    int spokes = 8 * layers;
    double[] coordinates = new double[2 * spokes * (layers + 1)];
    for (int v = 0; v < spokes * (layers + 1); v++) {
      int ring = v / spokes;
      double radius = 1 + (double) ring / layers;
      coordinates[2 * v] = radius * Math.cos(2 * Math.PI * (v % spokes) / spokes);
      coordinates[2 * v + 1] = radius * Math.sin(2 * Math.PI * (v % spokes) / spokes);
    }
    int[] cells = new int[6 * spokes * layers];
    for (int v = 0; v < spokes * layers; v++) {
      int next = v - v % spokes + (v + 1) % spokes;
      int[] pair = {v, next, next + spokes, v, next + spokes, v + spokes};
      System.arraycopy(pair, 0, cells, 6 * v, 6);
    }
    return Domain.of(2, coordinates, cells);
  }

  @Test
  void aLineHasNoValuesOutsideTheFluid() {
    Flow flow =
        tight(unitBox(2, 2), "mcs", 1)
            .boundary("*", Condition.velocity((x, y, z) -> new double[] {y, 0}))
            .solve(3);
    double[][] rows = flow.sampleLine(new double[] {1, 0}, new double[] {1, 1.01}, 102);
    assertArrayEquals(new double[] {0.3, 0, 0}, rows[30], 1e-9);
    assertArrayEquals(new double[] {1, 0, 0}, rows[100], 1e-9);
    assertTrue(Arrays.stream(rows[101]).allMatch(Double::isNaN));
    assertThrows(SolenoidException.class, () -> flow.sampleLine(new double[2], new double[2], 1));
    assertThrows(SolenoidException.class, () -> flow.sampleLine(new double[2], new double[3], 2));
    assertThrows(SolenoidException.class, () -> flow.torque("xmin", 0, Double.NaN));
  }
}
