package dev.solenoid.output;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.solenoid.parallel.Communicator;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Keeps a rank's failure to write until all can throw it, since the others would else wait. */
final class SharedFault {
  private final Communicator communicator;
  private String fault = "";

  SharedFault(Communicator communicator) {
    this.communicator = communicator;
  }

  /** Does something on rank 0, and throws its fault on all ranks. Collective. */
  void onFirstRank(Runnable step) {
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
    long failed = communicator.min(fault.isEmpty() ? Long.MAX_VALUE : communicator.rank());
    if (failed != Long.MAX_VALUE) {
      String text = new String(communicator.broadcast(fault.getBytes(UTF_8), (int) failed), UTF_8);
      throw new UncheckedIOException(text, new IOException(text));
    }
  }
}
