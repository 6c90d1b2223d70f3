package dev.solenoid.cli;

import dev.solenoid.launcher.RankProgram;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code solenoid mobility}, with the flags of {@code run}. */
@Command(
    name = "mobility",
    description = "Finds the resistance and the mobility of boundaries that move as rigid bodies.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"%nExample:", "  solenoid mobility meshes/couette.toml --body inner"})
final class MobilityCommand extends RunCommand {
  @Option(
      names = "--body",
      paramLabel = "NAME",
      required = true,
      description = "A boundary that moves. Repeatable.")
  List<String> bodies = new ArrayList<>();

  @Override
  Class<? extends RankProgram> program() {
    return RunProgram.OfBodies.class;
  }

  @Override
  List<String> subjects() {
    return bodies;
  }
}
