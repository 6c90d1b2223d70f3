package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.FlowTables;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.element.Method;
import dev.solenoid.fault.FaultList;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.notes.OutsideProbes;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.locate.Locations;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The steps from a case file to a stated problem, for {@code run} and {@code check}. All are
 * collective.
 */
record Preparation(FlowTables.OnMesh flow, Locations probes, Optional<ExactSolution> exact) {
  static Case read(Communicator communicator, RunRequest request) {
    return CaseReader.read(request.caseFile(), text(communicator, request), request.settings());
  }

  static String text(Communicator communicator, RunRequest request) {
    byte[] text =
        communicator.broadcast(
            communicator.rank() == 0 ? CaseText.load(request.caseFile()) : null, 0);
    return CaseText.decode(text);
  }

  /** The whole mesh is garbage when this returns. */
  static DistributedMesh mesh(
      Communicator communicator, Case input, MemoryGuard guard, Notes notes) {
    guard.requireRoomForPoints();
    Mesh whole = null;
    if (communicator.rank() == 0) {
      whole = input.loadMesh(guard.share());
      notes.addAll(whole.notes());
    }
    return Distributor.distribute(communicator, whole, input.refinements());
  }

  /** Throws all faults that need the mesh at once. */
  static Preparation state(Case input, DistributedMesh mesh) {
    FaultList faults = new FaultList();
    Locations probes = input.output().locateProbes(mesh, input.refinements(), faults);
    Optional<ExactSolution> exact = input.exact().map(table -> table.on(mesh.dimension(), faults));
    return new Preparation(input.flow().on(mesh, faults), probes, exact);
  }

  /** The notes on the problem and its probes. */
  List<String> notes(Method method) {
    OutsideProbes outside = new OutsideProbes();
    for (int i = 0; i < probes.points().size(); i++) {
      outside.add(probes.points().get(i), probes.distance(i));
    }
    return Stream.concat(flow.notes(method).stream(), outside.notes().stream()).toList();
  }
}
