package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.study.Flows;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Loads that drive no flow, stiff bodies and weak flows must not spoil an answer in silence. */
class TrustTest {
  private static final double[][] PLACES = {
    {0.31, 0.47, 0.55}, {0.72, 0.23, 0.4}, {0.95, 0.6, 0.13}
  };

  private static Domain box(int d, int n) {
    return Domain.box(
        Arrays.copyOf(new int[] {n, n, n}, d), Arrays.copyOf(new double[] {1, 1, 1}, d));
  }

  private static double[] vector(int d, double x, double y, double z) {
    return Arrays.copyOf(new double[] {x, y, z}, d);
  }

  /** A sum of monomials. */
  private record Potential(int[][] powers, double[] weights) {
    static Potential random(int d, int degree, double size, Random random) {
      int[][] powers = new int[2 * degree + 1][3];
      for (int term = 0; term < powers.length; term++) {
        for (int k = 0; k < (term + 1) / 2; k++) {
          powers[term][random.nextInt(d)]++;
        }
      }
      return new Potential(powers, random.doubles(powers.length, -size, size).toArray());
    }

    /** The derivative along an axis, or for -1 the value. */
    double at(int axis, double... point) {
      double sum = 0;
      for (int term = 0; term < powers.length; term++) {
        double product = weights[term] * (axis < 0 ? 1 : powers[term][axis]);
        for (int x = 0; x < 3 && product != 0; x++) {
          product *= Math.pow(point[x], powers[term][x] - (x == axis ? 1 : 0));
        }
        sum += product;
      }
      return sum;
    }
  }

  /** A pressure of 1 and a weak swirl drive the flow. */
  private static Flow withPotential(int d, int order, Potential phi, int ranks) {
    return Stokes.on(box(d, d == 2 ? 6 : 2))
        .order(order)
        .force(
            (x, y, z) -> vector(d, phi.at(0, x, y, z) + y, phi.at(1, x, y, z), phi.at(2, x, y, z)))
        .boundary("xmin", Condition.pressure((x, y, z) -> 1 + phi.at(-1, x, y, z)))
        .boundary("xmax", Condition.traction((x, y, z) -> vector(d, -phi.at(-1, x, y, z), 0.1, 0)))
        .boundary("ymax", Condition.slip())
        .boundary("*", Condition.wall())
        .solve(ranks);
  }

  @Property(tries = 40, seed = "11")
  void aGradientLeavesTheVelocity(
      @ForAll @IntRange(min = 2, max = 3) int d,
      @ForAll @IntRange(min = 1, max = 3) int order,
      @ForAll @IntRange(max = 4) int degree,
      @ForAll @IntRange(min = 3, max = 8) int decades,
      @ForAll @IntRange(min = 1, max = 3) int ranks,
      @ForAll long seed) {
    Potential phi = Potential.random(d, degree, Math.pow(10, decades), new Random(seed));
    Flow plain =
        withPotential(d, order, Potential.random(d, 0, Double.MIN_NORMAL, new Random(0)), 1);
    Flow loaded = withPotential(d, order, phi, ranks);
    double speed = Math.abs(plain.flux("xmax"));
    for (double[] place : PLACES) {
      double[] point = Arrays.copyOf(place, d);
      assertArrayEquals(plain.velocity(point), loaded.velocity(point), 1e-4 * speed);
      if (degree < order) {
        double shift = phi.at(-1, Arrays.copyOf(point, 3));
        assertEquals(plain.pressure(point), loaded.pressure(point) - shift, 1e-4);
      }
    }
    assertEquals(plain.flux("xmax"), loaded.flux("xmax"), 1e-5 * speed);
  }

