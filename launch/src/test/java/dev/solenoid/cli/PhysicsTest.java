package dev.solenoid.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compares the example cases with classical solutions. */
class PhysicsTest {
  private static final double DUCT_FLOW_RATE = 0.0351442537;
  private static final double SPHERE_DRAG = 124.0 / 17;

  @TempDir Path folder;

  private double result(String name, String pointer, String... flags) throws IOException {
    return Run.of(Run.MESHES.resolve(name), folder, 3, flags)
        .solved()
        .requiredAt(pointer)
        .asDouble();
  }

  @Test
  void ductFlowRateConverges() throws IOException {
    String flux = "/boundaries/xmax/flux";
    double coarse = Math.abs(result("duct.toml", flux) / DUCT_FLOW_RATE - 1);
    double fine = Math.abs(result("duct.toml", flux, "--refine=1") / DUCT_FLOW_RATE - 1);
    assertTrue(fine < 1e-4 && fine < coarse / 8, coarse + " then " + fine);
  }

  /** Flat facets stand in for the spheres, which leaves an error of second order. */
  @Test
  void sphereDragExtrapolatesToTheExactOne() throws IOException {
    String force = "/boundaries/sphere/force/0";
    double coarse = -result("sphere.toml", force, "--set=mesh=sphere-coarse.msh.gz");
    double fine = -result("sphere.toml", force);
    assertEquals(SPHERE_DRAG, fine, 0.02 * SPHERE_DRAG);
    assertEquals(SPHERE_DRAG, (4 * fine - coarse) / 3, 0.005 * SPHERE_DRAG);
  }
}
