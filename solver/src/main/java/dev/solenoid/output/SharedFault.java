package dev.solenoid.output;

import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/** Keeps a rank's failure to write until all can throw it, since the others would else wait. */
public final class SharedFault {
  private final Communicator communicator;
  private String fault = "";

  public SharedFault(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Does something on rank 0, and throws its fault on all ranks. Collective. */
  public void onFirstRank(Runnable step) {
    if (communicator.rank() == 0) {
      attempt(step);
    }
    agree();
  }

  /** Keeps a fault for {@link #agree}. Not collective. */
  void attempt(Runnable step) {
    try {
      step.run();
    } catch (UncheckedIOException e) {
      fault = fault.isEmpty() ? String.valueOf(e.getMessage()) : fault;
    }
  }

  /** Throws the lowest rank's fault on all ranks. Collective. */
  void agree() {
    Optional<String> first = communicator.firstOf(fault);
    if (first.isPresent()) {
      throw new UncheckedIOException(first.get(), new IOException(first.get()));
    }
  }
}
