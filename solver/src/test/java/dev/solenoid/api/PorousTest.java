package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Brinkman's drag, against exact flows. */
class PorousTest {
  private static final double DEPTH = 0.2;

  /** A unit force along a unit slot, whose walls are across y. */
  private static Stokes slot(int d, int n, int order) {
    int[] counts = d == 2 ? new int[] {1, n} : new int[] {1, n, 1};
    Stokes slot = Stokes.on(Domain.box(counts, Shapes.vector(d, 1.0 / n, 1, 1.0 / n)));
    if (d == 3) {
      slot.boundary("zmax", Condition.periodic("zmin"));
    }
    slot.boundary("xmax", Condition.periodic("xmin")).boundary("*", Condition.wall());
    return slot.order(order).tolerance(1e-12).force((x, y, z) -> Shapes.vector(d, 1, 0, 0));
  }

  private static double inSlot(double y) {
    return DEPTH * DEPTH * (1 - Math.cosh((y - 0.5) / DEPTH) / Math.cosh(0.5 / DEPTH));
  }

  /** The bed fills the lower half. Speed and shear are continuous at its top. */
  private static double overBed(double y) {
    double k = DEPTH * DEPTH;
    double cosh = Math.cosh(0.5 / DEPTH);
    double sinh = Math.sinh(0.5 / DEPTH);
    double b = (0.125 - k * (1 - cosh) + 0.5 * DEPTH * sinh) / (sinh + 0.5 * cosh / DEPTH);
    if (y < 0.5) {
      return k * (1 - Math.cosh(y / DEPTH)) + b * Math.sinh(y / DEPTH);
    }
    double shear = b * cosh / DEPTH - DEPTH * sinh;
    return k * (1 - cosh) + b * sinh + shear * (y - 0.5) - (y - 0.5) * (y - 0.5) / 2;
  }

  private static double error(int d, int n, int order, boolean bed) {
    Flow flow =
        slot(d, n, order)
            .permeability(
                "*", (x, y, z) -> bed && y > 0.5 ? Double.POSITIVE_INFINITY : DEPTH * DEPTH)
            .solve(2);
    double sum = 0;
    for (int i = 0; i < 400; i++) {
      double y = (i + 0.5) / 400;
      double speed = flow.velocity(Shapes.vector(d, 0.37 / n, y, 0.21 / n))[0];
      sum += Math.pow(speed - (bed ? overBed(y) : inSlot(y)), 2) / 400;
    }
    return Math.sqrt(sum);
  }

  @ParameterizedTest
  @CsvSource({
    "2,1,false",
    "2,2,false",
    "2,3,false",
    "2,1,true",
    "2,2,true",
    "2,3,true",
    "3,1,true",
    "3,2,false",
    "3,2,true"
  })
  void aSlotAndABedConvergeAtTheFullRate(int d, int order, boolean bed) {
    double rate = Math.log(error(d, 16, order, bed) / error(d, 32, order, bed)) / Math.log(2);
    assertEquals(order + 1, rate, 0.15);
  }

  @Test
  void theDragIsInTheForcesAndTheDissipation() {
    Flow flow =
        slot(2, 8, 2)
            .viscosity(3)
            .permeability("*", (x, y, z) -> y < 0.5 ? 0.01 : Double.POSITIVE_INFINITY)
            .solve(3);
    double walls = flow.force("ymin")[0] + flow.force("ymax")[0];
    assertTrue(flow.regionForce("*")[0] > 0.3 / 8);
    assertEquals(1.0 / 8, walls + flow.regionForce("*")[0], 1e-11);
    assertEquals(flow.flux("xmax") / 8, flow.dissipation(), 1e-13);
  }

  @ParameterizedTest
  @CsvSource({"1,1", "1e-5,1e-14"})
  void aUniformMediumGivesItsOwnTensorBack(double side, double size) {
    double[][] rows = {{3 * size, size, 0}, {size, 2 * size, size / 5}, {0, size / 5, size / 2}};
    Stokes cell = Stokes.on(Domain.box(new int[] {2, 2, 2}, new double[] {side, side, side}));
    List.of("x", "y", "z").forEach(x -> cell.boundary(x + "max", Condition.periodic(x + "min")));
    double[][] measured =
        cell.viscosity(1e-3).permeability("*", rows).solvePermeability(3).tensor();
    for (int row = 0; row < 3; row++) {
      assertArrayEquals(rows[row], measured[row], 1e-6 * size);
    }
  }

  /** The flow {@code (-y, x)} has no viscous force, and the given one is its drag. */
  @Test
  void curvedCellsHaveTheDragOfTheirTrueShape() {
    Stokes ring =
        Stokes.on(Domain.read(Path.of("../meshes/couette.msh.gz")))
            .order(3)
            .permeability("*", 0.01);
    ring.boundary("*", Condition.velocity((x, y, z) -> new double[] {-y, x}).smooth());
    Flow flow = ring.force((x, y, z) -> new double[] {-100 * y, 100 * x}).solve(2);
    assertArrayEquals(new double[] {-0.3, 1}, flow.velocity(1, 0.3), 1e-5);
    assertEquals(100 * 7.5 * Math.PI, flow.dissipation(), 0.1);
  }

  @Test
  void whatIsNoPermeabilityIsRefused() {
    Stokes slot = slot(2, 2, 2);
    assertRefused(() -> slot.permeability("*", 0), "must be positive");
    assertRefused(() -> slot.permeability("*", new double[][] {{1, 0.1}, {0.101, 1}}), "symmetric");
    assertRefused(
        () -> slot.permeability("*", new double[][] {{1, 2}, {2, 1}}), "positive definite");
    assertRefused(() -> slot.permeability("*", (x, y, z) -> y - 0.5).solve(2), "must be positive");
    assertRefused(
        () -> slot.permeability("*", new double[][] {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}).solve(2),
        "needs 2 rows");
    assertRefused(() -> slot(2, 2, 2).permeability("bed", 1).solve(2), "no cell group");
    assertRefused(
        () -> slot(2, 2, 2).viscosity((x, y, z) -> 1 + y).solvePermeability(2), "one viscosity");
    assertRefused(
        () -> slot(2, 2, 2).boundary("ymax", Condition.pressure(0)).solvePermeability(2),
        "each boundary");
  }

  private static void assertRefused(Runnable call, String part) {
    String message = assertThrows(SolenoidException.class, call::run).getMessage();
    assertTrue(message.contains(part), message);
  }
}
