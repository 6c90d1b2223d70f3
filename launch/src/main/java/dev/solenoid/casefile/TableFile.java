package dev.solenoid.casefile;

import dev.solenoid.fault.InputException;
import dev.solenoid.fault.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Reads two columns of numbers, as spreadsheets and SimVascular save them. Titles, comments, empty
 * rows and a first row of counts are passed over. One separator and one decimal mark hold for the
 * whole file.
 */
final class TableFile {
  private static final String EXPONENT = "([eEdD][-+]?\\d+)?";
  private static final Pattern WITH_POINT =
      Pattern.compile("[-+]?((\\d+|[1-9]\\d{0,2}(,\\d{3})+)(\\.\\d*)?|\\.\\d+)" + EXPONENT);
  private static final Pattern WITH_COMMA =
      Pattern.compile("[-+]?((\\d+|[1-9]\\d{0,2}(\\.\\d{3})+)(,\\d+)?|,\\d+)" + EXPONENT);

  /** Where commas are no separators, what lies between two cells. */
  private static final String BLANKS = "\\s;|:";

  private static final Pattern CELL = Pattern.compile("\"[^\"]*\"|[^" + BLANKS + "]+");
  private static final Pattern COMMA_CELL = Pattern.compile("\"[^\"]*\"|[^," + BLANKS + "]+");

  private final String name;
  private final List<Line> lines = new ArrayList<>();

  private record Line(int number, String text) {
    List<String> cells(boolean byComma) {
      return (byComma ? COMMA_CELL : CELL)
          .matcher(text)
          .results()
          .map(cell -> cell.group().replaceAll("^\"|\"$", "").strip())
          .filter(cell -> !cell.isEmpty())
          .toList();
    }
  }

  private TableFile(String name) {
    this.name = name;
  }

  /** Throws an {@link InputException} that names the line and the cause. */
  static Curve read(String name, String text) {
    TableFile file = new TableFile(name);
    file.findRows(text);
    return file.curve(file.numbers());
  }

  private void findRows(String text) {
    if (text.indexOf(0) >= 0 || text.startsWith("PK\3\4")) {
      throw new InputException(name + " is not text. Save the table as CSV.");
    }
    List<String> all = text.replace('\u2212', '-').lines().toList();
    Line title = null;
    for (int i = 0; i < all.size(); i++) {
      Line line =
          new Line(
              i + 1,
              all.get(i)
                  .replaceFirst("(^|\\s)(#(\\s|$)|%|//).*|^\\s*#(?!N/A|[A-Z/0]+[!?]).*", "")
                  .strip());
      List<String> cells = line.cells(true);
      if (!cells.isEmpty() && lines.isEmpty() && isTitle(cells)) {
        title = line;
      } else if (!cells.isEmpty()) {
        lines.add(line);
      }
    }
    List<String> last = title == null ? List.of() : title.cells(true);
    if (title != null
        && last.size() > 1
        && last.size() <= 3
        && isNumber(last.get(last.size() - 1))) {
      throw fault(
          title,
          "could be a title, or a row whose time is no number. Mend it, or put # before it.");
    }
    if (lines.size() < 2) {
      throw new InputException(
          name + " needs at least two rows of two numbers: a time and a value.");
    }
  }

  /** A number beside one word is a row with a slip, and no title. */
  private static boolean isTitle(List<String> cells) {
    long words = cells.stream().filter(cell -> !isNumber(cell)).count();
    return !isNumber(cells.get(0)) || words > 1;
  }

  private static boolean isNumber(String cell) {
    return WITH_POINT.matcher(cell).matches() || WITH_COMMA.matcher(cell).matches();
  }

