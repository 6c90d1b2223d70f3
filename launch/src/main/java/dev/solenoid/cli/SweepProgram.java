package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.CaseReader;
import dev.solenoid.casefile.Variation;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Draft;
import dev.solenoid.flow.Convergence;
import dev.solenoid.launcher.RankProgram;
import dev.solenoid.linalg.Kernels;
import dev.solenoid.measure.Solution;
import dev.solenoid.output.Checkpoint;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.report.Report;
import dev.solenoid.results.History;
import dev.solenoid.results.NamedFiles;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.results.OutputLock;
import dev.solenoid.results.Summary;
import dev.solenoid.results.SummaryJson;
import dev.solenoid.results.Sweep;
import dev.solenoid.results.SweepPoint;
import dev.solenoid.results.TextTables;
import dev.solenoid.study.ErrorControl;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.SteadyStudy;
import dev.solenoid.study.Study;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What every rank does for {@code solenoid sweep}. Only rank 0 prints, and has the results. */
public final class SweepProgram implements RankProgram {
  @Override
  public int run(Communicator communicator, List<String> arguments) {
    Kernels.warmUp();
    try (OutputLock lock = new OutputLock()) {
      return new Loop(communicator, RunRequest.of(arguments)).run(lock);
    }
  }

  private static final class Loop {
    private final Communicator communicator;
    private final RunRequest request;
    private final boolean first;
    private final List<Variation> variations;
    private final List<List<String>> grid;
    private final String caseText;
    private final Progress progress;
    private final Notes notes;
    private final SweepFolder folder;
    private final OutputFolder results;
    private final Simulation simulation;
    private final ErrorControl control;
    private @Nullable Solution last;
    private boolean hasWritten;
    private boolean wantsReport;

    Loop(Communicator communicator, RunRequest request) {
      this.communicator = communicator;
      this.request = request;
      first = communicator.rank() == 0;
      variations = request.subjects().stream().map(Variation::parse).toList();
      grid = Variation.grid(variations);
      caseText = Preparation.text(communicator, request);
      progress = new Progress(first, request.quiet());
      notes = new Notes(progress);
      folder = new SweepFolder(request.folder(), caseText);
      results = new OutputFolder(request.folder());
      simulation = new Simulation(communicator);
      control = new ErrorControl(simulation);
    }

    int run(OutputLock lock) {
      requireAPointThatCanBeRead();
      requireUsedConstants();
      if (first) {
        lock.take(results.path(), System.getenv());
        if (request.earlier() == RunRequest.Earlier.KEEP) {
          Checkpoints.refuseUnfinished(new Checkpoint(communicator, results.path()));
        }
        results.prepare(Sweep.FILE_NAME);
        results.prepare(OutputFolder.REPORT_NAME);
      }
      progress.start(request, communicator.size(), notes);
      long start = System.nanoTime();
      List<SweepPoint> points = new ArrayList<>();
      Map<Integer, InputException> faults = new LinkedHashMap<>();
      for (int point = 0; point < grid.size(); point++) {
        try {
          points.add(finish(point));
        } catch (InputException fault) {
          faults.put(point, fault);
          points.add(SweepPoint.failed(String.valueOf(fault.getMessage())));
          progress.point(point, describe(point), "failed");
        }
      }
      if (faults.size() == grid.size()) {
        throw faults.values().iterator().next();
      }
      Sweep sweep = new Sweep(variations.stream().map(Variation::key).toList(), grid, points);
      if (first) {
        folder.removeEarlier(point -> point >= grid.size() || faults.containsKey(point));
        publish(sweep, (System.nanoTime() - start) / 1e9);
      }
      int status =
          points.stream().anyMatch(point -> !point.converged())
              ? ExitStatus.NOT_CONVERGED
              : points.stream().anyMatch(SweepPoint::missesTarget)
                  ? ExitStatus.TARGET_MISSED
                  : ExitStatus.SOLVED;
      return (int) communicator.max(first ? status : 0L);
    }

    /** A fault that all points have is the case's, and is found before anything is written. */
    private void requireAPointThatCanBeRead() {
      InputException firstFault = null;
      for (int point = 0; point < grid.size(); point++) {
        try {
          read(point);
          return;
        } catch (InputException fault) {
          firstFault = firstFault == null ? fault : firstFault;
        }
      }
      throw Objects.requireNonNull(firstFault);
    }

    private void requireUsedConstants() {
      List<String> texts = new ArrayList<>(List.of(caseText));
      request.settings().forEach(setting -> texts.add(setting.assignment()));
      variations.forEach(variation -> texts.addAll(variation.values()));
      variations.forEach(variation -> variation.requireUse(texts.stream()));
    }

    /** If this sweep is killed, nothing of one with another input must pass for its own. */
    private void withdrawEarlierSweep() {
      Checkpoints.removeEarlier(new Checkpoint(communicator, results.path()));
      results.withdraw(Sweep.FILE_NAME);
      results.withdraw(OutputFolder.REPORT_NAME);
      folder.removeEarlier(point -> point >= grid.size() || !isFinished(point));
    }

