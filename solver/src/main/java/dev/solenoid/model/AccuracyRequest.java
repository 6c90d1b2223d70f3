package dev.solenoid.model;

import dev.solenoid.fault.Origin;
import java.util.List;

/**
 * What a user asks of the figures' errors.
 *
 * @param estimate whether error bars are wanted even without a target
 * @param target what each chosen figure's bar, over its size, must get below; zero for none
 * @param figures the names of the chosen ones; none for the default
 * @param maxCells the most that refinement may make
 * @param origin where the figures were chosen
 */
public record AccuracyRequest(
    boolean estimate, double target, List<String> figures, long maxCells, Origin origin) {
  public static AccuracyRequest none(Origin origin) {
    return new AccuracyRequest(false, 0, List.of(), Long.MAX_VALUE, origin);
  }

  public AccuracyRequest withEstimate(boolean value) {
    return new AccuracyRequest(value, target, figures, maxCells, origin);
  }

  public AccuracyRequest withTarget(double value, List<String> names) {
    return new AccuracyRequest(estimate, value, names, maxCells, origin);
  }

  public AccuracyRequest withMaxCells(long value) {
    return new AccuracyRequest(estimate, target, figures, value, origin);
  }

  public boolean hasTarget() {
    return target > 0;
  }

  public boolean needsBars() {
    return estimate || hasTarget();
  }
}
