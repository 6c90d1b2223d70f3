package dev.solenoid.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;

/** A page under construction. Whatever is not the program's own markup goes through text. */
final class Markup {
  private final StringBuilder page = new StringBuilder();

  /** Appends a pattern, with each {@code {}} replaced by the next value as text. */
  Markup add(String pattern, Object... values) {
    int from = 0;
    for (Object value : values) {
      int at = pattern.indexOf("{}", from);
      page.append(pattern, from, at);
      if (value instanceof Double coordinate) {
        page.append(Math.round(coordinate * 10) / 10.0);
      } else {
        text(value.toString());
      }
      from = at + 2;
    }
    page.append(pattern, from, pattern.length());
    return this;
  }

  /** Appends the program's own markup as it is. */
  Markup raw(String markup) {
    page.append(markup);
    return this;
  }

  private void text(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '&' -> page.append("&amp;");
        case '<' -> page.append("&lt;");
        case '>' -> page.append("&gt;");
        case '"' -> page.append("&quot;");
        case '\'' -> page.append("&#39;");
        default -> page.append(c < ' ' && !Character.isWhitespace(c) ? '\uFFFD' : c);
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

  @Override
  public String toString() {
    return page.toString();
  }
}
