package dev.solenoid.cli;

import dev.solenoid.launcher.RankProgram;
import picocli.CommandLine.Command;

/** {@code solenoid permeability}, with the flags of {@code run}. */
@Command(
    name = "permeability",
    description = "Finds the permeability tensor and the porosity of a periodic cell.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {"%nExample:", "  solenoid permeability meshes/cylinder-array.toml"})
final class PermeabilityCommand extends RunCommand {
  @Override
  Class<? extends RankProgram> program() {
    return RunProgram.OfCell.class;
  }
}
