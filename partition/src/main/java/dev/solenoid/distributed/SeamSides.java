package dev.solenoid.distributed;

import dev.solenoid.mesh.Mesh;
import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** The places where a rank's cells have a periodic facet, and the joining of what lies on them. */
final class SeamSides {
  private static final int[][] EDGES_OF_FACET = {{3, 4, 5}, {1, 2, 5}, {0, 2, 4}, {0, 1, 3}};

  /** Each is a cell's new number times its corners, plus the corner opposite. They ascend. */
  final int[] places;

  private final long[] pairs;
  private final long pairCount;
  private final int dimension;

  /** Takes the piece's cells in their new order. */
  SeamSides(Mesh piece, int[] order) {
    dimension = piece.dimension();
    pairCount = piece.seams().pairCount();
    IntToLongFunction pairAt =
        k ->
            piece
                .seams()
                .pair(piece.facets().ofCell(order[k / (dimension + 1)], k % (dimension + 1)));
    places =
        IntStream.range(0, pairCount == 0 ? 0 : order.length * (dimension + 1))
            .filter(k -> pairAt.applyAsLong(k) >= 0)
            .toArray();
    pairs = Arrays.stream(places).mapToLong(pairAt).toArray();
  }

  /** Collective. */
  Gluing joinFacets(Numbering facets) {
    return join(facets, 1, (place, i) -> place);
  }

  /** Collective. */
  Gluing joinVertices(Numbering vertices) {
    int corners = dimension + 1;
    return join(
        vertices,
        dimension,
        (place, i) -> place - place % corners + (i < place % corners ? i : i + 1));
  }

  /** Only in 3D. Collective. */
  Gluing joinEdges(Numbering edges) {
    return join(edges, 3, (place, i) -> place / 4 * 6 + EDGES_OF_FACET[place % 4][i]);
  }

  /** {@code entry} finds a side's i-th entity in the table of the cells. */
  private Gluing join(Numbering kind, int perSide, IntBinaryOperator entry) {
    int[] entities = new int[places.length * perSide];
    long[] slots = new long[entities.length];
    Arrays.setAll(entities, k -> kind.ofCells[entry.applyAsInt(places[k / perSide], k % perSide)]);
    Arrays.setAll(slots, k -> pairs[k / perSide] * perSide + k % perSide);
    return Gluing.of(kind.map, entities, slots, pairCount * perSide);
  }
}
