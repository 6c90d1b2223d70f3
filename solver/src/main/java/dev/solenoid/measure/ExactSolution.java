package dev.solenoid.measure;

import dev.solenoid.problem.ScalarField;
import java.util.List;

/**
 * A known flow, to measure errors against.
 *
 * @param gradient the rows {@code grad u_i}, one after the other, or nothing
 */
public record ExactSolution(
    List<ScalarField> velocity, ScalarField pressure, List<ScalarField> gradient) {
  public ExactSolution atTime(double time) {
    return new ExactSolution(
        ScalarField.atTime(velocity, time),
        pressure.atTime(time),
        ScalarField.atTime(gradient, time));
  }
}