  @Test
  void aFlowThatRoundOffHidesIsNotReportedInSilence() {
    Flow plain = withPotential(2, 2, Potential.random(2, 0, Double.MIN_NORMAL, new Random(0)), 1);
    Flow faint = withPotential(2, 2, Potential.random(2, 4, 1e11, new Random(1)), 2);
    assertTrue(
        faint.notes().stream().anyMatch(note -> note.contains("correct digits")),
        faint.notes()::toString);
    assertEquals(1, faint.flux("xmax") / plain.flux("xmax"), 1e-3);
    Flow lost = withPotential(2, 2, Potential.random(2, 4, 1e14, new Random(1)), 2);
    assertTrue(
        lost.notes().stream().anyMatch(note -> note.contains("hides any flow")),
        lost.notes()::toString);

    Stokes lid =
        Stokes.on(box(2, 6))
            .force((x, y, z) -> new double[] {0, 1e17 * y})
            .boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .boundary("*", Condition.wall());
    assertTrue(
        assertThrows(SolenoidException.class, () -> lid.solve(2))
            .getMessage()
            .contains("not converged"));
  }

  @ParameterizedTest
  @CsvSource({"2, 1, mcs", "2, 3, mcs", "3, 2, mcs", "2, 2, stream-function"})
  void waterUnderAirIsAtRest(int d, int ranks, String scheme) {
    Flow flow =
        Stokes.on(box(d, d == 2 ? 16 : 4).scaled(0.01))
            .scheme(scheme)
            .viscosity((x, y, z) -> y < 0.005 ? 1e-3 : 1.8e-5)
            .force((x, y, z) -> vector(d, 0, y < 0.005 ? -9810 : -11.8, 0))
            .boundary("*", Condition.wall())
            .solve(ranks);
    assertArrayEquals(new double[d], flow.velocity(vector(d, 0.003, 0.006, 0.004)), 0);
    assertEquals(0, flow.errorEstimate());
    assertEquals(List.of(), flow.notes());
    assertEquals(
        0.005 * (9810 + 11.8), flow.meanPressure("ymin") - flow.meanPressure("ymax"), 1e-9);
  }

  @ParameterizedTest
  @CsvSource({"1, 1e8", "3, 1e8", "2, 1e-8"})
  void aStiffOrSoftCubeSinksAtItsLimitingSpeed(int ranks, double contrast) {
    double[] centre = {0.51, 0.52, 0.53};
    double moderate = sinker(Math.pow(contrast, 0.75), 2).velocity(centre)[2];
    Flow flow = sinker(contrast, ranks);
    assertEquals(1, flow.velocity(centre)[2] / moderate, 1e-4);
    assertEquals(-1.0 / 27, flow.force("zmin")[2] + flow.force("zmax")[2], 1e-7);
  }

  private static Flow sinker(double contrast, int ranks) {
    Region cube =
        (x, y, z) ->
            Math.max(Math.abs(x - 0.5), Math.max(Math.abs(y - 0.5), Math.abs(z - 0.5))) < 1.0 / 6;
    return Stokes.on(box(3, 6))
        .viscosity((x, y, z) -> cube.contains(x, y, z) ? contrast : 1)
        .force((x, y, z) -> new double[] {0, 0, cube.contains(x, y, z) ? -1 : 0})
        .boundary("*", Condition.slip())
        .solve(ranks);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aTinyBranchIsAsAccurateAsALargeOne(int ranks) {
    Mesh square = Flows.box(2, 8);
    int vertices = square.vertexCount();
    double[] points = new double[4 * vertices];
    Arrays.setAll(
        points,
        k ->
            k < 2 * vertices
                ? square.coordinates()[k]
                : 1e-5 * square.coordinates()[k - 2 * vertices] - k % 2 * 1e-3);
    int[] cells =
        IntStream.concat(
                Arrays.stream(square.cells()), Arrays.stream(square.cells()).map(v -> v + vertices))
            .toArray();
    Flow flow =
        Stokes.on(Domain.of(2, points, cells))
            .boundary("in", (x, y, z) -> x < 1e-12 && y > 0, Condition.pressure(12))
            .boundary("out", (x, y, z) -> x > 1 - 1e-12, Condition.pressure(0))
            .boundary(
                "tiny in",
                (x, y, z) -> x < 1e-12 && y < 0,
                Condition.pressure(101325 + 12.0 / 1024))
            .boundary(
                "tiny out", (x, y, z) -> x > 1e-5 - 1e-12 && y < 0, Condition.pressure(101325))
            .boundary("*", Condition.wall())
            .solve(ranks);
    assertEquals(1, flow.flux("out"), 1e-6);
    assertEquals(1, flow.flux("tiny out") * 1024 / 1e-10, 1e-6);
  }
}
