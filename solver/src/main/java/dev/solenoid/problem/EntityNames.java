package dev.solenoid.problem;

import dev.solenoid.direct.CellSystem;
import dev.solenoid.distributed.DistributedMesh;
import dev.solenoid.parallel.IndexMap;
import dev.solenoid.parallel.Reduction;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Names that all ranks agree on for the unknowns of a cell's vertices, edges, facets and interior.
 * Such an entity is given by its support, a bit for each of the cell's corners that it has.
 */
public final class EntityNames {
  /** In place of a label: none. */
  private static final int FREE = -1;

  private static final int MOST_PER_ENTITY = 1024;

  private final DistributedMesh mesh;
  private final int corners;

  /** By the entity's dimension. */
  private final IndexMap[] maps;

  /** The least and the greatest label of the fixed facets at each entity. */
  private final long[][] least;

  private final long[][] greatest;
  private final int exempt;

  /** Fixes the unknowns on the closure of some exterior facets. Collective. */
  public EntityNames(DistributedMesh mesh, IntPredicate fixedFacets) {
    this(mesh, fixedFacets, facet -> 0);
  }

  /** The same, with a label of 0 or more on each of those facets, for {@link #freeing}. */
  EntityNames(DistributedMesh mesh, IntPredicate fixedFacets, IntUnaryOperator label) {
    this.mesh = mesh;
    exempt = FREE;
    corners = mesh.dimension() + 1;
    IndexMap cells = IndexMap.of(mesh.communicator(), mesh.cellCount());
    maps =
        corners == 3
            ? new IndexMap[] {mesh.nodes(), mesh.facets(), cells}
            : new IndexMap[] {mesh.nodes(), mesh.edges(), mesh.facets(), cells};
    least = new long[corners][];
    greatest = new long[corners][];
    for (int kind = 0; kind < corners; kind++) {
      least[kind] = new long[maps[kind].size()];
      greatest[kind] = new long[maps[kind].size()];
      Arrays.fill(least[kind], Long.MAX_VALUE);
      Arrays.fill(greatest[kind], FREE);
    }
    for (int facet = 0; facet < mesh.facets().ownedCount(); facet++) {
      if (mesh.isExterior(facet) && fixedFacets.test(facet)) {
        int cell = mesh.facetCell(facet, 0);
        int whole = facetSupport(MeshGeometry.sideOf(mesh, cell, facet));
        for (int support = whole; support > 0; support = (support - 1) & whole) {
          int kind = kind(support);
          int entity = entity(cell, support);
          least[kind][entity] = Math.min(least[kind][entity], label.applyAsInt(facet));
          greatest[kind][entity] = Math.max(greatest[kind][entity], label.applyAsInt(facet));
        }
      }
    }
    for (int kind = 0; kind < corners; kind++) {
      maps[kind].reduceEverywhere(least[kind], Reduction.MIN);
      maps[kind].reduceEverywhere(greatest[kind], Reduction.MAX);
    }
  }

  private EntityNames(EntityNames all, int exempt) {
    this.exempt = exempt;
    mesh = all.mesh;
    corners = all.corners;
    maps = all.maps;
    least = all.least;
    greatest = all.greatest;
  }

  /** The names if the facets of one label fixed nothing. Not collective. */
  EntityNames freeing(int label) {
    return new EntityNames(this, label);
  }

  private boolean isFixed(int kind, int entity) {
    long high = greatest[kind][entity];
    return high != FREE && (high != exempt || least[kind][entity] != exempt);
  }

  /** The support of the facet opposite a corner. */
  public int facetSupport(int corner) {
    return ((1 << corners) - 1) ^ (1 << corner);
  }

  /** The name of an entity's unknown, or {@link CellSystem#FIXED}. */
  public long name(int cell, int support, int ordinal) {
    int kind = kind(support);
    int entity = entity(cell, support);
    return isFixed(kind, entity)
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
      count += isFixed(kind, entity) ? 0 : 1;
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
