package dev.solenoid.notes;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** All notes that follow from a stated problem. A sound one has none. */
public final class ProblemNotes {
  private ProblemNotes() {}

  /**
   * The sentences, which are the same on every rank and for any number of them. Collective.
   *
   * @param rules what the problem's boundaries were resolved from
   */
  public static List<String> of(StokesProblem problem, List<BoundaryRule> rules, Method method) {

    List<String> notes = new ArrayList<>();
    // A baffle closes a passage on purpose.
    if (rules.stream().noneMatch(rule -> rule.condition().interior())) {
      DeadEnds.note(problem).ifPresent(notes::add);
    }
    notes.addAll(InteriorFacets.notes(problem, rules));
    notes.addAll(ofCutFacets(problem, rules));
    CurvedSlip.note(problem).ifPresent(notes::add);
    notes.addAll(UnresolvedCoefficient.ofViscosity(problem, method));
    notes.addAll(UnresolvedCoefficient.ofPermeability(problem, method));
    notes.addAll(UnresolvedData.notes(problem, Layout.of(problem.mesh().dimension(), method)));
    return notes;
  }

  /** Those on each {@code where} whose edge runs through facets. Collective. */
  public static List<String> ofCutFacets(StokesProblem problem, List<BoundaryRule> rules) {
    List<String> notes = new ArrayList<>();
    Map<String, int[]> facets = new HashMap<>();
    problem.boundaries().forEach(boundary -> facets.put(boundary.name(), boundary.facets()));
    CutFacets cuts = new CutFacets(problem.mesh());
    for (BoundaryRule rule : rules) {
      if (rule.selector() instanceof FacetSelector.Where where && !rule.condition().shapesMesh()) {
        cuts.note(where, Objects.requireNonNull(facets.get(where.name()))).ifPresent(notes::add);
      }
    }
    return notes;
  }
}