    /** For rank 0 only. */
    private boolean isFinished(int point) {
      try {
        String fingerprint =
            folder.fingerprint(
                requestAt(point),
                CaseReader.read(request.caseFile(), caseText, requestAt(point).settings()));
        return SweepPoint.kept(folder.of(point), fingerprint).isPresent();
      } catch (InputException leftToItsTurn) {
        return false;
      }
    }

    private RunRequest requestAt(int point) {
      return request.with(
          IntStream.range(0, variations.size())
              .mapToObj(k -> variations.get(k).at(grid.get(point).get(k)))
              .toList());
    }

    private Case read(int point) {
      return Preparation.read(communicator, requestAt(point), caseText)
          .keepingMeshesIn(request.folder());
    }

    private String describe(int point) {
      return IntStream.range(0, variations.size())
          .mapToObj(k -> variations.get(k).key() + " = " + grid.get(point).get(k))
          .collect(Collectors.joining(", "));
    }

    /** Solves a point, unless an earlier sweep has. A fault is thrown on all ranks. */
    private SweepPoint finish(int point) {
      Case input = read(point);
      OutputFolder own = folder.of(point);
      wantsReport |= input.output().report();
      String fingerprint = first ? folder.fingerprint(requestAt(point), input) : "";
      Optional<SweepPoint> kept = first ? SweepPoint.kept(own, fingerprint) : Optional.empty();
      if (communicator.max(kept.isPresent() ? 1L : 0L) == 1) {
        progress.point(point, describe(point), "kept from an earlier run");
        return kept.orElse(new SweepPoint(true, Map.of(), List.of()));
      }
      notes.clear();
      CostMeter meter = new CostMeter(communicator);
      CaseRun run = prepare(input, own, meter);
      if (run.isInTime()) {
        // Its history is written as it goes.
        makeWay(own);
        run.inTime(own, new Progress(false, true), null);
      }
      CaseRun.Results found = solve(run, meter);
      Draft.Content adapted = CaseRun.adaptedMesh(found);
      Summary summary = run.summary(found);
      Convergence convergence = summary.convergence();
      SweepPoint result =
          convergence.converged()
              ? SweepPoint.of(summary)
              : SweepPoint.failed(convergence.shortfall(input.statement().options().tolerance()));
      makeWay(own);
      if (first) {
        if (!run.isInTime()) {
          own.withdraw(History.FILE_NAME);
        }
        own.publish(
            SummaryJson.encode(summary),
            null,
            null,
            adapted,
            result.converged() ? summary.named() : NamedFiles.NONE);
        result.keep(own, fingerprint);
      }
      progress.point(
          point,
          describe(point),
          String.format(
              Locale.ROOT,
              "%s%s (%.2f s)",
              result.converged() ? "" : "not converged after ",
              Wording.count(convergence.iterations(), "iteration"),
              summary.costs().totalSeconds()));
      return result;
    }

    private void makeWay(OutputFolder own) {
      if (first && !hasWritten) {
        hasWritten = true;
        withdrawEarlierSweep();
        own.prepare(SummaryJson.FILE_NAME);
      }
      if (first) {
        SweepPoint.forget(own);
      }
    }

    private CaseRun prepare(Case input, OutputFolder own, CostMeter meter) {
      meter.begin();
      Preparation.mesh(simulation, input, notes);
      meter.end("mesh");
      CaseRun run = new CaseRun(simulation, control, input, SteadyStudy.REPEATED, notes, meter);
      communicator.together(
          () -> {
            if (first) {
              own.prepareRun(
                  input.output().format(),
                  0,
                  NamedFiles.namesOf(input),
                  input.statement().accuracy().hasTarget());
            }
          });
      return run;
    }

    private CaseRun.Results solve(CaseRun run, CostMeter meter) {
      // The last flow would keep an earlier mesh alive.
      last = last != null && simulation.canStartFrom(last) ? last : null;
      simulation.assemble();
      meter.end("setup");
      Study.Result result =
          run.solve(
              last == null ? null : last.state(),
              new Progress(false, true).with(meter::sampleMemory, () -> {}));
      last = result.convergence().converged() ? result.flow() : last;
      meter.end("solve");
      return run.finish(result, progress);
    }

    private void publish(Sweep sweep, double seconds) {
      System.out.print(TextTables.of(sweep));
      System.out.flush();
      RunRequest whole =
          request.with(
              variations.stream().map(each -> each.at(String.join(",", each.values()))).toList());
      List<Path> files = new ArrayList<>(List.of(results.write(Sweep.FILE_NAME, sweep.csv())));
      if (wantsReport) {
        byte[] report = Report.html(request.caseName(), whole.withChanges(caseText), sweep);
        files.add(results.write(OutputFolder.REPORT_NAME, report));
      }
      progress.wrote(files, seconds);
      for (int point = 0; point < grid.size(); point++) {
        if (!sweep.points().get(point).converged()) {
          System.err.println(
              "point "
                  + point
                  + ", "
                  + Wording.printable(describe(point))
                  + ": "
                  + sweep.points().get(point).notes().stream()
                      .flatMap(String::lines)
                      .map(Wording::printable)
                      .collect(Collectors.joining("\n")));
        }
      }
    }
  }
}
