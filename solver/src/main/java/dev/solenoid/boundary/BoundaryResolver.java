package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.BoundaryCondition;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Finds the facets of each rule, and checks that every exterior facet gets one condition. */
public final class BoundaryResolver {
  private static final int NONE = -1;
  private static final int MOST_UNKNOWN_NAMES = 10;
  private static final String IN_NO_GROUP = "; pick these with \"*\" or \"where\"";
  private static final String OVERLAPS =
      "; the group overlaps another boundary, so leave it out, and use \"*\" for what remains";

  private final DistributedMesh mesh;
  private final List<BoundaryRule> rules;
  private final FaultList faults;
  private final int[] exterior;
  private final FacetSearch search;
  private final int[] ruleOfFacet;
  private final Map<String, int[]> groups = new LinkedHashMap<>();

  private int unknownNames;

  private BoundaryResolver(DistributedMesh mesh, List<BoundaryRule> rules, FaultList faults) {
    this.mesh = mesh;
    this.rules = rules;
    this.faults = faults;
    exterior = mesh.sides();
    search = FacetSearch.amongSides(mesh);
    ruleOfFacet = new int[exterior.length == 0 ? 0 : exterior[exterior.length - 1] + 1];
    Arrays.fill(ruleOfFacet, NONE);
    for (String name : mesh.boundaryNames()) {
      groups.put(name, mesh.boundaryFacets(name));
    }
  }

  /**
   * Resolves the rules. The result is of use only if no fault was added; all ranks add the same
   * faults. Collective.
   *
   * @param origin what to blame for facets that no rule picks
   */
  public static ResolvedBoundaries resolve(
      DistributedMesh mesh, List<BoundaryRule> rules, Origin origin, FaultList faults) {
    return new BoundaryResolver(mesh, rules, faults).resolveAll(origin);
  }

  private ResolvedBoundaries resolveAll(Origin origin) {
    List<Boundary> conditions = new ArrayList<>();
    for (int index : restLast()) {
      BoundaryRule rule = rules.get(index);
      int[] facets = select(rule);
      claim(index, facets);
      if (rule.condition().isPeriodic()) {
        claimPartner(index);
      } else if (total(facets) > 0) {
        conditions.add(new Boundary(rule.selector().name(), facets, rule.condition()));
      }
    }
    if (unknownNames > MOST_UNKNOWN_NAMES) {
      faults.add(
          origin,
          "the case has "
              + Wording.count(unknownNames - MOST_UNKNOWN_NAMES, "more such name")
              + ".");
    }
    checkCovered(origin);
    return new ResolvedBoundaries(conditions, groups, Periodicity.drops(mesh, rules, faults));
  }

  private void claimPartner(int index) {
    BoundaryRule rule = rules.get(index);
    String partner = rule.condition().partner();
    if (Periodicity.ruleOf(partner, rules, mesh::boundaryLabel).isEmpty()) {
      claim(index, selectGroup(partner, rule.selector().name() + ".partner", rule.origin()));
    }
  }

  /**
   * The same for rules that differ from some resolved ones only in their conditions' values. Not
   * collective.
   */
  public static ResolvedBoundaries withValues(
      ResolvedBoundaries earlier,
      DistributedMesh mesh,
      List<BoundaryRule> rules,
      FaultList faults) {
    Map<String, BoundaryCondition> byName = new HashMap<>();
    rules.forEach(rule -> byName.put(rule.selector().name(), rule.condition()));
    return new ResolvedBoundaries(
        earlier.conditions().stream()
            .map(
                old ->
                    new Boundary(
                        old.name(), old.facets(), Objects.requireNonNull(byName.get(old.name()))))
            .toList(),
        earlier.groups(),
        Periodicity.drops(mesh, rules, faults));
  }

  private int[] restLast() {
    return IntStream.concat(
            IntStream.range(0, rules.size()).filter(index -> !isRest(index)),
            IntStream.range(0, rules.size()).filter(this::isRest))
        .toArray();
  }

  private boolean isRest(int index) {
    return rules.get(index).selector() instanceof FacetSelector.Rest;
  }

  private int[] select(BoundaryRule rule) {

    if (rule.selector() instanceof FacetSelector.Group || rule.condition().shapesMesh()) {
      return selectGroup(rule.selector().name(), rule.selector().name(), rule.origin());
    }
    if (rule.selector() instanceof FacetSelector.Where where) {
      return selectWhere(where, rule.origin());
    }
    return selectRest();
  }

  /** Those of its facets that are in no group become one, so that every facet has results. */
  private int[] selectRest() {
    BitSet grouped = new BitSet();
    groups.values().forEach(facets -> Arrays.stream(facets).forEach(grouped::set));
    int[] rest = unclaimed();
    int[] nameless = without(rest, grouped);
    if (total(nameless) > 0) {
      groups.putIfAbsent(FacetSelector.Rest.NAME, nameless);
    }
    return rest;
  }

