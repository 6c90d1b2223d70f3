package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnsteadyFlowTest {
  private static Stokes plug() {
    return Stokes.on(Domain.box(new int[] {2, 2}, new double[] {1, 1}))
        .density(2)
        .boundary("*", Condition.slip());
  }

  @Test
  void eachStepHasItsFlow() {
    UnsteadyFlow pulse =
        plug()
            .boundary("xmin", Condition.inflowInTime(Math::sin))
            .boundary("xmax", Condition.pressureInTime((x, y, z, t) -> t).backflow(0))
            .start(Timeline.until(3).tolerance(1e-6).averageFrom(1), 3);
    List<Flow> flows = new ArrayList<>();
    List<Double> times = new ArrayList<>();
    while (pulse.step()) {
      flows.add(pulse.flow());
      times.add(pulse.time());
      assertEquals(flows.size(), pulse.steps());
    }
    assertEquals(3, pulse.time());
    for (int i = 0; i < flows.size(); i++) {
      double t = times.get(i);
      assertEquals(Math.sin(t), flows.get(i).velocity(0.3, 0.6)[0], 1e-7);
      assertEquals(t + 2 * Math.cos(t), flows.get(i).meanPressure("xmin"), 1e-3);
    }
    assertEquals(Math.PI / 2, pulse.statistics().get("boundaries.xmax.flux.max_at"), 1e-4);
    assertEquals(
        (Math.cos(1) - Math.cos(3)) / 2, pulse.statistics().get("boundaries.xmax.flux.mean"), 1e-6);
  }

  /**
   * The fluid is a mass on the spring and the damper of a Windkessel: {@code 4 Q'' + 2 Q' + Q = 0}.
   */
  @Test
  void aFirstVelocityRunsIntoAWindkessel() {
    Flow last =
        plug()
            .boundary("xmin", Condition.pressure(0))
            .boundary("xmax", Condition.pressure(0).windkessel(0, 2, 1).backflow(0))
            .start(Timeline.until(1).step(0.01).from((x, y, z) -> new double[] {1, 0}), 2)
            .finish();
    double turn = Math.sqrt(3) / 4;
    assertEquals(
        Math.exp(-0.25) * (Math.cos(turn) - 0.25 / turn * Math.sin(turn)), last.flux("xmax"), 1e-6);
  }

  @Test
  void aSteadySolveRefusesDataInTime() {
    Stokes stokes =
        plug().boundary("ymin", Condition.wall()).forceInTime((x, y, z, t) -> new double[] {t, 0});
    assertTrue(
        assertThrows(SolenoidException.class, () -> stokes.solve(1))
            .getMessage()
            .contains("depends on the time"));
  }

  @Test
  void aFaultEndsTheStepsAndKeepsTheLastFlow() {
    UnsteadyFlow pulse =
        plug()
            .boundary(
                "xmin",
                Condition.velocityInTime(
                    (x, y, z, t) -> new double[] {t < 0.5 ? t : Double.NaN, 0}))
            .boundary("xmax", Condition.pressure(0))
            .start(Timeline.until(1).step(0.1), 2);
    assertThrows(SolenoidException.class, pulse::finish);
    assertEquals(pulse.time(), pulse.flow().flux("xmax"), 1e-9);
    assertThrows(SolenoidException.class, pulse::step);
  }
}
