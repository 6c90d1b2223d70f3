package dev.solenoid.mpi;

/** MPI is missing, does not fit, or has failed. The message is ready to be shown. */
public final class MpiException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public MpiException(String message) {
    super(message);
  }
}
