package dev.solenoid.measure;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.flow.Balance;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Spaces;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * The {@link Sensitivity} of each figure of a flow's boundaries. Forces and flow rates are
 * reactions, and converge as the dissipation does. Pressures and shears are no better than their
 * cells' stress.
 */
final class BoundarySensitivities {
  /** The errors of the cells along a boundary mostly cancel in its mean. */
  private static final double SHARE_IN_MEAN = 0.1;

  /** A figure that should be zero is measured against this share of the flow's scale. */
  private static final double LEAST_SHARE = 1e-3;

  private final FlowScales flow;
  private final Map<String, BoundaryIntegrals> integrals;
  private final Map<String, BoundaryScales> scales;
  private final VelocityJumps jumps;
  private final Map<String, VelocityJumps.Reach> reach;
  private final Set<String> sharp;
  private final long openFacets;

  /** Collective. */
  BoundarySensitivities(
      Solution solution,
      Map<String, int[]> groups,
      Map<String, BoundaryIntegrals> integrals,
      double[] torqueAbout) {
    this.integrals = integrals;
    flow = solution.scales();
    scales = BoundaryScales.of(solution, groups, torqueAbout);
    jumps = solution.meshError().jumps();
    reach = jumps.reach(groups);
    Spaces spaces = solution.discretisation().spaces();
    sharp = SharpEdges.among(groups, spaces);
    DistributedMesh mesh = spaces.mesh();
    openFacets =
        mesh.communicator()
            .sum(
                Arrays.stream(mesh.sides())
                    .filter(side -> mesh.facetOf(side) != side || spaces.isOpen(side))
                    .count());
  }

  boolean isAtJump(String boundary) {
    return reach.getOrDefault(boundary, VelocityJumps.Reach.NONE) != VelocityJumps.Reach.NONE;
  }

  private boolean endsAtJump(String boundary) {
    return reach.get(boundary) == VelocityJumps.Reach.RIM;
  }

  private BoundaryIntegrals integrals(String boundary) {
    return Objects.requireNonNull(integrals.get(boundary));
  }

  private BoundaryScales scales(String boundary) {
    return Objects.requireNonNull(scales.get(boundary));
  }

  private double shear(String boundary) {
    return Math.max(integrals(boundary).meanShear(), LEAST_SHARE * flow.stress());
  }

  private double load(String boundary) {
    return Math.max(scales(boundary).load(), shear(boundary) * integrals(boundary).area());
  }

  Sensitivity ofForce(String boundary) {
    return ofReaction(boundary, 1);
  }

  Sensitivity ofTorque(String boundary) {
    return ofReaction(boundary, scales(boundary).arm());
  }

  /** The cells' own error counts as in a mean only where it is as large as the stress. */
  private Sensitivity ofReaction(String boundary, double arm) {
    double error = scales(boundary).meanError();
    double stress = Math.max(flow.viscous(), integrals(boundary).meanShear());
    double local =
        SHARE_IN_MEAN * integrals(boundary).area() * error * Balance.ratio(error, error + stress);
    return new Sensitivity(arm * load(boundary), arm * local).unboundedIf(endsAtJump(boundary));
  }

  /** It is exact if it is given, or if all others are. */
  Sensitivity ofFlux(String boundary) {
    BoundaryIntegrals own = integrals(boundary);
    long open = scales(boundary).openFacets();
    double least = open == 0 && own.flux() == 0 ? 0 : LEAST_SHARE * flow.speed() * own.area();
    return new Sensitivity(
        Math.max(Math.abs(own.flux()), least),
        0,
        open == 0 || open == openFacets ? Sensitivity.Kind.CONSERVED : Sensitivity.Kind.PLAIN);
  }

  Sensitivity ofMeanPressure(String boundary) {
    double own = Balance.ratio(load(boundary), integrals(boundary).area());
    return ofMean(boundary, Math.max(flow.stress(), own));
  }

  Sensitivity ofMeanShear(String boundary) {
    return ofMean(boundary, shear(boundary));
  }

  private Sensitivity ofMean(String boundary, double size) {
    return new Sensitivity(size, SHARE_IN_MEAN * scales(boundary).meanError())
        .unboundedIf(isAtJump(boundary));
  }

  /** At a sharp edge it has no finite value, unless both solves are exact. */
  Sensitivity ofMaxShear(String boundary) {
    return new Sensitivity(
            Math.max(integrals(boundary).maxShear(), shear(boundary)),
            sharp.contains(boundary) ? Double.POSITIVE_INFINITY : scales(boundary).peakError(),
            Sensitivity.Kind.PEAK)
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
