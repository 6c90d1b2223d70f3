package dev.solenoid.cli;

import dev.solenoid.assembly.State;
import dev.solenoid.casefile.Case;
import dev.solenoid.files.Draft;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.AccuracyRequest;
import dev.solenoid.output.AdaptedFile;
import dev.solenoid.particles.Tracks;
import dev.solenoid.results.NamedFiles;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.Summary;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Evolution;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.Study;
import dev.solenoid.study.Verdict;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * One case on its way from the mesh to its results, for a run or a point of a sweep. Collective.
 */
final class CaseRun {
  private final Simulation simulation;
  private final ErrorControl control;
  private final Case input;
  private final Study.Plan plan;
  private final Notes notes;
  private final CostMeter meter;
  private final Preparation prepared;
  private @Nullable TimeRun inTime;

  /** What it has found. The costs are not yet complete. */
  record Results(Verdict verdict, Figures figures, NamedFiles named) {
    Solution flow() {
      return verdict.result().flow();
    }

    Convergence convergence() {
      return verdict.result().convergence();
    }
  }

  /** States the case, on a simulation that has its mesh, and refuses all that it can. */
  CaseRun(
      Simulation simulation,
      ErrorControl control,
      Case input,
      Study.Plan plan,
      Notes notes,
      CostMeter meter) {
    this.simulation = simulation;
    this.control = control;
    this.input = input;
    this.plan = plan;
    this.notes = notes;
    this.meter = meter;
    prepared = stateOn(simulation);
    control.prepare(input.statement(), plan, Preparation.survey(input));
  }

  private Preparation stateOn(Simulation on) {
    return Preparation.state(
        on, input, plan.of(input.statement(), on.meshFor(input.statement())), notes);
  }

  boolean isInTime() {
    return !prepared.study().first().schedule().isSteady();
  }

  /**
   * Sets up a flow in time.
   *
   * @param checkpoints null for a point of a sweep
   */
  TimeRun inTime(OutputFolder folder, Progress progress, @Nullable Checkpoints checkpoints) {
    Evolution.Gauge gauge =
        (flow, time) -> prepared.measure(flow, time, simulation.problem().groups(), input.output());
    inTime = new TimeRun(simulation, input, gauge, folder, progress, checkpoints);
    return inTime;
  }

  /** A flow in time takes no guess. */
  Study.Result solve(@Nullable State guess, Monitor monitor) {
    return inTime != null
        ? inTime.run(monitor, meter::sampleMemory)
        : prepared.study().run(simulation, guess, monitor);
  }

  /** Finds the error bars or refines the mesh, if the case asks for that, and measures the flow. */
  Results finish(Study.Result first, Progress progress) {
    AccuracyRequest request = input.statement().accuracy();
    Verdict verdict =
        control.conclude(
            input.statement(),
            plan,
            first,
            Preparation.survey(input),
            progress.signsOfLife(
                request.hasTarget() ? "adapt" : "estimate",
                simulation.heap().isFirst(),
                meter::sampleMemory));
    if (request.needsBars() && first.convergence().converged()) {
      progress.concluded(verdict, meter.end(request.hasTarget() ? "adapt" : "estimate"));
    }
    Preparation last = prepared;
    if (!verdict.simulation().equals(simulation)) {
      // The notes on the first mesh may not hold for the last.
      notes.clear();
      notes.addAll(simulation.meshNotes());
      last = stateOn(verdict.simulation());
    }
    Study.Result result = verdict.result();
    notes.addAll(result.convergence().notes());
    notes.addAll(result.notes());
    Measurement measured =
        last.measure(
            result.flow(),
            result.convergence().course().map(Course::time).orElse(0.0),
            verdict.simulation().problem().groups(),
            input.output());
    // Under a study's unit loads, fluid may well run both ways through an outlet.
    notes.addAll(
        result.figures().groups().isEmpty() ? measured.notes() : result.flow().meshError().notes());
    measured.figures().addAll(result.figures());
    if (inTime != null) {
      measured.figures().addAll(inTime.statistics());
    }
    verdict.bound(measured.figures());
    notes.addAll(verdict.notes());
    return new Results(
        verdict,
        measured.figures(),
        new NamedFiles(
            last.lines().measure(result.flow()), trace(verdict, measured.figures(), progress)));
  }

  private List<Tracks> trace(Verdict verdict, Figures figures, Progress progress) {
    if (!verdict.result().convergence().converged()
        || !prepared.study().first().cargo().hasParticles()) {
      return List.of();
    }
    progress.tracing();
    List<Tracks> all = verdict.simulation().trace(verdict.result().flow());
    for (Tracks tracks : all) {
      tracks.addTo(figures);
      notes.addAll(tracks.notes());
    }
    progress.traced(
        all.stream().mapToLong(tracks -> tracks.ends().size()).sum(), meter.end("particles"));
    return all;
  }

  /** Ends the last phase. */
  Summary summary(Results results) {
    meter.end("output");
    return new Summary(
        Summary.MeshSize.of(results.flow().discretisation().mesh()),
        results.verdict().simulation().unknowns(),
        simulation.communicator().size(),
        results.convergence(),
        meter.costs(),
        results.figures(),
        results.named(),
        notes.sentences(),
        Optional.ofNullable(results.verdict().rounds()));
  }

  /** The content of {@code adapted.msh}, or null without a target. */
  static Draft.@Nullable Content adaptedMesh(Results results) {
    return results.verdict().rounds() == null
        ? null
        : AdaptedFile.of(results.verdict().simulation());
  }
}
