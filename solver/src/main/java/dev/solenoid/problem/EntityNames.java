package dev.solenoid.problem;

import dev.solenoid.direct.CellSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Names that all ranks agree on for the unknowns of a cell's vertices, edges, facets and interior.
 * Such an entity is given by its support, a bit for each of the cell's corners that it has.
 */
public final class EntityNames {
  private static final int MOST_PER_ENTITY = 1024;

  private final DistributedMesh mesh;
  private final int corners;

  /** By the entity's dimension. */
  private final IndexMap[] maps;

  private final long[][] fixed;

  /** Fixes the unknowns on the closure of some exterior facets. Collective. */
  public EntityNames(DistributedMesh mesh, IntPredicate fixedFacets) {
    this.mesh = mesh;
    corners = mesh.dimension() + 1;
    IndexMap cells = IndexMap.of(mesh.communicator(), mesh.cellCount());
    maps =
        corners == 3
            ? new IndexMap[] {mesh.nodes(), mesh.facets(), cells}
            : new IndexMap[] {mesh.nodes(), mesh.edges(), mesh.facets(), cells};
    fixed = new long[corners][];
    for (int kind = 0; kind < corners; kind++) {
      fixed[kind] = new long[maps[kind].size()];
    }
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (mesh.isExterior(facet) && fixedFacets.test(facet)) {
        int cell = mesh.facetCell(facet, 0);
        int whole = facetSupport(MeshGeometry.sideOf(mesh, cell, facet));
        for (int support = whole; support > 0; support = (support - 1) & whole) {
          fixed[kind(support)][entity(cell, support)] = 1;
        }
      }
    }
    for (int kind = 0; kind < corners; kind++) {
      maps[kind].reduceToOwners(fixed[kind], Reduction.MAX);
      maps[kind].updateGhosts(fixed[kind]);
    }
  }

  /** The support of the facet opposite a corner. */
  public int facetSupport(int corner) {
    return ((1 << corners) - 1) ^ (1 << corner);
  }

  /** The name of an entity's unknown, or {@link CellSystem#FIXED}. */
  public long name(int cell, int support, int ordinal) {
    int kind = kind(support);
    int entity = entity(cell, support);
    return fixed[kind][entity] == 1
        ? CellSystem.FIXED
        : (maps[kind].global(entity) * corners + kind) * MOST_PER_ENTITY + ordinal;
  }

  /** An entity's global index among those of its dimension. */
  public long global(int cell, int support) {
    return maps[kind(support)].global(entity(cell, support));
  }

  /** The global indices of a cell's facets. */
  public long[] sides(int cell) {
    return IntStream.range(0, corners).mapToLong(f -> global(cell, facetSupport(f))).toArray();
  }

  /** The number of entities of a dimension that are not fixed. Collective. */
  public long countFree(int kind) {
    long count = 0;
    for (int entity = 0; entity < maps[kind].ownedCount(); entity++) {
      count += 1 - fixed[kind][entity];
    }
    return mesh.communicator().sum(count);
  }

  private static int kind(int support) {
    return Integer.bitCount(support) - 1;
  }

  private int entity(int cell, int support) {
    int low = Integer.numberOfTrailingZeros(support);
    int count = Integer.bitCount(support);
    if (count == 1) {
      return mesh.cellNode(cell, low);
    }
    if (count >= corners - 1) {
      return count == corners
          ? cell
          : mesh.cellFacet(cell, Integer.numberOfTrailingZeros(~support));
    }
    int high = Integer.numberOfTrailingZeros(support & (support - 1));
    return mesh.cellEdge(cell, low + high - (low == 0 ? 1 : 0));
  }
}
