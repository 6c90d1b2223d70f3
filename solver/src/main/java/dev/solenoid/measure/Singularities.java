package dev.solenoid.measure;

import dev.solenoid.notes.Phrases;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Which figures of a flow's boundaries have no finite true value. */
final class Singularities {
  private final VelocityJumps jumps;
  private final Map<String, VelocityJumps.Reach> reach;
  private final Set<String> sharp;

  /** Collective. */
  Singularities(Solution flow, Map<String, int[]> groups) {
    jumps = flow.meshError().jumps();
    reach = jumps.reach(groups);
    sharp = SharpEdges.among(groups, flow.discretisation().spaces());
  }

  boolean isAtJump(String boundary) {
    return reach.getOrDefault(boundary, VelocityJumps.Reach.NONE) != VelocityJumps.Reach.NONE;
  }

  private boolean endsAtJump(String boundary) {
    return reach.get(boundary) == VelocityJumps.Reach.RIM;
  }

  /** For a force or a torque of some size. */
  Sensitivity ofForce(String boundary, double size) {
    return Sensitivity.of(size).unboundedIf(endsAtJump(boundary));
  }

  /** For a mean pressure or shear. */
  Sensitivity ofStress(String boundary, double size) {
    return Sensitivity.of(size).unboundedIf(isAtJump(boundary));
  }

  /** For the greatest shear. A flow that both solves agree on has nothing of an edge's mode. */
  Sensitivity ofPeak(String boundary, double size) {
    return new Sensitivity(size, sharp.contains(boundary) ? Double.POSITIVE_INFINITY : 0)
        .unboundedIf(isAtJump(boundary));
  }

  /** Names the figures that a jump of the velocity leaves without a value. */
  Optional<String> note(boolean withPressureDrop) {
    if (!jumps.exist()) {
      return Optional.empty();
    }
    List<String> figures = new ArrayList<>(List.of("the dissipation"));
    if (withPressureDrop) {
      figures.add("the pressure drop");
    }
    List<String> rims = reach.keySet().stream().filter(this::endsAtJump).toList();
    List<String> others =
        reach.keySet().stream().filter(name -> isAtJump(name) && !endsAtJump(name)).toList();
    if (!rims.isEmpty()) {
      figures.add("the force, torque, mean pressure and wall shear of " + Phrases.boundaries(rims));
    }
    if (!others.isEmpty()) {
      figures.add("the mean pressure and wall shear of " + Phrases.boundaries(others));
    }
    return Optional.of(
        "The given velocity jumps, as at %s, and the true stress is infinite there. So these figures have no finite value, and depend on the mesh: %s. The others are sound, and mesh_error is that of the rest of the flow. If you need these, let the velocity change gradually; an inlet of type \"inflow\" does."
            .formatted(jumps.place(), String.join("; ", figures)));
  }
}
