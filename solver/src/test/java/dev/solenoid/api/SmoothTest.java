package dev.solenoid.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class SmoothTest {
  private static final Condition MOVING = Condition.velocity((x, y, z) -> new double[] {1, 0, 0});

  private static Stokes sphere(Condition ofSphere, Condition ofShell) {
    return Stokes.on(Domain.read(Path.of("../meshes/sphere-coarse.msh.gz")))
        .viscosity(4 / (6 * Math.PI))
        .boundary("sphere", ofSphere)
        .boundary("symmetry", Condition.slip())
        .boundary("*", ofShell);
  }

  private static Stokes smoothSphere() {
    return sphere(MOVING.smooth(), Condition.wall().smooth());
  }

  @Test
  void coarseSphereHasTheTrueDrag() {
    assertEquals(-124.0 / 17, smoothSphere().order(3).solve(3).force("sphere")[0], 5e-4 * 124 / 17);
  }

  @Test
  void cornersAloneGiveTheStraightAnswerAndANote() {
    Flow flow = smoothSphere().curved(false).solve(1);
    assertEquals(
        sphere(MOVING, Condition.wall()).solve(1).force("sphere")[0], flow.force("sphere")[0]);
    assertTrue(flow.notes().get(0).contains("curved is false"));
    assertTrue(smoothSphere().order(1).solve(1).notes().get(0).contains("order 2"));
  }

  @Test
  void preparedSolverCannotBecomeSmooth() {
    PreparedSolver solver = sphere(MOVING, Condition.wall()).order(1).prepare(1);
    assertThrows(SolenoidException.class, () -> solver.boundary("sphere", MOVING.smooth()));
  }
}