  /** The rows. The first may have a count alone. */
  private List<double[]> numbers() {
    // The first row may be counts, so the second tells the separator.
    List<String> second = lines.get(1).cells(false);
    boolean byComma = second.size() < 2 || !second.stream().allMatch(TableFile::isNumber);
    byComma &= !hasSemicolons();
    List<List<String>> rows = new ArrayList<>();
    for (Line line : lines) {
      List<String> cells = line.cells(byComma);
      if (cells.size() != 2
          && !(rows.isEmpty() && cells.equals(List.of(Integer.toString(lines.size() - 1))))) {
        boolean isUnclear =
            byComma && cells.size() > 2 && cells.size() <= 4 && !line.text().contains(".");
        throw fault(
            line,
            isUnclear
                ? "has commas that could be separators or decimal marks. Keep two columns, and separate them by semicolons."
                : "has "
                    + Wording.count(cells.size(), "column")
                    + ", but a table has two: a time and a value.");
      }
      rows.add(cells);
    }
    boolean decimalComma = hasDecimalCommas(rows);
    List<double[]> numbers = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Line line = lines.get(i);
      numbers.add(
          rows.get(i).stream().mapToDouble(cell -> number(cell, decimalComma, line)).toArray());
    }
    return numbers;
  }

  private boolean hasDecimalCommas(List<List<String>> rows) {
    List<String> cells = rows.stream().flatMap(List::stream).toList();
    Optional<String> example = cells.stream().filter(cell -> cell.contains(",")).findFirst();
    if (example.isEmpty()) {
      Optional<String> dotted = cells.stream().filter(cell -> cell.contains(".")).findFirst();
      if (dotted.isPresent()
          && hasSemicolons()
          && cells.stream().allMatch(cell -> WITH_COMMA.matcher(cell).matches())) {
        throw unclear(dotted.get());
      }
      return false;
    }
    boolean fitsPoints = cells.stream().allMatch(cell -> WITH_POINT.matcher(cell).matches());
    boolean fitsCommas = cells.stream().allMatch(cell -> WITH_COMMA.matcher(cell).matches());
    if (fitsPoints && fitsCommas && !hasSemicolons()) {
      throw unclear(example.get());
    }
    return fitsCommas || !fitsPoints;
  }

  /** Spreadsheets write those where the comma is the decimal mark. */
  private boolean hasSemicolons() {
    return lines.get(1).text().contains(";");
  }

  private InputException unclear(String cell) {
    return new InputException(
        name
            + ": the mark in "
            + cell
            + " could be for decimals or thousands. Save the table with commas between its columns, decimal points, and no separators of thousands.");
  }

  private double number(String cell, boolean decimalComma, Line line) {
    if (!(decimalComma ? WITH_COMMA : WITH_POINT).matcher(cell).matches()) {
      throw fault(
          line,
          isNumber(cell)
              ? "has a decimal point, but other numbers have a comma. Use one mark throughout."
              : "has \"" + cell + "\", which is no number.");
    }
    String plain = decimalComma ? cell.replace(".", "").replace(',', '.') : cell.replace(",", "");
    double value = Double.parseDouble(plain.replaceFirst("[dD]", "e"));
    if (!Double.isFinite(value)) {
      throw fault(line, "has " + cell + ", which is too large.");
    }
    return value;
  }

  private Curve curve(List<double[]> rows) {
    double[] first = rows.get(0);
    int rest = rows.size() - 1;
    boolean isWhole =
        lines.get(0).text().matches("[\\d\"," + BLANKS + "]+")
            && Arrays.stream(first).allMatch(x -> x == Math.rint(x));
    boolean couldBeCounts =
        isWhole
            && rest > 1
            && (first[0] == rest || (first[0] == 2 && first[first.length - 1] == rest));
    boolean couldBeData = first.length == 2 && first[0] <= rows.get(1)[0];
    if (couldBeCounts && couldBeData) {
      throw fault(
          lines.get(0),
          "could be the count of the rows, or the first time. Remove it if it is a count, and else write its time with a decimal mark.");
    }
    if (!couldBeCounts && !couldBeData) {
      throw fault(
          lines.get(0),
          isWhole
              ? "looks like a header of counts, but "
                  + Wording.count(rest, "row")
                  + " follow it. Are some missing?"
              : "has a later time than the next row. The times must rise.");
    }
    int from = couldBeCounts ? 1 : 0;
    double[] times = rows.stream().skip(from).mapToDouble(row -> row[0]).toArray();
    for (int i = 1; i < times.length; i++) {
      if (times[i] < times[i - 1]
          || (i > 1 && times[i] == times[i - 2])
          || times[0] == times[times.length - 1]) {
        throw fault(
            lines.get(from + i),
            "has no later time than the row before. The times must rise; only for a jump may one stand twice.");
      }
    }
    return new Curve(times, rows.stream().skip(from).mapToDouble(row -> row[1]).toArray(), 0);
  }

  private InputException fault(Line line, String predicate) {
    String shown = line.text().length() > 60 ? line.text().substring(0, 60) + "..." : line.text();
    return new InputException(
        name
            + ", line "
            + line.number()
            + ": \""
            + Wording.printable(shown.replace('\t', ' '))
            + "\" "
            + predicate);
  }
}
