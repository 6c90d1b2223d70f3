package dev.solenoid.flow;

import dev.solenoid.flow.Convergence.Outcome;
import dev.solenoid.problem.Load;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The judgement of a state, connected part by connected part. The same on every rank.
 *
 * @param errorSpeeds the root mean square of each part's estimated error
 * @param bound what the estimate and the imbalance must not exceed
 */
public record Accuracy(Balance balance, double[] errorSpeeds, Load load, double bound) {
  /** Round-off may stop a solve above its bound, if the errors are below this. */
  private static final double USABLE = 1e-3;

  /** Viscous forces within so many rounding errors of the pressure's are nothing else. */
  private static final double SURELY_AT_REST = 30;

  /** Up to so many, the rounding of the data can explain a flow that has no digits. */
  private static final double PERHAPS_AT_REST = 3e4;

  public int parts() {
    return errorSpeeds.length;
  }

  double estimate(int part) {
    double measured = Balance.ratio(errorSpeeds[part], balance.speed(part));
    return balance.speed(part) == 0 ? measured : Math.max(measured, balance.roundOff(part));
  }

  /** The larger of the estimate and the imbalance. */
  double error(int part) {
    return Math.max(estimate(part), balance.imbalance(part));
  }

  boolean isSettled(int part) {
    return error(part) <= bound || isLostIn(SURELY_AT_REST, part);
  }

  /** Whether all parts have the digits with which round-off may end a solve. */
  boolean isUsable() {
    return worstUnsettled() < USABLE;
  }

  /** Whether round-off alone leaves a part with hardly those digits. */
  boolean isNearRoundOff() {
    return IntStream.range(0, parts())
        .anyMatch(part -> !isAtRest(part) && balance.roundOff(part) > USABLE / 10);
  }

  /** The greatest error of the parts that are not settled, or zero. */
  double worstUnsettled() {
    return unsettled().mapToDouble(this::error).max().orElse(0);
  }

  /** The bound, or the least error that round-off allows on a part that is not settled. */
  double attainable() {
    return Math.max(bound, unsettled().mapToDouble(balance::roundOff).min().orElse(0));
  }

  private IntStream unsettled() {
    return IntStream.range(0, parts()).filter(part -> !isSettled(part));
  }

  /** Whether a part's velocity is only round-off, once nothing more can be gained. */
  public boolean isAtRest(int part) {
    return isLostIn(SURELY_AT_REST, part)
        || (!(error(part) < Math.max(USABLE, bound)) && isLostIn(PERHAPS_AT_REST, part));
  }

  private boolean isLostIn(double roundingErrors, int part) {
    double size = 1 + Balance.ratio(errorSpeeds[part], balance.speed(part));
    return !load.drives(part)
        && balance.speed(part) > 0
        && size <= roundingErrors * balance.roundOff(part);
  }

  /**
   * The verdict.
   *
   * @param stop why the solve went no further, which counts only if the bound is missed
   */
  Convergence conclude(Outcome stop, double residual, List<Double> history, LinearSolver linear) {
    double estimate = 0;
    double imbalance = 0;
    double hiddenSpeed = 0;
    for (int part = 0; part < parts(); part++) {
      if (!isAtRest(part)) {
        estimate = Math.max(estimate, estimate(part));
        imbalance = Math.max(imbalance, balance.imbalance(part));
      } else if (!isSettled(part)) {
        hiddenSpeed = Math.max(hiddenSpeed, balance.speed(part) + errorSpeeds[part]);
      }
    }
    List<String> notes = new ArrayList<>();
    double error = Math.max(estimate, imbalance);
    boolean limited = error > bound && stop == Outcome.ROUND_OFF && error < USABLE;
    if (limited) {
      notes.add(
          String.format(
              Locale.ROOT,
              "Round-off stopped the solve before its tolerance: velocity and forces have about %d correct digits (error estimate %.1e, imbalance %.1e).",
              (int) -Math.log10(error),
              estimate,
              imbalance));
    }
    if (hiddenSpeed > 0) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The fluid is taken to be at rest: the round-off in its pressure hides any flow slower than about %.0e.",
              10 * hiddenSpeed));
    }
    Outcome outcome =
        error <= bound || limited
            ? Outcome.CONVERGED
            : Double.isNaN(error) ? Outcome.BREAKDOWN : stop;
    return new Convergence(
        outcome,
        residual,
        List.copyOf(history),
        estimate,
        imbalance,
        List.copyOf(notes),
        Optional.empty(),
        linear,
        Optional.empty(),
        ScalarEffort.NONE);
  }
}
