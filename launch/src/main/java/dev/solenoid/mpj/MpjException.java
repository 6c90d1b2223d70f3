package dev.solenoid.mpj;

/** A call to MPJ Express failed, most often because another rank has gone. */
public final class MpjException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  MpjException(Throwable cause) {
    super("MPJ Express failed: " + cause, cause);
  }
}
