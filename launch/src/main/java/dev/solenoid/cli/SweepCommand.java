package dev.solenoid.cli;

import dev.solenoid.launcher.RankProgram;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code solenoid sweep}, with the flags of {@code run}. */
@Command(
    name = "sweep",
    description = "Solves a case for several values of its keys, and writes sweep.csv.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExample:",
      "  solenoid sweep meshes/cavity.toml --vary fluid.density=1,10,100",
      "%nExit status: 0 all solved, 2 a fault in the input, 3 some point failed, 1 anything else."
    })
final class SweepCommand extends RunCommand {
  @Option(
      names = "--vary",
      paramLabel = "KEY=A,B,C",
      required = true,
      description = "A key that --set takes, and its values. Repeat it for a grid.")
  List<String> variations = new ArrayList<>();

  @Override
  Class<? extends RankProgram> program() {
    return SweepProgram.class;
  }

  @Override
  List<String> subjects() {
    return variations;
  }
}
