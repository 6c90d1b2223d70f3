package dev.solenoid.fault;

import org.jspecify.annotations.Nullable;

/** A fault in the user's input. The message names the cause and the remedy, and is shown as is. */
public class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(message);
  }

  public InputException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
