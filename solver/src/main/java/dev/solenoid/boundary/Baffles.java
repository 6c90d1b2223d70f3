package dev.solenoid.boundary;

import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Slit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Opens the whole mesh along the walls that are interior too. From then on they are ordinary walls
 * with two sides, and a baffle that closes a passage makes two connected parts.
 */
public final class Baffles {
  /** A facet is tested this far from its centre towards each corner. */
  private static final double REACH = 0.9;

  private Baffles() {}

  /** The opened mesh. The facets that a {@code where} picks have become a group of its name. */
  public static Mesh open(Mesh mesh, List<BoundaryRule> rules) {
    if (rules.stream().noneMatch(rule -> rule.condition().interior())) {
      return mesh;
    }
    FacetSearch search = FacetSearch.among(mesh, IntStream.range(0, mesh.facetCount()).toArray());
    Map<String, int[]> groups = new LinkedHashMap<>();
    FaultList faults = new FaultList();
    BitSet facets = new BitSet();
    for (BoundaryRule rule : rules) {
      if (rule.condition().interior()) {
        String name = rule.selector().name();
        if (rule.selector() instanceof FacetSelector.Where where) {
          groups.put(name, pick(mesh, search, where, rule.origin(), faults));
        } else if (rule.selector() instanceof FacetSelector.Rest) {
          faults.add(
              rule.origin(),
              "boundary.\"*\" cannot be interior: it would wall in every cell. Name the baffle's group.");
        } else if (mesh.facetGroups().key(name).isPresent()) {
          Arrays.stream(mesh.facetGroups().members(name)).forEach(facets::set);
        }
      }
    }
    faults.throwIfAny();
    groups.values().forEach(picked -> Arrays.stream(picked).forEach(facets::set));
    return facets.isEmpty()
        ? mesh
        : Slit.open(mesh.withGroups(mesh.facetGroups().with(groups), mesh.cellGroups()), facets);
  }

  private static int[] pick(
      Mesh mesh, FacetSearch search, FacetSelector.Where where, Origin origin, FaultList faults) {
    String key = "boundary." + where.name() + ".where";
    int[] picked =
        Arrays.stream(search.candidates(where.test()))
            .filter(facet -> where.test().at(towards(mesh, facet, 0, 0)) != 0)
            .toArray();
    if (mesh.facetGroups().key(where.name()).isPresent()) {
      faults.add(
          origin,
          key + " makes a new boundary, but the mesh has one of that name. Choose another name.");
    } else if (picked.length == 0) {
      faults.add(origin, key + " holds at the centre of no facet of the mesh, before refine.");
    }
    for (int facet : picked) {
      if (IntStream.range(0, mesh.dimension())
          .anyMatch(
              corner -> where.test().unchecked().at(towards(mesh, facet, corner, REACH)) == 0)) {
        faults.add(
            origin,
            key
                + " holds on only a part of the facet at "
                + Wording.point(mesh.dimension(), towards(mesh, facet, 0, 0))
                + ". An interior wall must lie on whole facets of the mesh, before refine.");
        break;
      }
    }
    return picked;
  }

  /** The point at some share of the way from a facet's centre to one of its corners. */
  static double[] towards(Mesh mesh, int facet, int corner, double share) {
    int d = mesh.dimension();
    double[] point = new double[3];
    for (int axis = 0; axis < d; axis++) {
      double target = mesh.coordinate(mesh.facets().vertex(facet, corner), axis);
      double toCentre = 0;
      for (int other = 0; other < d; other++) {
        toCentre += (mesh.coordinate(mesh.facets().vertex(facet, other), axis) - target) / d;
      }
      point[axis] = target + (1 - share) * toCentre;
    }
    return point;
  }
}
