package dev.solenoid.results;

import java.util.regex.Pattern;

/** How text stands in a CSV file. */
public final class Csv {
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private Csv() {}

  /** In quotes. A leading apostrophe keeps a spreadsheet from taking the text for a formula. */
  public static String text(String text) {
    String guard = text.matches("(?s)\\s*[-=+@].*") ? "'" : "";
    return "\"" + guard + text.replace("\"", "\"\"") + "\"";
  }

  /** The same, unless it is a number or a plain name. */
  static String cell(String text) {
    return isNumber(text) || text.matches("\\w[\\w.*-]*") ? text : text(text);
  }

  public static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }
}
