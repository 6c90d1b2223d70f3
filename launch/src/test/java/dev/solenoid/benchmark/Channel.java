package dev.solenoid.benchmark;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Setting;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.fault.FaultList;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.StokesProblem;
import java.nio.file.Path;
import java.util.List;

/** The channel case, for measurements from inside the solver. */
final class Channel {
  private Channel() {}

  static Case on(String mesh) {
    Path file = Path.of("meshes/channel.toml");
    Setting setting = new Setting("--set", "mesh=" + mesh + ".msh.gz");
    return CaseReader.read(file, CaseText.decode(CaseText.load(file)), List.of(setting));
  }

  /** Collective. */
  static StokesProblem problem(Communicator communicator, Case input, int refinements) {
    Mesh whole = communicator.rank() == 0 ? input.loadMesh(1) : null;
    return input
        .flow()
        .on(Distributor.distribute(communicator, whole, refinements), new FaultList())
        .problem();
  }
}
