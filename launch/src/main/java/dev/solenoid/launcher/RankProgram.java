package dev.solenoid.launcher;

import dev.solenoid.parallel.Communicator;
import java.util.List;

/** What every rank runs. Implemented by a public class with a constructor without arguments. */
public interface RankProgram {
  /**
   * Runs one rank. Only rank 0 prints, to {@code System.out} and {@code System.err}. A fault thrown
   * on any one rank ends them all. Collective.
   *
   * @return the exit status; rank 0's counts
   */
  int run(Communicator communicator, List<String> arguments);
}
