package dev.solenoid.mesh;

/**
 * A union-find of the numbers below a count, with path halving. A set is known by its lowest
 * member, which does not depend on the order of the joins. For one thread; not collective.
 */
public final class DisjointSets {
  private final int[] parent;

  /** Each number starts in a set of its own. */
  public DisjointSets(int count) {
    parent = Simplices.identity(count);
  }

  /** Unites the sets of two members, and returns whether they were apart. */
  public boolean join(int one, int other) {
    int first = first(one);
    int second = first(other);
    parent[Math.max(first, second)] = Math.min(first, second);
    return first != second;
  }

  /** The lowest member of this one's set. */
  public int first(int member) {
    int at = member;
    while (parent[at] != at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }
}
