package dev.solenoid.distributed;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Refinement;
import dev.solenoid.mesh.Seams;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * One rank's cells as a mesh of their own, whose vertices and cells keep the order of the whole
 * mesh.
 *
 * @param vertices the number of each vertex in the whole mesh. A piece without them cannot move.
 * @param borders one for each rank that touches this one, by ascending rank
 */
record Piece(Mesh mesh, Lineage cells, Ranking vertices, List<Border> borders) {
  private static final Ranking UNKNOWN = new Ranking(new long[0], 0);

  static Piece whole(Mesh mesh, int[] components) {
    return new Piece(
        mesh,
        new Lineage(
            LongStream.range(0, mesh.cellCount()).toArray(), components, new int[mesh.cellCount()]),
        new Ranking(LongStream.range(0, mesh.vertexCount()).toArray(), mesh.vertexCount()),
        List.of());
  }

  /** This piece of the uniformly refined mesh, which then stays where it is. Not collective. */
  Piece refinedForGood() {
    return refined(new Refinement(mesh), UNKNOWN);
  }

  private Piece refined(Refinement refinement, Ranking keys) {
    return new Piece(
        refinement.mesh(),
        cells.refined(refinement, mesh.dimension()),
        keys,
        borders.stream().map(border -> border.refined(refinement)).toList());
  }

  /** This piece after a refinement of its mesh. Collective. */
  Piece refined(Communicator communicator, Refinement refinement) {
    long[] old = vertices.places();
    long[] edges = new long[refinement.vertexCount() - old.length];
    Arrays.setAll(
        edges,
        i ->
            old[refinement.end(old.length + i, 0)] * vertices.count()
                + old[refinement.end(old.length + i, 1)]);
    Ranking midpoints =
        Ranking.of(communicator, edges, Math.multiplyExact(vertices.count(), vertices.count()));
    long[] keys =
        LongStream.concat(
                Arrays.stream(old),
                Arrays.stream(midpoints.places()).map(place -> vertices.count() + place))
            .toArray();
    List<Piece> fine = new ArrayList<>();
    communicator.together(
        () ->
            fine.add(refined(refinement, new Ranking(keys, vertices.count() + midpoints.count()))));
    return fine.get(0);
  }

  /**
   * The same without the gaps that bisection leaves in the numbers of cells and pairs. Collective.
   */
  Piece compacted(Communicator communicator) {
    long range = communicator.max(Arrays.stream(cells.keys()).max().orElse(0)) + 1;
    long[] keys = Ranking.of(communicator, cells.keys(), range).places();
    return new Piece(
        mesh.seams().pairCount() == 0 ? mesh : mesh.withSeams(compactSeams(communicator)),
        new Lineage(keys, cells.components(), cells.halvings()),
        vertices,
        borders);
  }

  private Seams compactSeams(Communicator communicator) {
    long[] pairs = IntStream.range(0, mesh.facetCount()).mapToLong(mesh.seams()::pair).toArray();
    Ranking ranking =
        Ranking.of(
            communicator,
            Arrays.stream(pairs).filter(pair -> pair >= 0).toArray(),
            mesh.seams().pairCount());
    for (int facet = 0, next = 0; facet < pairs.length; facet++) {
      pairs[facet] = pairs[facet] < 0 ? -1 : ranking.places()[next++];
    }
    return new Seams(mesh.seams().periods(), ranking.count(), pairs);
  }
}
