package dev.solenoid.api;

import static java.util.Objects.requireNonNull;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tracers and beads against exact paths and shares. */
@Timeout(180)
class ParticlesTest {
  private static Stokes slot(double length, double height, double flowRate) {
    return Stokes.on(Domain.box(new int[] {10, 4}, new double[] {length, height}))
        .boundary("xmin", Condition.inflow(flowRate))
        .boundary("xmax", Condition.pressure(0))
        .boundary("*", Condition.wall());
  }

  private static double figure(Flow flow, String name) {
    return requireNonNull(flow.figures().get("particles.p." + name), name);
  }

  /** Half of the flow rate passes within {@code sin(pi / 18)} of the middle. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3, 100})
  void tracersKeepTheirLanes(int ranks) {
    Flow flow =
        slot(4, 1, 1).tolerance(1e-11).particles(Particles.from("p", "xmin", 1000)).solve(ranks);
    assertEquals(1000, figure(flow, "ends.xmax"));
    assertEquals(
        4 / (1.5 - 6 * Math.pow(Math.sin(Math.PI / 18), 2)), figure(flow, "median_time"), 1e-2);
    for (Particles.End end : flow.particles("p")) {
      double y = end.start()[1];
      assertArrayEquals(new double[] {4, y}, end.end(), 1e-7);
      assertEquals(1, end.time() * 6 * y * (1 - y) / 4, 1e-6);
    }
  }

  /** Weighted by the flow rate, the mean of the times is the volume over that rate. */
  @Test
  void tracersAreSpreadByTheFlowRateInADuct() {
    Flow flow =
        Stokes.on(Domain.box(new int[] {2, 2, 2}, new double[] {2, 1, 1}))
            .boundary("xmin", Condition.velocity((x, y, z) -> new double[] {1 + 2 * y + z, 0, 0}))
            .boundary("xmax", Condition.pressure(0))
            .boundary("*", Condition.slip())
            .particles(Particles.from("p", "xmin", 4000))
            .solve(3);
    assertEquals(
        2 / 2.5,
        flow.particles("p").stream().mapToDouble(Particles.End::time).average().orElseThrow(),
        2e-3);
    assertEquals(
        17.0 / 30,
        flow.particles("p").stream().mapToDouble(end -> end.start()[1]).average().orElseThrow(),
        2e-3);
    assertEquals(1000, flow.paths("p").size());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aTracerKeepsItsStreamFunctionInTheCavity(int ranks) {
    Flow flow =
        Stokes.on(Domain.box(new int[] {16, 16}, new double[] {1, 1}))
            .boundary("ymax", Condition.velocity((x, y, z) -> new double[] {1, 0}))
            .boundary("*", Condition.wall())
            .particles(
                Particles.at("p", new double[] {0.5, 0.5}, new double[] {0.5, 0.25}).maxTime(1500))
            .solve(ranks);
    for (int i = 0; i < 2; i++) {
      Particles.End end = flow.particles("p").get(i);
      double[][] path = flow.paths("p").get(i);
      assertEquals(1500, end.time());
      assertTrue(
          IntStream.range(1, path.length)
                  .filter(k -> path[k - 1][0] < 0.5 && path[k][0] >= 0.5)
                  .count()
              >= 100);
      assertEquals(1, streamFunction(flow, end.end()) / streamFunction(flow, end.start()), 1e-5);
    }
  }

  /** The flow rate between the floor and a point. */
  private static double streamFunction(Flow flow, double[] point) {
    return IntStream.range(0, 20_000)
            .mapToDouble(i -> flow.velocity(point[0] + 1e-12, point[1] * (i + 0.5) / 20_000)[0])
            .average()
            .orElseThrow()
        * point[1];
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void smallBeadsSettleInTheirShare(int ranks) {
    Flow flow =
        slot(1e-2, 1e-4, 1e-7)
            .viscosity(1e-3)
            .density(1000)
            .convection(false)
            .particles(Particles.from("p", "xmin", 1000).beads(1e-6, 1e4, 0, -9.81))
            .solve(ranks);
    double speed = 9000 * 9.81 * 1e-12 / 18e-3;
    assertEquals(1, figure(flow, "ends.ymin") / 1000 / (speed * 1e-2 / 1e-7), 1e-2);
    flow.particles("p").stream()
        .filter(end -> end.boundary().equals(Optional.of("ymin")))
        .forEach(end -> assertEquals(5e-7, end.end()[1], 1e-12));
  }

  /**
   * From rest it has fallen by {@code v (t - tau (1 - exp(-t / tau)))}. It is larger than a cell,
   * and touches the floor from another rank's.
   */
  @ParameterizedTest
  @CsvSource({"1e-6,1", "1,4", "1e3,4"})
  void aBeadFallsUntilItTouches(double tau, int ranks) {
    Flow flow =
        Stokes.on(Domain.box(new int[] {3, 12, 3}, new double[] {1, 2, 1}))
            .order(1)
            .viscosity(2 * 0.36 / 18 / tau)
            .density(1)
            .boundary("*", Condition.wall())
            .particles(
                Particles.at("p", new double[] {0.45, 1.6, 0.52})
                    .beads(0.6, 2, 0, -2, 0)
                    .maxTime(1e9))
            .solve(ranks);
    Particles.End end = flow.particles("p").get(0);
    assertEquals(Optional.of("ymin"), end.boundary());
    assertArrayEquals(new double[] {0.45, 0.3, 0.52}, end.end(), 1e-7);
    assertEquals(1.3, tau * (end.time() + tau * Math.expm1(-end.time() / tau)), 1e-6);
  }

  /**
   * In a rigid rotation, {@code tau z'' + z' = i z} for the place {@code z} as a complex number, so
   * a bead spirals outwards.
   */
  @Test
  void aBeadLagsBehindATurningFluid() {
    Flow flow =
        Stokes.on(Domain.box(new int[] {4, 4}, new double[] {4, 4}))
            .viscosity(1e-4 / 18 / 0.1)
            .boundary("*", Condition.velocity((x, y, z) -> new double[] {2 - y, x - 2}))
            .tolerance(1e-11)
            .particles(Particles.at("p", new double[] {2.5, 2}).beads(1e-2, 1).maxTime(8))
            .solve(3);
    double[] state = {0.5, 0, 0, 0.5};
    for (int i = 0; i < 4_000_000; i++) {
      double[] rate = {
        state[2], state[3], (-state[1] - state[2]) / 0.1, (state[0] - state[3]) / 0.1
      };
      Arrays.setAll(state, k -> state[k] + 2e-6 * rate[k]);
    }
    assertArrayEquals(
        new double[] {2 + state[0], 2 + state[1]}, flow.particles("p").get(0).end(), 3e-5);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 4})
  void aTracerGoesOnThroughPeriodicBoundaries(int ranks) {
    Flow flow =
        Stokes.on(Domain.box(new int[] {4, 4}, new double[] {1, 1}))
            .boundary("xmax", Condition.periodic("xmin", 12))
            .boundary("*", Condition.wall())
            .tolerance(1e-11)
            .particles(
                Particles.at("p", new double[] {0.2, 0.5}, new double[] {0.9, 0.1}).maxTime(10))
            .solve(ranks);
    assertArrayEquals(new double[] {15.2, 0.5}, flow.particles("p").get(0).end(), 1e-6);
    assertArrayEquals(new double[] {6.3, 0.1}, flow.particles("p").get(1).end(), 1e-6);
    assertEquals(2, figure(flow, "remaining"));
  }
}
