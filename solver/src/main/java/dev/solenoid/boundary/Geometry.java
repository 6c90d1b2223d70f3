package dev.solenoid.boundary;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Curving;
import dev.solenoid.mesh.Gaps;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;
import dev.solenoid.problem.BoundaryCondition.Shape;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Gives the whole mesh the shape that is solved on: opened along baffles, curved or not, and joined
 * across periodic boundaries.
 */
public final class Geometry {
  private Geometry() {}

  /**
   * The mesh to distribute, with a note if it has curvature that is not used.
   *
   * @param curved false takes the corners alone
   */
  public static Mesh of(
      SourceMesh source, List<BoundaryRule> rules, Method method, boolean curved, int refinements) {
    Mesh shaped = shape(Periodicity.cut(source, rules), rules, method, curved, refinements);
    return Periodicity.join(shaped, rules, refinements);
  }

  /** Equal for two sets of arguments only if {@link #of} gives one mesh the same shape for both. */
  public static Object identity(List<BoundaryRule> rules, Method method, boolean curved) {
    boolean shapes =
        rules.stream()
            .map(BoundaryRule::condition)
            .anyMatch(each -> each.shape() != Shape.UNSAID || each.shapesMesh());
    return List.of(
        obstacle(method, curved),
        rules.stream()
            .filter(rule -> shapes)
            .map(
                rule ->
                    List.of(
                        rule.selector().identity(),
                        rule.condition().shape(),
                        rule.condition().interior(),
                        rule.condition().partner()))
            .toList());
  }

  private static Mesh shape(
      Mesh given, List<BoundaryRule> rules, Method method, boolean curved, int refinements) {
    Optional<String> obstacle = obstacle(method, curved);
    Mesh closed =
        obstacle.isEmpty() ? given : given.withCurvature(Curvature.none(given.dimension()));
    Mesh opened = Baffles.open(closed, rules);
    BitSet round = facetsWith(shape -> shape != Shape.FACETED, opened, rules);
    if (obstacle.isEmpty()) {
      BitSet smooth = facetsWith(shape -> shape == Shape.SMOOTH, opened, rules);
      BitSet flat = new BitSet();
      round.stream().filter(facet -> Gaps.ofCurve(opened, facet) == 0).forEach(flat::set);
      return Curving.of(opened, smooth, refinements).withGaps(Gaps.of(opened, round, flat, smooth));
    }
    // Opening a baffle gives the facets new numbers, and then only their corners are left.
    Mesh mesh =
        opened.withGaps(
            Gaps.of(
                opened.facetCount() == given.facetCount() ? given : opened,
                round,
                round,
                new BitSet()));
    if (!given.curvature().isNone()) {
      mesh =
          mesh.withNote(
              "The mesh is curved, but only the corners of its cells are used, so sides are flat: "
                  + obstacle.get());
    }
    if (rules.stream().anyMatch(rule -> rule.condition().smooth())) {
      mesh =
          mesh.withNote("A boundary is marked smooth, but its facets stay flat: " + obstacle.get());
    }
    return mesh;
  }

  private static Optional<String> obstacle(Method method, boolean curved) {
    if (!curved) {
      return Optional.of("method.curved is false.");
    }
    if (method.scheme() != Scheme.MCS && method.scheme() != Scheme.MCS_GRADIENT) {
      return Optional.of(
          "the scheme \""
              + method.scheme().label()
              + "\" has no curved cells. \"mcs\" and \"mcs-gradient\" have them from order 2.");
    }
    return method.order() < 2
        ? Optional.of("curved cells need order 2 or more.")
        : Optional.empty();
  }

  /**
   * The exterior facets whose shape passes a test, but for periodic ones. Faults of the rules are
   * left to {@link BoundaryResolver}.
   */
  private static BitSet facetsWith(Predicate<Shape> test, Mesh mesh, List<BoundaryRule> rules) {
    BitSet found = new BitSet();
    if (rules.stream().noneMatch(rule -> test.test(rule.condition().shape()))) {
      return found;
    }
    BitSet rest = new BitSet();
    IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).forEach(rest::set);
    if (rules.stream().allMatch(rule -> passes(test, rule))) {
      return rest;
    }
    FacetSearch search = FacetSearch.among(mesh, rest.stream().toArray());
    boolean restPasses = false;
    for (BoundaryRule rule : rules) {
      restPasses |= rule.selector() instanceof FacetSelector.Rest && passes(test, rule);
      for (int facet : facetsOf(mesh, search, rule).toArray()) {
        rest.clear(facet);
        found.set(facet, passes(test, rule));
      }
      String partner = rule.condition().partner();
      if (rule.condition().isPeriodic() && mesh.facetGroups().key(partner).isPresent()) {
        Arrays.stream(mesh.boundaryFacets(partner)).forEach(rest::clear);
      }
    }
    if (restPasses) {
      found.or(rest);
    }
    return found;
  }

  private static boolean passes(Predicate<Shape> test, BoundaryRule rule) {
    return test.test(rule.condition().shape()) && !rule.condition().isPeriodic();
  }

  private static IntStream facetsOf(Mesh mesh, FacetSearch search, BoundaryRule rule) {

    if (rule.selector() instanceof FacetSelector.Where where && !rule.condition().shapesMesh()) {
      return Arrays.stream(search.candidates(where.test()))
          .filter(facet -> where.test().at(Baffles.towards(mesh, facet, 0, 0)) != 0);
    }
    String name = rule.selector().name();
    return rule.selector() instanceof FacetSelector.Rest || mesh.facetGroups().key(name).isEmpty()
        ? IntStream.empty()
        : Arrays.stream(mesh.boundaryFacets(name));
  }
}
