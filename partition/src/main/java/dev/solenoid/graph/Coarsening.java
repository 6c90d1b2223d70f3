package dev.solenoid.graph;

import java.util.Arrays;
import java.util.SplittableRandom;

/** A graph of about half the size: pairs of nodes are merged along heavy links. */
final class Coarsening {
  /** Nodes are visited in random order within blocks that stay in the cache. */
  private static final int BLOCK = 4096;

  private final Graph fine;
  private final int[] coarseNode;
  private final Graph coarse;

  /** Merges no pair that would weigh more than {@code heaviest}. */
  Coarsening(Graph fine, int heaviest, SplittableRandom random) {
    this.fine = fine;
    coarseNode = new int[fine.nodeCount()];
    coarse = contract(match(heaviest, random));
  }

  Graph coarse() {
    return coarse;
  }

  /** Whether so few nodes were merged that further levels would be wasted. */
  boolean stalled() {
    return coarse.nodeCount() > 0.95 * fine.nodeCount();
  }

  /** Gives each fine node the part of its coarse node. */
  int[] project(int[] coarsePart) {
    int[] part = new int[coarseNode.length];
    for (int node = 0; node < part.length; node++) {
      part[node] = coarsePart[coarseNode[node]];
    }
    return part;
  }

  /** Each node's mate, which may be itself. */
  private int[] match(int heaviest, SplittableRandom random) {
    int[] mate = new int[coarseNode.length];
    Arrays.fill(mate, -1);
    int lonely = -1;
    for (int node : visitingOrder(mate.length, random.nextInt())) {
      if (mate[node] >= 0) {
        continue;
      }
      int room = heaviest - fine.weights[node];
      int other = bestMate(node, mate, room);
      if (fine.firstLink[node] == fine.firstLink[node + 1]) {
        // Nodes without links pair up, or a graph of many components would stop shrinking.
        other = lonely >= 0 && fine.weights[lonely] <= room ? lonely : node;
        lonely = other == node ? node : -1;
      }
      mate[node] = other;
      mate[other] = node;
    }
    return mate;
  }

  private static int[] visitingOrder(int nodes, int seed) {
    int[] order = new int[nodes];
    int state = seed;
    for (int node = 0; node < nodes; node++) {
      state = state * 1664525 + 1013904223;
      int other = node - (state >>> 8) % (node % BLOCK + 1);
      order[node] = order[other];
      order[other] = node;
    }
    return order;
  }

  /** Prefers heavy links to light nodes, which keeps the merged nodes round and alike. */
  private int bestMate(int node, int[] mate, int room) {
    int best = node;
    float bestRating = 0;
    for (int link = fine.firstLink[node]; link < fine.firstLink[node + 1]; link++) {
      int other = fine.targets[link];
      if (mate[other] < 0 && fine.weights[other] <= room) {
        float strength = fine.linkWeights[link];
        float rating = strength * strength / fine.weights[other];
        if (rating > bestRating) {
          bestRating = rating;
          best = other;
        }
      }
    }
    return best;
  }

  private Graph contract(int[] mate) {
    int count = 0;
    int[] weights = new int[mate.length];
    for (int node = 0; node < mate.length; node++) {
      coarseNode[node] = mate[node] >= node ? count++ : coarseNode[mate[node]];
      weights[coarseNode[node]] += fine.weights[node];
    }
    int room = fine.firstLink[mate.length];
    Graph merged =
        new Graph(Arrays.copyOf(weights, count), new int[count + 1], new int[room], new int[room]);
    int[] slot = new int[count];
    Arrays.fill(slot, -1);
    int end = 0;
    for (int node = 0; node < mate.length; node++) {
      if (mate[node] >= node) {
        end = addLinks(node, merged, slot, end);
        end = mate[node] == node ? end : addLinks(mate[node], merged, slot, end);
        merged.firstLink[coarseNode[node] + 1] = end;
      }
    }
    return merged;
  }

  /** Adds a fine node's links to its coarse node's. The slots are each target's latest link. */
  private int addLinks(int node, Graph merged, int[] slot, int used) {
    int own = coarseNode[node];
    int start = merged.firstLink[own];
    int end = used;
    for (int link = fine.firstLink[node]; link < fine.firstLink[node + 1]; link++) {
      int target = coarseNode[fine.targets[link]];
      if (target != own) {
        if (slot[target] < start) {
          slot[target] = end;
          merged.targets[end++] = target;
        }
        merged.linkWeights[slot[target]] += fine.linkWeights[link];
      }
    }
    return end;
  }
}
