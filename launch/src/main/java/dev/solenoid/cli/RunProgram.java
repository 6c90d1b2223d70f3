package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.FlowTables;
import dev.solenoid.casefile.Gauges;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.output.FieldFiles;
import dev.solenoid.output.FieldFormat;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.problem.Discretisation;
import dev.solenoid.problem.StokesProblem;
import dev.solenoid.report.Pictures;
import dev.solenoid.report.Report;
import dev.solenoid.results.BoundaryTable;
import dev.solenoid.results.LocatedLines;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.OutputLock;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.study.CellProblem;
import dev.solenoid.flow.Convergence;
import dev.solenoid.study.PermeabilityTensor;
import dev.solenoid.measure.Solution;
import dev.solenoid.study.StokesSolver;
import java.util.List;
import java.util.Optional;

/** What every rank does for {@code solenoid run}. Only rank 0 prints. */
public class RunProgram implements RankProgram {
  /** The same for {@code solenoid permeability}. */
  public static final class OfCell extends RunProgram {
    @Override
    Optional<CellProblem> asCell(StokesProblem problem) {
      return Optional.of(new CellProblem(problem));
    }
  }

  /** The problem as a periodic cell, if its permeability is wanted. Collective. */
  Optional<CellProblem> asCell(StokesProblem problem) {
    return Optional.empty();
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
    progress.start(request.caseFile(), communicator.size());
    request.mpi().ifPresent(found -> progress.mpi(found.library()));
    request.mpi().ifPresent(found -> notes.addAll(found.notes()));
    meter.begin();

    MemoryGuard guard = new MemoryGuard(communicator, input);
    DistributedMesh mesh = Preparation.mesh(communicator, input, guard, notes);
    double meshSeconds = meter.end("mesh");
    progress.mesh(mesh, meshSeconds);

    Preparation prepared = Preparation.state(input, mesh);
    Optional<CellProblem> cell = asCell(prepared.flow().problem());
    cell.ifPresent(found -> notes.addAll(found.notes()));
    notes.addAll(prepared.notes(input.method()));
    Gauges gauges = input.output().gauges();
    LocatedLines lines = LocatedLines.of(mesh, gauges.lines());
    notes.addAll(lines.notes());
    FlowTables.OnMesh flow = prepared.flow();
    FieldFormat format = input.output().format();
    if (first) {
      folder.prepareRun(
          format,
          input.output().fields() ? FieldFiles.leastBytes(mesh, input.method().order(), format) : 0,
          gauges.lines().keySet());
    }
    StokesProblem problem = cell.map(found -> found.load(0)).orElse(flow.problem());
    Discretisation discretisation = StokesSolver.discretise(problem, input.method());
    guard.requireRoom(discretisation.physics());
    StokesSolver solver = new StokesSolver(discretisation, input.solver());
    notes.addAll(solver.notes());
    long unknowns = solver.unknowns();
    double setUpSeconds = meter.end("setup");
    progress.setUp(input.method(), unknowns, solver.describe(), setUpSeconds);
    progress.aimAt(input.solver().tolerance());

    Monitor monitor = progress.with(meter::sampleMemory);
    Optional<CellProblem.Result> loads = cell.map(found -> solver.solve(found, monitor));
    Solution solution = loads.map(CellProblem.Result::first).orElseGet(() -> solver.solve(monitor));
    Convergence convergence =
        loads.map(CellProblem.Result::convergence).orElse(solution.convergence());
    double solveSeconds = meter.end("solve");
    progress.solved(convergence, solveSeconds);
    notes.addAll(convergence.notes());

    Summary.Figures figures =
        Summary.Figures.of(
            solution,
            flow.groups(),
            gauges.torqueAbout(),
            prepared.probes(),
            lines,
            prepared.exact());
    notes.addAll(figures.throughflow().notes());
    boolean converged = convergence.converged();
    Optional<PermeabilityTensor> permeability =
        loads.filter(all -> converged).map(CellProblem.Result::tensor);
    // The table comes first, so that a full disk does not cost the answer.
    if (first && converged) {
      System.out.print(
          permeability
              .map(BoundaryTable::format)
              .orElseGet(() -> BoundaryTable.format(mesh.dimension(), figures)));
      System.out.flush();
    }
    try (FieldFiles fields =
        converged && input.output().fields()
            ? FieldFiles.draft(solution, flow.groups(), folder.path(), format)
            : null) {
      Pictures pictures = converged && input.output().report() ? Report.draw(solution) : null;
      meter.end("output");
      Summary summary =
          new Summary(
              Summary.MeshSize.of(mesh),
              unknowns,
              communicator.size(),
              convergence,
              meter.costs(),
              figures,
              notes.sentences(),
              permeability);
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
      System.err.println(Diagnosis.of(convergence, input.method(), input.solver(), causes));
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
