package dev.solenoid.benchmark;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Flow;
import dev.solenoid.api.PreparedSolver;
import dev.solenoid.api.Stokes;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;

/** Prints the seconds that the steps of a prepared solver take on the refined channel. */
public final class ReuseProbe {
  private static final double WIDTH = 0.41;
  private static final int PROBES = 100_000;

  private final Map<String, Double> seconds = new LinkedHashMap<>();

  private ReuseProbe() {}

  public static void main(String[] arguments) throws IOException {
    ReuseProbe probe = new ReuseProbe();
    probe.measure();
    System.out.println(new ObjectMapper().writeValueAsString(probe.seconds));
  }

  private void measure() {
    Stokes problem =
        Stokes.on(Domain.read(Path.of("meshes/channel-8k.msh.gz")))
            .refine(1)
            .viscosity(5e-4)
            .tolerance(1e-6)
            .boundary("inlet", inlet(0.45))
            .boundary("outlet", Condition.pressure(0))
            .boundary("*", Condition.wall());
    PreparedSolver solver = time("prepare", () -> problem.prepare(1));
    Flow first = time("solve", solver::solve);
    time("load", () -> solver.boundary("inlet", inlet(0.9)).solve());
    time("viscosity", () -> solver.viscosity((x, y, z) -> 5e-4 * (1 + x)));
    Random random = new Random(1);
    double[][] points = new double[PROBES][];
    // Downstream of the cylinder, all of the cross-section is fluid.
    Arrays.setAll(
        points,
        i ->
            new double[] {
              random.nextDouble(0.6, 2.5), random.nextDouble(WIDTH), random.nextDouble(WIDTH)
            });
    time("probes", () -> first.sample(points));
  }

  private static Condition inlet(double peak) {
    return Condition.velocity(
        (x, y, z) ->
            new double[] {
              16 * peak * y * z * (WIDTH - y) * (WIDTH - z) / Math.pow(WIDTH, 4), 0, 0
            });
  }

  private <T> T time(String step, Supplier<T> work) {
    long start = System.nanoTime();
    T result = work.get();
    seconds.put(step, (System.nanoTime() - start) / 1e9);
    return result;
  }
}
