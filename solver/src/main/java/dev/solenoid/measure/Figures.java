package dev.solenoid.measure;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Named figures, as the tree that {@code summary.json} has. The terminal, the report and the API
 * show the same tree. A number's name is its path, such as {@code boundaries.inlet.force.x}.
 * Nothing here is collective.
 */
public final class Figures {
  private static final int MOST_ROWS_OF_A_LIST = 200;

  private final List<Figure> own = new ArrayList<>(0);
  private final Map<String, Figures> groups = new LinkedHashMap<>();
  private final Map<Table, String> remarks = new LinkedHashMap<>();
  private final boolean list;
  private final @Nullable Supplier<String> label;
  private boolean bounded;

  /** The key under which error bars have the same tree as their figures. */
  public static final String UNCERTAINTY = "uncertainty";

  /** A row of a table. */
  public record Row(String label, List<Reading> readings) {}

  /**
   * The figures of one table.
   *
   * @param leftOut how many rows of a long list it lacks
   */
  public record Grid(Table table, List<String> headings, List<Row> rows, int leftOut) {}

  public Figures() {
    this(false, null);
  }

  private Figures(boolean list, @Nullable Supplier<String> label) {
    this.list = list;
    this.label = label;
  }

  public Figures add(Figure figure) {
    own.add(figure);
    return this;
  }

  /** Adds all that another tree has, whose keys must be new here. */
  public void addAll(Figures others) {
    own.addAll(others.own);
    groups.putAll(others.groups);
    remarks.putAll(others.remarks);
  }

  /** The group under a key, which is made if need be. */
  public Figures group(String key) {
    return groups.computeIfAbsent(key, absent -> new Figures());
  }

  /** Likewise a group whose members are numbered from 0. */
  Figures list(String key) {
    return groups.computeIfAbsent(key, absent -> new Figures(true, null));
  }

  /** A new member, whose figures make a row in each table. */
  public Figures member(String name) {
    return member(name, () -> name);
  }

  Figures member(String key, Supplier<String> rowLabel) {
    return groups.computeIfAbsent(key, absent -> new Figures(false, rowLabel));
  }

  /** Says what a reader must know of a table. */
  public void remark(Table table, String sentences) {
    remarks.put(table, sentences);
  }

  public Optional<String> remarkOn(Table table) {
    return Optional.ofNullable(remarks.get(table));
  }

  public List<Figure> own() {
    return Collections.unmodifiableList(own);
  }

  public Map<String, Figures> groups() {
    return Collections.unmodifiableMap(groups);
  }

  public boolean isList() {
    return list;
  }

  public Optional<Figure> find(String key) {
    return own.stream().filter(figure -> figure.key().equals(key)).findFirst();
  }

  /** Adds a multiple of another tree's numbers to those of the same names. */
  public void add(double factor, Figures others) {
    own.replaceAll(
        figure ->
            others.find(figure.key()).map(other -> figure.plus(factor, other)).orElse(figure));
    groups.forEach(
        (key, group) -> group.add(factor, others.groups.getOrDefault(key, new Figures())));
  }

  /** Every figure, by the keys that lead to it. */
  Map<List<String>, Figure> byPath() {
    Map<List<String>, Figure> all = new LinkedHashMap<>();
    own.forEach(figure -> all.put(List.of(figure.key()), figure));
    groups.forEach(
        (key, group) ->
            group
                .byPath()
                .forEach(
                    (path, figure) ->
                        all.put(Stream.concat(Stream.of(key), path.stream()).toList(), figure)));
    return all;
  }

  /** Figures of one kind have one unit, such as all components of all forces. */
  public static String kind(String name) {
    if (name.startsWith(ScalarFigures.KEY + ".")
        && name.indexOf('.', ScalarFigures.KEY.length() + 1) > 0) {
      String scalar = name.split("\\.", 3)[1];
      return name.endsWith(".flux")
          ? "flux of " + scalar
          : name.endsWith(Measurement.MESH_ERROR) ? Measurement.MESH_ERROR : scalar;
    }
    String figure = name.replaceFirst("(\\.([xyz]|min|max|\\d+))+$", "");
    return figure.substring(figure.lastIndexOf('.') + 1).replaceFirst("^(mean|max)_", "");
  }

