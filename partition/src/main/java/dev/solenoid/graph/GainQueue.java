package dev.solenoid.graph;

/** A heap of nodes by gain. Of equal gains the latest comes first, so that moves stay together. */
final class GainQueue {
  private final long[] keys;
  private final int[] nodes;

  /** Where each node is in the heap, which starts at 1; 0 if it is absent. */
  private final int[] place;

  private int size;
  private int clock;

  GainQueue(int nodeCount) {
    keys = new long[nodeCount + 1];
    nodes = new int[nodeCount + 1];
    place = new int[nodeCount];
  }

  boolean isEmpty() {
    return size == 0;
  }

  int topGain() {
    return (int) (keys[1] >> Integer.SIZE);
  }

  int pop() {
    int node = nodes[1];
    remove(node);
    return node;
  }

  /** Adds a node, or changes its gain. */
  void put(int node, int gain) {
    settle(place[node] > 0 ? place[node] : ++size, node, ((long) gain << Integer.SIZE) + clock++);
  }

  void remove(int node) {
    int hole = place[node];
    if (hole > 0) {
      place[node] = 0;
      int last = size--;
      if (hole < last) {
        settle(hole, nodes[last], keys[last]);
      }
    }
  }

  void clear() {
    for (; size > 0; size--) {
      place[nodes[size]] = 0;
    }
    clock = 0;
  }

  private void settle(int hole, int node, long key) {
    int at = hole;
    for (; at > 1 && keys[at >> 1] < key; at >>= 1) {
      store(at, nodes[at >> 1], keys[at >> 1]);
    }
    for (int child = 2 * at; child <= size; child = 2 * at) {
      child += child < size && keys[child + 1] > keys[child] ? 1 : 0;
      if (keys[child] <= key) {
        break;
      }
      store(at, nodes[child], keys[child]);
      at = child;
    }
    store(at, node, key);
  }

  private void store(int at, int node, long key) {
    keys[at] = key;
    nodes[at] = node;
    place[node] = at;
  }
}
