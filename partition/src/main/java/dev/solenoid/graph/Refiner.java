package dev.solenoid.graph;

/**
 * Improves a partition in place by moving nodes on the parts' boundaries, after Fiduccia and
 * Mattheyses: the best move is made even if it is a loss, and the best state met is kept.
 */
final class Refiner {
  private static final int MOST_PASSES = 8;
  private static final int MOST_BALANCING_ROUNDS = 16;
  private static final int LEAST_PATIENCE = 20;

  private final Graph graph;
  private final int[] part;
  private final int[] capacity;
  private final int[] load;

  /** The number of each node's links that are cut. */
  private final int[] cutLinks;

  private final GainQueue queue;
  private final boolean[] locked;
  private final int[] movedNodes;
  private final int[] movedFrom;

  /** The weight of the links from one node into each part; zero between uses. */
  private final int[] pull;

  private long cut;
  private boolean balancing;

  /** The part that the last call of {@link #rate} chose, or -1. */
  private int destination;

  Refiner(Graph graph, int[] part, int[] capacity) {
    this.graph = graph;
    this.part = part;
    this.capacity = capacity;
    load = new int[capacity.length];
    pull = new int[capacity.length];
    cutLinks = new int[part.length];
    queue = new GainQueue(part.length);
    locked = new boolean[part.length];
    movedNodes = new int[part.length];
    movedFrom = new int[part.length];
    for (int node = 0; node < part.length; node++) {
      count(node);
    }
  }

  private void count(int node) {
    load[part[node]] += graph.weights[node];
    for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
      int other = graph.targets[link];
      if (part[other] != part[node]) {
        cutLinks[node]++;
        cut += other < node ? graph.linkWeights[link] : 0;
      }
    }
  }

  /** Brings the parts within their capacities as far as it can, then lowers the cut. */
  void refine() {
    balance();
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      long before = cut;
      lowerCut();
      if (before - cut <= before / 500) {
        break;
      }
    }
  }

  long cut() {
    return cut;
  }

  /** Lower is better: first the weight beyond the capacities, then the cut. */
  long cost() {
    return (excess() << Integer.SIZE) + cut;
  }

  private long excess() {
    long sum = 0;
    for (int p = 0; p < load.length; p++) {
      sum += Math.max(0, load[p] - capacity[p]);
    }
    return sum;
  }

  private void balance() {
    balancing = true;
    for (int round = 0; round < MOST_BALANCING_ROUNDS && excess() > 0; round++) {
      offerBoundary();
      int moves = 0;
      for (int node = next(); node >= 0; node = next()) {
        advance(node, moves++);
      }
      unlock(moves);
      if (moves == 0) {
        break;
      }
    }
    balancing = false;
    if (excess() > 0) {
      spill();
    }
  }

  /** Moves what no neighbour could take, as between components, to wherever there is room. */
  private void spill() {
    GainQueue byRoom = new GainQueue(load.length);
    for (int p = 0; p < load.length; p++) {
      byRoom.put(p, capacity[p] - load[p]);
    }
    for (int node = 0; node < part.length; node++) {
      int from = part[node];
      if (load[from] > capacity[from] && graph.weights[node] <= byRoom.topGain()) {
        int to = byRoom.pop();
        flood(node, to);
        byRoom.put(to, capacity[to] - load[to]);
        byRoom.put(from, capacity[from] - load[from]);
      }
    }
  }

  /** Moves a connected piece round a node, until its part is light enough or the other is full. */
  private void flood(int seed, int to) {
    int from = part[seed];
    int count = 0;
    movedNodes[count++] = seed;
    move(seed, to);
    for (int i = 0; i < count; i++) {
      int node = movedNodes[i];
      for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
        int other = graph.targets[link];
        if (part[other] == from
            && load[from] > capacity[from]
            && graph.weights[other] <= capacity[to] - load[to]) {
          movedNodes[count++] = other;
          move(other, to);
        }
      }
    }
  }

  private void lowerCut() {
    int patience = LEAST_PATIENCE + offerBoundary() / 4;
    long bestCut = cut;
    int kept = 0;
    int moves = 0;
    for (int node = next(); node >= 0 && moves - kept < patience; node = next()) {
      advance(node, moves++);
      if (cut <= bestCut) {
        bestCut = cut;
        kept = moves;
      }
    }
    for (int i = moves - 1; i >= kept; i--) {
      move(movedNodes[i], movedFrom[i]);
    }
    unlock(moves);
  }

  /** Fills the queue afresh; returns the number of nodes on boundaries. */
  private int offerBoundary() {
    queue.clear();
    int count = 0;
    for (int node = 0; node < part.length; node++) {
      if (cutLinks[node] > 0) {
        offer(node);
        count++;
      }
    }
    return count;
  }

  private void unlock(int moves) {
    for (int i = 0; i < moves; i++) {
      locked[movedNodes[i]] = false;
    }
  }

  /** The best node that may move, or -1. Loads have changed since it was queued, so it is rated. */
  private int next() {
    while (!queue.isEmpty()) {
      int promised = queue.topGain();
      int node = queue.pop();
      int gain = rate(node);
      if (destination >= 0) {
        if (gain >= promised) {
          return node;
        }
        queue.put(node, gain);
      }
    }
    return -1;
  }

  /** Moves the node just rated, and queues its neighbours. */
  private void advance(int node, int index) {
    movedNodes[index] = node;
    movedFrom[index] = part[node];
    locked[node] = true;
    move(node, destination);
    for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
      if (!locked[graph.targets[link]]) {
        offer(graph.targets[link]);
      }
    }
  }

  private void offer(int node) {
    int gain = rate(node);
    if (destination >= 0) {
      queue.put(node, gain);
    } else {
      queue.remove(node);
    }
  }

  /** Chooses the best destination for a node, and returns by how much the cut would fall. */
  private int rate(int node) {
    destination = -1;
    int from = part[node];
    int weight = graph.weights[node];
    // No part may dwindle away, although that would lower the cut.
    if (cutLinks[node] == 0
        || (balancing ? load[from] <= capacity[from] : load[from] - weight <= capacity[from] / 2)) {
      return 0;
    }
    int start = graph.firstLink[node];
    int end = graph.firstLink[node + 1];
    for (int link = start; link < end; link++) {
      pull[part[graph.targets[link]]] += graph.linkWeights[link];
    }
    int inside = pull[from];
    pull[from] = 0;
    // To balance, a full part may be overfilled: it passes the weight on in the next round.
    int leastRoom = balancing ? capacity[from] - load[from] + 1 : 0;
    int bestPull = 0;
    int bestRoom = 0;
    for (int link = start; link < end; link++) {
      int to = part[graph.targets[link]];
      int room = capacity[to] - load[to] - weight;
      if (pull[to] > 0
          && room >= leastRoom
          && (pull[to] > bestPull || (pull[to] == bestPull && room > bestRoom))) {
        destination = to;
        bestPull = pull[to];
        bestRoom = room;
      }
      pull[to] = 0;
    }
    return bestPull - inside;
  }

  private void move(int node, int to) {
    int from = part[node];
    part[node] = to;
    load[from] -= graph.weights[node];
    load[to] += graph.weights[node];
    for (int link = graph.firstLink[node]; link < graph.firstLink[node + 1]; link++) {
      int other = graph.targets[link];
      int change = part[other] == from ? 1 : part[other] == to ? -1 : 0;
      cutLinks[node] += change;
      cutLinks[other] += change;
      cut += (long) change * graph.linkWeights[link];
    }
  }
}
