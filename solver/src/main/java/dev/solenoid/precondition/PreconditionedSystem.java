package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.Discretisation;
import dev.solenoid.fault.InputException;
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

/**
 * A linear system with its preconditioner. They are built together, because the auxiliary space
 * needs the cell matrices while they exist.
 *
 * @param velocityCycle the preconditioner's stand-in for the inverse of the velocity block
 * @param description the preconditioner as built
 */
public record PreconditionedSystem(
    CondensedSystem system,
    FloatOperator preconditioner,
    FloatOperator velocityCycle,
    String description) {

  /** Collective. */
  public static PreconditionedSystem build(
      Discretisation discretisation, PreconditionerOptions options) {
    if (!options.condense()) {
      throw new InputException("solver.condense = false is not available. Leave the key out.");
    }
    AuxiliarySpace auxiliary =
        new AuxiliarySpace(discretisation, options.auxiliary() == Auxiliary.P1 ? 1 : 2);
    CondensedSystem system = new CondensedSystem(discretisation, auxiliary);
    AuxiliarySpace.Correction correction = auxiliary.finish(system.velocityScaling());
    boolean additive = options.combine() == Combine.ADDITIVE;
    List<int[]> patches =
        options.patches() && !additive ? BadCellPatches.find(discretisation) : List.of();
    Smoother smoother =
        additive
            ? new JacobiSmoother(system.velocityUnknowns())
            : new L1Smoother(system.velocity(), options.smoothingSteps(), patches);
    Cycle cycle = new Cycle(smoother, correction.embedding(), correction.solver());
    int pressures = system.pressureUnknowns();
    FloatOperator schurInverse =
        options.pressure() == Pressure.DARCY
            ? new DarcyBlock(system)
            : (b, x) -> System.arraycopy(b, 0, x, 0, pressures);
    FloatOperator preconditioner =
        new SaddlePreconditioner(system, options.saddle(), cycle, schurInverse);
    long patchCount = discretisation.mesh().communicator().sum((long) patches.size());
    String description = describe(options, patchCount) + "; " + correction.multigrid().describe();
    return new PreconditionedSystem(system, preconditioner, cycle, description);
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
