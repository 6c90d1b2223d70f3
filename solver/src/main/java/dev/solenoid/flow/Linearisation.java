package dev.solenoid.flow;

import dev.solenoid.assembly.State;
import dev.solenoid.assembly.Wind;
import dev.solenoid.krylov.Gmres;
import dev.solenoid.linalg.Operator;
import dev.solenoid.linalg.WorkVector;
import dev.solenoid.precondition.PreconditionedSystem;
import dev.solenoid.problem.Spaces;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The operator whose inverse gives a correction, with the GMRES that applies that: the assembled
 * viscous system, plus any convection without a matrix. It lasts as long as the system's memory.
 */
final class Linearisation {
  /** The preconditioner is made again once the wind has changed by this share. */
  private static final double STALE_WIND = 0.25;

  private final PreconditionedSystem built;
  private final Spaces spaces;
  private final Gmres gmres;
  private @Nullable Convected convected;
  private boolean newton;

  /**
   * A wind, with what its products need.
   *
   * @param momentum the wind of the preconditioner, times its density
   */
  private record Convected(Wind wind, State momentum, Operator preconditioner, State scratch) {}

  /** Not collective. */
  Linearisation(PreconditionedSystem built, int restart) {
    this.built = built;
    spaces = built.system().condensed().spaces();
    gmres =
        new Gmres(
            spaces.mesh().communicator(),
            built.system().unknowns(),
            this::multiply,
            this::precondition,
            built.precision(),
            restart);
  }

  PreconditionedSystem built() {
    return built;
  }

  Gmres gmres() {
    return gmres;
  }

  /** Leaves the viscous system alone, and lets go of the wind. Not collective. */
  void dropConvection() {
    convected = null;
  }

  /** Adds a wind's convection: its derivative if exact, and else Picard's. Collective. */
  void convectBy(Wind wind, boolean exact) {
    newton = exact;
    State present = State.full(spaces).plus(wind.density(), wind.velocity());
    if (convected == null || isStale(convected.momentum(), present)) {
      State scratch = convected == null ? State.full(spaces) : convected.scratch();
      convected = new Convected(wind, present, built.convectedBy(wind), scratch);
    }
  }

  private boolean isStale(State momentum, State present) {
    double[] sizes = Balance.meanSpeeds(spaces, present.unknowns().facets());
    double[] changes = Balance.meanSpeeds(spaces, present.plus(-1, momentum).unknowns().facets());
    return !IntStream.range(0, sizes.length)
        .allMatch(part -> changes[part] <= STALE_WIND * sizes[part]);
  }

  private void multiply(WorkVector x, WorkVector y) {
    built.system().apply(x, y);
    if (convected != null) {
      built.basis().unscale(x, convected.scratch());
      convected.wind().multiply(newton, convected.scratch());
      built.basis().addVelocityLoad(convected.scratch(), y.doubles());
    }
  }

  private void precondition(WorkVector b, WorkVector x) {
    if (convected == null) {
      built.precondition(b, x);
    } else {
      convected.preconditioner().apply(b, x);
    }
  }
}
