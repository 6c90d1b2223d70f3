package dev.solenoid.casefile;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.model.MeshSource;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A TOML value that knows where it was written: in the file, or on the command line. */
public sealed interface Node {
  Origin origin();

  /** A string, number, boolean or date. */
  record Scalar(Origin origin, Object value) implements Node {}

  /** An array. */
  record Array(Origin origin, List<Node> items) implements Node {}

  /** A table, in the order of the file. */
  record Table(Origin origin, Map<String, Node> entries) implements Node {}

  /** Parses a file and applies the settings to it. Throws if the syntax of either is wrong. */
  static Table parse(String fileName, String text, List<Setting> settings) {
    FaultList faults = new FaultList();
    Table root =
        ProbeList.readFile(fileName, text, rest -> parseFile(fileName, rest, new FaultList()))
            .or(() -> parseFile(fileName, text, faults))
            .orElse(new Table(new Origin(fileName, 0), new LinkedHashMap<>()));
    for (Setting setting : settings) {
      apply(setting, root, faults);
    }
    faults.throwIfAny();
    return root;
  }

  /** The file's table, or nothing after adding its faults. */
  private static Optional<Table> parseFile(String fileName, String text, FaultList faults) {
    Origin file = new Origin(fileName, 0);
    Optional<TomlParseResult> parsed = parseToml(text);
    if (parsed.isEmpty()) {
      faults.add(file, "this is not valid TOML, or it is nested too deeply.");
    } else if (parsed.get().hasErrors()) {
      reportSyntax(fileName, text, parsed.get().errors(), faults);
    }
    return parsed.filter(result -> !result.hasErrors()).map(result -> table(result, file, true));
  }

  private static Optional<TomlParseResult> parseToml(String text) {
    try {
      return Optional.of(Toml.parse(text));
    } catch (StackOverflowError | RuntimeException e) {
      // The parser has no nesting limit, and its error recovery can itself fail.
      return Optional.empty();
    }
  }

  private static void reportSyntax(
      String fileName, String text, List<TomlParseError> errors, FaultList faults) {
    List<String> lines = text.lines().toList();
    int previous = 0;
    for (TomlParseError error : errors) {
      int line = error.position().line();
      if (line != previous) {
        String source = line <= lines.size() ? lines.get(line - 1).strip() : "";
        String shown = source.length() > 100 ? source.substring(0, 100) + "..." : source;
        faults.add(
            new Origin(fileName, line),
            "not valid TOML: "
                + error.getMessage()
                + "."
                + syntaxHint(shown)
                + (shown.isEmpty() ? "" : "\n  " + shown));
      }
      previous = line;
    }
  }

  private static String syntaxHint(String line) {
    if (line.matches(".*[“”„‘’«»].*")) {
      return " Use straight quotes, not typographic ones.";
    }
    if (line.matches(".*[−–—].*")) {
      return " Write a minus as the plain hyphen, -.";
    }
    if (line.contains("\\")) {
      return MeshSource.BACKSLASH_HINT;
    }
    if (line.matches("[^=]*=\\s*[-+]?\\d+,\\d.*")) {
      return " Decimals take a point, not a comma.";
    }
    if (line.matches("[^=]*=[^\"']*\\p{L}{2}[^\"']*") || line.contains(".*]")) {
      return " Words, expressions and \"*\" go in quotes.";
    }
    return "";
  }

  private static void apply(Setting setting, Table root, FaultList faults) {
    Origin origin = new Origin(setting.flag(), 0);
    String assignment = setting.assignment();
    List<String> path = new ArrayList<>();
    int equals = splitKey(assignment, path);
    if (equals < 0 || path.contains("")) {
      faults.add(origin, "\"" + assignment + "\" is not KEY=VALUE, such as method.order=3.");
      return;
    }
    Table table = root;
    for (String name : path.subList(0, path.size() - 1)) {
      Table child =
          table.entries().get(name) instanceof Table existing
              ? existing
              : new Table(origin, new LinkedHashMap<>());
      table.entries().put(name, child);
      table = child;
    }
    String text = assignment.substring(equals + 1).strip();
    Object value =
        parseToml("value = " + text)
            .filter(result -> !result.hasErrors() && result.size() == 1)
            .map(result -> result.get("value"))
            .orElse(text);
    table.entries().put(path.get(path.size() - 1), convert(value, origin, false));
  }

  /**
   * Splits the key at its dots, and returns the index of the "=" after it, or -1. Unlike in TOML,
   * only names with a dot or "=" need quotes, because the shell eats them.
   */
  static int splitKey(String assignment, List<String> path) {
    StringBuilder name = new StringBuilder();
    char quote = 0;
    for (int i = 0; i < assignment.length(); i++) {
      char next = assignment.charAt(i);
      if (quote == 0 ? next == '"' || next == '\'' : next == quote) {
        quote = quote == 0 ? next : 0;
      } else if (quote == 0 && (next == '.' || next == '=')) {
        path.add(name.toString().strip());
        name.setLength(0);
        if (next == '=') {
          return i;
        }
      } else {
        name.append(next);
      }
    }
    return -1;
  }

  private static Node convert(Object value, Origin origin, boolean inFile) {
    if (value instanceof TomlTable table) {
      return table(table, origin, inFile);
    }
    if (value instanceof TomlArray array) {
      return new Array(
          origin, array.toList().stream().map(item -> convert(item, origin, inFile)).toList());
    }
    return new Scalar(origin, value);
  }

  private static Table table(TomlTable table, Origin origin, boolean inFile) {
    Map<String, Node> entries = new LinkedHashMap<>();
    for (String name : table.keySet()) {
      List<String> key = List.of(name);
      TomlPosition position = table.inputPositionOf(key);
      Origin at =
          inFile && position != null ? new Origin(origin.source(), position.line()) : origin;
      entries.put(name, convert(Objects.requireNonNull(table.get(key)), at, inFile));
    }
    return new Table(origin, entries);
  }
}