  private int[] selectGroup(String name, String key, Origin origin) {
    Optional<String> label = mesh.boundaryLabel(name);
    if (label.isPresent()) {
      groups.putIfAbsent(label.get(), mesh.boundaryFacets(name));
      return mesh.boundaryFacets(name);
    }
    // Each fault lists the mesh's names, of which there may be thousands.
    if (++unknownNames > MOST_UNKNOWN_NAMES) {
      return new int[0];
    }
    List<String> names = mesh.boundaryNames();
    String cause =
        mesh.facetGroupName(name).isPresent()
            ? "this group lies inside the mesh, and only exterior facets take a condition. For a baffle, use type = \"wall\" with interior = true."
            : "the mesh has no boundary \"" + name + "\"." + Wording.suggestion(name, names);
    faults.add(
        origin,
        "boundary.%s: %s\n  %s"
            .formatted(
                key,
                cause,
                names.isEmpty()
                    ? "It names no boundaries: pick facets with \"where\"."
                    : "It has: " + String.join(", ", names.stream().sorted().toList())));
    return new int[0];
  }

  private int[] selectWhere(FacetSelector.Where where, Origin origin) {
    IntArrayList picked = new IntArrayList();
    mesh.communicator()
        .together(
            () ->
                Arrays.stream(search.candidates(where.test()))
                    .filter(facet -> where.test().at(Centres.ofFacet(mesh, facet)) != 0)
                    .forEach(picked::add));
    int[] facets = picked.toIntArray();
    String key = "boundary." + where.name() + ".where";
    if (groups.putIfAbsent(where.name(), facets) != null) {
      faults.add(
          origin,
          key + " makes a new boundary, but the mesh has one of that name. Choose another name.");
    } else if (total(facets) == 0) {
      faults.add(
          origin,
          key
              + " holds at the centre of no exterior facet. The centres lie "
              + Centres.locate(mesh, exterior)
              + ".");
    }
    return facets;
  }

  private void claim(int index, int[] facets) {
    int other = nextClaimant(facets, NONE);
    for (; other < rules.size(); other = nextClaimant(facets, other)) {
      reportOverlap(index, other, facets);
    }
    for (int facet : facets) {
      ruleOfFacet[facet] = index;
    }
  }

  /** The first rule after some other that has any of the facets, or else the number of rules. */
  private int nextClaimant(int[] facets, int after) {
    int own =
        Arrays.stream(facets)
            .map(facet -> ruleOfFacet[facet])
            .filter(rule -> rule > after)
            .min()
            .orElse(rules.size());
    return (int) mesh.communicator().min((long) own);
  }

  private void reportOverlap(int index, int other, int[] facets) {
    int[] both = Arrays.stream(facets).filter(facet -> ruleOfFacet[facet] == other).toArray();
    faults.add(
        rules.get(index).origin(),
        "boundary.%s and boundary.%s both set a condition on %s %s. A facet takes only one."
            .formatted(
                rules.get(index).selector().name(),
                rules.get(other).selector().name(),
                Wording.count(total(both), "facet"),
                Centres.locate(mesh, both)));
  }

  private void checkCovered(Origin origin) {
    int[] bare = unclaimed();
    long count = total(bare);
    if (count == 0) {
      return;
    }
    StringBuilder message =
        new StringBuilder("no boundary condition on ")
            .append(Wording.count(count, "exterior facet"))
            .append(". Add a [boundary.NAME] for each group, or [boundary.\"*\"] for the rest.");
    BitSet named = new BitSet();
    for (String name : mesh.boundaryNames()) {
      int[] all = mesh.boundaryFacets(name);
      int[] facets = unclaimedOf(all);
      // A table for a group that overlaps another would give some facets two conditions.
      boolean whole = total(without(facets, named)) == total(all);
      describe(name, facets, whole ? "" : OVERLAPS, message);
      Arrays.stream(facets).forEach(named::set);
    }
    describe("untagged", without(bare, named), IN_NO_GROUP, message);
    faults.add(origin, message.toString());
  }

  private static int[] without(int[] facets, BitSet others) {
    return Arrays.stream(facets).filter(facet -> !others.get(facet)).toArray();
  }

  private void describe(String name, int[] facets, String remark, StringBuilder message) {
    long count = total(facets);
    if (count > 0) {
      message.append("\n  ").append(name).append(": ").append(Wording.count(count, "facet"));
      message.append(' ').append(Centres.locate(mesh, facets)).append(remark);
    }
  }

  private int[] unclaimed() {
    return unclaimedOf(exterior);
  }

  private int[] unclaimedOf(int[] facets) {
    return Arrays.stream(facets).filter(facet -> ruleOfFacet[facet] == NONE).toArray();
  }

  private long total(int[] facets) {
    return mesh.communicator().sum((long) facets.length);
  }
}
