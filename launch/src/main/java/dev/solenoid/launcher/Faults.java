package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import dev.solenoid.flow.MemoryEstimate;
import dev.solenoid.mpi.MpiException;
import dev.solenoid.mpj.MpjException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;

/** Turns a fault into one message and an exit status. */
public final class Faults {
  private Faults() {}

  /** Prints the message, with a stack trace only if SOLENOID_DEBUG is set. Returns the status. */
  public static int report(Throwable fault, PrintStream err) {
    err.println(message(fault, isDebugging()));
    err.flush();
    return status(fault);
  }

  /** A sentence, after a space, if this JVM can name only files in ASCII; otherwise empty. */
  public static String localeHint() {
    return System.getProperty("sun.jnu.encoding", "").matches("ANSI_X3.4.*|.*ASCII")
        ? " For letters outside ASCII, start Java or the MPJ daemon with LC_ALL=C.UTF-8."
        : "";
  }

  static int status(Throwable fault) {
    if (fault instanceof RunFailure failure) {
      return failure.status();
    }
    return fault instanceof InputException ? 2 : 1;
  }

  static boolean isDebugging() {
    return System.getenv("SOLENOID_DEBUG") != null;
  }

  static String message(Throwable fault, boolean withTrace) {
    if (!withTrace || fault instanceof RunFailure) {
      return summary(fault);
    }
    StringWriter trace = new StringWriter();
    fault.printStackTrace(new PrintWriter(trace));
    return summary(fault) + System.lineSeparator() + trace.toString().stripTrailing();
  }

  private static String summary(Throwable fault) {
    if (fault instanceof InputException
        || fault instanceof RunFailure
        || fault instanceof MpiException) {
      return String.valueOf(fault.getMessage());
    }
    if (fault instanceof MpjException) {
      return fault.getMessage() + ". Check the network between the machines.";
    }
    if (fault instanceof OutOfMemoryError) {
      return "out of memory ("
          + fault.getMessage()
          + ") with a heap of "
          + MemoryEstimate.size(MemoryEstimate.heap())
          + ". Lower refine or method.order, use a coarser mesh, more machines or fewer probes and points of lines,"
          + " or set the heap with JAVA_OPTS=-Xmx<size>.";
    }
    if (fault instanceof InvalidPathException path) {
      return "cannot use the path "
          + path.getInput()
          + ": "
          + path.getReason()
          + "."
          + localeHint();
    }
    if (fault instanceof UncheckedIOException) {
      return "input or output failed: " + fault.getMessage();
    }
    return "internal error: " + fault + ". Set SOLENOID_DEBUG=1 to see where.";
  }
}
