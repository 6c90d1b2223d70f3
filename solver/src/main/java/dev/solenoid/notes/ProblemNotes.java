package dev.solenoid.notes;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.element.Layout;
import dev.solenoid.element.Method;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.ScalarField;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** All notes that follow from a stated problem. A sound one has none. */
public final class ProblemNotes {
  private ProblemNotes() {}

  /**
   * The sentences, which are the same on every rank and for any number of them. Collective.
   *
   * @param rules what the problem's boundaries were resolved from
   * @param viscosityOfCell the field that each local cell took its viscosity from
   */
  public static List<String> of(
      StokesProblem problem,
      List<BoundaryRule> rules,
      IntFunction<ScalarField> viscosityOfCell,
      Method method) {
    List<String> notes = new ArrayList<>();
    // A baffle closes a passage on purpose.
    if (rules.stream().noneMatch(rule -> rule.condition().interior())) {
      DeadEnds.note(problem).ifPresent(notes::add);
    }
    notes.addAll(InteriorFacets.notes(problem, rules));
    CutFacets cuts = new CutFacets(problem.mesh());
    for (BoundaryRule rule : rules) {
      if (rule.selector() instanceof FacetSelector.Where where && !rule.condition().shapesMesh()) {
        cuts.note(where, facetsOf(problem, where.name())).ifPresent(notes::add);
      }
    }
    CurvedSlip.note(problem).ifPresent(notes::add);
    notes.addAll(UnresolvedViscosity.notes(problem.mesh(), viscosityOfCell));
    notes.addAll(UnresolvedData.notes(problem, Layout.of(problem.mesh().dimension(), method)));
    return notes;
  }

  private static int[] facetsOf(StokesProblem problem, String name) {
    return problem.boundaries().stream()
        .filter(boundary -> boundary.name().equals(name))
        .map(Boundary::facets)
        .findFirst()
        .orElseThrow();
  }
}