  /** Gives the figures their error bars, from those of another solve. */
  public void bound(Figures others, Comparison comparison) {
    own.replaceAll(figure -> comparison.bound(figure, others.find(figure.key()).orElse(null)));
    groups.forEach(
        (key, group) -> group.bound(others.groups.getOrDefault(key, new Figures()), comparison));
    bounded = true;
  }

  /** The error bars, in the shape of their figures; empty unless they have been {@link #bound}. */
  public Optional<Figures> uncertainty() {
    return bounded ? Optional.of(bars()) : Optional.empty();
  }

  private Figures bars() {
    Figures bars = new Figures(list, label);
    for (Figure figure : own) {
      if (figure.bars() != null) {
        bars.add(Figure.list(figure.key(), figure.shape(), figure.bars(), figure.labels()));
      }
    }
    groups.forEach(
        (key, group) -> {
          Figures members = group.bars();
          // Some groups have only figures that take no bars.
          if (group.own.isEmpty() || !members.own.isEmpty()) {
            bars.groups.put(key, members);
          }
        });
    return bars;
  }

  /** Every number, and then every error bar, by its name. */
  public Map<String, Double> byNameWithBars() {
    Map<String, Double> numbers = byName();
    uncertainty().ifPresent(bars -> bars.addNumbers(UNCERTAINTY + ".", numbers));
    return numbers;
  }

  /** Every number, by its name. */
  public Map<String, Double> byName() {
    Map<String, Double> numbers = new LinkedHashMap<>();
    addNumbers("", numbers);
    return numbers;
  }

  private void addNumbers(String prefix, Map<String, Double> numbers) {
    for (Figure figure : own) {
      for (int i = 0; i < figure.rows().length; i++) {
        for (int j = 0; j < figure.rows()[i].length; j++) {
          numbers.put(prefix + figure.key() + figure.suffix(i, j), figure.rows()[i][j]);
        }
      }
    }
    groups.forEach((key, group) -> group.addNumbers(prefix + key + ".", numbers));
  }

  /** The tables that have any figure, in their order. */
  public List<Grid> grids() {
    return Arrays.stream(Table.values())
        .map(this::grid)
        .filter(grid -> !grid.rows().isEmpty())
        .toList();
  }

  private Grid grid(Table table) {
    Set<String> headings = new LinkedHashSet<>();
    List<Row> rows = new ArrayList<>();
    int leftOut = addRows(table, headings, rows);
    return new Grid(table, List.copyOf(headings), rows, leftOut);
  }

  /** Returns how many it leaves out. */
  private int addRows(Table table, Set<String> headings, List<Row> rows) {
    Map<String, Row> ownRows = new LinkedHashMap<>();
    for (Figure figure : own) {
      for (int i = 0; figure.table() == table && i < figure.rows().length; i++) {
        boolean alone = label == null && !figure.shape().isList();
        String name =
            label != null ? label.get() : alone ? figure.heading() : figure.labels().get(i);
        Row row = ownRows.computeIfAbsent(name, absent -> new Row(name, new ArrayList<>()));
        int first = figure.shape() == Figure.Shape.PLANAR_TORQUE ? 2 : 0;
        for (int j = first; j < figure.rows()[i].length; j++) {
          headings.add(alone ? table.valueHeading() : figure.columnHeading(j));
          row.readings().add(figure.reading(i, j));
        }
      }
    }
    rows.addAll(ownRows.values());
    int before = rows.size();
    int shown = list ? Math.min(groups.size(), MOST_ROWS_OF_A_LIST) : groups.size();
    int leftOut = 0;
    for (Figures group : groups.values().stream().limit(shown).toList()) {
      leftOut += group.addRows(table, headings, rows);
    }
    return leftOut + (rows.size() > before ? groups.size() - shown : 0);
  }
}
