package dev.solenoid.boundary;

import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.fault.FaultList;
import dev.solenoid.fault.Origin;
import dev.solenoid.fault.Wording;
import dev.solenoid.problem.Boundary;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/**
 * Rules turned into this rank's facets. Names and their order are the same on all ranks.
 *
 * @param conditions the conditions, which cover each exterior facet once
 * @param groups the facets of each name that results are given for: the mesh's groups, the new
 *     ones, and last "*" for the facets in none of those. They may overlap.
 * @param pressureDrops one for each of the mesh's periods
 */
public record ResolvedBoundaries(
    List<Boundary> conditions, Map<String, int[]> groups, double[] pressureDrops) {
  /**
   * This rank's facets of a name or a number that results are given for. Any other is a fault of a
   * key. Not collective.
   */
  public int[] facetsOf(
      String name, DistributedMesh mesh, String key, Origin origin, FaultList faults) {
    int[] facets =
        groups.containsKey(name)
            ? groups.get(name)
            : mesh.boundaryLabel(name).isPresent() ? mesh.boundaryFacets(name) : null;
    if (facets == null) {
      faults.add(
          origin,
          "%s: there is no boundary \"%s\".%s\n  There are: %s"
              .formatted(
                  key,
                  name,
                  Wording.suggestion(name, groups.keySet()),
                  String.join(", ", new TreeSet<>(groups.keySet()))));
    }
    return facets == null ? new int[0] : facets;
  }
}
