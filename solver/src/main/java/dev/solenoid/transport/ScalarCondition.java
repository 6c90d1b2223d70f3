package dev.solenoid.transport;

import dev.solenoid.problem.ScalarField;
import java.util.List;

/**
 * What is given of a scalar {@code c} on a boundary.
 *
 * @param value that of {@code c}, of the outward diffusive flux, or of the surroundings
 * @param transfer the flux for each unit of {@code c - value}; zero for the other kinds
 */
public record ScalarCondition(Kind kind, ScalarField value, ScalarField transfer) {
  /** What the value is. */
  public enum Kind {
    VALUE,
    FLUX,
    TRANSFER
  }

  public static ScalarCondition ofValue(ScalarField value) {
    return new ScalarCondition(Kind.VALUE, value, ScalarField.constant(0));
  }

  public static ScalarCondition ofFlux(ScalarField flux) {
    return new ScalarCondition(Kind.FLUX, flux, ScalarField.constant(0));
  }

  public List<ScalarField> data() {
    return List.of(value, transfer);
  }

  ScalarCondition atTime(double time) {
    return new ScalarCondition(kind, value.atTime(time), transfer.atTime(time));
  }
}
