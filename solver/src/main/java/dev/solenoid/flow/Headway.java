package dev.solenoid.flow;

import dev.solenoid.assembly.State;

/**
 * How the steps at one density are getting on, and what is in their way if they are not. Nothing
 * here is collective.
 */
final class Headway {
  /** This many steps must halve the residual. */
  private static final int PATIENCE = 15;

  /** What has troubled one in so many of the idle steps is to blame for them. */
  private static final int BLAME = 3;

  /** Above this residual, a step may gain little for other reasons than round-off. */
  private static final double TINY = 1e-6;

  /** A step that leaves more of the residual has gained nothing at all. */
  private static final double NOTHING = 0.9;

  private final boolean hasLaw;
  private double residual;
  private double mark;
  private double least = Double.POSITIVE_INFINITY;
  private State best;

  // The steps since the residual was last halved, and those among them that had some trouble.
  private int idle;
  private int surprised;
  private int unsolved;

  /** The last steps that were well solved and yet gained nothing. */
  private int flat;

  private boolean isAtDeadEnd;

  Headway(boolean hasLaw, State flow, double residual) {
    this.hasLaw = hasLaw;
    this.residual = residual;
    mark = residual;
    best = flow;
  }

  /** Takes a step, with the flow and the residual after it. */
  void add(DampedSteps.Step step, State flow, double after) {
    boolean isFlat =
        residual < TINY
            ? after > residual / 2
            : !hasLaw && !step.isSurprising() && after > NOTHING * residual;
    flat = step.isSolved() && isFlat ? flat + 1 : 0;
    residual = after;
    if (after < least) {
      least = after;
      best = flow;
    }
    isAtDeadEnd = step.isDeadEnd();
    boolean restarts = after < mark / 2 || isAtDeadEnd;
    if (restarts) {
      mark = after;
      idle = 0;
      surprised = 0;
      unsolved = 0;
    }
    if (!restarts || isAtDeadEnd) {
      idle++;
      surprised += step.isSurprising() ? 1 : 0;
      unsolved += step.isSolved() ? 0 : 1;
    }
  }

  /** The flow with the least residual. */
  State best() {
    return best;
  }

  boolean mayBeAtRoundOff() {
    return flat >= 2;
  }

  /** A viscosity's steps have nothing to fall back on, so they go on to the limit. */
  boolean isHopeless() {
    return isAtDeadEnd
        || !Double.isFinite(residual)
        || (idle >= PATIENCE && obstacle() != Steps.Obstacle.VISCOSITY);
  }

  Steps.Obstacle obstacle() {
    if (!isAtDeadEnd && Double.isFinite(residual) && idle < PATIENCE) {
      return Steps.Obstacle.STEPS;
    }
    if (BLAME * unsolved > idle) {
      return Steps.Obstacle.LINEAR_SOLVER;
    }
    if (!hasLaw && surprised == 0 && !isAtDeadEnd && Double.isFinite(residual)) {
      return Steps.Obstacle.ROUND_OFF;
    }
    return hasLaw && BLAME * surprised <= idle ? Steps.Obstacle.VISCOSITY : Steps.Obstacle.INERTIA;
  }
}
