package dev.solenoid.precondition;

import dev.solenoid.fault.InputException;

/**
 * The choices that make a preconditioner.
 *
 * @param patches whether clusters of flat and long cells get exact solves
 * @param smoothingSteps sweeps before the auxiliary correction, and again after it
 * @param condense whether the bubbles are eliminated
 */
public record PreconditionerOptions(
    Saddle saddle,
    Pressure pressure,
    Auxiliary auxiliary,
    boolean patches,
    Combine combine,
    int smoothingSteps,
    boolean condense) {

  /** The preconditioner of Kogler, Lederer and Schöberl. */
  public static final PreconditionerOptions PAPER =
      new PreconditionerOptions(
          Saddle.LDU, Pressure.MASS, Auxiliary.P1, false, Combine.MULTIPLICATIVE, 2, true);

  public static final PreconditionerOptions FAST =
      new PreconditionerOptions(
          Saddle.TRIANGULAR, Pressure.DARCY, Auxiliary.P2, true, Combine.MULTIPLICATIVE, 2, true);

  /** The sets of choices that have a name. */
  public enum Preset {
    FAST,
    PAPER;

    public PreconditionerOptions options() {
      return this == FAST ? PreconditionerOptions.FAST : PreconditionerOptions.PAPER;
    }
  }

  /** The block factorisation: two velocity cycles per iteration, or one. */
  public enum Saddle {
    LDU,
    TRIANGULAR
  }

  /** What stands in for the Schur complement. */
  public enum Pressure {
    MASS,
    DARCY
  }

  /** The continuous space under the facet unknowns. */
  public enum Auxiliary {
    P1,
    P2
  }

  /** How smoothing and the auxiliary correction are joined. */
  public enum Combine {
    MULTIPLICATIVE,
    ADDITIVE
  }

  /** Refuses the choices that have no form with convection. */
  public void requireFitForInertia() {
    if (saddle != Saddle.TRIANGULAR
        || pressure != Pressure.DARCY
        || combine != Combine.MULTIPLICATIVE) {
      throw new InputException(
          "fluid.density needs solver.saddle = \"triangular\", pressure = \"darcy\" and combine = \"multiplicative\", as solver.preset = \"fast\" has them.");
    }
  }

  /** Whether it has the main parts of {@link #PAPER}. */
  public boolean isPapers() {
    return saddle == PAPER.saddle && pressure == PAPER.pressure && auxiliary == PAPER.auxiliary;
  }

  boolean hasClusters() {
    return patches && combine != Combine.ADDITIVE;
  }
}
