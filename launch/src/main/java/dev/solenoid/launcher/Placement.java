package dev.solenoid.launcher;

import dev.solenoid.fault.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * What the tasks of an MPI run have found at their start.
 *
 * @param library its name, version and file
 * @param notes what the user should know
 */
public record Placement(String library, List<String> notes) {
  static Placement of(
      String library, int[] coresByTask, int ranksPerTask, Map<String, String> environment) {
    int[] cramped = Arrays.stream(coresByTask).filter(n -> n < ranksPerTask).sorted().toArray();
    if (cramped.length == 0) {
      return new Placement(library, List.of());
    }
    String note =
        (cramped.length + " of " + Wording.count(coresByTask.length, "task"))
            + (" can use as few as " + Wording.count(cramped[0], "core"))
            + (" for " + ranksPerTask + " ranks, which slows the run.")
            + (" Lower --ranks-per-task, or give each task " + ranksPerTask + " cores:")
            + (Task.isUnderPals(environment)
                ? " mpiexec --cpu-bind none."
                : " mpirun --bind-to none, or srun --cpus-per-task.");
    return new Placement(library, List.of(note));
  }
}
