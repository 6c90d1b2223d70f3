package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaffleAndResistanceTest {
  private static final Region MIDDLE = (x, y, z) -> Math.abs(y - 0.5) < 1e-9;

  /** A slot of length 4 and height 1, whose flow is the same in 2D and 3D. */
  private static Stokes slot(int d) {
    Stokes stokes =
        Stokes.on(
                Domain.box(
                    Arrays.copyOf(new int[] {8, 4, 2}, d),
                    Arrays.copyOf(new double[] {4, 1, 1}, d)))
            .tolerance(1e-11)
            .boundary("*", Condition.wall());
    return d == 2
        ? stokes
        : stokes.boundary("zmin", Condition.slip()).boundary("zmax", Condition.slip());
  }

  private static Stokes withTwoOutlets(Stokes stokes, double level, double lower, double upper) {
    return stokes
        .boundary("lower", (x, y, z) -> x > 3.999 && y < 0.5, Condition.pressure(level, lower))
        .boundary("upper", (x, y, z) -> x > 3.999 && y > 0.5, Condition.pressure(level, upper));
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 0", "2, 3, 101325", "3, 1, 101325", "3, 3, 0"})
  void twoBranchesShareTheFlowByTheirResistances(int d, int ranks, double level) {
    Flow flow =
        withTwoOutlets(slot(d), level, 100, 5000)
            .boundary("xmin", Condition.pressure(level + 1))
            .boundary("plate", MIDDLE, Condition.baffle())
            .solve(ranks);
    double branch = 12 * 4 / Math.pow(0.5, 3);
    double lower = 1 / (branch + 100);
    double upper = 1 / (branch + 5000);
    assertEquals(lower, flow.flux("lower"), 1e-7 * lower);
    assertEquals(upper, flow.flux("upper"), 1e-7 * upper);
    assertEquals(level + 5000 * upper, flow.meanPressure("upper"), 1e-7);
    assertEquals(8, flow.area("plate"), 1e-12);
    // The plate takes half of each branch's drag, and the difference of their mean pressures.
    assertEquals(branch * (lower + upper) / 4, flow.force("plate")[0], 1e-7);
    assertEquals(2 * (100 * lower - 5000 * upper), flow.force("plate")[1], 1e-7);
    assertEquals(List.of(), flow.notes());
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 1e-12", "2, 3, 1", "2, 3, 1e4", "3, 3, 1e4", "2, 1, 1e8", "3, 2, 1e8"})
  void eachOutletHasItsResistanceTimesItsFlow(int d, int ranks, double resistance) {
    Flow flow =
        withTwoOutlets(slot(d), 0, resistance, 3 * resistance)
            .tolerance(1e-8)
            .boundary("xmin", Condition.inflow(1))
            .boundary("plate", (x, y, z) -> MIDDLE.contains(x, y, z) && x > 2, Condition.baffle())
            .solve(ranks);
    assertEquals(1, flow.flux("lower") + flow.flux("upper"), 1e-6);
    double bound = 1e-6 * (resistance + 100);
    assertEquals(resistance * flow.flux("lower"), flow.force("lower")[0] / 0.5, bound);
    assertEquals(3 * resistance * flow.flux("upper"), flow.force("upper")[0] / 0.5, bound);
    // Each branch is half as long as the slot, and its entrance adds a little.
    assertEquals(
        (3 * resistance + 192) / (4 * resistance + 384),
        flow.flux("lower"),
        1e-6 + 10 / (resistance + 1e3));
    assertTrue(flow.iterations() <= 60, flow.iterations() + " iterations");
  }

  @ParameterizedTest
  @CsvSource({"2, 1, 0", "2, 3, 101325", "3, 1, 101325", "3, 3, 0"})
  void nothingPassesABaffleThatClosesTheSlot(int d, int ranks, double level) {
    Flow flow =
        slot(d)
            .boundary("xmin", Condition.pressure(level + 1))
            .boundary("xmax", Condition.pressure(level))
            .boundary("valve", (x, y, z) -> Math.abs(x - 2) < 1e-9, Condition.baffle())
            .solve(ranks);
    assertEquals(0, flow.flux("xmax"), 1e-12);
    assertEquals(1, flow.force("valve")[0], 1e-9);
    assertEquals(List.of(), flow.notes());
  }

  @ParameterizedTest
  @CsvSource({"2, 0", "2, 1", "3, 0"})
  void aPlateOfOneFacetsWidthHoldsTheFluid(int d, int refinements) {
    Flow flow =
        slot(d)
            .refine(refinements)
            .boundary("xmin", Condition.pressure(1))
            .boundary("xmax", Condition.pressure(0))
            .boundary(
                "plate",
                (x, y, z) -> Math.abs(x - 2) < 1e-9 && y > 0.25 && y < 0.5,
                Condition.baffle())
            .solve(3);
    assertEquals(0.5, flow.area("plate"), 1e-12);
    assertEquals(0, flow.velocity(Arrays.copyOf(new double[] {2, 0.4, 0.3}, d))[0], 1e-10);
    assertTrue(flow.flux("xmax") < 0.8 / 48);
    assertEquals(1, flow.force("plate")[0] + flow.force("ymin")[0] + flow.force("ymax")[0], 1e-8);
  }

  @Test
  void aPreparedSolverKeepsItsResistance() {
    PreparedSolver solver =
        slot(2)
            .boundary("xmin", Condition.pressure(1))
            .boundary("xmax", Condition.pressure(0, 52))
            .prepare(2);
    Flow first = solver.solve();
    assertEquals(0.01, first.flux("xmax"), 1e-9);
    assertEquals(
        0.005,
        solver.boundary("xmax", Condition.pressure(0.5, 52)).solve(first).flux("xmax"),
        1e-9);
    assertEquals(0.5 / 148, solver.viscosity(2).solve().flux("xmax"), 1e-9);
    assertRefused("another resistance", () -> solver.boundary("xmax", Condition.pressure(0)));
  }

  @Test
  void faultsNameTheirCause() {
    assertRefused("0 or more", () -> Condition.pressure(0, -1));
    assertRefused("every cell", () -> slot(2).boundary("*", Condition.baffle()).solve(1));
    assertRefused(
        "no facet", () -> slot(2).boundary("p", (x, y, z) -> x < 0, Condition.baffle()).solve(2));
    assertRefused(
        "only a part",
        () ->
            slot(2)
                .boundary("p", (x, y, z) -> Math.abs(x - 2.25) < 1e-9, Condition.baffle())
                .solve(2));
    assertRefused(
        "several separate parts",
        () ->
            slot(2)
                .boundary("p", MIDDLE, Condition.baffle())
                .boundary("xmax", Condition.pressure(0, 1))
                .solve(2));
  }

  private static void assertRefused(String cause, Executable action) {
    String message = assertThrows(SolenoidException.class, action).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
