package dev.solenoid.scaling;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * One run of an experiment.
 *
 * @param fixedSize whether all points of its variant have the same cells: strong scaling
 * @param settings the flags of {@code solenoid run} that say what is solved
 * @param folder its name holds a digest of the inputs, so results never outlive their settings
 */
record Point(
    String variant,
    int ranks,
    int ranksPerTask,
    Path mesh,
    int refinements,
    long cells,
    boolean fixedSize,
    boolean oversubscribed,
    List<String> settings,
    Path folder) {
  int tasks() {
    return ranks / ranksPerTask;
  }

  Path log() {
    return folder.resolve("run.log");
  }

  String label() {
    return variant + ", " + cells + " cells on " + ranks + (ranks == 1 ? " rank" : " ranks");
  }

  /** What follows {@code solenoid run}, but for the flags of the launch. */
  List<String> arguments() {
    return Stream.concat(settings.stream(), Stream.of("--out", folder.toString())).toList();
  }
}
