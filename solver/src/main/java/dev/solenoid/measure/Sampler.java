package dev.solenoid.measure;

import dev.solenoid.locate.Place;
import dev.solenoid.locate.PointLocator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Probes the solutions of all ranks, once they have ended. Safe for threads; not collective. */
public final class Sampler {
  private record Choice(Solution part, Place place) {}

  private final List<Solution> parts;

  /** Built for the first point, as many flows are never probed. */
  private List<PointLocator> locators = List.of();

  public Sampler(List<Solution> parts) {
    this.parts = parts;
  }

  /** The solution at a point, chosen as {@link Locations} does; nothing if it is not found. */
  public Optional<Probe> probe(double[] point) {
    Choice choice = best(point, PointLocator::inside);
    return Optional.ofNullable(choice != null ? choice : best(point, PointLocator::onBoundary))
        .filter(it -> Place.reaches(it.place().distance(), it.place().facetSize()))
        .map(it -> it.part().evaluate(it.place()));
  }

  /** The solution at a point that lies in a cell, and else nothing. */
  public Optional<Probe> probeInCell(double[] point) {
    return Optional.ofNullable(best(point, PointLocator::inside))
        .map(it -> it.part().evaluate(it.place()));
  }

  private synchronized @Nullable Choice best(
      double[] point, BiFunction<PointLocator, double[], @Nullable Place> search) {
    if (locators.isEmpty()) {
      locators =
          parts.stream().map(part -> new PointLocator(part.discretisation().mesh())).toList();
    }
    Choice best = null;
    for (int rank = 0; rank < parts.size(); rank++) {
      Place place = search.apply(locators.get(rank), point);
      if (place != null && (best == null || place.isBetterThan(best.place()))) {
        best = new Choice(parts.get(rank), place);
      }
    }
    return best;
  }
}
