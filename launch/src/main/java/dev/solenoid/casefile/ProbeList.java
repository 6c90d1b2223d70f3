package dev.solenoid.casefile;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.solenoid.fault.Origin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads {@code output.probes} past the TOML parser, which takes many seconds for a long list. It
 * knows arrays of decimal numbers and plain strings, and leaves anything else to that parser.
 */
final class ProbeList {
  private static final Pattern KEY = Pattern.compile("probes[\"']?[ \t]*=[ \t]*(?=\\[)");

  /** Stands for the list in the rest of the text, to prove where it was. */
  private static final String STAND_IN = "the list of probes";

  private final String text;
  private final Origin origin;
  private int at;

  private ProbeList(String text, int start, Origin origin) {
    this.text = text;
    this.origin = origin;
    at = start;
  }

  /**
   * The whole file, or nothing if it has no such list or is not valid.
   *
   * @param parser reads the rest of the text
   */
  static Optional<Node.Table> readFile(
      String fileName, String text, Function<String, Optional<Node.Table>> parser) {
    Matcher key = KEY.matcher(text);
    while (key.find()) {
      String before = text.substring(text.lastIndexOf('\n', key.start()) + 1, key.start());
      if (!before.contains("#")) {
        Origin origin = new Origin(fileName, 1 + lineEnds(text, 0, key.end()));
        return new ProbeList(text, key.end(), origin).readWith(parser);
      }
    }
    return Optional.empty();
  }

  private Optional<Node.Table> readWith(Function<String, Optional<Node.Table>> parser) {
    int start = at;
    Node list = array(() -> array(this::scalar));
    if (list == null) {
      return Optional.empty();
    }
    int linesTaken = lineEnds(text, start, at);
    return parser
        .apply(text.substring(0, start) + '"' + STAND_IN + '"' + text.substring(at))
        .map(root -> (Node.Table) withLinesBack(root, linesTaken))
        .filter(
            root ->
                root.entries().get("output") instanceof Node.Table output
                    && output.entries().replace("probes", new Node.Scalar(origin, STAND_IN), list));
  }

  /** Gives what follows the list its line in the whole file. */
  private Node withLinesBack(Node node, int linesTaken) {
    int line = node.origin().line();
    Origin moved = new Origin(origin.source(), line > origin.line() ? line + linesTaken : line);
    if (node instanceof Node.Table table) {
      Map<String, Node> entries = new LinkedHashMap<>(table.entries());
      entries.replaceAll((name, entry) -> withLinesBack(entry, linesTaken));
      return new Node.Table(moved, entries);
    }
    if (node instanceof Node.Array array) {
      return new Node.Array(
          moved, array.items().stream().map(item -> withLinesBack(item, linesTaken)).toList());
    }
    return new Node.Scalar(moved, ((Node.Scalar) node).value());
  }

  private static int lineEnds(String text, int from, int to) {
    int count = 0;
    for (int i = text.indexOf('\n', from); i >= 0 && i < to; i = text.indexOf('\n', i + 1)) {
      count++;
    }
    return count;
  }

  private @Nullable Node array(Supplier<@Nullable Node> entry) {
    if (!accept("[")) {
      return null;
    }
    List<Node> items = new ArrayList<>(3);
    boolean separated = true;
    for (skipBlanks(); !accept("]"); skipBlanks()) {
      Node item = separated ? entry.get() : null;
      if (item == null) {
        return null;
      }
      items.add(item);
      skipBlanks();
      separated = accept(",");
    }
    return new Node.Array(origin, items);
  }

  private @Nullable Node scalar() {
    int start = at;
    if (accept("\"'")) {
      char quote = text.charAt(start);
      while (next() != quote && next() >= ' ' && next() <= '~' && next() != '\\') {
        at++;
      }
      return next() == quote ? new Node.Scalar(origin, text.substring(start + 1, at++)) : null;
    }
    accept("+-");
    boolean valid =
        (accept("0") || digits()) && (!accept(".") || digits()) && (!accept("eE") || exponent());
    // Jackson's fast parser gives the same bits as Java's.
    return valid
        ? new Node.Scalar(origin, NumberInput.parseDouble(text.substring(start, at), true))
        : null;
  }

  private boolean exponent() {
    accept("+-");
    return digits();
  }

  private boolean digits() {
    int start = at;
    while (next() >= '0' && next() <= '9') {
      at++;
    }
    return at > start;
  }

  private void skipBlanks() {
    boolean comment = false;
    while (at < text.length() && (comment || " \t\n#".indexOf(next()) >= 0)) {
      comment = next() == '#' || (comment && next() != '\n');
      at++;
    }
  }

  /** Moves past one of some characters, if that is next. */
  private boolean accept(String characters) {
    boolean found = characters.indexOf(next()) >= 0;
    at += found ? 1 : 0;
    return found;
  }

  private char next() {
    return at < text.length() ? text.charAt(at) : 0;
  }
}
