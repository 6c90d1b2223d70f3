package dev.solenoid.precondition;

import dev.solenoid.assembly.CondensedSystem;
import dev.solenoid.assembly.FullSystem;
import dev.solenoid.assembly.LinearSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.Precision;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.multigrid.Cycle;
import dev.solenoid.multigrid.JacobiSmoother;
import dev.solenoid.multigrid.L1Smoother;
import dev.solenoid.multigrid.Smoother;
import dev.solenoid.precondition.PreconditionerOptions.Auxiliary;
import dev.solenoid.precondition.PreconditionerOptions.Combine;
import dev.solenoid.precondition.PreconditionerOptions.Pressure;
import dev.solenoid.problem.Physics;
import dev.solenoid.problem.Spaces;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A linear system with its preconditioner. They are filled together, because the auxiliary space
 * needs the cell matrices while they exist. New coefficients go into the same memory; only the
 * algebraic levels, which follow the coefficients, are made anew.
 */
public final class PreconditionedSystem {
  /**
   * A stiff body in a soft fluid moves this many times more than its strain suggests, for a given
   * contrast times the squared cells across. Beyond it the strain is lost in single precision.
   */
  private static final double MOST_FOR_SINGLE = 3e8;

  private final Spaces spaces;
  private final PreconditionerOptions options;
  private final Precision precision;
  private final LinearSystem system;
  private final AuxiliarySpace auxiliary;
  private final List<int[]> patches;
  private @Nullable Operator preconditioner;
  private String description = "";

  /** Lays out the memory. Collective. */
  public PreconditionedSystem(Spaces spaces, PreconditionerOptions options, Precision precision) {
    this.spaces = spaces;
    this.options = options;
    this.precision = precision;
    // At order 1 there are no bubbles, so the two systems are one.
    boolean keepBubbles = !options.condense() && spaces.layout().bubbles() > 0;
    auxiliary =
        new AuxiliarySpace(
            spaces, options.auxiliary() == Auxiliary.P1 ? 1 : 2, keepBubbles, precision);
    system = keepBubbles ? new FullSystem(spaces) : new CondensedSystem(spaces);
    patches = options.patches() && !isAdditive() ? BadCellPatches.find(spaces) : List.of();
  }

  /** The precision that a preconditioner needs. Collective. */
  public static Precision precisionFor(Physics physics) {
    DistributedMesh mesh = physics.spaces().mesh();
    double acrossSquared = Math.pow((double) mesh.globalCellCount(), 2.0 / mesh.dimension());
    return physics.contrast() * acrossSquared > MOST_FOR_SINGLE
        ? Precision.DOUBLE
        : Precision.SINGLE;
  }

  /** Fills in the numbers. Collective. */
  public void assemble(Physics physics) {
    preconditioner = null;
    system.assemble(physics, auxiliary);
    CondensedSystem condensed = system.condensed();
    AuxiliarySpace.Correction correction = auxiliary.finish(condensed.velocityScaling());
    Smoother smoother =
        isAdditive()
            ? new JacobiSmoother(condensed.velocityUnknowns(), precision)
            : new L1Smoother(condensed.velocity(), precision, options.smoothingSteps(), patches);
    Operator cycle = new Cycle(smoother, correction.embedding(), correction.solver());
    int pressures = condensed.pressureUnknowns();
    Operator schurInverse =
        options.pressure() == Pressure.DARCY
            ? new DarcyBlock(condensed, physics, precision)
            : (b, x) -> x.copyFrom(b, pressures);
    description = describe() + "; " + correction.multigrid().describe();
    if (system instanceof FullSystem full) {
      Operator overlapping =
          isAdditive()
              ? new OverlappingCycle(
                  spaces, correction, Objects.requireNonNull(correction.bubbles()), precision)
              : OverlappingCycle.multiplicative(
                  cycle, condensed.velocityUnknowns(), full.bubbleUnknowns());
      preconditioner =
          new FullPreconditioner(full, options.saddle(), overlapping, schurInverse, precision);
    } else {
      FacetCoupling coupling =
          new FacetCoupling(spaces.mesh().facets(), condensed.divergence(), precision);
      preconditioner =
          new SaddlePreconditioner(
              options.saddle(), cycle, schurInverse, coupling, pressures, precision);
    }
  }

  public LinearSystem system() {
    return system;
  }

  /** Takes a vector of either precision to one of {@link #precision}. Collective. */
  public void precondition(WorkVector b, WorkVector x) {
    Objects.requireNonNull(preconditioner, "the system is not assembled").apply(b, x);
  }

  public Precision precision() {
    return precision;
  }

  /** The preconditioner as built, in one line. */
  public String description() {
    return description;
  }

  private boolean isAdditive() {
    return options.combine() == Combine.ADDITIVE;
  }

  private String describe() {
    long patchCount = spaces.mesh().communicator().sum((long) patches.size());
    String smoothing =
        isAdditive()
            ? "additive"
            : options.smoothingSteps() + " smoothing steps, " + patchCount + " patches";
    String blocks = options.saddle() + ", " + options.pressure() + " pressure, ";
    return (system instanceof FullSystem ? "full system, " : "")
        + blocks.toLowerCase(Locale.ROOT)
        + smoothing
        + ", "
        + options.auxiliary()
        + (precision == Precision.DOUBLE ? ", double precision" : "");
  }
}
