package dev.solenoid.report;

import static java.util.Objects.requireNonNull;

import dev.solenoid.measure.Figure;
import dev.solenoid.measure.Figures;
import dev.solenoid.measure.Measurement;
import dev.solenoid.measure.Reading;
import dev.solenoid.measure.Table;
import dev.solenoid.results.Summary;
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
  private static final int MOST_ROWS = 10;
  private static final int MOST_FORCES = 4;
  private static final int MOST_CHOSEN = 4;

  private final Markup page;
  private final Summary summary;
  private final Map<String, Figures> boundaries;

  /** The boundaries by which fluid enters or leaves. */
  private final List<String> passages;

  Glance(Markup page, Summary summary, List<String> passages) {
    this.page = page;
    this.summary = summary;
    boundaries = summary.figures().groups().getOrDefault("boundaries", new Figures()).groups();
    this.passages = passages.stream().filter(boundaries::containsKey).toList();
  }

  /** The single figures, with the mesh error as it is to be shown. */
  void headline(String meshError) {
    Map<String, String> cards = new LinkedHashMap<>();
    summary
        .figures()
        .find(Measurement.PRESSURE_DROP)
        .ifPresent(drop -> cards.put("pressure drop", text(drop.reading(0, 0))));
    if (throughflow().value() > 0) {
      cards.put("flow rate", text(throughflow()));
    }
    summary
        .figures()
        .find("reynolds_number")
        .ifPresent(number -> cards.put("Reynolds number", Markup.number(number.rows()[0][0], 3)));
    summary
        .rounds()
        .ifPresent(
            rounds -> {
              Map<String, Reading> chosen =
                  rounds.history().get(rounds.history().size() - 1).figures();
              if (chosen.size() <= MOST_CHOSEN) {
                chosen.forEach(
                    (name, reading) ->
                        cards.put(
                            name.replace(Measurement.PRESSURE_DROP, "pressure drop"),
                            text(reading)));
              }
              cards.put(
                  "target of " + Markup.number(100 * rounds.target(), 3) + "%",
                  rounds.reached() ? "reached" : "missed");
            });
    cards.put("mesh error", meshError);
    if (!summary.notes().isEmpty()) {
      cards.put("notes", summary.notes().size() + ", below");
    }
    page.cards(cards);
  }

  void splits() {
    Reading total = throughflow();
    if (total.value() > 0) {
      table(
          List.of("inlet or outlet", "share of the flow", "flow rate", "mean pressure"),
          passages.stream()
              .sorted(
                  Comparator.comparing((String name) -> flux(name).value() > 0)
                      .thenComparingDouble(name -> -Math.abs(flux(name).value())))
              .toList(),
          MOST_ROWS,
          name -> {
            Reading flux = flux(name);
            double share = Math.abs(flux.value()) / total.value();
            boolean isAlone =
                share > 0.999
                    && passages.stream()
                            .filter(other -> flux(other).value() * flux.value() > 0)
                            .count()
                        == 1;
            Reading percent =
                new Reading(100 * share, 100 * (flux.bar() + share * total.bar()) / total.value());
            return Stream.of(
                (isAlone ? "100" : percent.text(3, Markup::number))
                    + (flux.value() < 0 ? " % in" : " % out"),
                text(new Reading(Math.abs(flux.value()), flux.bar())),
                figure(name, "mean_pressure").reading(0, 0).text(pressureDigits(), Markup::number));
          });
    }
  }

  /** A level such as the atmosphere's must not hide the drop. */
  private int pressureDigits() {
    DoubleSummaryStatistics range =
        passages.stream()
            .mapToDouble(name -> figure(name, "mean_pressure").rows()[0][0])
            .summaryStatistics();
    return Math.max(range.getMax(), -range.getMin()) > 10 * (range.getMax() - range.getMin())
        ? Table.PRESSURES.digits()
        : DIGITS;
  }

  /** The greatest, on the boundaries that are no passages. */
  void forces() {
    int d = summary.mesh().dimension();
    List<String> walls =
        boundaries.keySet().stream()
            .filter(name -> !passages.contains(name))
            .sorted(
                Comparator.comparingDouble(
                    name -> -Arrays.stream(figure(name, "force").rows()[0]).reduce(0, Math::hypot)))
            .toList();
    table(
        Stream.concat(Stream.of("force on"), FlowFigures.AXES.stream().limit(d)).toList(),
        walls,
        MOST_FORCES,
        name -> IntStream.range(0, d).mapToObj(x -> text(figure(name, "force").reading(0, x))));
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
    return passages.stream()
        .map(this::flux)
        .filter(flux -> sign * flux.value() > 0)
        .reduce(
            new Reading(0, 0),
            (sum, flux) -> new Reading(sum.value() + sign * flux.value(), sum.bar() + flux.bar()));
  }

  private Reading flux(String boundary) {
    return figure(boundary, "flux").reading(0, 0);
  }

  private Figure figure(String boundary, String key) {
    return requireNonNull(boundaries.get(boundary)).find(key).orElseThrow();
  }

  private static String text(Reading reading) {
    return reading.text(
        Double.isNaN(reading.bar()) ? DIGITS : Table.FORCES.digits(), Markup::number);
  }
}
