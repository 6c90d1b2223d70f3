package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.CaseText;
import dev.solenoid.casefile.Flow;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.distributed.Distributor;
import dev.solenoid.fault.FaultList;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.results.BoundaryTable;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.stokes.ExactSolution;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.StokesSolver;
import java.util.List;
import java.util.Optional;

/** What every rank does for {@code solenoid run}. Only rank 0 touches files or prints. */
public final class RunProgram implements RankProgram {
  @Override
  public int run(Communicator communicator, List<String> arguments) {
    Kernels.warmUp();
    RunRequest request = RunRequest.of(arguments);
    boolean first = communicator.rank() == 0;
    Progress progress = new Progress(first && !request.quiet());
    CostMeter meter = new CostMeter(communicator);
    OutputFolder folder = new OutputFolder(request.folder());

    Case input = read(communicator, request);
    progress.start(request.caseFile(), communicator.size());
    meter.begin();

    DistributedMesh mesh = mesh(communicator, input, progress);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    FaultList faults = new FaultList();
    input.output().checkProbes(mesh, faults);
    Optional<ExactSolution> exact = input.exact().map(table -> table.on(mesh.dimension(), faults));
    Flow.OnMesh flow = input.flow().on(mesh, faults);
    if (first) {
      folder.prepare(SummaryJson.FILE_NAME);
    }
    StokesSolver solver = StokesSolver.setUp(flow.problem(), input.method(), input.solver());
    long unknowns = solver.unknowns();
    double setUpSeconds = meter.end("setup");
    progress.setUp(input.method(), unknowns, solver.describe(), setUpSeconds);

    Solution solution =
        solver.solve(
            (iteration, residual) -> {
              meter.sampleMemory();
              progress.iteration(iteration, residual);
            });
    double solveSeconds = meter.end("solve");
    progress.solved(solution.convergence(), solveSeconds);

    Summary.Figures figures =
        Summary.Figures.of(solution, flow.groups(), input.output().probes(), exact);
    meter.end("output");
    Summary summary =
        new Summary(
            Summary.MeshSize.of(mesh),
            unknowns,
            communicator.size(),
            solution.convergence(),
            meter.costs(),
            figures);
    if (first) {
      publish(summary, input, folder, progress);
    }
    return summary.convergence().converged() ? ExitStatus.SOLVED : ExitStatus.NOT_CONVERGED;
  }

  private static Case read(Communicator communicator, RunRequest request) {
    byte[] text =
        communicator.broadcast(
            communicator.rank() == 0 ? CaseText.load(request.caseFile()) : null, 0);
    return CaseReader.read(request.caseFile(), CaseText.decode(text), request.settings());
  }

  /** A method of its own, so that the whole mesh is garbage when it returns. */
  private static DistributedMesh mesh(Communicator communicator, Case input, Progress progress) {
    Mesh whole = null;
    if (communicator.rank() == 0) {
      whole = input.loadMesh();
      whole.notes().forEach(progress::note);
    }
    return Distributor.distribute(communicator, whole, input.refinements());
  }

  private static void publish(Summary summary, Case input, OutputFolder folder, Progress progress) {
    // The table comes first, so that a full disk does not cost the answer.
    if (summary.convergence().converged()) {
      System.out.print(BoundaryTable.format(summary));
      System.out.flush();
    }
    progress.wrote(
        folder.write(SummaryJson.FILE_NAME, SummaryJson.encode(summary)),
        summary.costs().totalSeconds());
    if (!summary.convergence().converged()) {
      System.err.println(
          Diagnosis.of(summary.convergence(), input.solver())
              + "\n  summary.json has the residual's history.");
    }
  }
}
