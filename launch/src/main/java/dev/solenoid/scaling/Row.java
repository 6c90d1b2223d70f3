package dev.solenoid.scaling;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** A point and what has come of it. */
record Row(Point point, Status status, Optional<Timing> measurement) {
  /** How far a point has got. */
  enum Status {
    SOLVED,
    NOT_CONVERGED,
    FAILED,
    PENDING;

    String word() {
      return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
  }

  /** Looks into the point's folder; the status is {@code otherwise} if no result is there. */
  static Row of(Point point, Status otherwise) {
    Optional<Timing> measurement = Timing.of(point);
    return new Row(
        point,
        measurement
            .map(found -> found.converged() ? Status.SOLVED : Status.NOT_CONVERGED)
            .orElse(otherwise),
        measurement);
  }

  /**
   * Cells solved per second and rank, over the same for the variant's first point. At a fixed size
   * the cells cancel, which leaves the speed-up over the growth in ranks.
   */
  Optional<Double> efficiency(List<Row> all) {
    return baseline(all).map(first -> rate() / first.rate());
  }

  /** The time of the variant's first point over this one's, if the size is fixed. */
  Optional<Double> speedUp(List<Row> all) {
    return baseline(all)
        .filter(first -> point.fixedSize())
        .map(first -> first.seconds() / seconds());
  }

  /** Only converged points with a core for each rank compare, and it takes two of them. */
  private Optional<Row> baseline(List<Row> all) {
    List<Row> series =
        all.stream()
            .filter(row -> row.isTimed() && row.point.variant().equals(point.variant()))
            .toList();
    return isTimed() && series.size() > 1 ? Optional.of(series.get(0)) : Optional.empty();
  }

  private boolean isTimed() {
    return status == Status.SOLVED && !point.oversubscribed();
  }

  private double rate() {
    return (double) point.cells() / point.ranks() / seconds();
  }

  private double seconds() {
    return measurement.orElseThrow().total();
  }
}
