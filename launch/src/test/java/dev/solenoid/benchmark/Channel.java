package dev.solenoid.benchmark;

import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Setting;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.study.Simulation;
import java.nio.file.Path;
import java.util.List;

/** The channel case, for measurements from inside the solver. */
final class Channel {
  private Channel() {}

  /** On a mesh that is refined once. Collective. */
  static Simulation on(Communicator communicator, String mesh) {
    return on(communicator, mesh, 1);
  }

  static Simulation on(Communicator communicator, String mesh, int refinements) {
    Path file = Path.of("meshes/channel.toml");
    List<Setting> settings =
        List.of(
            new Setting("--set", "mesh=" + mesh + ".msh.gz"),
            new Setting("--set", "refine=" + refinements));
    Simulation simulation = new Simulation(communicator);
    simulation.update(
        CaseReader.read(file, CaseText.decode(CaseText.load(file)), settings).statement());
    return simulation;
  }
}
