package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.flow.Convergence;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Statement;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.report.Pictures;
import dev.solenoid.report.Report;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.OutputLock;
import dev.solenoid.results.Profile;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.results.TextTables;
import dev.solenoid.study.MobilityStudy;
import dev.solenoid.study.PermeabilityStudy;
import dev.solenoid.study.SecondSolve;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import java.util.List;
import java.util.Map;

/** What every rank does for {@code solenoid run}. Only rank 0 prints. */
public class RunProgram implements RankProgram {
  /** The same for {@code solenoid permeability}. */
  public static final class OfCell extends RunProgram {
    @Override
    Study study(Statement statement, DistributedMesh mesh, RunRequest request) {
      return new PermeabilityStudy(statement, mesh);
    }
  }

  /** The same for {@code solenoid mobility}. */
  public static final class OfBodies extends RunProgram {
    @Override
    Study study(Statement statement, DistributedMesh mesh, RunRequest request) {
      return new MobilityStudy(statement, mesh, request.subjects());
    }
  }

  Study study(Statement statement, DistributedMesh mesh, RunRequest request) {
    return SteadyStudy.ONCE.of(statement, mesh);
  }

  @Override
  public int run(Communicator communicator, List<String> arguments) {
    try (OutputLock lock = new OutputLock()) {
      return run(communicator, arguments, lock);
    }
  }

  private int run(Communicator communicator, List<String> arguments, OutputLock lock) {
    Kernels.warmUp();
    RunRequest request = RunRequest.of(arguments);
    boolean first = communicator.rank() == 0;
    Progress progress = new Progress(first, request.quiet());
    Notes notes = new Notes(progress);
    CostMeter meter = new CostMeter(communicator);
    OutputFolder folder = new OutputFolder(request.folder());

    String caseText = Preparation.text(communicator, request);
    Case input = CaseReader.read(request.caseFile(), caseText, request.settings());
    if (first) {
      lock.take(folder.path(), System.getenv());
    }
    progress.start(request, communicator.size(), notes);
    meter.begin();

    Statement statement = input.statement();
    Simulation simulation = new Simulation(communicator);
    DistributedMesh mesh = Preparation.mesh(simulation, input, notes);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    Study.Plan plan = (given, on) -> study(given, on, request);
    Preparation prepared = Preparation.state(simulation, input, plan.of(statement, mesh), notes);
    SecondSolve second = statement.estimate() ? new SecondSolve(simulation) : null;
    if (second != null) {
      second.prepare(statement, plan);
    }
    FieldFormat format = input.output().format();
    if (first) {
      folder.prepareRun(
          format,
          input.output().fields()
              ? FieldFiles.leastBytes(mesh, statement.method().order(), format)
              : 0,
          input.output().gauges().lines().keySet());
    }
    String solver = simulation.assemble();
    double setUpSeconds = meter.end("setup");
    progress.setUp(statement.method(), simulation.unknowns(), solver, setUpSeconds);

    progress.aimAt(statement.options().tolerance());
    Study.Result result =
        prepared.study().run(simulation, null, progress.with(meter::sampleMemory));
    Solution solution = result.flow();
    Convergence convergence = result.convergence();
    double solveSeconds = meter.end("solve");
    progress.solved(convergence, solveSeconds);
    notes.addAll(convergence.notes());
    notes.addAll(result.notes());

    Map<String, int[]> groups = simulation.problem().groups();
    Measurement measured = prepared.measure(solution, groups, input.output());
    List<Profile> lines = prepared.lines().measure(solution);
    boolean hasOwn = !result.figures().groups().isEmpty();
    // Under a study's unit loads, fluid may well run both ways through an outlet.
    notes.addAll(hasOwn ? solution.meshError().notes() : measured.notes());
    boolean converged = convergence.converged();
    measured.figures().addAll(result.figures());
    boolean complete = true;
    if (second != null && converged) {
      meter.end("output");
      SecondSolve.Outcome outcome =
          Preparation.bound(
              second,
              input,
              plan,
              solution,
              measured.figures(),
              progress.signsOfLife(meter::sampleMemory));
      progress.estimated(outcome.flow(), meter.end("estimate"));
      notes.addAll(outcome.failure().stream().toList());
      complete = outcome.failure().isEmpty();
    }
    // The table comes first, so that a full disk does not cost the answer.
    if (first && converged) {
      System.out.print(TextTables.of(measured.figures(), result.figures()));
      System.out.flush();
    }
    try (FieldFiles fields =
        converged && input.output().fields()
            ? FieldFiles.draft(solution, groups, folder.path(), format)
            : null) {
      Pictures pictures = converged && input.output().report() ? Report.draw(solution) : null;
      meter.end("output");
      Summary summary =
          new Summary(
              Summary.MeshSize.of(mesh),
              simulation.unknowns(),
              communicator.size(),
              convergence,
              meter.costs(),
              measured.figures(),
              lines,
              notes.sentences());
      if (first) {
        byte[] report =
            pictures == null
                ? null
                : Report.html(request.caseName(), request.withChanges(caseText), summary, pictures);
        progress.wrote(
            folder.publish(
                SummaryJson.encode(summary), fields, report, converged ? lines : List.of()),
            summary.costs().totalSeconds());
      }
    }
    if (converged) {
      return complete ? ExitStatus.SOLVED : ExitStatus.NOT_CONVERGED;
    }
    List<String> causes = Diagnosis.causesIn(solution.discretisation());
    if (first) {
      System.err.println(
          Diagnosis.of(convergence, statement.method(), statement.options(), causes));
    }
    return ExitStatus.NOT_CONVERGED;
  }
}
