package dev.solenoid.graph;

/** Splits a graph into parts of nearly equal weight with a small cut. Deterministic. */
public interface Partitioner {
  /** The part of each node, from 0 to {@code parts - 1}. Parts may be empty if nodes are few. */
  int[] partition(Graph graph, int parts);
}
