package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Inertia and shear thinning, against exact flows. */
class NonlinearTest {
  private static final ViscosityLaw POWER_LAW =
      (rate, x, y, z) -> Math.pow(1e-10 + rate * rate, -0.25);

  private static Stokes box(int... counts) {
    return Stokes.on(Domain.box(counts, Shapes.vector(counts.length, 1, 1, 1)));
  }

  /** The velocity {@code (y^2, z^2, x^2)} has the top modes that a facet's own unknowns lack. */
  @ParameterizedTest
  @CsvSource({"mcs,1", "mcs,3", "mcs-gradient,2", "mcs,60"})
  void aQuadraticFlowIsExact(String scheme, int ranks) {
    Stokes cube = box(2, 2, 2).scheme(scheme).viscosity(0.1).density(3).tolerance(1e-11);
    cube.boundary("*", Condition.velocity((x, y, z) -> new double[] {y * y, z * z, x * x}));
    cube.force(
        (x, y, z) -> new double[] {6 * y * z * z - 0.2, 6 * z * x * x - 0.2, 6 * x * y * y - 0.2});
    Flow flow = cube.solve(ranks);
    assertArrayEquals(new double[] {0.16, 0.49, 0.09}, flow.velocity(0.3, 0.4, 0.7), 1e-9);
    assertEquals(0, flow.pressure(0.3, 0.4, 0.7), 1e-8);
    assertArrayEquals(
        new double[] {0, scheme.equals("mcs") ? -0.1 : 0, -0.2}, flow.force("xmax"), 1e-8);
    assertTrue(flow.steps() <= 10, flow.steps() + " steps");
  }

