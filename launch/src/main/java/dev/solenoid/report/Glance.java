package dev.solenoid.report;

import static java.util.Objects.requireNonNull;

import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Passage;
import dev.solenoid.measure.Reading;
import dev.solenoid.measure.Table;
import dev.solenoid.mesh.Triples;
import dev.solenoid.results.Summary;
import dev.solenoid.scene.BoundaryRoles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first screen of a report: the figures that most runs are made for. */
final class Glance {
  private static final int DIGITS = 4;
  private static final int MOST_PASSAGES = 10;
  private static final int MOST_FORCES = 6;
  private static final int MOST_CHOSEN = 4;

  private final Markup page;
  private final Summary summary;
  private final BoundaryRoles roles;
  private final Map<String, Figures> boundaries;

  /** The passages that are not periodic. */
  private final List<String> openings;

  Glance(Markup page, Summary summary, BoundaryRoles roles) {
    this.page = page;
    this.summary = summary;
    this.roles = roles;
    boundaries = summary.figures().groups().getOrDefault("boundaries", new Figures()).groups();
    openings = roles.passages().keySet().stream().filter(name -> !roles.isPeriodic(name)).toList();
  }

  /** Writes the flow's own figures, and then how far to trust them. */
  void ofFlow(String meshError) {
    Map<String, String> cards = new LinkedHashMap<>();
    if (!openings.isEmpty() || roles.passages().isEmpty()) {
      summary
          .figures()
          .find(Measurement.PRESSURE_DROP)
          .ifPresent(drop -> cards.put("pressure drop", text(drop, 0)));
    }
    if (!openings.isEmpty()) {
      cards.put("flow rate", text(throughflow()));
    }
    summary
        .figures()
        .find("reynolds_number")
        .ifPresent(number -> cards.put("Reynolds number", Markup.number(number.rows()[0][0], 3)));
    summary
        .rounds()
        .map(rounds -> rounds.history().get(rounds.history().size() - 1).figures())
        .filter(chosen -> chosen.size() <= MOST_CHOSEN)
        .ifPresent(
            chosen ->
                chosen.forEach(
                    (name, reading) ->
                        cards.put(
                            name.replace(Measurement.PRESSURE_DROP, "pressure drop"),
                            text(reading))));
    cards.putAll(trust(meshError));
    page.cards(cards);
    splits();
    forces();
  }

  /** The cards on how far to trust the figures. */
  Map<String, String> trust(String meshError) {
    Map<String, String> cards = new LinkedHashMap<>();
    summary
        .rounds()
        .ifPresent(
            rounds ->
                cards.put(
                    "target of " + Markup.number(100 * rounds.target(), 3) + "%",
                    rounds.reached() ? "reached" : "missed"));
    cards.put("mesh error", meshError);
    if (!summary.notes().isEmpty()) {
      cards.put("notes", summary.notes().size() + ", below");
    }
    return cards;
  }

  private void splits() {
    Reading total = throughflow();
    DoubleSummaryStatistics pressures =
        openings.stream().mapToDouble(name -> passage(name).meanPressure()).summaryStatistics();
    // A level such as the atmosphere's must not hide the drop.
    int digits =
        Math.max(pressures.getMax(), -pressures.getMin())
                > 10 * (pressures.getMax() - pressures.getMin())
            ? Table.PRESSURES.digits()
            : DIGITS;
    table(
        List.of("inlet or outlet", "share of the flow", "flow rate", "mean pressure"),
        openings.stream()
            .sorted(
                Comparator.comparing((String name) -> flux(name).value() > 0)
                    .thenComparingDouble(name -> -Math.abs(flux(name).value())))
            .toList(),
        MOST_PASSAGES,
        name -> {
          Reading flux = flux(name);
          double share = Math.abs(flux.value()) / total.value();
          boolean isAlone =
              share > 0.999
                  && openings.stream()
                          .filter(other -> flux(other).value() * flux.value() > 0)
                          .count()
                      == 1;
          Reading percent =
              new Reading(100 * share, 100 * (flux.bar() + share * total.bar()) / total.value());
          Figure pressure = figure(name, "mean_pressure");
          return Stream.of(
              (isAlone ? "100" : percent.text(3, Markup::number))
                  + (flux.value() < 0 ? " % in" : " % out"),
              text(new Reading(Math.abs(flux.value()), flux.bar())),
              isUnbounded(pressure)
                  ? text(pressure, 0)
                  : new Reading(passage(name).meanPressure(), pressure.reading(0, 0).bar())
                      .text(digits, Markup::number));
        });
  }

  /**
   * The greatest, were each wall's mean pressure zero. Else the pressure's level would rank a
   * duct's sides above the body in it.
   */
  private void forces() {
    int d = summary.mesh().dimension();
    Map<String, Double> sizes = new LinkedHashMap<>();
    roles
        .walls()
        .forEach(
            (name, area) ->
                sizes.put(
                    name,
                    Triples.length(
                        Triples.plus(
                            Arrays.copyOf(figure(name, "force").rows()[0], 3),
                            -figure(name, "mean_pressure").rows()[0][0],
                            area))));
    table(
        Stream.concat(Stream.of("force on"), FlowFigures.AXES.stream().limit(d)).toList(),
        sizes.entrySet().stream()
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .map(Map.Entry::getKey)
            .toList(),
        MOST_FORCES,
        name -> IntStream.range(0, d).mapToObj(x -> text(figure(name, "force"), x)));
  }

  private void table(
      List<String> header, List<String> names, int most, Function<String, Stream<String>> cells) {
    if (!names.isEmpty()) {
      page.table(
          header,
          names.stream()
              .limit(most)
              .map(name -> Stream.concat(Stream.of(name), cells.apply(name)).toList())
              .toList());
    }
    if (names.size() > most) {
      page.add("<p class='note'>The tables below have {} more.</p>\n", names.size() - most);
    }
  }

  /** What enters; or what leaves, if some inlet has no name. */
  private Reading throughflow() {
    return total(1).value() > 1.001 * total(-1).value() ? total(1) : total(-1);
  }

  private Reading total(int sign) {
    return openings.stream()
        .map(this::flux)
        .filter(flux -> sign * flux.value() > 0)
        .reduce(
            new Reading(0, 0),
            (sum, flux) -> new Reading(sum.value() + sign * flux.value(), sum.bar() + flux.bar()));
  }

  /** The bar is that of the whole boundary, so a part of one gets none. */
  private Reading flux(String boundary) {
    Reading whole = figure(boundary, "flux").reading(0, 0);
    double own = passage(boundary).flux();
    return Math.abs(own - whole.value()) <= 1e-9 * Math.abs(own)
        ? whole
        : new Reading(own, Double.NaN);
  }

  private Passage passage(String boundary) {
    return requireNonNull(roles.passages().get(boundary));
  }

  private Figure figure(String boundary, String key) {
    return requireNonNull(boundaries.get(boundary)).find(key).orElseThrow();
  }

  private static boolean isUnbounded(Figure figure) {
    return figure.sensitivity() != null && Double.isInfinite(figure.sensitivity().size());
  }

  private static String text(Figure figure, int column) {
    return isUnbounded(figure)
        ? text(new Reading(figure.rows()[0][column], Double.POSITIVE_INFINITY))
        : text(figure.reading(0, column));
  }

  private static String text(Reading reading) {
    return reading.text(
        Double.isNaN(reading.bar()) ? DIGITS : Table.FORCES.digits(), Markup::number);
  }
}
