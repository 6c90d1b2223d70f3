package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.files.Draft;
import dev.solenoid.flow.Convergence;
import dev.solenoid.flow.Course;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Meshing;
import dev.solenoid.model.Statement;
import dev.solenoid.output.Checkpoint;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.report.Pictures;
import dev.solenoid.report.Report;
import dev.solenoid.results.NamedFiles;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.OutputLock;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.results.TextTables;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.MobilityStudy;
import dev.solenoid.study.PermeabilityStudy;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** What every rank does for {@code solenoid run}. Only rank 0 prints. */
public class RunProgram implements RankProgram {
  /** Cells times the fourth power of one more than the order: about 400 cells at order 2. */
  private static final double LITTLE_WORK = 32_000;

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
    // A dual flow needs the matrices again.
    return new SteadyStudy(statement, !statement.accuracy().hasTarget());
  }

  @Override
  public int run(Communicator communicator, List<String> arguments) {
    try (OutputLock lock = new OutputLock()) {
      return run(communicator, arguments, lock);
    }
  }

  private int run(Communicator communicator, List<String> arguments, OutputLock lock) {
    RunRequest request = RunRequest.of(arguments);
    CostMeter meter = new CostMeter(communicator);
    String caseText = Preparation.text(communicator, request);
    Case input =
        Preparation.read(communicator, request, caseText).keepingMeshesIn(request.folder());
    prepareKernels(communicator, input.statement());
    if (communicator.rank() == 0) {
      lock.take(request.folder(), System.getenv());
    }
    Simulation simulation = new Simulation(communicator);
    try (Checkpoints checkpoints =
        new Checkpoints(communicator, request, input, simulation.heap().isFirst())) {
      int status = run(simulation, request, caseText, input, meter, checkpoints);
      int signal = checkpoints.signal();
      return signal != 0 ? signal : status;
    }
  }

  /** All ranks must compute alike, and only the first need see the mesh. */
  private static void prepareKernels(Communicator communicator, Statement statement) {
    Meshing meshing = statement.meshing();
    double work =
        meshing.source().mostCells()
            * Math.pow(8, meshing.refinements())
            * Math.pow(statement.method().order() + 1, 4);
    boolean isLittle =
        work < LITTLE_WORK && statement.schedule().isSteady() && !statement.accuracy().needsBars();
    if (communicator.max(communicator.rank() == 0 && isLittle ? 1L : 0L) == 1) {
      Kernels.expectLittleWork();
    } else {
      Kernels.warmUp();
    }
  }

  private int run(
      Simulation simulation,
      RunRequest request,
      String caseText,
      Case input,
      CostMeter meter,
      Checkpoints checkpoints) {
    Communicator communicator = simulation.communicator();
    boolean first = communicator.rank() == 0;
    Progress progress = new Progress(first, request.quiet());
    Notes notes = new Notes(progress);
    OutputFolder folder = new OutputFolder(request.folder());
    progress.start(request, communicator.size(), notes);
    meter.begin();

    Statement statement = input.statement();
    DistributedMesh mesh = Preparation.mesh(simulation, input, notes);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    CaseRun run =
        new CaseRun(
            simulation,
            new ErrorControl(simulation),
            input,
            (given, on) -> study(given, on, request),
            notes,
            meter);
    FieldFormat format = input.output().format();
    if (first) {
      folder.prepareRun(
          format,
          input.output().fields()
              ? FieldFiles.leastBytes(mesh, statement.method().order(), format)
              : 0,
          NamedFiles.namesOf(input),
          statement.accuracy().hasTarget());
    }
    String solver = simulation.assemble();
    TimeRun inTime = run.isInTime() ? run.inTime(folder, progress, checkpoints) : null;
    double setUpSeconds = meter.end("setup");
    progress.setUp(statement.method(), simulation.unknowns(), solver, setUpSeconds);

    progress.aimAt(statement.options().tolerance());
    Study.Result result =
        run.solve(null, progress.with(meter::sampleMemory, simulation.heap()::collectGarbage));
    Optional<Course> course = result.convergence().course();
    if (course.isPresent()
        && course.get().time() < statement.schedule().end()
        && result.convergence().converged()) {
      progress.interrupted(course.get());
      return ExitStatus.NOT_CONVERGED;
    }
    progress.solved(result.convergence(), meter.end("solve"));
    CaseRun.Results results = run.finish(result, progress);
    Solution solution = results.flow();
    Convergence convergence = results.convergence();
    boolean converged = convergence.converged();
    // The table comes first, so that a full disk does not cost the answer.
    if (first && converged) {
      System.out.print(TextTables.of(results.figures(), results.verdict().result().figures()));
      System.out.flush();
    }
    try (FieldFiles fields =
        converged && input.output().fields()
            ? FieldFiles.draft(
                solution,
                results.verdict().simulation().problem().groups(),
                folder.path(),
                format,
                inTime == null ? null : inTime.means())
            : null) {
      Pictures pictures =
          converged && input.output().report()
              ? new Pictures(
                  solution,
                  results.verdict().simulation().problem().groups(),
                  input.output().slices().planes(),
                  results.named().particles(),
                  statement.accuracy().hasTarget())
              : null;
      Draft.Content adapted = CaseRun.adaptedMesh(results);
      Summary summary = run.summary(results);
      if (first) {
        byte[] report =
            pictures == null
                ? null
                : Report.html(
                    request.caseName(),
                    request.withChanges(caseText),
                    summary,
                    pictures,
                    inTime == null ? null : inTime.chronicle());
        List<Path> files =
            folder.publish(
                SummaryJson.encode(summary),
                fields,
                report,
                adapted,
                converged ? results.named() : NamedFiles.NONE);
        if (inTime == null) {
          Checkpoints.removeEarlier(new Checkpoint(communicator, folder.path()));
        } else {
          files.addAll(inTime.publish());
        }
        progress.wrote(files, summary.costs().totalSeconds());
      }
    }
    if (inTime != null) {
      inTime.save(true);
    }
    if (converged) {
      return ExitStatus.of(results.verdict());
    }
    List<String> causes = Diagnosis.causesIn(solution.discretisation());
    if (first) {
      System.err.println(
          course
              .map(Course::failure)
              .orElseGet(
                  () ->
                      Diagnosis.of(convergence, statement.method(), statement.options(), causes)));
    }
    return ExitStatus.NOT_CONVERGED;
  }
}
