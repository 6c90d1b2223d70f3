package dev.solenoid.graph;

import dev.solenoid.mesh.Clusters;
import dev.solenoid.mesh.DisjointSets;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectSortedMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The graphs that some ranks have sent, as one. A letter has the nodes' weights, the links, and
 * then loose ends: two of those with the same name make a link. Nothing here is collective.
 */
final class JoinedGraph {
  private final Int2ObjectSortedMap<long[]> letters;
  private final IntArrayList weights = new IntArrayList();

  /** Each link's two nodes, and its weight. */
  private final IntArrayList links = new IntArrayList();

  /** The two nodes of each link that must not be cut. */
  private final IntArrayList bonds = new IntArrayList();

  JoinedGraph(Int2ObjectSortedMap<long[]> letters) {
    this.letters = letters;
    Long2IntOpenHashMap looseEnds = new Long2IntOpenHashMap();
    looseEnds.defaultReturnValue(-1);
    letters.values().forEach(letter -> read(LongBuffer.wrap(letter), looseEnds));
  }

  static void write(Graph graph, LongArrayList letter) {
    letter.add(graph.nodeCount());
    for (int node = 0; node < graph.nodeCount(); node++) {
      letter.add(graph.weights[node]);
      letter.add(graph.firstLink[node + 1] - graph.firstLink[node]);
      for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
        letter.add((long) graph.linkWeights[link] << Integer.SIZE | graph.targets[link]);
      }
    }
  }

  static void writeLooseEnd(long name, int node, boolean bond, LongArrayList letter) {
    letter.add(name);
    letter.add(2L * node + (bond ? 1 : 0));
  }

  private void read(LongBuffer in, Long2IntOpenHashMap looseEnds) {
    int first = weights.size();
    for (long left = in.get(); left > 0; left--) {
      int node = weights.size();
      weights.add((int) in.get());
      for (long count = in.get(); count > 0; count--) {
        long link = in.get();
        if (first + (int) link < node) {
          links.addAll(IntList.of(node, first + (int) link, (int) (link >> Integer.SIZE)));
        }
      }
    }
    while (in.hasRemaining()) {
      long name = in.get();
      int end = 2 * first + (int) in.get();
      int other = looseEnds.putIfAbsent(name, end);
      if (other >= 0) {
        links.addAll(IntList.of(end / 2, other / 2, 1));
        if (((end | other) & 1) == 1) {
          bonds.addAll(IntList.of(end / 2, other / 2));
        }
      }
    }
  }

  /** By source, the member of a crew that gets each of its nodes. */
  Int2ObjectMap<long[]> partition(Crew crew) {
    Int2ObjectMap<long[]> answers = new Int2ObjectOpenHashMap<>();
    if (letters.isEmpty()) {
      return answers;
    }
    int[] merged = merged();
    int[] part = crew.partitioner().partition(contracted(merged));
    int first = 0;
    for (Int2ObjectMap.Entry<long[]> letter : letters.int2ObjectEntrySet()) {
      int end = first + (int) letter.getValue()[0];
      answers.put(
          letter.getIntKey(),
          Arrays.stream(merged, first, end).mapToLong(node -> part[node]).toArray());
      first = end;
    }
    return answers;
  }

  /** New numbers for the nodes, in which bonded ones are one. */
  private int[] merged() {
    DisjointSets sets = new DisjointSets(weights.size());
    int[] sizes = weights.toIntArray();
    for (int k = 0; k < bonds.size(); k += 2) {
      int one = sets.first(bonds.getInt(k));
      int other = sets.first(bonds.getInt(k + 1));
      if (sizes[one] + sizes[other] <= Clusters.LARGEST && sets.join(one, other)) {
        sizes[sets.first(one)] = sizes[one] + sizes[other];
      }
    }
    int[] merged = new int[sizes.length];
    for (int node = 0, count = 0; node < merged.length; node++) {
      merged[node] = sets.first(node) == node ? count++ : merged[sets.first(node)];
    }
    return merged;
  }

  private Graph contracted(int[] merged) {
    int[] sums = new int[Arrays.stream(merged).max().orElse(-1) + 1];
    for (int node = 0; node < merged.length; node++) {
      sums[merged[node]] += weights.getInt(node);
    }
    int[] kept =
        IntStream.range(0, links.size() / 3)
            .map(link -> 3 * link)
            .filter(at -> merged[links.getInt(at)] != merged[links.getInt(at + 1)])
            .toArray();
    int[] firstLink = new int[sums.length + 1];
    for (int at : kept) {
      firstLink[merged[links.getInt(at)] + 1]++;
      firstLink[merged[links.getInt(at + 1)] + 1]++;
    }
    for (int node = 0; node < sums.length; node++) {
      firstLink[node + 1] += firstLink[node];
    }
    Graph graph = new Graph(sums, firstLink, new int[2 * kept.length], new int[2 * kept.length]);
    int[] next = firstLink.clone();
    for (int at : kept) {
      for (int side = 0; side < 2; side++) {
        int link = next[merged[links.getInt(at + side)]]++;
        graph.targets[link] = merged[links.getInt(at + 1 - side)];
        graph.linkWeights[link] = links.getInt(at + 2);
      }
    }
    return graph;
  }
}
