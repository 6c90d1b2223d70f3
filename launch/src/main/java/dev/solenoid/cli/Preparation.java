package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Output;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.locate.Locations;
import dev.solenoid.measure.ExactSolution;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.measure.Survey;
import dev.solenoid.notes.OutsideProbes;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.results.LocatedLines;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.Study;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The steps from a case file to a simulation that is ready to be solved, for every command that
 * takes a case. All are collective.
 */
record Preparation(
    Study study, Locations probes, LocatedLines lines, Optional<ExactSolution> exact) {
  static Case read(Communicator communicator, RunRequest request) {
    return read(communicator, request, text(communicator, request));
  }

  static Case read(Communicator communicator, RunRequest request, String text) {
    return CaseReader.read(
        request.caseFile(), text, request.settings(), file -> shared(communicator, file));
  }

  /** Only rank 0 needs to see a table's file. */
  private static byte[] shared(Communicator communicator, Path file) {
    List<byte[]> content = new ArrayList<>();
    communicator.together(
        () -> content.add(communicator.rank() == 0 ? CaseText.loadTable(file) : new byte[0]));
    return communicator.broadcast(content.get(0), 0);
  }

  static String text(Communicator communicator, RunRequest request) {
    byte[] text =
        communicator.broadcast(
            communicator.rank() == 0 ? CaseText.load(request.caseFile()) : null, 0);
    return CaseText.decode(text);
  }

  /** The whole mesh is garbage when this returns. */
  static DistributedMesh mesh(Simulation simulation, Case input, Notes notes) {
    requireRoom(simulation, input, 0);
    DistributedMesh mesh = simulation.meshFor(input.statement());
    notes.addAll(simulation.meshNotes());
    return mesh;
  }

  private static void requireRoom(Simulation simulation, Case input, double solveBytes) {
    PointMemory points = new PointMemory(input.output(), simulation.heap());
    simulation.communicator().together(() -> points.requireRoom(solveBytes));
  }

  /** States a study's first problem. Throws all faults that need the mesh at once. */
  static Preparation state(Simulation simulation, Case input, Study study, Notes notes) {
    DistributedMesh mesh = simulation.meshFor(study.first());
    FaultList faults = new FaultList();
    Locations probes = input.output().locateProbes(mesh, faults);
    Optional<ExactSolution> exact =
        input
            .exact()
            .map(table -> table.on(mesh.dimension(), input.statement().schedule(), faults));
    // A study may leave data out, but their faults are still the file's.
    input.statement().rules(mesh.dimension(), faults);
    input.statement().fluid().force().in(mesh.dimension(), faults);
    simulation.update(study.first(), faults);
    requireRoom(simulation, input, simulation.leastBytes());
    notes.addAll(input.notes());
    notes.addAll(study.check(simulation));
    notes.addAll(simulation.problem().notes());
    OutsideProbes outside = new OutsideProbes();
    for (int i = 0; i < probes.points().size(); i++) {
      outside.add(probes.points().get(i), probes.distance(i));
    }
    notes.addAll(outside.notes());
    LocatedLines lines = LocatedLines.of(mesh, input.output().gauges().lines());
    notes.addAll(lines.notes());
    notes.addAll(simulation.discretisation().notes());
    return new Preparation(study, probes, lines, exact);
  }

  /** All figures of a flow at a time, with those that the case asks for. */
  Measurement measure(Solution flow, double time, Map<String, int[]> groups, Output output) {
    Measurement measured = Measurement.of(flow, groups, output.gauges().torqueAbout());
    measured.addProbes(flow, probes);
    exact.ifPresent(known -> measured.addErrors(flow, known.atTime(time)));
    measured.addStreamFunction(flow);
    return measured;
  }

  /** What the error bars and a target compare. */
  static Survey survey(Case input) {
    return new Survey(input.output().gauges().torqueAbout(), input.output().probes(), true);
  }
}
