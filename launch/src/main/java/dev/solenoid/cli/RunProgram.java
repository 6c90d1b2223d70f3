package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.FlowTables;
import dev.solenoid.casefile.Gauges;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.report.Pictures;
import dev.solenoid.report.Report;
import dev.solenoid.results.BoundaryTable;
import dev.solenoid.results.LocatedLines;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.OutputLock;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.stokes.Solution;
import dev.solenoid.stokes.StokesSolver;
import java.util.List;

/** What every rank does for {@code solenoid run}. Only rank 0 prints. */
public final class RunProgram implements RankProgram {
  @Override
  public int run(Communicator communicator, List<String> arguments) {
    try (OutputLock lock = new OutputLock()) {
      return run(communicator, arguments, lock);
    }
  }

  private static int run(Communicator communicator, List<String> arguments, OutputLock lock) {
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
    progress.start(request.caseFile(), communicator.size());
    request.mpi().ifPresent(found -> progress.mpi(found.library()));
    request.mpi().ifPresent(found -> notes.addAll(found.notes()));
    meter.begin();

    DistributedMesh mesh = Preparation.mesh(communicator, input, notes);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    Preparation prepared = Preparation.state(input, mesh);
    notes.addAll(prepared.notes(input.method()));
    Gauges gauges = input.output().gauges();
    LocatedLines lines = LocatedLines.of(mesh, gauges.lines());
    notes.addAll(lines.notes());
    FlowTables.OnMesh flow = prepared.flow();
    if (first) {
      folder.prepareRun(
          input.output().fields() ? FieldFiles.leastBytes(mesh, input.method().order()) : 0,
          gauges.lines().keySet());
    }
    StokesSolver solver = StokesSolver.setUp(flow.problem(), input.method(), input.solver());
    notes.addAll(solver.notes());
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
    notes.addAll(solution.convergence().notes());

    Summary.Figures figures =
        Summary.Figures.of(
            solution,
            flow.groups(),
            gauges.torqueAbout(),
            prepared.probes(),
            lines,
            prepared.exact());
    boolean converged = solution.convergence().converged();
    // The table comes first, so that a full disk does not cost the answer.
    if (first && converged) {
      System.out.print(BoundaryTable.format(mesh.dimension(), figures));
      System.out.flush();
    }
    try (FieldFiles fields =
        converged && input.output().fields()
            ? FieldFiles.draft(solution, flow.groups(), folder.path())
            : null) {
      Pictures pictures = converged && input.output().report() ? Report.draw(solution) : null;
      meter.end("output");
      Summary summary =
          new Summary(
              Summary.MeshSize.of(mesh),
              unknowns,
              communicator.size(),
              solution.convergence(),
              meter.costs(),
              figures,
              notes.sentences());
      if (first) {
        byte[] report = pictures == null ? null : report(request, caseText, summary, pictures);
        progress.wrote(
            folder.publish(
                SummaryJson.encode(summary),
                fields,
                report,
                converged ? figures.lines() : List.of()),
            summary.costs().totalSeconds());
      }
    }
    if (converged) {
      return ExitStatus.SOLVED;
    }
    List<String> causes = Diagnosis.causesIn(solution.discretisation());
    if (first) {
      System.err.println(
          Diagnosis.of(solution.convergence(), input.method(), input.solver(), causes));
    }
    return ExitStatus.NOT_CONVERGED;
  }

  /** The command line's changes follow the case's text, which alone would misstate the run. */
  private static byte[] report(
      RunRequest request, String caseText, Summary summary, Pictures pictures) {
    StringBuilder text = new StringBuilder(caseText);
    if (!request.settings().isEmpty()) {
      text.append("\n# Changed on the command line:\n");
      request.settings().forEach(each -> text.append("# ").append(each.assignment()).append('\n'));
    }
    return Report.html(
        String.valueOf(request.caseFile().getFileName()), text.toString(), summary, pictures);
  }
}
