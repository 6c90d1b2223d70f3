package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.casefile.Output;
import dev.solenoid.fault.InputException;
import dev.solenoid.krylov.Monitor;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Solution;
import dev.solenoid.model.Schedule;
import dev.solenoid.output.FieldSeries;
import dev.solenoid.output.SharedFault;
import dev.solenoid.output.WallShear;
import dev.solenoid.report.Chronicle;
import dev.solenoid.report.Film;
import dev.solenoid.results.History;
import dev.solenoid.results.OutputFolder;
import dev.solenoid.study.Evolution;
import dev.solenoid.study.Simulation;
import dev.solenoid.study.Study;
import dev.solenoid.time.Ledger;
import dev.solenoid.time.Stepper;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A flow in time, with what is written while it runs: its history and, unless it is a point of a
 * sweep, its fields, its film and its checkpoints. All methods are collective, unless they say
 * otherwise.
 */
final class TimeRun {

  private final Simulation simulation;
  private final Schedule schedule;
  private final OutputFolder folder;
  private final Progress progress;
  private final SharedFault onDisk;
  private final Evolution evolution;
  private final Stepper stepper;
  private History history;
  private final FieldSeries series;
  private final @Nullable Checkpoints checkpoints;
  private final @Nullable WallShear means;
  private final @Nullable Film film;

  /** How many fields of the series are written. */
  private long fields;

  /**
   * @param checkpoints null for a point of a sweep
   */
  TimeRun(
      Simulation simulation,
      Case input,
      Evolution.Gauge gauge,
      OutputFolder folder,
      Progress progress,
      @Nullable Checkpoints checkpoints) {
    this.simulation = simulation;
    this.folder = folder;
    this.progress = progress;
    this.checkpoints = checkpoints;
    schedule = input.statement().schedule();
    onDisk = new SharedFault(simulation.communicator());
    evolution = new Evolution(simulation, gauge);
    stepper = evolution.stepper();
    history = new History(folder.path(), evolution.names());
    Output output = input.output();
    boolean hasFields = checkpoints != null && output.fields();
    series = new FieldSeries(folder.path(), output.format(), hasFields ? output.every() : 0);
    means = hasFields ? new WallShear(simulation.discretisation(), schedule.averageFrom()) : null;
    film =
        checkpoints != null && output.report()
            ? new Film(output.slices().planes(), schedule.end(), output.every())
            : null;
  }

  /**
   * Steps until the end, a failure or a signal.
   *
   * @param monitor for a steady flow at the start
   */
  Study.Result run(Monitor monitor, Runnable afterStep) {
    try (evolution) {
      if (checkpoints != null && checkpoints.resume(this::keep)) {
        goOn();
      } else {
        begin(monitor);
      }
      while (!stepper.isOver() && !(checkpoints != null && pause(checkpoints))) {
        record(advance());
        afterStep.run();
        simulation.heap().collectGarbage();
        progress.time(stepper.course(), schedule.end());
      }
      return evolution.result();
    }
  }

  /** Earlier results stay until the first step has shown that the case is sound. */
  private void begin(Monitor monitor) {
    progress.startTime(0);
    List<Evolution.Sample> first = evolution.advance(monitor);
    if (checkpoints != null) {
      checkpoints.save(0, false, this::keep);
    }
    onDisk.onFirstRank(
        () -> {
          folder.makeWay(0);
          history.start();
        });
    record(first);
  }

  private void goOn() {
    progress.startTime(stepper.time());
    if (!stepper.isOver()) {
      save(false);
      onDisk.onFirstRank(
          () -> {
            folder.makeWay(fields);
            if (fields > 0) {
              series.list(fields, Double.NaN);
            }
          });
    }
  }

  private List<Evolution.Sample> advance() {
    try {
      return evolution.advance(Monitor.NONE);
    } catch (InputException fault) {
      save(true);
      throw fault;
    }
  }

  /** Saves the state if that is due, and returns whether a signal ends the run. */
  private boolean pause(Checkpoints given) {

    given.holdSignals();
    boolean ends = given.signal() != 0;
    if (ends || given.isDue()) {
      save(false);
    }
    return ends;
  }

  private void record(List<Evolution.Sample> samples) {
    for (Evolution.Sample sample : samples) {
      Stepper.Moment moment = sample.moment();
      if (moment.isStep()) {
        onDisk.onFirstRank(() -> history.add(moment.time(), sample.values()));
      }
      if (means != null) {
        means.add(moment);
      }
      if (film != null) {
        film.offer(moment);
      }
    }
    for (;
        !samples.isEmpty()
            && series.time(fields) <= stepper.time() + Schedule.SHORTEST * schedule.end();
        fields++) {
      boolean isNow = series.time(fields) >= stepper.time() - Schedule.SHORTEST * schedule.end();
      Solution flow =
          isNow
              ? samples.get(samples.size() - 1).moment().flow()
              : stepper.flowAt(series.time(fields));
      series.write(
          fields, flow, simulation.problem().groups(), isNow && stepper.isOver() ? means : null);
    }
  }

  /** Writes a checkpoint, unless this is a point of a sweep. */
  void save(boolean isOver) {
    if (checkpoints != null) {
      checkpoints.save(stepper.time(), isOver, this::keep);
    }
  }

  private void keep(Ledger ledger) {
    evolution.keep(ledger);
    fields = (long) ledger.numbers((double) fields)[0];
    if (means != null) {
      means.keep(ledger);
    }
    if (film != null) {
      film.keep(ledger);
    }
    double[][] mark = {new double[2]};
    if (!ledger.isReading()) {
      onDisk.onFirstRank(() -> mark[0] = history.mark());
    }
    double[] stored = ledger.numbers(mark[0]);
    if (ledger.isReading()) {
      history = new History(folder.path(), evolution.names());
      simulation
          .communicator()
          .together(
              () -> {
                if (simulation.communicator().rank() == 0) {
                  history.returnTo(stored);
                }
              });
    }
  }

  /** Not collective. */
  Figures statistics() {
    return evolution.statistics();
  }

  /** Null without fields. Not collective. */
  @Nullable WallShear means() {
    return means;
  }

  /** For the report. Not collective. */
  Chronicle chronicle() {
    return new Chronicle(history, Objects.requireNonNull(film), schedule.end());
  }

  /** Lists the folder's own fields as the last, and returns this run's files. For rank 0 only. */
  List<Path> publish() {
    Path rows = folder.path().resolve(History.FILE_NAME);
    if (means == null || stepper.time() < schedule.end()) {
      return List.of(rows);
    }
    boolean hasEnd =
        fields > 0 && series.time(fields - 1) >= (1 - Schedule.SHORTEST) * schedule.end();
    return List.of(rows, series.list(fields, hasEnd ? Double.NaN : schedule.end()));
  }
}
