package dev.solenoid.cli;

import dev.solenoid.casefile.Case;
import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Draft;
import dev.solenoid.launcher.Interruption;
import dev.solenoid.model.Schedule;
import dev.solenoid.output.Checkpoint;
import dev.solenoid.output.FieldSeries;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.results.Csv;
import dev.solenoid.results.History;
import dev.solenoid.time.Ledger;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a run in time saves its state, and whether a run may use a folder that has one. All methods
 * are collective.
 */
final class Checkpoints implements AutoCloseable {
  private static final String INTERVAL = "SOLENOID_CHECKPOINT_SECONDS";
  private static final double DEFAULT_SECONDS = 600;
  private static final String END = "time.end";
  private static final int MOST_KEYS = 10;

  private final Communicator communicator;
  private final Checkpoint file;
  private final boolean catchesSignals;
  private double seconds = DEFAULT_SECONDS;
  private long lastSave = System.nanoTime();
  private @Nullable Interruption interruption;

  // Only rank 0 has these.
  private Map<String, String> terms = Map.of();
  private double storedTime;

  /**
   * Refuses a run that would lose an unfinished one, or cannot go on from it.
   *
   * @param catchesSignals whether this rank does that for its JVM
   */
  Checkpoints(Communicator communicator, RunRequest request, Case input, boolean catchesSignals) {
    this.communicator = communicator;
    this.catchesSignals = catchesSignals;
    file = new Checkpoint(communicator, request.folder());
    communicator.together(
        () -> {
          if (communicator.rank() == 0) {
            admit(request.earlier(), input);
          }
        });
  }

  private void admit(RunRequest.Earlier earlier, Case input) {
    Schedule schedule = input.statement().schedule();
    if (!schedule.isSteady()) {
      terms = input.terms();
      terms.remove(END);
      seconds = interval();
    }
    if (earlier == RunRequest.Earlier.RESUME) {
      if (schedule.isSteady() || !file.exists()) {
        throw new InputException(
            schedule.isSteady()
                ? "--resume goes on with a flow in time, but the case has no [time]."
                : "cannot resume: "
                    + file.folder()
                    + " has no checkpoint. Name the run's folder with --out, or leave out --resume to start it.");
      }
      requireSameCase(header(file), schedule);
    } else if (earlier == RunRequest.Earlier.KEEP) {
      refuseUnfinished(file);
    }
  }

  /** Not collective. */
  static void refuseUnfinished(Checkpoint file) {
    Checkpoint.Header header = file.exists() ? header(file) : null;
    if (header != null && !header.isOver()) {
      throw new InputException(
          "%s has an unfinished run, which was saved at t = %s. Go on with \"run --resume\", start again with --overwrite, or choose another folder with --out."
              .formatted(file.folder(), Wording.number(header.time())));
    }
  }

  private static Checkpoint.Header header(Checkpoint file) {
    try {
      return file.header();
    } catch (InputException fault) {
      throw new InputException(fault.getMessage() + " To start again, use --overwrite.", fault);
    }
  }

  private static double interval() {
    String text = System.getenv(INTERVAL);
    if (text != null && !(Csv.isNumber(text) && Double.parseDouble(text) >= 0)) {
      throw new InputException(INTERVAL + " must be a number of seconds, but is \"" + text + "\".");
    }
    return text == null ? DEFAULT_SECONDS : Double.parseDouble(text);
  }

  private void requireSameCase(Checkpoint.Header header, Schedule schedule) {
    List<String> changed =
        Stream.concat(terms.keySet().stream(), header.terms().keySet().stream())
            .filter(key -> !Objects.equals(terms.get(key), header.terms().get(key)))
            .distinct()
            .sorted()
            .toList();
    if (!changed.isEmpty()) {
      throw new InputException(
          "cannot resume: the case differs from the checkpoint's in %s%s. Only time.end may change. Undo that, or start again with --overwrite."
              .formatted(
                  String.join(", ", changed.subList(0, Math.min(MOST_KEYS, changed.size()))),
                  changed.size() > MOST_KEYS ? " and more" : ""));
    }
    storedTime = header.time();
    if (schedule.end() < storedTime) {
      throw new InputException(
          "cannot resume: time.end is %s, but the checkpoint is at t = %s. Give a later end, or start again with --overwrite."
              .formatted(Wording.number(schedule.end()), Wording.number(storedTime)));
    }
  }

  /** Takes up the stored state, and returns whether there is one. */
  boolean resume(Consumer<Ledger> state) {
    boolean hasState = communicator.max(storedTime) > 0;
    if (hasState) {
      file.read(state);
    }
    return hasState;
  }

  /**
   * Replaces the checkpoint.
   *
   * @param isOver whether a new run may take the folder
   */
  void save(double time, boolean isOver, Consumer<Ledger> state) {
    file.write(new Checkpoint.Header(isOver, time, terms), time > 0 ? state : ledger -> {});
    lastSave = System.nanoTime();
  }

  /** From now on, a signal waits for the next checkpoint. Not collective. */
  void holdSignals() {
    if (catchesSignals && interruption == null) {
      interruption = Interruption.hold();
    }
  }

  /** The exit status of a signal that any rank has got, or zero. */
  int signal() {
    return (int) communicator.max(interruption == null ? 0L : interruption.status());
  }

  boolean isDue() {
    return communicator.max(
            communicator.rank() == 0 && System.nanoTime() - lastSave >= 1e9 * seconds ? 1L : 0L)
        == 1;
  }

  /** Removes what an earlier run in time has left beside other results. Not collective. */
  static void removeEarlier(Checkpoint file) {
    if (file.exists()) {
      Draft.withdraw(file.folder().resolve(History.FILE_NAME));
      FieldSeries.remove(file.folder(), 0);
      file.remove();
    }
  }

  @Override
  public void close() {
    if (interruption != null) {
      interruption.close();
    }
  }
}
