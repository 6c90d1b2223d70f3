package dev.solenoid.boundary;

import dev.solenoid.problem.Boundary;
import java.util.List;
import java.util.Map;

/**
 * Rules turned into this rank's facets. Names and their order are the same on all ranks.
 *
 * @param conditions the conditions, which cover each exterior facet once
 * @param groups the facets of each name that results are given for: the mesh's groups, the new
 *     ones, and last "*" for the facets in none of those. They may overlap.
 * @param pressureDrops one for each of the mesh's periods
 */
public record ResolvedBoundaries(
    List<Boundary> conditions, Map<String, int[]> groups, double[] pressureDrops) {}
