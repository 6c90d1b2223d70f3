package dev.solenoid.model;

import dev.solenoid.fault.Origin;
import dev.solenoid.problem.Coefficient;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.transport.ScalarCondition;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What is stated of one scalar that the flow carries.
 *
 * @param initial null if none is given. It is then zero in time, and the middle of the given values
 *     for a steady state.
 * @param boundaries by the boundary's name; "*" is all the rest
 */
public record StatedScalar(
    String name,
    ByGroup<Coefficient> diffusivity,
    double capacity,
    ScalarField source,
    @Nullable ScalarField initial,
    Entries<Rule> boundaries,
    Origin origin) {
  /** The results' own names, beside which a scalar's stands. */
  private static final List<String> TAKEN =
      List.of(
          "velocity",
          "pressure",
          "vorticity",
          "stress",
          "stream_function",
          "viscosity",
          "mesh_error",
          "rank",
          "point",
          "distance",
          "shear_rate",
          "traction",
          "wall_shear_stress",
          "boundary",
          "mean_wall_shear",
          "oscillatory_shear_index",
          "Points",
          "connectivity",
          "offsets",
          "types",
          "x",
          "y",
          "z",
          "t");

  /** A condition, and where it was given. */
  public record Rule(ScalarCondition condition, Origin origin) {}

  /** Why no scalar can have a name, in a sentence. */
  public static Optional<String> faultOf(String name) {
    if (!name.matches("[A-Za-z]\\w*")) {
      return Optional.of("a name is a letter, followed by letters, digits and \"_\".");
    }
    return TAKEN.contains(name) || name.endsWith("_mesh_error")
        ? Optional.of("this name is taken by one of the results or variables. Choose another.")
        : Optional.empty();
  }

  /** What messages call it. */
  public String key() {
    return "scalars." + name;
  }
}
