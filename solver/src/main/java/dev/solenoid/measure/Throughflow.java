package dev.solenoid.measure;

import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.flow.Convergence;
import dev.solenoid.notes.Phrases;
import dev.solenoid.problem.Boundary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * What passes through the domain's boundaries.
 *
 * <p>With the outward flow rate {@code Q} and the mean pressure {@code p} of each boundary, the
 * pressure drop is {@code sum Q p / sum Q} over those with {@code Q < 0}, less the same over those
 * with {@code Q > 0}. Named boundaries may overlap, so each facet counts once: with the smallest
 * that has it.
 *
 * @param pressureDrop empty unless fluid enters by one boundary and leaves by another
 * @param passages the boundaries that the drop is between
 * @param notes on open boundaries through which fluid passes both ways, in sentences
 */
public record Throughflow(
    OptionalDouble pressureDrop, Map<String, Passage> passages, List<String> notes) {
  private static final double MOST_BACKFLOW = 0.01;
  private static final int MOST_NOTES = 5;

  // The solver's error could be a flow rate of so many times its estimate, times speed and area;
  // but of no more than this share.
  private static final double NOISE_PER_ERROR = 10;

  private static final double MOST_NOISE = 1e-4;

  /**
   * Collective.
   *
   * @param groups the named boundaries, with this rank's facets
   */
  public static Throughflow of(Solution solution, Map<String, int[]> groups) {
    // Of two names for the same facets, that of their condition goes first.
    Map<String, int[]> named = new LinkedHashMap<>();
    for (Boundary boundary : solution.discretisation().problem().boundaries()) {
      if (!boundary.name().equals(FacetSelector.Rest.NAME)) {
        named.put(boundary.name(), boundary.facets());
      }
    }
    groups.forEach(named::putIfAbsent);
    List<String> names = List.copyOf(named.keySet());
    int[] labels = solution.tractions().sides().labels(List.copyOf(named.values()));
    Convergence convergence = solution.convergence();
    double noise = Math.min(MOST_NOISE, NOISE_PER_ERROR * solution.solverError());
    List<Passage> passages = solution.integrator().passages(labels, names.size());
    Map<String, Passage> passing = new LinkedHashMap<>();
    IntStream.range(0, names.size())
        .filter(i -> passes(passages.get(i), noise))
        .forEach(i -> passing.put(names.get(i), passages.get(i)));
    return new Throughflow(
        pressureDrop(passages, noise),
        passing,
        convergence.converged() ? backflow(names, passages, noise) : List.of());
  }

  private static boolean passes(Passage passage, double noise) {
    return Math.abs(passage.flux()) > noise * passage.typicalFlux();
  }

  private static OptionalDouble pressureDrop(List<Passage> passages, double noise) {
    double[] flows = new double[2];
    double[] powers = new double[2];
    for (Passage passage : passages) {
      if (passes(passage, noise)) {
        int way = passage.flux() < 0 ? 0 : 1;
        flows[way] += passage.flux();
        powers[way] += passage.flux() * passage.meanPressure();
      }
    }
    return flows[0] == 0 || flows[1] == 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(powers[0] / flows[0] - powers[1] / flows[1]);
  }

  private static List<String> backflow(List<String> names, List<Passage> passages, double noise) {
    List<String> notes = new ArrayList<>();
    for (int i = 0; i < passages.size(); i++) {
      Passage passage = passages.get(i);
      double against = Math.min(passage.openIn(), passage.openOut());
      double share = against / (passage.openIn() + passage.openOut());
      if (against > noise * passage.typicalFlux() && share > MOST_BACKFLOW) {
        notes.add(
            "Of the flow through boundary \"%s\", %s%% runs against the rest, so fluid both enters and leaves there. If that is an eddy which goes on beyond the mesh, the results depend on where the mesh ends: extend it past the eddy."
                .formatted(names.get(i), Phrases.rounded(100 * share, 2)));
      }
    }
    if (notes.size() > MOST_NOTES + 1) {
      int more = notes.size() - MOST_NOTES;
      notes.subList(MOST_NOTES, notes.size()).clear();
      notes.add("Fluid both enters and leaves through " + more + " more open boundaries.");
    }
    return notes;
  }
}
