package dev.solenoid.notes;

import dev.solenoid.boundary.BoundaryRule;
import dev.solenoid.boundary.Centres;
import dev.solenoid.boundary.FacetSelector;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Boundary;
import dev.solenoid.problem.StokesProblem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Notes on boundary groups that also have facets inside the mesh, such as a thin plate's. */
final class InteriorFacets {
  private InteriorFacets() {}

  /** Collective. */
  static List<String> notes(StokesProblem problem, List<BoundaryRule> rules) {
    DistributedMesh mesh = problem.mesh();
    Set<String> named = new HashSet<>();
    for (BoundaryRule rule : rules) {
      if (rule.selector() instanceof FacetSelector.Group group) {
        mesh.facetGroupName(group.name()).ifPresent(named::add);
      }
    }
    BitSet rest = new BitSet();
    for (Boundary boundary : problem.boundaries()) {
      if (boundary.name().equals(FacetSelector.Rest.NAME)) {
        Arrays.stream(boundary.facets()).forEach(rest::set);
      }
    }
    List<String> notes = new ArrayList<>();
    for (String name : mesh.boundaryNames()) {
      int[] facets = mesh.groupFacets(name);
      int[] interior =
          Arrays.stream(facets)
              .filter(facet -> facet < mesh.facets().ownedCount() && !mesh.isExterior(facet))
              .toArray();
      long count = mesh.communicator().sum((long) interior.length);
      if (count > 0
          && (named.contains(name)
              || mesh.communicator().sum(Arrays.stream(facets).filter(rest::get).count()) > 0)) {
        notes.add(
            "The group \"%s\" has %s %s. Interior facets get no condition, so the fluid passes through them. To make a plate, give the group type = \"wall\" and interior = true."
                .formatted(
                    name, Wording.count(count, "interior facet"), Centres.locate(mesh, interior)));
      }
    }
    return notes;
  }
}