  @ParameterizedTest
  @CsvSource({"0,0,0", "50,0,0", "0,9810,0", "50,9810,0", "0,9810,1", "50,1,1"})
  void aWarmStartFindsAFluidAtRest(double density, double weight, double layering) {
    Stokes cavity = box(4, 4).viscosityLaw((rate, x, y, z) -> Math.pow(1 + rate * rate, -0.2));
    cavity.density(density).force((x, y, z) -> new double[] {0, -weight * (1 + layering * y)});
    cavity.boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}));
    PreparedSolver solver = cavity.boundary("*", Condition.wall()).prepare(2);
    Flow stirred = solver.solve();
    Flow rest = solver.boundary("ymax", Condition.wall()).solve(stirred);
    assertArrayEquals(new double[2], rest.velocity(0.3, 0.8), 0);
    assertEquals(
        weight * (1 + layering / 2),
        rest.meanPressure("ymin") - rest.meanPressure("ymax"),
        1e-6 * weight);
    assertTrue(rest.steps() <= 20, rest.steps() + " steps");
    assertEquals(density > 0, rest.reynoldsNumber().isPresent());
    assertTrue(rest.pressureDrop().isEmpty());
  }

  @Test
  void theLinearSolverCanBeChosen() {
    Stokes cavity =
        box(4, 4)
            .density(50)
            .boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .boundary("*", Condition.wall());
    Flow direct = cavity.solve(2);
    Flow iterative = cavity.linearSolver("iterative").solve(2);
    assertEquals(
        List.of("direct", "iterative"), List.of(direct.linearSolver(), iterative.linearSolver()));
    assertArrayEquals(direct.velocity(0.3, 0.6), iterative.velocity(0.3, 0.6), 1e-6);
    assertThrows(SolenoidException.class, () -> cavity.linearSolver("lu"));
  }

  @Test
  void aLawNeedsOnlyTheRatesOfItsFlow() {
    ViscosityLaw table =
        (rate, x, y, z) -> {
          if (rate > 500) {
            throw new IllegalArgumentException("beyond the table");
          }
          return 2;
        };
    Stokes shear = box(2, 2).viscosityLaw(table);
    shear.boundary("*", Condition.velocity((x, y, z) -> new double[] {y, 0}));
    assertEquals(2, shear.solve(2).dissipation(), 1e-6);
  }

  @Test
  void aWarmStartKeepsTheFlowOfAPartThatIsStillStirred() {
    Stokes two =
        Stokes.on(Shapes.copies(2, 3, 2, (copy, at) -> new double[] {at[0] + 2 * copy, at[1]}));
    Condition lid = Condition.velocity((x, y, z) -> new double[] {1, 0});
    two.density(20).boundary("left", (x, y, z) -> y > 0.99 && x < 1.5, lid);
    two.boundary("right", (x, y, z) -> y > 0.99 && x > 1.5, lid).boundary("*", Condition.wall());
    PreparedSolver solver = two.prepare(3);
    Flow both = solver.solve();
    Flow one = solver.boundary("right", Condition.wall()).solve(both);
    assertArrayEquals(new double[2], one.velocity(2.3, 0.8), 0);
    assertArrayEquals(both.velocity(0.3, 0.8), one.velocity(0.3, 0.8), 1e-6);
    assertTrue(one.steps() <= 1, one.steps() + " steps");
  }

  /** Between turning cylinders, inertia adds only the pressure that bends the paths. */
  @Test
  void couettesFlowGetsItsCentrifugalPressure() {
    Stokes gap = Stokes.on(Domain.read(Path.of("../meshes/couette.msh.gz"))).order(3).density(20);
    gap.boundary(
        "*",
        Condition.velocity((x, y, z) -> new double[] {-y / (x * x + y * y), x / (x * x + y * y)})
            .smooth());
    Flow flow = gap.solve(3);
    assertArrayEquals(new double[] {0, 1 / 1.02}, flow.velocity(1.02, 0), 1e-4);
    assertEquals(10 * (1 / 1.21 - 1 / 3.61), flow.pressure(0, 1.9) - flow.pressure(1.1, 0), 5e-3);
  }

  /** Suction through porous walls gives a profile in closed form, with drag or without. */
  @ParameterizedTest
  @CsvSource({"Infinity,1", "0.1,3"})
  void inertiaGoesWithPeriodsAndDrag(double permeability, int ranks) {
    Stokes slot = box(1, 16).order(4).density(5).permeability("*", permeability);
    slot.boundary("xmax", Condition.periodic("xmin"));
    slot.boundary("*", Condition.velocity((x, y, z) -> new double[] {y, 1}));
    double spread = Math.sqrt(6.25 + 1 / permeability);
    double exact = Math.exp(2.5 * (0.7 - 1)) * Math.sinh(0.7 * spread) / Math.sinh(spread);
    assertEquals(exact, slot.solve(ranks).velocity(0.5, 0.7)[0], 1e-6);
  }

  @ParameterizedTest
  @CsvSource({"0,1e-3,1e-3", "1000,1e-3,1e-3", "1000,1,1e-6"})
  void poiseuillesFlowBetweenTwoPressuresIgnoresTheDensity(
      double density, double drop, double width) {
    Stokes slot =
        Stokes.on(Domain.box(new int[] {6, 4}, new double[] {4e-3, width}))
            .viscosity(1e-3)
            .density(density);
    slot.boundary("xmin", Condition.pressure(101_325 + 1e3 * drop))
        .boundary("xmax", Condition.pressure(101_325));
    Flow flow = slot.boundary("*", Condition.wall()).solve(2);
    assertEquals(1, flow.flux("xmax") / (1e3 * drop / 4e-3 * Math.pow(width, 3) / 12e-3), 1e-6);
  }

  @Test
  void aFluidAtRestNeedsNoSteps() {
    Stokes tank = box(3, 3).density(1000).viscosityLaw((rate, x, y, z) -> 1 / Math.sqrt(rate));
    Flow flow =
        tank.force((x, y, z) -> new double[] {0, -9810}).boundary("*", Condition.wall()).solve(2);
    assertEquals(0, flow.dissipation());
    assertEquals(1, flow.steps());
  }

  /** A jet along one wall of a short box draws fluid in through the rest of the outlet. */
  @Test
  void backflowAtAnOutletConverges() {
    Stokes jet = box(12, 12).viscosity(2e-3).density(1);
    jet.boundary(
        "xmin", Condition.velocity((x, y, z) -> new double[] {Math.max(0, 16 * y * (0.5 - y)), 0}));
    Flow flow =
        jet.boundary("xmax", Condition.traction((x, y, z) -> new double[2]))
            .boundary("*", Condition.wall())
            .solve(2);
    assertTrue(flow.velocity(1, 0.8)[0] < -0.01, () -> Arrays.toString(flow.velocity(1, 0.8)));
    assertEquals(1.0 / 3, flow.flux("xmax"), 1e-7);
  }

  /** The flow rate of a power law of index {@code n} is {@code 2 n / (2 n + 1) 2^(-2 - 1 / n)}. */
  @ParameterizedTest
  @CsvSource({
    "2,mcs,2,0.5,0",
    "2,mcs,2,0.25,0",
    "2,mcs,3,1.8,0",
    "2,mcs,2,0.5,30",
    "3,mcs,2,0.5,0",
    "3,hdg,1,0.5,0"
  })
  void aPowerLawHasItsFlowRate(int d, String scheme, int order, double index, double density) {
    Stokes slot =
        Stokes.on(
            Domain.box(
                d == 2 ? new int[] {1, 48} : new int[] {1, 48, 1},
                Shapes.vector(d, 0.03, 1, 0.03)));
    slot.scheme(scheme)
        .order(order)
        .density(density)
        .viscosityLaw((rate, x, y, z) -> Math.pow(1e-10 + rate * rate, (index - 1) / 2));
    if (d == 3) {
      slot.boundary("zmax", Condition.periodic("zmin"));
    }
    Flow flow =
        slot.boundary("xmax", Condition.periodic("xmin", 0.03))
            .boundary("*", Condition.wall())
            .solve(2);
    double exact = 2 * index / (2 * index + 1) * Math.pow(2, -2 - 1 / index) * (d == 2 ? 1 : 0.03);
    assertEquals(exact, flow.flux("xmax"), 5e-3 * exact);
    assertTrue(flow.steps() <= 25, flow.steps() + " steps");
  }

  /** A yield stress of 0.2 leaves a plug 0.4 wide, and Buckingham's flow rate of 0.036. */
  @Test
  void aRegularisedBinghamFluidHasItsPlug() {
    Stokes slot =
        box(2, 40).viscosityLaw((rate, x, y, z) -> 1 + 0.2 / Math.sqrt(1e-8 + rate * rate));
    Flow flow =
        slot.boundary("xmax", Condition.periodic("xmin", 1))
            .boundary("*", Condition.wall())
            .solve(1);
    assertEquals(0.036, flow.flux("xmax"), 2e-4);
    assertEquals(flow.velocity(0.3, 0.5)[0], flow.velocity(0.3, 0.6)[0], 1e-4);
  }

  @Test
  void aPreparedSolverChangesItsFluidAndStartsFromAFlow() {
    Stokes cavity =
        box(6, 6)
            .viscosity(0.01)
            .boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}));
    PreparedSolver solver = cavity.boundary("*", Condition.wall()).prepare(2);
    Flow creeping = solver.solve();
    Flow slower = solver.density(1).solve();
    Flow continued = solver.density(1.1).solve(slower);
    Flow fresh = cavity.density(1.1).solve(3);
    assertArrayEquals(fresh.velocity(0.3, 0.6), continued.velocity(0.3, 0.6), 1e-6);
    assertTrue(continued.steps() < fresh.steps());
    assertArrayEquals(
        cavity.viscosityLaw(POWER_LAW).solve(1).velocity(0.3, 0.6),
        solver.viscosityLaw(POWER_LAW).solve(continued).velocity(0.3, 0.6),
        1e-6);
    assertArrayEquals(
        creeping.velocity(0.3, 0.6), solver.density(0).viscosity(0.01).solve().velocity(0.3, 0.6));
  }

  @Test
  void whatDoesNotGoTogetherIsRefusedByName() {
    Supplier<Stokes> closed =
        () -> box(2, 2).boundary("*", Condition.wall()).force((x, y, z) -> new double[] {y, 0});
    assertRefused(
        closed.get().viscosityLaw(POWER_LAW).scheme("mcs-gradient"),
        "\"mcs-gradient\" lacks the symmetric gradient");
    assertRefused(
        closed.get().viscosityLaw(POWER_LAW).permeability("*", 1),
        "fluid.permeability does not go");
    assertRefused(
        closed.get().density(1).scheme("stream-function"), "\"stream-function\" has no inertia");
    assertRefused(
        closed.get().viscosityLaw((rate, x, y, z) -> rate - 0.5), "where the shear rate is");
  }

  private static void assertRefused(Stokes problem, String part) {
    String message = assertThrows(SolenoidException.class, () -> problem.solve(2)).getMessage();
    assertTrue(message.contains(part), message);
  }
}
