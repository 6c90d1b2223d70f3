package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import dev.solenoid.files.Digest;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The {@code [tables.NAME]} of a case, each a function that its expressions may call. */
final class Tables {
  /** Rows may overshoot their period by this share, as rounded times do. */
  private static final double SLACK = 1e-4;

  private final Value.Context context;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  private final class Entry {
    private final String name;
    private Curve curve;
    private Optional<Value> period;
    private boolean followsTime;
    private @Nullable String form;

    Entry(String name, Curve curve, Optional<Value> period) {
      this.name = name;
      this.curve = curve;
      this.period = period;
    }

    /**
     * Constants may use a table, and its period may use constants; so that is read on first use.
     */
    Curve curve() {
      Optional<Value> unread = period;
      period = Optional.empty();
      unread.flatMap(this::period).ifPresent(length -> curve = curve.repeating(length));
      if (form == null || unread.isPresent()) {
        form = Digest.of(curve.times(), curve.values(), new double[] {curve.period()});
      }
      context.forms().put(name, form);
      return curve;
    }

    private Optional<Double> period(Value value) {
      double span = curve.last() - curve.first();
      return value
          .positive()
          .flatMap(
              length ->
                  span > (1 + SLACK) * length
                      ? value.refuse(
                          " is %s, but the table's times span %s. Give at least that, or keep the rows of one period."
                              .formatted(Wording.number(length), Wording.number(span)))
                      : Optional.of(length));
    }

    Expression call(Expression argument) {
      followsTime |= argument.equals(Expression.TIME);
      return curve().of(argument);
    }
  }

  /**
   * Reads the files, and offers the functions to the context.
   *
   * @param files gives a file's content, or throws an {@link InputException}
   */
  Tables(
      Section tables,
      List<String> constants,
      Path caseFile,
      Function<Path, byte[]> files,
      Value.Context context) {
    this.context = context;
    for (String name : tables.names()) {
      Value value = tables.optional(name).orElseThrow();
      if (constants.contains(name) || name.equals(CaseReader.TIME)) {
        value.refuse(
            ": "
                + (constants.contains(name) ? "a constant" : "the time")
                + " has this name. Choose another.");
      } else if (CaseReader.isFreeName(name, value)) {
        value.section().ifPresent(table -> add(name, table, caseFile, files));
      }
    }
  }

  private void add(String name, Section table, Path caseFile, Function<Path, byte[]> files) {
    Optional<Curve> curve =
        table.required("file", "\"flow.csv\"").flatMap(file -> read(file, caseFile, files));
    Optional<Value> period = table.optional("period");
    table.refuseOtherKeys();
    // A faulty table still gets values, so that its uses are not reported as well.
    Entry entry =
        new Entry(
            name,
            curve.orElse(new Curve(new double[] {0, 1}, new double[] {1, 1}, 0)),
            period.filter(given -> curve.isPresent()));
    entries.put(name, entry);
    context.tables().put(name, entry::call);
  }

  private static Optional<Curve> read(Value file, Path caseFile, Function<Path, byte[]> files) {
    try {
      return file.text("a file name in quotes")
          .map(
              name ->
                  TableFile.read(
                      name, CaseText.decode(files.apply(caseFile.resolveSibling(name)))));
    } catch (InputException | InvalidPathException fault) {
      return file.refuse(": " + fault.getMessage());
    }
  }

  /** For each table, a text that changes with its rows or its period. */
  Map<String, String> contents() {
    Map<String, String> contents = new LinkedHashMap<>();
    entries.values().forEach(Entry::curve);
    entries.keySet().forEach(name -> contents.put(name, String.valueOf(context.forms().get(name))));
    return contents;
  }

  /** On those that end before a run does. */
  List<String> notes(double end) {
    return entries.values().stream()
        .filter(
            entry ->
                entry.followsTime
                    && entry.curve.period() == 0
                    && entry.curve.last() < (1 - SLACK) * end)
        .map(
            entry ->
                "The table \"%s\" ends at %s, before the run does, and keeps its last value from there on. To repeat it, give it a period."
                    .formatted(entry.name, Wording.number(entry.curve.last())))
        .toList();
  }
}
