package dev.solenoid.distributed;

import dev.solenoid.mesh.Mesh;
import dev.solenoid.mesh.Simplices;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Letters;
import dev.solenoid.parallel.Ranking;
import it.unimi.dsi.fastutil.ints.Int2ObjectAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.LongBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Finds what the pieces of a mesh have in common. Each vertex on a piece's surface is reported to
 * the rank that keeps its number, which tells all who have it of each other. Two such ranks then
 * compare their edges and facets on common vertices.
 */
final class Borders {
  private Borders() {}

  /** The same piece with its borders. Collective. */
  static Piece of(Communicator communicator, Piece piece) {
    Mesh mesh = piece.mesh();
    Int2ObjectSortedMap<IntArrayList> vertices = sharedVertices(communicator, piece);
    Int2ObjectMap<int[]> facets = shared(communicator, vertices, mesh.facets(), mesh::isExterior);
    Int2ObjectMap<int[]> edges =
        mesh.dimension() == 2 ? facets : shared(communicator, vertices, mesh.edges(), edge -> true);
    List<Border> borders = new ArrayList<>();
    for (int rank : vertices.keySet()) {
      borders.add(
          new Border(rank, vertices.get(rank).toIntArray(), edges.get(rank), facets.get(rank)));
    }
    return new Piece(mesh, piece.cells(), piece.vertices(), borders);
  }

  private static Int2ObjectSortedMap<IntArrayList> sharedVertices(
      Communicator communicator, Piece piece) {
    Mesh mesh = piece.mesh();
    long[] keys = piece.vertices().places();
    BitSet onSurface = new BitSet();
    for (int facet = 0; facet < mesh.facetCount(); facet++) {
      for (int corner = 0; corner < mesh.dimension() && mesh.isExterior(facet); corner++) {
        onSurface.set(mesh.facets().vertex(facet, corner));
      }
    }
    long stretch = piece.vertices().count() / communicator.size() + 1;
    Letters reports = new Letters();
    onSurface.stream()
        .forEach(vertex -> reports.to((int) (keys[vertex] / stretch)).add(keys[vertex]));
    Int2ObjectSortedMap<IntArrayList> byRank = new Int2ObjectAVLTreeMap<>();
    // The keepers answer in the order of their vertices, so each list ascends.
    for (long[] news : introductions(reports.send(communicator)).send(communicator).values()) {
      for (int k = 0; k < news.length; k += 2) {
        byRank
            .computeIfAbsent((int) news[k + 1], absent -> new IntArrayList())
            .add(Arrays.binarySearch(keys, news[k]));
      }
    }
    return byRank;
  }

  /** For each rank, pairs of a vertex that it has reported and another rank that has too. */
  private static Letters introductions(Int2ObjectSortedMap<long[]> reports) {
    long[] keys = Ranking.distinct(reports.values());
    List<IntArrayList> holders = Arrays.stream(keys).mapToObj(key -> new IntArrayList(2)).toList();
    for (Int2ObjectMap.Entry<long[]> report : reports.int2ObjectEntrySet()) {
      for (long key : report.getValue()) {
        holders.get(Arrays.binarySearch(keys, key)).add(report.getIntKey());
      }
    }
    Letters letters = new Letters();
    for (int i = 0; i < keys.length; i++) {
      for (int rank : holders.get(i)) {
        for (int other : holders.get(i)) {
          if (other != rank) {
            letters.to(rank).add(keys[i]);
            letters.to(rank).add(other);
          }
        }
      }
    }
    return letters;
  }

  /** Each rank offers those on common vertices, by their places among these. */
  private static Int2ObjectMap<int[]> shared(
      Communicator communicator,
      Int2ObjectSortedMap<IntArrayList> vertices,
      Simplices kind,
      IntPredicate mayBe) {
    Letters offers = new Letters();
    for (int rank : vertices.keySet()) {
      offer(vertices.get(rank).toIntArray(), kind, mayBe, offers.to(rank));
    }
    Int2ObjectMap<long[]> offered = offers.send(communicator);
    Int2ObjectMap<int[]> shared = new Int2ObjectOpenHashMap<>();
    int[] corners = new int[kind.cornerCount()];
    for (int rank : vertices.keySet()) {
      IntArrayList common = vertices.get(rank);
      LongBuffer in = LongBuffer.wrap(offered.getOrDefault(rank, new long[0]));
      IntArrayList found = new IntArrayList();
      while (in.hasRemaining()) {
        Arrays.setAll(corners, corner -> common.getInt((int) in.get()));
        found.add(kind.find(corners));
      }
      shared.put(rank, found.intStream().filter(simplex -> simplex >= 0).toArray());
    }
    return shared;
  }

  private static void offer(
      int[] common, Simplices kind, IntPredicate mayBe, LongArrayList letter) {
    long[] places = new long[kind.cornerCount()];
    for (int vertex : common) {
      for (int simplex = kind.firstAt(vertex); simplex < kind.firstAt(vertex + 1); simplex++) {
        boolean isCommon = mayBe.test(simplex);
        for (int corner = 0; corner < places.length && isCommon; corner++) {
          places[corner] = Arrays.binarySearch(common, kind.vertex(simplex, corner));
          isCommon = places[corner] >= 0;
        }
        if (isCommon) {
          letter.addElements(letter.size(), places);
        }
      }
    }
  }
}
