package dev.solenoid.api;

import dev.solenoid.fault.InputException;
import java.util.function.Supplier;

/**
 * A fault in a mesh or a problem, or a solve that did not converge. The message names the cause.
 */
public final class SolenoidException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SolenoidException(String message) {
    super(message);
  }

  SolenoidException(RuntimeException cause) {
    super(cause.getMessage(), cause);
  }

  /** Keeps the internal exception out of callers' code. */
  static <T> T translating(Supplier<T> work) {
    try {
      return work.get();
    } catch (InputException e) {
      throw new SolenoidException(e);
    }
  }

  static void require(boolean condition, String message) {
    if (!condition) {
      throw new SolenoidException(message);
    }
  }
}
