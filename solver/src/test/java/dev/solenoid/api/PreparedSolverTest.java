package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A solver that is used again must give the answer of a fresh one. */
class PreparedSolverTest {
  private static final ScalarFunction LAYERS = (x, y, z) -> y > 0.5 ? 1e7 : 2;

  @TempDir Path folder;

  private static Stokes duct(int d) {
    int[] counts = d == 2 ? new int[] {12, 6} : new int[] {4, 2, 2};
    return Stokes.on(Domain.box(counts, Arrays.copyOf(new double[] {2, 1, 1}, d)))
        .tolerance(1e-10)
        .boundary("in", (x, y, z) -> x < 1e-9, Condition.inflow(1))
        .boundary("xmax", Condition.pressure(0))
        .boundary("*", Condition.wall());
  }

  private static VectorFunction swirl(int d) {
    return (x, y, z) -> Arrays.copyOf(new double[] {30 * y, -x * x, 5}, d);
  }

  private static void assertSameFlow(Flow fresh, Flow reused) {
    int d = fresh.force("ymin").length;
    double[] point = Arrays.copyOf(new double[] {1.3, 0.4, 0.6}, d);
    assertArrayEquals(
        fresh.velocity(point), reused.velocity(point), 1e-7 * Math.abs(fresh.flux("xmax")));
    assertEquals(1, reused.pressure(point) / fresh.pressure(point), 1e-7);
    assertEquals(1, reused.force("ymin")[0] / fresh.force("ymin")[0], 1e-7);
    assertEquals(1, reused.dissipation() / fresh.dissipation(), 1e-7);
  }

  @ParameterizedTest
  @CsvSource({"2, 1", "2, 3", "3, 2"})
  void newLoadsAndViscositiesGiveTheAnswersOfFreshSolves(int d, int ranks) {
    PreparedSolver solver = duct(d).prepare(ranks);
    Flow first = solver.solve();
    double dissipation = first.dissipation();
    Stokes fresh =
        duct(d)
            .force(swirl(d))
            .boundary("in", (x, y, z) -> x < 1e-9, Condition.inflow(-3))
            .boundary("xmax", Condition.pressure(101325));
    solver
        .force(swirl(d))
        .boundary("in", Condition.inflow(-3))
        .boundary("xmax", Condition.pressure(101325));
    Flow loaded = fresh.solve(ranks);
    assertSameFlow(loaded, solver.solve());
    assertSameFlow(loaded, solver.solve(first));

    ScalarFunction graded = (x, y, z) -> 1e-3 * (1 + x);
    Flow refilled = solver.viscosity(graded).solve();
    Flow expected = fresh.viscosity(graded).solve(ranks);
    assertSameFlow(expected, refilled);
    assertEquals(expected.iterations(), refilled.iterations());
    assertSameFlow(fresh.viscosity(LAYERS).solve(ranks), solver.viscosity(LAYERS).solve(refilled));
    assertSameFlow(loaded, solver.viscosity(1).solve());
    assertSameFlow(duct(d).solve(1), first);
    assertEquals(dissipation, first.dissipation());
  }

  @Test
  void aNearbyFlowSavesIterations() {
    PreparedSolver solver = duct(2).prepare(2);
    Flow first = solver.solve();
    Flow next = solver.boundary("in", Condition.inflow(1.0001)).solve(first);
    assertEquals(1.0001, next.flux("xmax"), 1e-9);
    assertTrue(next.iterations() < 0.8 * first.iterations(), next.iterations() + " iterations");
    Flow rest = solver.boundary("in", Condition.wall()).solve(next);
    assertArrayEquals(new double[2], rest.velocity(1, 0.5), 0);
  }

