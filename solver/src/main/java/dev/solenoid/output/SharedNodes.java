package dev.solenoid.output;

import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.IndexMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Numbers the nodes of all ranks' Lagrange cells, so that cells which meet at a node have one point
 * there. A node is known by the vertices that it lies between and its weights on them, so the two
 * sides of a baffle or of a periodic pair stay apart.
 *
 * <p>The owner of a node's first vertex hears from all ranks that have the node. It gives the point
 * to the lowest of them, and passes that rank's number for it on to the others.
 *
 * @param ofNodes the local point at each node, cell by cell
 */
record SharedNodes(IndexMap points, int[] ofNodes) {
  private static final int WEIGHT_BITS = 4;
  private static final int CORNERS = 4;
  private static final long NONE = Long.MAX_VALUE;

  /** Its vertices' global numbers, ascending, each with its weight in the lowest bits. */
  private record Node(long first, long second, long third, long fourth) {
    static Node at(long[] entries, int start) {
      return new Node(entries[start], entries[start + 1], entries[start + 2], entries[start + 3]);
    }
  }

  /** Collective. */
  static SharedNodes of(LagrangeGrid grid) {
    List<int[]> lattice = LagrangeNodes.of(grid.dimension(), grid.degree());
    Map<Node, Integer> distinct = new LinkedHashMap<>();
    int[] ofNodes = new int[Math.multiplyExact(grid.cells(), lattice.size())];
    for (int k = 0; k < ofNodes.length; k++) {
      Node node = node(grid, k / lattice.size(), lattice.get(k % lattice.size()));
      ofNodes[k] = distinct.computeIfAbsent(node, unseen -> distinct.size());
    }
    List<Node> nodes = List.copyOf(distinct.keySet());
    Communicator communicator = grid.vertices().communicator();
    long[] owners = new long[nodes.size()];
    Arrays.fill(owners, communicator.rank());
    takeLeast(grid.vertices(), nodes, owners);

    int owned = (int) Arrays.stream(owners).filter(rank -> rank == communicator.rank()).count();
    IndexMap ownPoints = IndexMap.of(communicator, owned);
    long[] globals = new long[nodes.size()];
    for (int i = 0, next = 0; i < globals.length; i++) {
      globals[i] = owners[i] == communicator.rank() ? ownPoints.global(next++) : NONE;
    }
    takeLeast(grid.vertices(), nodes, globals);
    IndexMap points = ownPoints.withGhosts(globals);
    Arrays.setAll(ofNodes, k -> points.local(globals[ofNodes[k]]));
    return new SharedNodes(points, ofNodes);
  }

  private static Node node(LagrangeGrid grid, int cell, int[] weights) {
    long[] entries = new long[CORNERS];
    Arrays.fill(entries, NONE);
    for (int corner = 0; corner < weights.length; corner++) {
      if (weights[corner] > 0) {
        long vertex = grid.vertices().global(grid.vertex().applyAsInt(cell, corner));
        entries[corner] = vertex << WEIGHT_BITS | weights[corner];
      }
    }
    Arrays.sort(entries);
    return Node.at(entries, 0);
  }

  /** Replaces each node's value with the least that any rank has for it. Collective. */
  private static void takeLeast(IndexMap vertices, List<Node> nodes, long[] values) {
    Int2ObjectMap<IntArrayList> byArbiter = new Int2ObjectOpenHashMap<>();
    for (int i = 0; i < nodes.size(); i++) {
      int arbiter = vertices.ownerOf(nodes.get(i).first() >> WEIGHT_BITS);
      byArbiter.computeIfAbsent(arbiter, rank -> new IntArrayList()).add(i);
    }
    Int2ObjectMap<long[]> offers = new Int2ObjectOpenHashMap<>();
    for (int arbiter : byArbiter.keySet().toIntArray()) {
      LongArrayList offer = new LongArrayList();
      for (int i : byArbiter.get(arbiter).toIntArray()) {
        Node node = nodes.get(i);
        offer.addElements(
            offer.size(),
            new long[] {node.first(), node.second(), node.third(), node.fourth(), values[i]});
      }
      offers.put(arbiter, offer.toLongArray());
    }
    Communicator communicator = vertices.communicator();
    Int2ObjectMap<long[]> verdicts =
        communicator.exchangeLongs(leastOf(communicator.exchangeLongs(offers)));
    for (int arbiter : byArbiter.keySet().toIntArray()) {
      long[] verdict = verdicts.get(arbiter);
      for (int k = 0; k < verdict.length; k++) {
        values[byArbiter.get(arbiter).getInt(k)] = verdict[k];
      }
    }
  }

  private static Int2ObjectMap<long[]> leastOf(Int2ObjectMap<long[]> offers) {
    Map<Node, Long> least = new HashMap<>();
    for (long[] offer : offers.values()) {
      for (int at = 0; at < offer.length; at += CORNERS + 1) {
        least.merge(Node.at(offer, at), offer[at + CORNERS], Math::min);
      }
    }
    Int2ObjectMap<long[]> verdicts = new Int2ObjectOpenHashMap<>();
    for (int rank : offers.keySet().toIntArray()) {
      long[] offer = offers.get(rank);
      long[] verdict = new long[offer.length / (CORNERS + 1)];
      Arrays.setAll(verdict, k -> least.getOrDefault(Node.at(offer, k * (CORNERS + 1)), NONE));
      verdicts.put(rank, verdict);
    }
    return verdicts;
  }
}
