package dev.solenoid.boundary;

import dev.solenoid.element.Method;
import dev.solenoid.element.Scheme;
import dev.solenoid.mesh.Curvature;
import dev.solenoid.mesh.Curving;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.SourceMesh;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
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
            .anyMatch(each -> each.smooth() || each.shapesMesh());
    return List.of(
        obstacle(method, curved),
        rules.stream()
            .filter(rule -> shapes)
            .map(
                rule ->
                    List.of(
                        rule.selector().identity(),
                        rule.condition().smooth(),
                        rule.condition().interior(),
                        rule.condition().partner()))
            .toList());
  }

  private static Mesh shape(
      Mesh given, List<BoundaryRule> rules, Method method, boolean curved, int refinements) {
    Optional<String> obstacle = obstacle(method, curved);
    if (obstacle.isEmpty()) {
      Mesh opened = Baffles.open(given, rules);
      return Curving.of(opened, smoothFacets(opened, rules), refinements);
    }
    Mesh mesh = Baffles.open(given.withCurvature(Curvature.none(given.dimension())), rules);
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

  /** Faults of the rules are left to {@link BoundaryResolver}. */
  private static BitSet smoothFacets(Mesh mesh, List<BoundaryRule> rules) {
    BitSet smooth = new BitSet();
    if (rules.stream().noneMatch(rule -> rule.condition().smooth())) {
      return smooth;
    }
    BitSet rest = new BitSet();
    IntStream.range(0, mesh.facetCount()).filter(mesh::isExterior).forEach(rest::set);
    FacetSearch search = FacetSearch.among(mesh, rest.stream().toArray());
    boolean restIsSmooth = false;
    for (BoundaryRule rule : rules) {
      restIsSmooth |= rule.selector() instanceof FacetSelector.Rest && rule.condition().smooth();
      for (int facet : facetsOf(mesh, search, rule).toArray()) {
        rest.clear(facet);
        smooth.set(facet, rule.condition().smooth());
      }
      String partner = rule.condition().partner();
      if (rule.condition().isPeriodic() && mesh.facetGroups().key(partner).isPresent()) {
        Arrays.stream(mesh.boundaryFacets(partner)).forEach(rest::clear);
      }
    }
    if (restIsSmooth) {
      smooth.or(rest);
    }
    return smooth;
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