  /** A new viscosity scales the pressure under a given flow rate, and else the velocity. */
  @ParameterizedTest
  @CsvSource({"true, 1", "false, 3"})
  void multiplesOfTheLastFlowCostFewIterationsAndNoAccuracy(boolean givenRate, int ranks) {
    DoubleFunction<Condition> inlet = givenRate ? Condition::inflow : Condition::pressure;
    Stokes duct = duct(2).boundary("in", (x, y, z) -> x < 1e-9, inlet.apply(1));
    Flow unit = duct.tolerance(1e-13).solve(1);
    PreparedSolver solver = duct.tolerance(1e-8).prepare(ranks);
    Flow flow = solver.solve();
    int cold = flow.iterations();
    int warm = 0;
    for (int point = 1; point <= 20; point++) {
      double drive = Math.pow(-3, point % 7);
      double viscosity = Math.pow(10, point / 2 % 5 - 2);
      flow = solver.boundary("in", inlet.apply(drive)).viscosity(viscosity).solve(flow);
      warm += flow.iterations();
      double speed = givenRate ? drive : drive / viscosity;
      double error = Math.abs(flow.velocity(1.3, 0.4)[0] / speed / unit.velocity(1.3, 0.4)[0] - 1);
      assertTrue(error < Math.min(1e-6, 30 * flow.errorEstimate() + 1e-12), error + " at " + point);
      assertEquals(speed * viscosity / flow.force("ymin")[0], 1 / unit.force("ymin")[0], 1e-6);
    }
    assertTrue(warm < 20 * cold / 5, warm + " iterations, and " + cold + " from rest");
  }

  @Test
  void eachConnectedPartTakesItsOwnMultiple() {
    PreparedSolver solver =
        Stokes.on(Shapes.copies(2, 6, 2, (copy, at) -> new double[] {at[0], at[1] + 2 * copy}))
            .boundary("lower", (x, y, z) -> x < 1e-9 && y < 1.5, Condition.inflow(1))
            .boundary("upper", (x, y, z) -> x < 1e-9 && y > 1.5, Condition.inflow(1))
            .boundary("out", (x, y, z) -> x > 1 - 1e-9, Condition.pressure(0))
            .boundary("*", Condition.wall())
            .prepare(2);
    Flow first = solver.solve();
    solver.boundary("lower", Condition.inflow(1e4)).boundary("upper", Condition.inflow(-1e-4));
    Flow next = solver.solve(first);
    assertTrue(next.iterations() < first.iterations() / 3.0, next.iterations() + " iterations");
    double unit = first.velocity(0.6, 0.4)[0];
    assertEquals(unit, next.velocity(0.6, 0.4)[0] / 1e4, 1e-6);
    assertEquals(unit, next.velocity(0.6, 2.4)[0] / -1e-4, 1e-6);
    Flow half = solver.boundary("lower", Condition.inflow(0)).solve(next);
    assertArrayEquals(new double[2], half.velocity(0.6, 0.4), 0);
    assertEquals(unit, half.velocity(0.6, 2.4)[0] / -1e-4, 1e-6);
  }

  @Test
  void aFaultLeavesTheSolverAndItsFlowsUsable() throws IOException {
    PreparedSolver solver = duct(2).prepare(3);
    Flow first = solver.solve();
    Flow foreign = duct(2).solve(3);
    assertRefused("another kind", () -> solver.boundary("xmax", Condition.wall()));
    assertRefused("no boundary \"ymin\"", () -> solver.boundary("ymin", Condition.wall()));
    assertRefused("same prepared solver", () -> solver.solve(foreign));
    assertRefused("must be positive", () -> solver.viscosity((x, y, z) -> 1.9 - x));
    assertRefused(
        "the force is NaN",
        () -> solver.force((x, y, z) -> new double[] {Math.sqrt(1.9 - x), 0}).solve());
    assertRefused(
        "not converged", () -> solver.force((x, y, z) -> new double[] {1e300 * y, 0}).solve());
    Path file = Files.writeString(folder.resolve("file"), "");
    assertRefused("cannot write", () -> first.writeVtk(file));
    assertSameFlow(first, solver.force((x, y, z) -> new double[2]).solve());

    Path index = first.writeVtk(folder.resolve("new"));
    List<String> pieces =
        Pattern.compile("Source=\"(.*)\"")
            .matcher(Files.readString(index))
            .results()
            .map(found -> found.group(1))
            .toList();
    assertEquals(3, pieces.size());
    for (String piece : pieces) {
      assertTrue(
          Files.readString(index.resolveSibling(piece), StandardCharsets.ISO_8859_1)
              .contains("Name=\"stream_function\""));
    }
  }

  private static void assertRefused(String cause, Runnable call) {
    String message = assertThrows(SolenoidException.class, call::run).getMessage();
    assertTrue(message.contains(cause), message);
  }
}
