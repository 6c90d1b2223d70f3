package dev.solenoid.model;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.problem.ScalarField;
import java.math.BigDecimal;
import java.util.List;

/**
 * What is stated of a flow in time, which starts at time 0.
 *
 * @param end zero for a steady flow
 * @param tolerance the error of one step, over the size of the velocity
 * @param step the length of fixed steps, or zero if they are chosen
 * @param velocity the components of the first velocity, if that is {@link Start#GIVEN}
 * @param averageFrom where the statistics begin
 */
public record Schedule(
    double end,
    double tolerance,
    double maxStep,
    double step,
    Start start,
    Dimensioned<List<ScalarField>> velocity,
    double averageFrom) {
  public static final Schedule STEADY =
      new Schedule(
          0, 1e-4, Double.POSITIVE_INFINITY, 0, Start.REST, (dimension, faults) -> List.of(), 0);

  /** No run could end with shorter steps than this share of its time. */
  public static final double SHORTEST = 1e-9;

  /** Below this tolerance, round-off would choose the steps. */
  public static final double LEAST_TOLERANCE = 1e-10;

  private static final double LEAST_ERROR = 1e-11;

  /** The first steps are of order 1, and so must be far shorter than the others. */
  private static final double FIRST_OF_FIXED = 1.0 / 128;

  private static final double FIRST_OF_CHOSEN = 1e-4;

  /** The flow at time 0. */
  public enum Start {
    REST,
    STEADY,
    GIVEN,
    /** The steady one, which stays while the scalars change. */
    STAYING
  }

  public boolean isSteady() {
    return end == 0;
  }

  /** Whether the flow itself is steady, whatever the scalars do. */
  public boolean hasSteadyFlow() {
    return isSteady() || start == Start.STAYING;
  }

  public boolean hasFixedSteps() {
    return step > 0;
  }

  /**
   * The error that a step may have. Below the default it falls as the tolerance to the power 4/3,
   * so that the error of a whole run falls as the tolerance itself.
   */
  public double localError() {
    return Math.max(LEAST_ERROR, tolerance * Math.min(1, Math.cbrt(tolerance / STEADY.tolerance)));
  }

  /** A time so short that the flow follows nothing but an impulse in it. */
  public double instant() {
    return 1e-5 * firstStep();
  }

  /** The step that is tried first. */
  public double firstStep() {
    return hasFixedSteps()
        ? FIRST_OF_FIXED * Math.min(step, end)
        : Math.min(FIRST_OF_CHOSEN * end, maxStep);
  }

  /** Adds a fault if some data of a steady flow change in time. */
  public static void refuseIfChanging(
      List<ScalarField> data, String key, Origin origin, FaultList faults) {
    if (data.stream().anyMatch(ScalarField::changesInTime)) {
      faults.add(
          origin,
          key
              + " depends on the time t, but the flow is steady. For a flow in time, give time.end, or in Java call start.");
    }
  }

  /** A whole multiple of an interval, as a user would write it: 3 times 0.1 is 0.3. */
  public static double multiple(long count, double interval) {
    return BigDecimal.valueOf(interval).multiply(BigDecimal.valueOf(count)).doubleValue();
  }
}
