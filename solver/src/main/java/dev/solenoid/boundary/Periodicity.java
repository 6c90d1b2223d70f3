package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.InputException;
import dev.solenoid.mesh.FacetMatch;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Period;
import dev.solenoid.mesh.PeriodicMesh;
import dev.solenoid.mesh.SourceMesh;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Joins the whole mesh across the boundaries that are periodic. */
final class Periodicity {
  private Periodicity() {}

  /**
   * The mesh, cut with its pairs known. The facets that a periodic {@code where} picks are a group.
   */
  static Mesh cut(SourceMesh source, List<BoundaryRule> rules) {
    Mesh first = withGroups(source.mesh(), rules);
    List<double[]> translations =
        leading(first, rules).stream()
            .map(
                rule ->
                    FacetMatch.roughTranslation(
                        first, rule.selector().name(), rule.condition().partner()))
            .toList();
    return translations.isEmpty()
        ? first
        : withGroups(source.cutAlike().apply(translations), rules);
  }

  /** Takes the result of {@link #cut}, in its final shape. */
  static Mesh join(Mesh mesh, List<BoundaryRule> rules, int refinements) {
    List<FacetMatch> matches = new ArrayList<>();
    BitSet paired = new BitSet();
    for (BoundaryRule rule : leading(mesh, rules)) {
      String name = rule.selector().name();
      for (String side : List.of(name, rule.condition().partner())) {
        if (Arrays.stream(mesh.boundaryFacets(side)).anyMatch(paired::get)) {
          throw new InputException(
              "%s: boundary.%s: facets of \"%s\" are on a periodic boundary already. A facet has only one partner."
                  .formatted(rule.origin(), name, side));
        }
        Arrays.stream(mesh.boundaryFacets(side)).forEach(paired::set);
      }
      matches.add(new FacetMatch(mesh, name, rule.condition().partner(), rule.origin()));
    }
    return PeriodicMesh.of(mesh, matches, refinements);
  }

  private static Mesh withGroups(Mesh given, List<BoundaryRule> rules) {
    Mesh mesh = given;
    FaultList faults = new FaultList();
    for (BoundaryRule rule : rules) {
      if (rule.condition().isPeriodic() && rule.selector() instanceof FacetSelector.Where where) {
        int[] picked =
            IntStream.range(0, given.facetCount())
                .filter(
                    facet ->
                        given.isExterior(facet)
                            && where.test().at(Baffles.towards(given, facet, 0, 0)) != 0)
                .toArray();
        String key = "boundary." + where.name() + ".where";
        if (given.facetGroups().key(where.name()).isPresent()) {
          faults.add(
              rule.origin(),
              key
                  + " makes a new boundary, but the mesh has one of that name. Choose another name.");
        } else if (picked.length == 0) {
          faults.add(rule.origin(), key + " holds at the centre of no exterior facet.");
        }
        mesh = mesh.withGroups(mesh.facetGroups().with(where.name(), picked), mesh.cellGroups());
      }
    }
    faults.throwIfAny();
    return mesh;
  }

  /**
   * One rule for each pair: the first, if both sides have one. Names that the mesh lacks are left
   * to {@link BoundaryResolver}.
   */
  private static List<BoundaryRule> leading(Mesh mesh, List<BoundaryRule> rules) {
    FaultList faults = new FaultList();
    List<BoundaryRule> leading = new ArrayList<>();
    for (BoundaryRule rule : rules) {
      if (rule.condition().isPeriodic()) {
        Optional<BoundaryRule> other =
            ruleOf(rule.condition().partner(), rules, mesh.facetGroups()::key);
        fault(rule, other, mesh.facetGroups()::key)
            .ifPresent(
                cause -> faults.add(rule.origin(), "boundary." + rule.selector().name() + cause));
        if (isBoundary(mesh, rule.selector().name())
            && isBoundary(mesh, rule.condition().partner())
            && other.filter(leading::contains).isEmpty()) {
          leading.add(rule);
        }
      }
    }
    faults.throwIfAny();
    return leading;
  }

  private static Optional<String> fault(
      BoundaryRule rule, Optional<BoundaryRule> other, Function<String, Optional<String>> label) {
    String partner = rule.condition().partner();
    if (rule.selector() instanceof FacetSelector.Rest || partner.equals(FacetSelector.Rest.NAME)) {
      return Optional.of(": \"*\" cannot be periodic, nor a partner. Name both boundaries.");
    }
    if (rule.condition().smooth()) {
      return Optional.of(" is periodic, so it cannot be smooth.");
    }
    if (other.isEmpty()) {
      return Optional.empty();
    }
    if (other.get().equals(rule)) {
      return Optional.of(" cannot be its own partner.");
    }
    return ruleOf(other.get().condition().partner(), List.of(rule), label).isPresent()
        ? Optional.empty()
        : Optional.of(
            " has the partner \""
                + partner
                + "\", which has another condition of its own. A partner needs none.");
  }

  /** The rule for a name, or for another name or number of its group. */
  static Optional<BoundaryRule> ruleOf(
      String name, List<BoundaryRule> rules, Function<String, Optional<String>> label) {
    Optional<String> wanted = label.apply(name);
    return rules.stream()
        .filter(rule -> wanted.isPresent() && wanted.equals(label.apply(rule.selector().name())))
        .findFirst();
  }

  /** The pressure drop of each of the mesh's periods, which either side's rule may give. */
  static double[] drops(DistributedMesh mesh, List<BoundaryRule> rules, FaultList faults) {
    double[] drops = new double[mesh.periods().size()];
    for (int i = 0; i < drops.length; i++) {
      Period period = mesh.periods().get(i);
      BoundaryRule rule = ruleOf(period.name(), rules, mesh::boundaryLabel).orElseThrow();
      double own = rule.condition().pressureDrop();
      double back =
          ruleOf(period.partner(), rules, mesh::boundaryLabel)
              .map(other -> other.condition().pressureDrop())
              .orElse(0.0);
      if (own != 0 && back != 0 && own != -back) {
        faults.add(
            rule.origin(),
            "boundary.%s and its partner \"%s\" contradict each other in pressure_drop. Give it for only one of them."
                .formatted(period.name(), period.partner()));
      }
      drops[i] = own != 0 ? own : 0 - back;
    }
    return drops;
  }

  private static boolean isBoundary(Mesh mesh, String name) {
    return mesh.facetGroups().key(name).isPresent() && mesh.boundaryFacets(name).length > 0;
  }
}
