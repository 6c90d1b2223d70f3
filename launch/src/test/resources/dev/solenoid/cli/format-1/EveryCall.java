import dev.solenoid.api.Condition;
import dev.solenoid.api.Domain;
import dev.solenoid.api.Flow;
import dev.solenoid.api.Region;
import dev.solenoid.api.ScalarFunction;
import dev.solenoid.api.SolenoidException;
import dev.solenoid.api.Stokes;
import dev.solenoid.api.VectorFunction;
import java.nio.file.Path;
import java.util.List;

/** A user's program that calls every public method of the API of 0.1.0. Do not edit. */
public final class EveryCall {
  /** Takes the path of square.vol. */
  public static void main(String[] arguments) {
    halfChannel();
    Domain read = Domain.read(Path.of(arguments[0]));
    List<String> names = read.boundaryNames();
    near("names", 3, names.size());
    Domain triangle = Domain.of(2, new double[] {0, 0, 1, 0, 0, 1}, new int[] {0, 1, 2});
    int dimension = triangle.dimension();
    near("dimension", 2, dimension);
    Flow rest =
        Stokes.on(triangle)
            .refine(1)
            .viscosity(2.0)
            .force((x, y, z) -> new double[] {0, -3})
            .boundary("*", Condition.wall())
            .solve(1);
    near("hydrostatic", 1.2, rest.pressure(0.2, 0.1) - rest.pressure(0.2, 0.5));
    try {
      Stokes.on(read).solve(1);
      throw new AssertionError("solved without conditions");
    } catch (SolenoidException expected) {
      near("message", 0, expected.getMessage().isEmpty() ? 1 : 0);
    }
    System.out.println("All calls work.");
  }

  /** u = (y (2 - y), 0) and p = 6 (2 - x), with a viscosity of 3. */
  private static void halfChannel() {
    ScalarFunction viscosity = (x, y, z) -> 3;
    ScalarFunction pressure = (x, y, z) -> 6 * (2 - x);
    VectorFunction velocity = (x, y, z) -> new double[] {y * (2 - y), 0};
    VectorFunction traction = (x, y, z) -> new double[] {0, -pressure.at(x, y, z)};
    Region upstream = (x, y, z) -> y > 0.999 && x < 1;
    Region downstream = (x, y, z) -> y > 0.999 && !upstream.contains(x, y, z);
    Stokes problem =
        Stokes.on(Domain.box(new int[] {4, 2}, new double[] {4, 2}).scaled(0.5))
            .viscosity(viscosity)
            .order(2)
            .scheme("mcs")
            .tolerance(1e-10)
            .maxIterations(300)
            .boundary("ymin", Condition.wall())
            .boundary("upstream", upstream, Condition.slip())
            .boundary("downstream", downstream, Condition.traction(traction))
            .boundary("xmax", Condition.pressure(0.0));
    for (Condition inlet :
        List.of(
            Condition.velocity(velocity),
            Condition.inflow(2.0 / 3),
            Condition.pressure(pressure))) {
      Flow flow = problem.boundary("xmin", inlet).solve(2);
      double[] speed = flow.velocity(1.1, 0.4);
      double[] force = flow.force("ymin");
      near("velocity", velocity.at(1.1, 0.4, 0)[0], speed[0]);
      near("pressure", 5.4, flow.pressure(1.1, 0.4));
      near("force", 12, force[0]);
      near("flux", 2.0 / 3, flow.flux("xmax"));
      near("area", 2, flow.area("ymin"));
      near("mean pressure", 12, flow.meanPressure("xmin"));
      near("dissipation", 8, flow.dissipation());
      near("divergence", 0, flow.divergence());
      int iterations = flow.iterations();
      long unknowns = flow.unknowns();
      List<String> notes = flow.notes();
      near("counts", 1, iterations > 0 && unknowns > 0 ? 1 : 0);
      near("notes", 0, notes.size());
    }
  }

  private static void near(String what, double expected, double found) {
    if (!(Math.abs(found - expected) < 1e-5)) {
      throw new AssertionError(what + " is " + found + ", not " + expected);
    }
  }
}
