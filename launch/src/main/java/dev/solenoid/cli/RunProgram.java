package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.Flow;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.results.BoundaryTable;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.StokesSolver;
import java.util.List;

/** What every rank does for {@code solenoid run}. Only rank 0 touches files or prints. */
public final class RunProgram implements RankProgram {
  @Override
  public int run(Communicator communicator, List<String> arguments) {
    Kernels.warmUp();
    RunRequest request = RunRequest.of(arguments);
    boolean first = communicator.rank() == 0;
    Progress progress = new Progress(first, request.quiet());
    CostMeter meter = new CostMeter(communicator);
    OutputFolder folder = new OutputFolder(request.folder());

    Case input = Preparation.read(communicator, request);
    progress.start(request.caseFile(), communicator.size());
    meter.begin();

    DistributedMesh mesh = Preparation.mesh(communicator, input, progress);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    Preparation prepared = Preparation.state(input, mesh);
    Flow.OnMesh flow = prepared.flow();
    if (first) {
      folder.prepare(SummaryJson.FILE_NAME);
    }
    StokesSolver solver = StokesSolver.setUp(flow.problem(), input.method(), input.solver());
    solver.notes().forEach(progress::note);
    long unknowns = solver.unknowns();
    double setUpSeconds = meter.end("setup");
    progress.setUp(input.method(), unknowns, solver.describe(), setUpSeconds);
    progress.aimAt(input.solver().tolerance());

    Solution solution =
        solver.solve(
            (iteration, residual) -> {
              meter.sampleMemory();
              progress.iteration(iteration, residual);
            });
    double solveSeconds = meter.end("solve");
    progress.solved(solution.convergence(), solveSeconds);

    Summary.Figures figures =
        Summary.Figures.of(solution, flow.groups(), input.output().probes(), prepared.exact());
    meter.end("output");
    Summary summary =
        new Summary(
            Summary.MeshSize.of(mesh),
            unknowns,
            communicator.size(),
            solution.convergence(),
            meter.costs(),
            figures);
    List<String> causes =
        solution.convergence().converged()
            ? List.of()
            : Diagnosis.causesIn(solution.discretisation());
    if (first) {
      publish(summary, input, causes, folder, progress);
    }
    return summary.convergence().converged() ? ExitStatus.SOLVED : ExitStatus.NOT_CONVERGED;
  }

  private static void publish(
      Summary summary, Case input, List<String> causes, OutputFolder folder, Progress progress) {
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
          Diagnosis.of(summary.convergence(), input.method(), input.solver(), causes));
    }
  }
}
