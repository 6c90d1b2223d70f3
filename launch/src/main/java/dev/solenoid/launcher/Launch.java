package dev.solenoid.launcher;

import dev.solenoid.fault.InputException;
import dev.solenoid.parallel.ThreadRanks;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How to start the ranks.
 *
 * @param machines for {@link Launcher#NIODEV}, a file of hosts that run MPJ daemons; without it all
 *     JVMs run on this machine
 */
public record Launch(Launcher launcher, int ranks, @Nullable Path machines) {
  /** How long ranks that are busy computing get to notice another's fault. */
  static final Duration PATIENCE = Duration.ofSeconds(2);

  /** niodev's table of addresses, at up to 35 bytes a rank, has to fit in 65,535 bytes. */
  private static final int MOST_JVMS = 1870;

  /** Runs the program on every rank, prints a fault's one message, and returns the exit status. */
  public int run(Class<? extends RankProgram> program, List<String> arguments) {
    try {
      check();
      List<String> fixed = List.copyOf(arguments);
      if (launcher == Launcher.MPI) {
        return new MpiStart(ranks, 1).run(program, placement -> fixed);
      }
      if (launcher != Launcher.THREADS) {
        return MpjRun.run(this, program.getName(), fixed);
      }
      return ThreadRanks.run(ranks, PATIENCE, c -> instantiate(program).run(c, fixed)).get(0);
    } catch (IOException e) {
      return Faults.report(new RunFailure("cannot start the ranks: " + e), System.err);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Faults.report(new RunFailure("the run was interrupted."), System.err);
    } catch (RuntimeException | Error fault) {
      return Faults.report(fault, System.err);
    }
  }

  static RankProgram instantiate(Class<? extends RankProgram> program) {
    try {
      return program.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot create a " + program.getName(), e);
    }
  }

  private void check() {
    if (ranks < 1) {
      throw new InputException("--ranks must be at least 1, not " + ranks + ".");
    }
    if (machines != null && launcher != Launcher.NIODEV) {
      throw new InputException("--machines needs --launcher niodev.");
    }
    if (launcher == Launcher.NIODEV) {
      checkJvms(ranks);
    }
  }

  static void checkJvms(int ranks) {
    if (ranks > MOST_JVMS) {
      throw new InputException(
          "--ranks " + ranks + " is too many: MPJ Express starts at most " + MOST_JVMS + " JVMs.");
    }
  }
}
