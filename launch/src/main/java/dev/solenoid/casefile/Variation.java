package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A key of the case file with the values that a sweep gives it, each as it was typed.
 *
 * @param key as it was typed, too
 */
public record Variation(String key, List<String> values) {
  private static final String FLAG = "--vary";
  private static final int MOST_POINTS = 100_000;

  /** Reads {@code KEY=A,B,C}. Only commas outside brackets and quotes divide the values. */
  public static Variation parse(String text) {
    int equals = Node.splitKey(text, new ArrayList<>());
    if (equals <= 0) {
      throw new InputException(
          FLAG + ": \"" + text + "\" is not KEY=A,B,C, such as method.order=2,3.");
    }
    List<String> values = new ArrayList<>();
    int start = equals + 1;
    int depth = 0;
    char quote = 0;
    for (int i = start; i < text.length(); i++) {
      char next = text.charAt(i);
      if (quote != 0) {
        i += quote == '"' && next == '\\' ? 1 : 0;
        quote = next == quote ? 0 : quote;
      } else if (next == '"' || next == '\'') {
        quote = next;
      } else if (next == ',' && depth == 0) {
        values.add(text.substring(start, i).strip());
        start = i + 1;
      } else {
        depth += "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
      }
    }
    values.add(text.substring(start).strip());
    if (quote != 0 || depth != 0 || values.contains("")) {
      throw new InputException(
          FLAG
              + ": \""
              + text
              + "\" has "
              + (values.contains("")
                  ? "an empty value."
                  : "a bracket or a quote without its partner."));
    }
    return new Variation(text.substring(0, equals).strip(), List.copyOf(values));
  }

  /** A value for each variation, in every combination. The last one changes fastest. */
  public static List<List<String>> grid(List<Variation> variations) {
    Set<List<String>> keys = new HashSet<>();
    List<List<String>> points = List.of(List.of());
    for (Variation variation : variations) {
      List<String> path = new ArrayList<>();
      Node.splitKey(variation.key + "=", path);
      if (!keys.add(path)) {
        throw new InputException(
            FLAG + ": " + variation.key + " is varied twice. Give all its values in one list.");
      }
      if (keys.stream()
          .anyMatch(
              other -> other.size() > path.size() && other.subList(0, path.size()).equals(path))) {
        throw new InputException(
            FLAG
                + ": "
                + variation.key
                + " replaces a key that is varied before it. Vary it first.");
      }
      if ((long) points.size() * variation.values.size() > MOST_POINTS) {
        throw new InputException(
            FLAG + ": a sweep may have at most " + Wording.count(MOST_POINTS, "point") + ".");
      }
      points =
          points.stream()
              .flatMap(
                  point ->
                      variation.values.stream()
                          .map(value -> Stream.concat(point.stream(), Stream.of(value)).toList()))
              .toList();
    }
    return points;
  }

  /** Refuses a constant that some texts, the case's and the other settings', never mention. */
  public void requireUse(Stream<String> texts) {
    List<String> path = new ArrayList<>();
    Node.splitKey(key + "=", path);
    if (path.size() == 2 && path.get(0).equals("constants")) {
      Pattern word = Pattern.compile("(?<!\\w)" + Pattern.quote(path.get(1)) + "(?!\\w)");
      if (texts.noneMatch(text -> word.matcher(text).find())) {
        throw new InputException(
            FLAG
                + ": the case has no constant \""
                + path.get(1)
                + "\", so all points would be the same.");
      }
    }
  }

  public Setting at(String value) {
    return new Setting(FLAG, key + "=" + value);
  }
}
