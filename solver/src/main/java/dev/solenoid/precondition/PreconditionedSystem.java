package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.linalg.FloatOperator;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.JacobiSmoother;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.Smoother;
import dev.solenoid.precondition.PreconditionerOptions.Auxiliary;
import dev.solenoid.precondition.PreconditionerOptions.Combine;
import dev.solenoid.precondition.PreconditionerOptions.Pressure;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/**
 * A linear system with its preconditioner. They are built together, because the auxiliary space
 * needs the cell matrices while they exist.
 *
 * @param description the preconditioner as built
 */
public record PreconditionedSystem(
    LinearSystem system, FloatOperator preconditioner, String description) {

  /** Collective. */
  public static PreconditionedSystem build(
      Discretisation discretisation, PreconditionerOptions options) {
    // At order 1 there are no bubbles, so the two systems are one.
    boolean keepBubbles = !options.condense() && discretisation.layout().bubbles() > 0;
    boolean additive = options.combine() == Combine.ADDITIVE;
    AuxiliarySpace auxiliary =
        new AuxiliarySpace(
            discretisation, options.auxiliary() == Auxiliary.P1 ? 1 : 2, keepBubbles);
    FullSystem full = keepBubbles ? new FullSystem(discretisation, auxiliary) : null;
    CondensedSystem system =
        full != null ? full.condensed() : new CondensedSystem(discretisation, auxiliary);
    AuxiliarySpace.Correction correction = auxiliary.finish(system.velocityScaling());

    List<int[]> patches =
        options.patches() && !additive ? BadCellPatches.find(discretisation) : List.of();
    Smoother smoother =
        additive
            ? new JacobiSmoother(system.velocityUnknowns())
            : new L1Smoother(system.velocity(), options.smoothingSteps(), patches);
    FloatOperator cycle = new Cycle(smoother, correction.embedding(), correction.solver());
    int pressures = system.pressureUnknowns();
    FloatOperator schurInverse =
        options.pressure() == Pressure.DARCY
            ? new DarcyBlock(system)
            : (b, x) -> System.arraycopy(b, 0, x, 0, pressures);
    long patchCount = discretisation.mesh().communicator().sum((long) patches.size());
    String description = describe(options, patchCount) + "; " + correction.multigrid().describe();

    if (full == null) {
      FacetCoupling coupling = new FacetCoupling(discretisation.mesh(), system.gradient());
      return new PreconditionedSystem(
          system,
          new SaddlePreconditioner(options.saddle(), cycle, schurInverse, coupling, pressures),
          description);
    }
    FloatOperator overlapping =
        additive
            ? new OverlappingCycle(
                discretisation, correction, Objects.requireNonNull(correction.bubbles()))
            : OverlappingCycle.multiplicative(
                cycle, system.velocityUnknowns(), full.bubbleUnknowns());
    return new PreconditionedSystem(
        full,
        new FullPreconditioner(full, options.saddle(), overlapping, schurInverse),
        "full system, " + description);
  }

  private static String describe(PreconditionerOptions options, long patches) {
    String smoothing =
        options.combine() == Combine.ADDITIVE
            ? "additive"
            : options.smoothingSteps() + " smoothing steps, " + patches + " patches";
    String blocks = options.saddle() + ", " + options.pressure() + " pressure, ";
    return blocks.toLowerCase(Locale.ROOT) + smoothing + ", " + options.auxiliary();
  }
}
