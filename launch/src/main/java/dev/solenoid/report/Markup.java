package dev.solenoid.report;

import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;

/** A page under construction. Whatever is not the program's own markup is escaped. */
final class Markup {
  /** In UTF-8. A string of megabytes would double at the first character beyond Latin-1. */
  private final ByteArrayOutputStream page = new ByteArrayOutputStream();

  /** Appends a pattern, with each {@code {}} replaced by the next value as text. */
  Markup add(String pattern, Object... values) {
    StringBuilder filled = new StringBuilder();
    int from = 0;
    for (Object value : values) {
      int at = pattern.indexOf("{}", from);
      filled.append(pattern, from, at);
      if (value instanceof Double coordinate) {
        filled.append(Math.round(coordinate * 10) / 10.0);
      } else {
        escape(value.toString(), filled);
      }
      from = at + 2;
    }
    return raw(filled.append(pattern, from, pattern.length()).toString());
  }

  /** Appends the program's own markup as it is. */
  Markup raw(String markup) {
    page.writeBytes(markup.getBytes(StandardCharsets.UTF_8));
    return this;
  }

  private static void escape(String text, StringBuilder to) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> to.append("&amp;");
        case '<' -> to.append("&lt;");
        case '>' -> to.append("&gt;");
        case '"' -> to.append("&quot;");
        case '\'' -> to.append("&#39;");
        default -> to.append(c < ' ' && !Character.isWhitespace(c) ? '\uFFFD' : c);
      }
    }
  }

  /** A label in SVG; the anchor is start, middle or end. */
  void label(double x, double y, String anchor, String text) {
    add("<text x='{}' y='{}' text-anchor='{}'>{}</text>", x, y, anchor, text);
  }

  /** An image in SVG, from one of the program's own URLs. */
  void image(double width, double height, String url) {
    add("<image width='{}' height='{}' preserveAspectRatio='none' href='", width, height)
        .raw(url)
        .raw("'/>");
  }

  void line(String style, double x1, double y1, double x2, double y2) {
    add("<path class='{}' d='M{} {}L{} {}'/>", style, x1, y1, x2, y2);
  }

  /** A row of values, each under its name. */
  void cards(Map<String, String> values) {
    raw("<dl>");
    values.forEach((name, value) -> add("<div><dt>{}</dt><dd>{}</dd></div>", name, value));
    raw("</dl>\n");
  }

  /** A table whose first column has the names of its rows. The header may be empty. */
  void table(List<String> header, List<List<String>> rows) {
    raw("<div class='scroll'><table>");
    if (!header.isEmpty()) {
      raw("<tr>");
      for (String cell : header) {
        add("<th>{}</th>", cell);
      }
      raw("</tr>\n");
    }
    for (List<String> row : rows) {
      raw("<tr>");
      for (String cell : row) {
        add("<td>{}</td>", cell);
      }
      raw("</tr>\n");
    }
    raw("</table></div>\n");
  }

  /** A number to so many significant digits, with an exponent only if it is small or large. */
  static String number(double value, int digits) {
    if (value == 0 || !Double.isFinite(value)) {
      return value == 0 ? "0" : Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < 6
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  byte[] bytes() {
    return page.toByteArray();
  }

  @Override
  public String toString() {
    return page.toString(StandardCharsets.UTF_8);
  }
}
