package dev.solenoid.api;

import static dev.solenoid.api.Shapes.vector;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Each kind of note and of needless refusal, on seeded input in 2D and 3D. */
@ParameterizedClass
@ValueSource(ints = {2, 3})
class FlowNotesTest {
  private static final int TRIALS = 3;

  @Parameter int d;
  private final Random random = new Random(11);

  /** A box whose cell sides lie at thirds, rounded to five digits. */
  private Stokes closedBox() {
    Domain box =
        Shapes.mapped(d, 3, p -> Arrays.stream(p).map(c -> Math.rint(c * 1e5) / 1e5).toArray());
    return Stokes.on(box).boundary("*", Condition.wall());
  }

  private Stokes pushed(ScalarFunction force) {
    return closedBox().force((x, y, z) -> vector(d, force.at(x, y, z), 0, 0));
  }

  private Stokes withLid(ScalarFunction speed) {
    return closedBox()
        .boundary(
            "lid",
            (x, y, z) -> y > 0.99,
            Condition.velocity((x, y, z) -> vector(d, speed.at(x, y, z), 0, 0)));
  }

  /** A level that is on no side of a cell. */
  private double offTheSides() {
    return (random.nextInt(3) + random.nextDouble(0.05, 0.95)) / 3;
  }

  /** These meshes are tiny, so nearly every flow also has notes on their error. */
  private static List<String> onInput(Flow flow) {
    return flow.notes().stream()
        .filter(note -> !note.matches(".*(mesh_error|round wall).*"))
        .toList();
  }

  private static void assertNotes(Stokes problem, String... expected) {
    List<String> notes = onInput(problem.tolerance(1e-2).solve(1));
    assertEquals(expected.length, notes.size(), notes::toString);
    for (int i = 0; i < expected.length; i++) {
      assertTrue(notes.get(i).contains(expected[i]), notes::toString);
    }
    assertEquals(notes, onInput(problem.solve(3)));
  }

