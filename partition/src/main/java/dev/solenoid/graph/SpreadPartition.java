package dev.solenoid.graph;

import dev.solenoid.mesh.Clusters;
import dev.solenoid.mesh.Mesh;
import dev.solenoid.parallel.Communicator;
import dev.solenoid.parallel.Letters;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Partitions a mesh that is already spread over the ranks. In each stage, every rank sends the
 * graph of its cells to the leaders of their {@link Crew}s, which divide it. A large graph is
 * coarsened first, so that no leader has much more to do than any rank. No cell moves meanwhile.
 */
public final class SpreadPartition {
  /** A leader takes this many nodes, or so many times a rank's cells if that is more. */
  private static final int NODES = 60_000;

  private static final int NODES_PER_CELL = 8;

  /**
   * A facet whose other cell is on another rank.
   *
   * @param name the same on both ranks, and on no other facet
   */
  public record Crossing(int cell, int corner, long name) {}

  private final Communicator communicator;
  private final Mesh mesh;
  private final List<Crossing> crossings;
  private final int[] nodeOfCell;
  private final Graph graph;
  private final double cellsPerRank;

  /** What this rank sends to one leader: some of its nodes, and where each is in the sent graph. */
  private record Share(Crew crew, int[] nodes, int[] places) {}

  private SpreadPartition(Communicator communicator, Mesh mesh, List<Crossing> crossings) {
    this.communicator = communicator;
    this.mesh = mesh;
    this.crossings = crossings;
    nodeOfCell = MeshPartition.nodesOfCells(mesh);
    graph = Graph.ofClusters(mesh, nodeOfCell);
    cellsPerRank = (double) communicator.sum((long) mesh.cellCount()) / communicator.size();
  }

  /** The new rank of each of this rank's cells. Clusters stay whole, or become so. Collective. */
  public static int[] of(Communicator communicator, Mesh mesh, List<Crossing> crossings) {
    SpreadPartition partition = new SpreadPartition(communicator, mesh, crossings);
    Crew own = Crew.of(communicator.size());
    Crew[] crews = new Crew[partition.graph.nodeCount()];
    Arrays.fill(crews, own);
    for (; own.stages() > 0; own = own.memberWith(communicator.rank())) {
      partition.divide(crews, own);
    }
    return Arrays.stream(partition.nodeOfCell).map(node -> crews[node].first()).toArray();
  }

  /** Hands each node from its crew to a member of that. */
  private void divide(Crew[] crews, Crew own) {
    Map<Crew, IntArrayList> byCrew = new LinkedHashMap<>();
    for (int node = 0; node < crews.length; node++) {
      byCrew.computeIfAbsent(crews[node], absent -> new IntArrayList()).add(node);
    }
    Letters letters = new Letters();
    List<Share> shares = new ArrayList<>();
    byCrew.forEach(
        (crew, nodes) -> shares.add(write(crew, nodes.toIntArray(), letters.to(crew.leader()))));
    Int2ObjectMap<long[]> parts =
        communicator.exchangeLongs(new JoinedGraph(letters.send(communicator)).partition(own));
    for (Share share : shares) {
      List<Crew> members = share.crew.members();
      for (int i = 0; i < share.nodes.length; i++) {
        crews[share.nodes[i]] = members.get((int) parts.get(share.crew.leader())[share.places[i]]);
      }
    }
  }

  private Share write(Crew crew, int[] nodes, LongArrayList letter) {
    Graph sent = graph.subgraph(nodes);
    int[] places = IntStream.range(0, nodes.length).toArray();
    double cellsPerNode =
        cellsPerRank * crew.size() / Math.max(NODES, NODES_PER_CELL * cellsPerRank);
    SplittableRandom random = new SplittableRandom(1);
    while (sent.nodeCount() > Math.max(1, sent.totalWeight() / cellsPerNode)) {
      Coarsening level = new Coarsening(sent, (int) (2 + 2 * cellsPerNode), random);
      if (level.stalled()) {
        break;
      }
      sent = level.coarse();
      int[] coarser = level.project(IntStream.range(0, sent.nodeCount()).toArray());
      Arrays.setAll(places, i -> coarser[places[i]]);
    }
    JoinedGraph.write(sent, letter);
    double[] corners = new double[mesh.dimension() * (mesh.dimension() + 1)];
    for (Crossing crossing : crossings) {
      int i = Arrays.binarySearch(nodes, nodeOfCell[crossing.cell]);
      if (i >= 0) {
        boolean flat =
            Clusters.isInseparable(
                mesh.dimension(), mesh.cellCorners(crossing.cell, corners), crossing.corner);
        JoinedGraph.writeLooseEnd(crossing.name, places[i], flat, letter);
      }
    }
    return new Share(crew, nodes, places);
  }
}