  @Test
  void aJumpInAForceIsFoundUnderAnythingSmooth() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double level = offTheSides();
      double big = Math.pow(1e4, trial);
      assertNotes(pushed((x, y, z) -> big + (y < level ? 1 : 0)), "force jumps inside");
      assertNotes(pushed((x, y, z) -> big * y * y * x + (y < level ? 1 : 0)), "by up to 1");
      assertNotes(pushed((x, y, z) -> big + (y < 1.0 / 3 ? 1 : 0)));
    }
  }

  @Test
  void aResolvedForceGetsNoNote() {
    for (int trial = 0; trial < TRIALS; trial++) {
      double level = offTheSides();
      int degree = 10 - 3 * trial;
      assertNotes(pushed((x, y, z) -> 1e12 * Math.pow(x + y - z - level, degree)));
      assertNotes(pushed((x, y, z) -> Math.sin(3 * y + level) * Math.exp(x)));
      assertNotes(pushed((x, y, z) -> Math.abs(y - level)));
      assertNotes(pushed((x, y, z) -> (float) (level + x * y)));
    }
  }

  @Test
  void dataThatAreSmoothButTooFineGetANote() {
    double level = offTheSides();
    assertNotes(pushed((x, y, z) -> Math.tanh(300 * (y - level))), "force changes faster");
    assertNotes(pushed((x, y, z) -> Math.sin(40 * y)), "force changes faster");
    assertNotes(withLid((x, y, z) -> Math.sin(20 * x)), "\"lid\" changes faster");
  }

  @Test
  void aBoundaryValueMayJumpOnlyBetweenFacets() {
    double level = offTheSides();
    assertNotes(withLid((x, y, z) -> x < level ? 1 : 0), "\"lid\" jumps inside");
    assertNotes(withLid((x, y, z) -> x < 1.0 / 3 ? 1 : x * x));
    Condition steps = Condition.pressure((x, y, z) -> x < level ? 101325 : 101326);
    assertNotes(
        closedBox().boundary("top", (x, y, z) -> y == 1, steps),
        "\"top\" jumps inside",
        "\"top\", 50% runs against");
  }

  @Test
  void aViscosityShouldBeNearlyConstantInEachCell() {
    double level = offTheSides();
    Stokes stirred = withLid((x, y, z) -> 1);
    assertNotes(stirred.viscosity((x, y, z) -> y < level ? 1 : 1.1), "viscosity jumps inside");
    assertNotes(stirred.viscosity((x, y, z) -> Math.pow(8, y)), "factor of up to 1.9");
    assertNotes(stirred.viscosity((x, y, z) -> y < 2.0 / 3 ? 3 + x : 100));
    // Undefined near a wall, but at no centre.
    assertNotes(stirred.viscosity((x, y, z) -> 30 + Math.sqrt(y - 0.02)));
  }

  @Test
  void aRegionShouldEndBetweenFacets() {
    double level = (1 + random.nextDouble(0.1, 0.3)) / 3;
    assertNotes(
        closedBox().boundary("slot", (x, y, z) -> x < 1e-9 && y < level, Condition.slip()),
        "of 0.33333, while");
    assertNotes(
        closedBox().boundary("slot", (x, y, z) -> x < 0.02 && y < 0.3334, Condition.slip()));
  }

  private Stokes slipUnder(DoubleUnaryOperator roof) {
    Domain domain =
        Shapes.mapped(d, 4, p -> new double[] {p[0], p[1] * roof.applyAsDouble(p[0]), p[2]});
    return Stokes.on(domain).order(1).boundary("*", Condition.slip());
  }

  @Test
  void slipIsNotedOnCurvesButNotAtCorners() {
    double rise = random.nextDouble(0.1, 0.3);
    assertNotes(slipUnder(x -> 1 + rise * x * x), "Slip on the curved");
    assertNotes(slipUnder(x -> 1 + rise * x * x).refine(1), "Slip on the curved");
    assertNotes(slipUnder(x -> 1 + rise * x));
    assertNotes(slipUnder(x -> 1 + rise * Math.abs(x - 0.5)));
    assertNotes(slipUnder(x -> x > 0.1 && x < 0.9 ? 1 + rise / 4 : 1));
    assertNotes(slipUnder(x -> 1 + rise * x + 1e-3 * Math.sin(50 * x)));
  }

  @Test
  void aPartWithOnlyOnePortIsNotedUnlessItIsStirred() {
    Stokes inLine =
        Stokes.on(Shapes.copies(d, 2, 2, (copy, p) -> new double[] {p[0] + 2 * copy, p[1], p[2]}))
            .boundary("in", (x, y, z) -> x == 0, Condition.pressure(1))
            .boundary("out", (x, y, z) -> x == 3, Condition.traction((x, y, z) -> new double[d]))
            .boundary("*", Condition.wall());
    assertNotes(inLine, "Nothing can flow");
    assertNotes(
        inLine.force((x, y, z) -> vector(d, y, 0, 0)),
        "\"in\", 50% runs against",
        "\"out\", 50% runs against");
    assertNotes(
        Stokes.on(Shapes.copies(d, 2, 2, (copy, p) -> new double[] {p[0], p[1] + 2 * copy, p[2]}))
            .boundary("in", (x, y, z) -> x == 0, Condition.inflow(1))
            .boundary("out", (x, y, z) -> x == 1, Condition.pressure(0))
            .boundary("*", Condition.wall()));
  }

  @Test
  void anEllipsoidMaySquirmButNotLeak() {
    double width = random.nextDouble(0.4, 0.8);
    Domain ellipsoid =
        Shapes.mapped(
            d,
            d == 2 ? 12 : 6,
            p -> {
              double[] c = Arrays.stream(p, 0, d).map(each -> 2 * each - 1).toArray();
              double length = Math.sqrt(Arrays.stream(c).map(each -> each * each).sum());
              double reach = Arrays.stream(c).map(Math::abs).max().orElseThrow();
              Arrays.setAll(c, x -> reach == 0 ? 0 : c[x] * reach / length * (x > 0 ? width : 1));
              return c;
            });
    Stokes problem = Stokes.on(ellipsoid).order(1);
    assertNotes(problem.boundary("*", squirming(0)), "The mesh explains that");
    problem.boundary("*", squirming(0.2));
    String refusal = assertThrows(SolenoidException.class, () -> problem.solve(3)).getMessage();
    assertTrue(refusal.contains("no solution exists"), refusal);
  }

  private Condition squirming(double leak) {
    return Condition.velocity(
        (x, y, z) -> vector(d, x * (1 - x * x + leak), -x * x * y, -x * x * z));
  }

  private Stokes domed(double height) {
    Domain duct =
        Shapes.mapped(
            d,
            4,
            p -> {
              double bulge = 4 * p[1] * (1 - p[1]) * (d == 2 ? 1 : 4 * p[2] * (1 - p[2]));
              return new double[] {p[0] - height * bulge * (1 - p[0]), p[1], p[2]};
            });
    return Stokes.on(duct)
        .boundary(
            "in",
            (x, y, z) -> x < 1e-9 && y * (1 - y) > 0 && (d == 2 || z * (1 - z) > 0),
            Condition.inflow(2))
        .boundary("out", (x, y, z) -> x == 1, Condition.pressure(0))
        .boundary("*", Condition.wall());
  }

  @Test
  void aSlightlyDomedInletKeepsItsFlowRate() {
    double flat = domed(0).solve(1).meanPressure("in");
    for (int ranks : new int[] {1, 3}) {
      Flow flow = domed(0.002).solve(ranks);
      assertEquals(-2, flow.flux("in"), 1e-13);
      assertEquals(1, flow.meanPressure("in") / flat, 3e-3);
      assertEquals(List.of(), flow.notes());
    }
    String refusal = assertThrows(SolenoidException.class, () -> domed(0.1).solve(1)).getMessage();
    assertTrue(refusal.contains("needs a flat inlet"), refusal);
  }

  @Test
  void pointsTakeTheSameCellOnAnyRanksAndMayBeJustOutside() {
    Stokes problem = withLid((x, y, z) -> 1).tolerance(1e-10);
    Flow one = problem.solve(1);
    Flow three = problem.solve(3);
    // Many of these lie on facets, where the pressure jumps.
    double[][] points = new double[500][];
    Arrays.setAll(points, i -> random.ints(d, 0, 11).mapToDouble(k -> k / 10.0).toArray());
    double[][] rows = three.sample(points);
    for (int i = 0; i < points.length; i++) {
      assertArrayEquals(one.velocity(points[i]), Arrays.copyOf(rows[i], d), 1e-6);
      assertEquals(one.pressure(points[i]), rows[i][d], 1e-5);
    }
    assertEquals(List.of(), onInput(three));

    assertArrayEquals(
        one.velocity(vector(d, 0.4, 1, 0.45)), three.velocity(vector(d, 0.4, 1.08, 0.45)), 1e-6);
    assertTrue(onInput(three).get(0).contains("lies 0.08 outside"), three.notes()::toString);
    assertThrows(SolenoidException.class, () -> three.velocity(vector(d, 0.4, 1.12, 0.45)));
    assertThrows(SolenoidException.class, () -> three.velocity(vector(d, Double.NaN, 0, 0)));
  }
}
